"""A submission as it would stand on the project's records of today, where those give it less.

Certificates, the plan's facts, deliveries and bills serve several periods, and can change after one is
frozen. Only they are taken afresh: today's whole snapshot would also differ by what later periods added.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple
from uuid import UUID

from django.db.models import Exists, OuterRef

from calc.questions.model import Kind, Origin
from monitoring.cases import compute, reductions, with_values
from monitoring.models import (
    BILLS,
    EDITABLE,
    SIGNED,
    Cause,
    Period,
    Reading,
    Restatement,
    Run,
    Status,
    Submission,
)
from monitoring.sheet import sheets
from monitoring.snapshots import Snapshot, plan_version_of, rows_by_key
from projects.rows import Row, row_key
from projects.sheet import Sheet, outline


def _fingerprints(rows: Sequence[Row]) -> dict[str, str]:
    return {row["key"]: row["fingerprint"] for row in rows if not row["vintage"]}


def _with_plan(run: Run, snapshot: Snapshot) -> Snapshot:
    """A meter or certificate recorded since is taken in. A plant or fuel added since has no figures here."""
    plan = Sheet(run.period.project, plan_version_of(snapshot))
    held = {item["id"] for item in snapshot["items"]}
    for node in plan.root.walk():
        if node.parent and node.parent.id in held and plan.questionnaire.kind(node.kind).is_record:
            held.add(node.id)
    rows = [row for row in plan.rows(with_opening=run.period.previous is None) if row["item"] in held]
    if _fingerprints(rows) == _fingerprints(snapshot["parameters"]):
        return snapshot
    items = [item for item in outline(plan.root) if item["id"] in held]
    return {
        **snapshot,
        "items": items,
        "parameters": [r for r in snapshot["parameters"] if r["vintage"]] + rows,
    }


def _with_deliveries(run: Run, snapshot: Snapshot) -> Snapshot:
    """Fuel burnt from stock takes its values from a delivery in an earlier period."""
    frozen = {
        row["key"]: row["value"] for row in snapshot["parameters"] if row["origin"] == Origin.DELIVERIES
    }
    rows = (row for sheet in sheets(run.period) for row in sheet.rows()) if frozen else ()
    changed = {
        row["key"]: row["value"] for row in rows if frozen.get(row["key"], row["value"]) != row["value"]
    }
    return with_values(snapshot, changed) if changed else snapshot


def _late_bills(period: Period) -> set[UUID]:
    """Those that no submission has seen, and that have no open days on which to be made up."""
    first, last = OuterRef("first_day"), OuterRef("last_day")
    seen = Submission.objects.filter(
        period__project=period.project_id,
        created_at__gt=OuterRef("created_at"),
        start__lte=last,
        end__gte=first,
    )
    closed = period.project.periods.exclude(status__in=[*EDITABLE, Status.DISCARDED])
    bills = Reading.objects.filter(
        item__project=period.project_id,
        series__in=BILLS,
        first_day__lte=period.end,
        last_day__gte=period.start,
    )
    late = bills.filter(~Exists(seen), Exists(closed.filter(start__lte=last, end__gte=last)))
    return set(late.values_list("id", flat=True))


def _with_late_bills(run: Run, snapshot: Snapshot) -> Snapshot:
    period, frozen = run.period, rows_by_key(snapshot)
    if not (late := _late_bills(period)):
        return snapshot

    def counts(bill: Reading) -> bool:
        # A late bill may make up one reading together with an earlier one.
        return bill.id in late or period.start <= bill.first_day <= bill.last_day <= period.end

    values = {
        row["key"]: sheet.metered(node.id, question, counts).bounding(row["value"])
        for sheet in sheets(period)
        for node in sheet.root.walk()
        for question in sheet.questions(node)
        if question.kind == Kind.METERED
        and (row := frozen.get(row_key(sheet.vintage, node.id, question.field)))
        and row["value"]
    }
    return with_values(snapshot, values)


AFRESH = {Cause.PLAN: _with_plan, Cause.DELIVERIES: _with_deliveries, Cause.BILLS: _with_late_bills}


class Yield(NamedTuple):
    reductions: Fraction
    credits: int
    deficit: Fraction


def _yield_of(run: Run, snapshot: Snapshot) -> Yield | None:
    """None if it is refused, as when a corrected fact calls for an answer that the period never gave."""
    vintages = list(compute(snapshot, run.doubts, run.brought_forward))
    if (tonnes := reductions(vintages)) is None:
        return None
    credits = sum(vintage.result.credits for vintage in vintages if vintage.result)
    return Yield(tonnes, credits, Fraction(vintages[-1].carried_forward["deficit_tco2"]))


def restated(submission: Submission) -> Restatement | None:
    """Unsaved. A change in the entity's favour is left out, because no verifier has seen it."""
    run, snapshot = submission.current_run, submission.snapshot
    causes: list[Cause] = []
    stated = lowest = None
    for cause, take_afresh in AFRESH.items():
        if (changed := take_afresh(run, snapshot)) is snapshot:
            continue
        stated = stated or _yield_of(run, snapshot)
        before, after = lowest or stated, _yield_of(run, changed)
        if before and after and (after.reductions < before.reductions or after.credits < before.credits):
            snapshot, lowest = changed, after
            causes.append(cause)
    if stated and lowest and (lowest.credits < stated.credits or lowest.deficit > stated.deficit):
        return Restatement(submission=submission, snapshot=snapshot, causes=causes)
    return None


def with_fewer_credits(submission: Submission) -> Restatement | None:
    """A larger deficit alone is left to the next period."""
    run, restatement = submission.current_run, restated(submission)
    lowest = restatement and _yield_of(run, restatement.snapshot)
    return restatement if lowest and lowest.credits < (run.outcome.credits or 0) else None


def of_signed_periods(period: Period) -> Iterator[Restatement]:
    """The rest of its project's."""
    for other in period.siblings.filter(status__in=SIGNED):
        if restatement := restated(other.submissions.latest("number")):
            yield restatement


def keep(period: Period, restatements: Sequence[Restatement]) -> None:
    """In place of the project's earlier ones. The caller holds its lock."""
    Restatement.objects.filter(submission__period__project=period.project_id).delete()
    Restatement.objects.bulk_create(restatements)
