"""Today's records, read for the days and the items of one submission."""

from collections.abc import Mapping
from datetime import date

from calc.parsing.periods import Period
from calc.questions.meters import CALIBRATION, METER
from calc.questions.model import Answer, Node
from monitoring.amendments.later_days import LEAVING, later_items
from monitoring.metering.failed_calibrations import every_record, meters_under, missed_by, tests_of
from monitoring.models import Delivery, Submission
from monitoring.periods.answer_set import answer_sets_of
from monitoring.snapshotting.invoices import invoices_of
from monitoring.snapshotting.taking import plan_rows, plan_version_of
from phrases import _
from projects.models import Item
from projects.plan.answer_set import AnswerSet, outline
from snapshots.schema import PlanContents, SubmittedInvoice
from snapshots.values import row_key, rows_by_key

DATED_BY = {METER.id: "from", CALIBRATION.id: "date"}


class Records(PlanContents):
    invoices: list[SubmittedInvoice]
    lacking: list[str]  # the answers that are missed


class TodaysRecords(Records):
    """Two parts of what is lacking are also given alone."""

    unanswered: dict[str, str]  # the plan's, by key
    missed: list[str]  # failed tests


def _in_use(plan: AnswerSet, submission: Submission) -> Mapping[str, Item]:
    """A plant or fuel added since is a later period's, unless it has a delivery on the submitted days."""
    held = {item["id"] for item in submission.snapshot["items"]}
    delivered = Delivery.objects.filter(
        item__project=plan.project, day__range=(submission.start, submission.end)
    )
    for item_id in map(str, delivered.order_by().values_list("item", flat=True).distinct()):
        while item_id not in held and item_id in plan.items:
            held.add(item_id)
            item_id = str(plan.items[item_id].parent_id)
    held |= {key for key, item in plan.items.items() if _may_bear_on(plan, item, submission.end)}
    return {key: item for key, item in plan.items.items() if _is_within(plan, item, held)}


def _may_bear_on(plan: AnswerSet, item: Item, last_day: date) -> bool:
    """An undated meter or certificate is still being entered. A later test can change earlier days."""
    if item.kind not in DATED_BY:
        return plan.is_common(item.kind)
    day = plan.stored.get((str(item.id), DATED_BY[item.kind]), Answer(None)).value
    return bool(day) and (item.kind == CALIBRATION.id or day <= last_day.isoformat())


def _is_within(plan: AnswerSet, item: Item, held: set[str]) -> bool:
    is_held = str(item.id) in held
    return is_held and (item.parent_id is None or _is_within(plan, plan.items[str(item.parent_id)], held))


def _needs(node: Node, what: str) -> str:
    return _("{item} still needs: {what}.").format(item=node.name, what=what)


def _unanswered(plan: AnswerSet, later: set[str], *, is_first: bool) -> dict[str, str]:
    """By key. Until it is said, a meter that has left service counts as one that can be tested."""
    return {
        row_key("", node.id, question.field): _needs(node, question.label)
        for node in plan.root.walk()
        for question in plan.questions(node)
        if node[question.field] is None and node.id not in later
        if not (question.optional or question.field in LEAVING) and (is_first or not question.opening)
    }


def records_for(submission: Submission) -> TodaysRecords:
    period = submission.period
    plan, vintages = AnswerSet(period.project, plan_version_of(submission.snapshot)), answer_sets_of(period)
    items, tests = _in_use(plan, submission), tests_of(every_record(plan))
    for answer_set in (plan, *vintages):
        answer_set.items = dict(items)
    rows = [row for answer_set in vintages for row in answer_set.rows()]
    rows += plan_rows(plan, is_first=(is_first := period.previous is None))
    contents = PlanContents(items=outline(plan.root), parameters=rows)
    unanswered = _unanswered(plan, later_items(submission.snapshot, contents), is_first=is_first)
    lacks = (
        _needs(n, lack)
        for answer_set in vintages
        for n in answer_set.root.walk()
        for lack in answer_set.lacking(n)
    )
    missed = missed_by(meters_under(plan.root), Period(submission.start, submission.end), tests)
    failed = [message for __, message in missed]
    return {
        **contents,
        "invoices": invoices_of(vintages, rows_by_key(contents)),
        "lacking": [*unanswered.values(), *lacks, *failed],
        "unanswered": unanswered,
        "missed": failed,
    }
