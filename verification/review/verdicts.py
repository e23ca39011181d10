"""Approving, commenting on and doubting parameters; and the entity's replies."""

from collections.abc import Mapping
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from common.errors import Refused, Stale
from monitoring.access import own_period
from monitoring.models import Status, Submission
from monitoring.results import doubts
from phrases import _
from projects.access import record
from snapshots.schema import Row
from snapshots.words import full_name
from verification.models import Finding, Reply, Verdict
from verification.review.parameters import ParameterStatus, Review
from verification.review.threads import names
from verification.team import at_work

OPEN_TO_REPLIES = (Status.IN_REVIEW, Status.RETURNED, Status.WITHDRAWN)
GIVEN = (Verdict.Outcome.APPROVED, Verdict.Outcome.COMMENTED, Verdict.Outcome.DOUBTED)


def _check(standing: ParameterStatus, seen: str, outcome: str, *, is_one_of_many: bool) -> None:
    row = standing.row
    name = full_name(row)
    if seen != standing.seen:
        raise Stale(_("“{name}”, or what was said of it,").format(name=name))
    if outcome == Verdict.Outcome.DOUBTED and not row["doubtable"]:
        raise Refused(
            _("Only a claim of case C.I or C.II can be doubted. Comment on this parameter instead.")
        )
    if outcome == Verdict.Outcome.APPROVED and standing.open_findings:
        raise Refused(
            _("Close {names} before you approve “{name}”.").format(
                names=names(standing.open_findings), name=name
            )
        )
    if is_one_of_many and standing.doubt_in_force:
        raise Refused(
            _("Approving “{name}” would lift a doubt and change the result. Open it to do that.").format(
                name=name
            )
        )


def _give(
    actor: Membership, submission: Submission, row: Row, outcome: str, text: str, method: str = ""
) -> None:
    said = {"key": row["key"], "fingerprint": row["fingerprint"], "text": text, "method": method}
    number, period = submission.verdicts.count() + 1, submission.period
    Verdict.objects.create(submission=submission, number=number, outcome=outcome, author=actor, **said)
    record(period.project, actor, f"parameter.{outcome}", period=period.id, **said)


def void_approval(actor: Membership, submission: Submission, row: Row, finding: Finding) -> None:
    """The caller holds the project's lock."""
    _give(actor, submission, row, Verdict.Outcome.RAISED, f"{finding}: {finding.title}")


@transaction.atomic
def judge(
    actor: Membership,
    period_id: UUID,
    seen: Mapping[str, str],
    outcome: str,
    text: str = "",
    method: str = "",
) -> None:
    """Give one verdict on each parameter in `seen`, which maps its key to the token shown with it."""
    submission = at_work(actor, period_id, to=_("give a verdict"))
    if outcome not in GIVEN or not seen:
        raise Refused(_("Choose at least one parameter, and a verdict."))
    is_approval = outcome == Verdict.Outcome.APPROVED
    if is_approval and method not in Verdict.Method.values:
        raise Refused(_("Say how you checked it."), field="method")
    if not (is_approval or text.strip()):
        raise Refused(_("Say what is wrong or unclear, so that the entity can answer."), field="text")
    review = Review(submission)
    for key, token in seen.items():
        if token.partition(".")[0] != str(submission.number):
            raise Stale(_("The submission"))
        standing = review.standing(key)
        _check(standing, token, outcome, is_one_of_many=len(seen) > 1)
        row = standing.row
        is_bare = row["vintage"] and row["expected_evidence"] and not row["evidence"]
        if is_approval and is_bare and method == Verdict.Method.DOCUMENT and not text.strip():
            message = _("Nothing is attached to “{heading}: {label}”.").format(
                heading=row["heading"], label=row["label"]
            )
            raise Refused(_("{message} Say which document you saw.").format(message=message), field="text")
        _give(actor, submission, row, outcome, text, method if is_approval else "")
        if outcome == Verdict.Outcome.DOUBTED:
            doubts.raise_doubt(actor, submission, standing.row)
        if is_approval and standing.doubt_in_force:
            doubts.lift_doubt(submission, standing.row)


@transaction.atomic
def reply(actor: Membership, period_id: UUID, key: str, text: str) -> None:
    period = own_period(actor, period_id, lock=True)
    submission = period.latest_submission
    if period.status not in OPEN_TO_REPLIES or submission is None:
        raise Refused(_("The review is not open, so it takes no replies."))
    verdicts = Review(submission).standing(key).verdicts
    if not verdicts:
        raise Refused(_("The verifier has said nothing of this parameter yet."))
    if not text.strip():
        raise Refused(_("Write your reply."), field="text")
    Reply.objects.create(verdict=verdicts[-1], text=text, author=actor)
    record(period.project, actor, "parameter.replied", period=period.id, key=key, text=text)
