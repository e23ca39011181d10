"""Submitting a period: freezing its snapshot and queueing its run."""

from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from common.errors import Stale
from monitoring import lifecycle
from monitoring.access import own_period
from monitoring.models import Period, Status, Submission
from monitoring.papers.transcripts import transcripts_of
from monitoring.results.runs import start_run
from monitoring.snapshotting.invoices import invoices_of, keep_ids
from monitoring.workflow.tasklist import DraftPeriod
from phrases import _
from projects.access import record
from projects.engagements import current_engagement
from projects.snapshot_rows import evidence_ids
from snapshots.storage import hash_of, to_stored
from snapshots.values import rows_by_key

DECLARATION = (
    "I declare, for the entity, that this data is complete and true to the best of my knowledge, and that "
    "these emission reductions are not claimed anywhere else."
)


def transition_for(period: Period) -> str:
    return "resubmit" if period.status == Status.RETURNED else "submit"


@transaction.atomic
def submit_period(actor: Membership, period_id: UUID, *, seen: str) -> Submission:
    """`seen` is the hash of the snapshot that the signatory was shown and declared true."""
    period = own_period(actor, period_id, lock=True)
    name = transition_for(period)
    lifecycle.check(actor, period, name)
    draft = DraftPeriod(period)
    snapshot = draft.snapshot
    if seen != hash_of(snapshot):
        raise Stale(_("The period's data"))

    last = period.latest_submission
    number, before = (last.number + 1, rows_by_key(last.snapshot)) if last else (1, {})
    for row in snapshot["parameters"]:
        earlier = before.get(row["key"])
        row["since"] = (
            earlier["since"] if earlier and earlier["fingerprint"] == row["fingerprint"] else number
        )
    snapshot["invoices"] = invoices_of(draft.answer_sets, rows_by_key(snapshot))
    keep_ids(snapshot["invoices"], period)
    snapshot["transcripts"] = transcripts_of(snapshot, draft.answer_sets[0])

    engagement = current_engagement(period.project)
    assert engagement is not None
    submission = Submission.objects.create(
        period=period,
        number=number,
        engagement=engagement,
        submitted_by=actor,
        declaration=DECLARATION,
        start=period.start,
        end=period.end,
        stored_snapshot=to_stored(snapshot),
        sha256=hash_of(snapshot),
    )
    submission.evidence.set(period.project.documents.filter(id__in=evidence_ids(snapshot["parameters"])))
    engagement.has_submissions = True
    engagement.save(update_fields=["has_submissions"])
    period.project.items.filter(id__in=[item["id"] for item in snapshot["items"]]).update(on_record=True)
    record(
        period.project, actor, "submission.frozen", period=period.id, number=number, sha256=submission.sha256
    )
    lifecycle.advance(actor, period, name)
    start_run(period, _("As submitted"), submission=submission)
    return submission
