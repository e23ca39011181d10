"""Approving, commenting on and doubting parameters; and the entity's replies."""

from collections.abc import Mapping
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from common.errors import Refused, Stale
from monitoring import doubts, lifecycle
from monitoring.access import own_period, visible_period
from monitoring.models import Period, Status
from projects.access import record
from verification.models import Reply, Verdict
from verification.review import Review, Standing

OPEN_TO_REPLIES = (Status.IN_REVIEW, Status.RETURNED, Status.WITHDRAWN)


def may_judge(actor: Membership, period: Period) -> bool:
    return period.status == Status.IN_REVIEW and lifecycle.TEAM.includes(actor, period)


def _check(standing: Standing, seen: str, outcome: str, *, is_one_of_many: bool) -> None:
    row = standing.row
    name = f"{row['heading']}: {row['label']}"
    if seen != standing.seen:
        raise Stale(f"“{name}”, or what was said of it,")
    if outcome == Verdict.Outcome.DOUBTED and not row["doubtable"]:
        raise Refused("Only a claim of case C.I or C.II can be doubted. Comment on this parameter instead.")
    if is_one_of_many and standing.doubt_in_force:
        raise Refused(f"Approving “{name}” would lift a doubt and change the result. Open it to do that.")


@transaction.atomic
def judge(actor: Membership, period_id: UUID, seen: Mapping[str, str], outcome: str, text: str = "") -> None:
    """Give one verdict on each parameter in `seen`, which maps its key to the token shown with it."""
    period = visible_period(actor, period_id, lock=True)
    lifecycle.require_party(actor, period, lifecycle.TEAM, to="give a verdict")
    submission = period.latest_submission
    if period.status != Status.IN_REVIEW or submission is None:
        raise Refused(
            f"Verdicts are given during the review, and the status is “{period.get_status_display()}”."
        )
    if outcome not in Verdict.Outcome.values or not seen:
        raise Refused("Choose at least one parameter, and a verdict.")
    if outcome != Verdict.Outcome.APPROVED and not text.strip():
        raise Refused("Say what is wrong or unclear, so that the entity can answer.", field="text")
    review = Review(submission)
    for number, (key, token) in enumerate(seen.items(), submission.verdicts.count() + 1):
        if token.partition(".")[0] != str(submission.number):
            raise Stale("The submission")
        standing = review.standing(key)
        _check(standing, token, outcome, is_one_of_many=len(seen) > 1)
        bound_to = {"key": key, "fingerprint": standing.row["fingerprint"]}
        Verdict.objects.create(
            submission=submission, number=number, outcome=outcome, text=text, author=actor, **bound_to
        )
        record(period.project, actor, f"parameter.{outcome}", period=period.id, text=text, **bound_to)
        if outcome == Verdict.Outcome.DOUBTED:
            doubts.raise_doubt(actor, submission, standing.row)
        if outcome == Verdict.Outcome.APPROVED and standing.doubt_in_force:
            doubts.lift_doubt(submission, standing.row)


@transaction.atomic
def reply(actor: Membership, period_id: UUID, key: str, text: str) -> None:
    period = own_period(actor, period_id, lock=True)
    submission = period.latest_submission
    if period.status not in OPEN_TO_REPLIES or submission is None:
        raise Refused("The review is not open, so it takes no replies.")
    verdicts = Review(submission).standing(key).verdicts
    if not verdicts:
        raise Refused("The verifier has said nothing of this parameter yet.")
    if not text.strip():
        raise Refused("Write your reply.", field="text")
    Reply.objects.create(verdict=verdicts[-1], text=text, author=actor)
    record(period.project, actor, "parameter.replied", period=period.id, key=key, text=text)
