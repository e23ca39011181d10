"""Judging what changed before an upgrade, or while a period was back with its entity."""

from collections.abc import Iterator
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from calc.questions.model import Origin, QuestionKind
from monitoring.amendments.holds import standing_submissions
from monitoring.amendments.judging import judge, judge_rules
from monitoring.amendments.later_days import plan_changes_only_after
from monitoring.amendments.recording import Proposal, announce, propose, record_amendment
from monitoring.amendments.records import Records, TodaysRecords, records_for
from monitoring.models import Amendment, Impact, Period, Submission
from monitoring.snapshotting.patches import as_amended, difference, patched
from phrases import _
from projects.access import lock_project
from projects.models import Project
from projects.plan.answer_set import build_tree
from projects.snapshot_rows import heading
from snapshots.schema import Patch, PlanContents, Row, Snapshot, SubmittedInvoice
from snapshots.values import rows_by_key

JOB = "amendments"
OTHER_DAYS = _("A total was typed before the period's dates were changed, so it may be for other days.")


def _changes(known: Snapshot, today: TodaysRecords) -> Patch:
    """A blank that the submission was never asked for is a later release's question, and no change."""
    patch, asked = difference(known, today), rows_by_key(known)
    patch["rows"] = {
        key: row
        for key, row in patch["rows"].items()
        if not row or row["value"] is not None or key in asked or row["item"] in patch["items"]
    }
    return patch


def _by_item(known: Snapshot, patch: Patch) -> dict[str, Patch]:
    """Nothing says which changes were made together, so each item's are judged alone. Parents come first."""
    rows, found = rows_by_key(known), dict[str, Patch]()
    for item_id, item in patch["items"].items():
        found[item_id] = Patch(items={item_id: item}, rows={})
    for key, row in patch["rows"].items():
        found.setdefault((row or rows[key])["item"], Patch(items={}, rows={}))["rows"][key] = row
    return found


def _propose(
    submission: Submission, today: TodaysRecords, item_id: str, patch: Patch, *, is_quiet: bool
) -> Proposal:
    known = as_amended(submission)
    names = [heading(node) for node in build_tree(today["items"], {}).walk() if node.id == item_id]

    def records(contents: PlanContents, invoices: list[SubmittedInvoice], lacking: list[str]) -> Records:
        own = [invoice for invoice in invoices if invoice["heading"] in names]
        return Records(
            items=contents["items"], parameters=contents["parameters"], invoices=own, lacking=lacking
        )

    lacking = [words for key, words in today["unanswered"].items() if key in patch["rows"]]
    before = records(known, known["invoices"], [])
    after = records(patched(known, patch), today["invoices"], lacking)
    return propose(submission, before, after, patch, is_for_later_days=is_quiet)


def _is_shared(row: Row | None) -> bool:
    """A question that is gone, or a period's own answer, differs only because the release asks others."""
    if row is None:
        return False
    return (
        not row["vintage"]
        or row["kind"] == QuestionKind.METERED
        or row["origin"] == Origin.DELIVERIES
        or "working" in row
    )


def _changed_before_upgrade(project: Project) -> None:
    found: dict[str, list[tuple[Submission, TodaysRecords, Patch]]] = {}
    for submission in standing_submissions([project.id]):
        known, today = as_amended(submission), records_for(submission)
        patch = _changes(known, today)
        patch["rows"] = {
            key: row for key, row in patch["rows"].items() if _is_shared(row) or key in today["unanswered"]
        }
        for item_id, part in _by_item(known, patch).items():
            found.setdefault(item_id, []).append((submission, today, part))
    for item_id, parts in found.items():
        proposals = [_propose(each, today, item_id, part, is_quiet=True) for each, today, part in parts]
        record_amendment(project, proposals, cause=Amendment.Cause.UPGRADE)


@transaction.atomic
def judge_pending(project_id: UUID) -> None:
    """A migration leaves each submission an impact with no judgement, which holds it until this has run."""
    lock_project(project_id)
    pending = list(Impact.objects.filter(amendment__project=project_id, judgement=None))
    for impact in pending:
        run, amended = impact.submission.current_run, as_amended(impact.submission)
        if impact.amendment.cause == Amendment.Cause.RULES:
            judgement = judge_rules(run, amended, records_for(impact.submission)["missed"])
        else:  # the migration found what no recalculation can settle
            judgement = judge(run, amended, impact.patch)
            judgement.blocking, judgement.holds = [OTHER_DAYS], True
        judgement.impact, judgement.is_routine = impact, not judgement.holds
        judgement.save()
    for amendment in dict.fromkeys(impact.amendment for impact in pending):
        announce(amendment, [impact for impact in pending if impact.amendment == amendment])
    if pending:
        _changed_before_upgrade(pending[0].amendment.project)


def _has_same_figures(known: Snapshot, today: TodaysRecords, patch: Patch) -> bool:
    """Only what its readings are compared with differs, by bills or readings that run into later days."""
    old, new, end = rows_by_key(known), rows_by_key(today), known["period"]["end"]
    pairs = [(old.get(key), new.get(key)) for key in patch["rows"] if (new.get(key) or old[key])["vintage"]]
    own = (
        {bill["fingerprint"] for bill in each["invoices"] if bill["last_day"] <= end}
        for each in (known, today)
    )
    return not pairs or (
        next(own) == next(own)
        and all(a and b and a["kind"] == QuestionKind.METERED and a["shown"] == b["shown"] for a, b in pairs)
    )


def _changed_while_returned(submission: Submission) -> Iterator[Proposal]:
    known, today = as_amended(submission), records_for(submission)
    for item_id, patch in _by_item(known, _changes(known, today)).items():
        is_later = plan_changes_only_after(submission.end, known, today, patch)
        yield _propose(
            submission, today, item_id, patch, is_quiet=is_later and _has_same_figures(known, today, patch)
        )


def judge_changes_while_returned(actor: Membership, period: Period) -> None:
    judge_pending(period.project_id)
    for proposal in _changed_while_returned(period.submissions.latest("number")):
        record_amendment(period.project, [proposal], cause=Amendment.Cause.RETURNED)
