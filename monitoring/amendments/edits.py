"""Which submissions an edit of the shared records touches, and asking the person why."""

from collections.abc import Iterator

from django.db.models import Max, Min

from common import formats
from common.explanations import explanation_of
from monitoring.amendments import wording
from monitoring.amendments.backfill import judge_pending
from monitoring.amendments.holds import standing_submissions
from monitoring.amendments.later_days import plan_changes_only_after
from monitoring.amendments.recording import Proposal, propose, record_amendment
from monitoring.amendments.records import Records, records_for
from monitoring.models import Amendment, Reading, Submission
from monitoring.periods.answer_set import NEARBY
from monitoring.snapshotting.patches import difference
from phrases import _, joined, ngettext
from projects.amending import Edit
from snapshots.schema import Patch


def _within_reach(edit: Edit) -> list[Submission]:
    """Those that the edit might change: a bill is shared among the readings around it, and stock is kept."""
    submissions = list(standing_submissions([edit.project.id]))
    if edit.changes_plan or not (edit.days and submissions):
        return submissions if edit.changes_plan else []
    first, last = min(days[0] for days in edit.days), max(days[1] for days in edit.days)
    around = Reading.objects.filter(item__project=edit.project, first_day__lte=last, last_day__gte=first)
    reach = around.aggregate(first=Min("first_day", default=first), last=Max("last_day", default=last))
    first, last = min(first, reach["first"]) - NEARBY, max(last, reach["last"]) + NEARBY
    # However far away, a reading ends the gap that the period before it or after it has at its edge.
    before, after = [s for s in submissions if s.end < first], [s for s in submissions if s.start > last]
    burns_fuel = edit.project.items.filter(kind="fuel").exists()
    return [s for s in submissions if s not in before[:-1] and (burns_fuel or s not in after[1:])]


def note_how_things_stand(edit: Edit) -> None:
    if not edit.before:
        judge_pending(edit.project.id)
    for submission in _within_reach(edit):
        if submission.id not in edit.before:
            edit.before[submission.id] = records_for(submission)


def _is_for_later_days(
    edit: Edit, submission: Submission, before: Records, after: Records, patch: Patch
) -> bool:
    """Whether it is the next period's work: each record runs past the submitted days, and is not theirs."""
    submitted = {invoice["fingerprint"] for invoice in submission.snapshot["invoices"]}
    gone = {invoice["fingerprint"] for invoice in before["invoices"]} - {
        invoice["fingerprint"] for invoice in after["invoices"]
    }
    return (
        all(last > submission.end for __, last in edit.days)
        and plan_changes_only_after(submission.end, before, after, patch)
        and submitted.isdisjoint(gone)
    )


def _proposals(edit: Edit) -> Iterator[Proposal]:
    for submission in standing_submissions([edit.project.id]).filter(id__in=edit.before):
        before, after = edit.before[submission.id], records_for(submission)
        patch = difference(before, after)
        if patch["items"] or patch["rows"] or before["lacking"] != after["lacking"]:
            is_later = _is_for_later_days(edit, submission, before, after, patch)
            yield propose(submission, before, after, patch, is_for_later_days=is_later)


def _ask_why(proposals: list[Proposal]) -> str:
    numbers = [proposal.submission.period.number for proposal in proposals]
    consequences = [
        _("Period {number}, {days}. {verdict}").format(
            number=number,
            days=formats.days(proposal.submission.start, proposal.submission.end),
            verdict=wording.verdict(proposal.judgement, number),
        )
        for number, proposal in zip(numbers, proposals, strict=True)
    ]
    held = [number for number, proposal in zip(numbers, proposals, strict=True) if proposal.judgement.holds]
    sequel = (
        _(
            "If you save it, nothing can be signed, accepted or issued for period {number} or any later "
            "period, and credits already issued for them are shown as in question. That lasts until the "
            "verifier has assessed the amendment, or you submit the period again. Changing the record back "
            "does not end it."
        ).format(number=held[0])
        if held
        else _(
            "If you save it, it stays on record as an amendment, which the verifier and the registry can "
            "read. It is then also checked for double counting, and you are told if that holds the period."
        )
    )
    heading = ngettext(
        "This change touches period {numbers}, which has been submitted",
        "This change touches periods {numbers}, which have been submitted",
        len(numbers),
    ).format(numbers=joined(", ", map(str, numbers)))
    return explanation_of(heading, consequences, sequel)


def amend(edit: Edit) -> None:
    if proposals := list(_proposals(edit)):
        touched = [proposal for proposal in proposals if not proposal.is_routine]
        reason = _ask_why(touched) if touched else ""
        record_amendment(edit.project, proposals, cause=Amendment.Cause.EDIT, by=edit.actor, reason=reason)
