"""Raising and lifting the verifier's doubt about a claim. The caller holds the project's lock."""

from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import Membership
from monitoring.models import Doubt, Submission
from monitoring.results.runs import start_run
from snapshots.schema import Row
from snapshots.values import text_of


def _about(submission: Submission, row: Row) -> QuerySet[Doubt]:
    in_force = submission.period.doubts.filter(lifted_at=None)
    return in_force.filter(vintage=row["vintage"], item_id=row["item"], claim=text_of(row))


def raise_doubt(actor: Membership, submission: Submission, row: Row) -> None:
    if not _about(submission, row).exists():
        Doubt.objects.create(
            period=submission.period,
            vintage=row["vintage"],
            item_id=row["item"],
            claim=text_of(row),
            raised_by=actor,
        )
        start_run(
            submission.period, f"Case {row['value']} doubted at {row['heading']}", submission=submission
        )


def lift_doubt(submission: Submission, row: Row) -> None:
    if _about(submission, row).update(lifted_at=timezone.now()):
        start_run(
            submission.period, f"Case {row['value']} accepted at {row['heading']}", submission=submission
        )


def is_doubted(doubts: list[list[str]], row: Row) -> bool:
    return row["doubtable"] and [row["vintage"], row["item"], row["value"]] in doubts
