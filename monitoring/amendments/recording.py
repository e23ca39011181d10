"""Freezing an amendment with its judgements. The caller holds the project's lock."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.db.models import Max

from accounts.models import Membership
from audit import log
from common.hooks import Hook
from monitoring.amendments.changes import RecordChange, changes_of
from monitoring.amendments.judging import judge
from monitoring.amendments.records import Records
from monitoring.models import Amendment, Impact, Judgement, Submission
from monitoring.snapshotting.patches import as_amended, with_whole_items
from projects.models import Project
from projects.snapshot_rows import evidence_ids
from snapshots.schema import Patch
from snapshots.storage import patch_to_stored

# Gives the open warnings of double counting on each submission, as now amended.
find_open_matches: Hook[[Sequence[Submission]], list[set[str]]] = Hook()


@dataclass(frozen=True)
class Proposal:
    """What an edit would do to one submission."""

    submission: Submission
    patch: Patch
    changes: list[RecordChange]
    judgement: Judgement
    is_for_later_days: bool

    @property
    def is_routine(self) -> bool:
        return self.is_for_later_days and not self.judgement.holds


def propose(
    submission: Submission, before: Records, after: Records, patch: Patch, *, is_for_later_days: bool
) -> Proposal:
    lacking = [lack for lack in after["lacking"] if lack not in before["lacking"]]
    judgement = judge(submission.current_run, as_amended(submission), patch, lacking)
    return Proposal(submission, patch, changes_of(before, after, patch), judgement, is_for_later_days)


def open_matches(submissions: Sequence[Submission]) -> list[set[str]]:
    [found] = find_open_matches.send(submissions)
    return found


def _save(amendment: Amendment, proposals: Sequence[Proposal]) -> Iterator[Impact]:
    submissions = [proposal.submission for proposal in proposals]
    known = open_matches(submissions)
    impacts = [
        Impact.objects.create(
            amendment=amendment,
            submission=p.submission,
            stored_patch=patch_to_stored(p.patch),
            changes=p.changes,
        )
        for p in proposals
    ]
    for proposal, impact, before, now in zip(
        proposals, impacts, known, open_matches(submissions), strict=True
    ):
        judgement = proposal.judgement
        judgement.matches = sorted(now - before)
        judgement.holds |= bool(judgement.matches)
        judgement.impact, judgement.is_routine = impact, proposal.is_routine
        judgement.save()
        if not judgement.is_routine:
            sent = proposal.submission
            whole = with_whole_items(proposal.patch, sent.snapshot, as_amended(sent))
            cited = evidence_ids(list(filter(None, whole["rows"].values())))
            impact.evidence.set(amendment.project.documents.filter(id__in=cited))
        yield impact


def announce(amendment: Amendment, impacts: Sequence[Impact]) -> None:
    """Routine work has entries of its own in the log, and is still the entity's draft."""
    shown = [impact for impact in impacts if not impact.judgement.is_routine]
    by = amendment.made_by.signature if amendment.made_by else None
    for event, among in (
        ("amendment.recorded", shown),
        ("amendment.held", [impact for impact in shown if impact.judgement.holds]),
    ):
        if among:
            said = {"reason": amendment.reason, "changes": [impact.changes for impact in among]}
            log.record(
                amendment.project_id,
                event,
                by=by,
                amendment=amendment.id,
                periods=[impact.submission.period.number for impact in among],
                **(said if among is shown else {}),
            )


def record_amendment(
    project: Project,
    proposals: Sequence[Proposal],
    *,
    cause: str,
    by: Membership | None = None,
    reason: str = "",
) -> Amendment:
    number = (project.amendments.aggregate(last=Max("number"))["last"] or 0) + 1
    amendment = Amendment.objects.create(
        project=project, number=number, cause=cause, made_by=by, reason=reason
    )
    announce(amendment, list(_save(amendment, proposals)))
    return amendment
