"""Who may do the verification team's work on a period, and when."""

from uuid import UUID

from accounts.models import Membership
from common.errors import Refused
from monitoring import lifecycle
from monitoring.access import visible_period
from monitoring.models import Period, Status, Submission
from phrases import _
from projects.engagements import current_engagement, has_declared

BEFORE_REPORT = (Status.SUBMITTED, Status.IN_REVIEW, Status.RETURNED)
WAYS_OUT = {
    Status.SUBMITTED: _("Start the review first."),
    Status.RETURNED: _("Wait for the entity to resubmit."),
    Status.TECHNICAL_REVIEW: _("Take the report back first, which voids its technical review."),
}


def must_declare(actor: Membership, period: Period) -> bool:
    engagement = current_engagement(period.project)
    return bool(engagement and lifecycle.TEAM.includes(actor, period) and not has_declared(actor, engagement))


def _refusal(actor: Membership, period: Period, statuses: tuple[Status, ...], to: str) -> str:
    if period.status not in statuses:
        way_out = WAYS_OUT.get(Status(period.status), "")
        return (
            _("You cannot {to} while the status is “{status}”. {way_out}")
            .format(to=to, status=period.get_status_display(), way_out=way_out)
            .strip()
        )
    if must_declare(actor, period):
        return _("Declare your impartiality first, on the project's page.")
    # After a correction, the last submission may be one that went to an earlier agency.
    sent_to = period.submissions.values_list("engagement__ended_at", flat=True).last()
    return _("Wait for the entity to submit this period to your agency.") if sent_to else ""


def may_work(actor: Membership, period: Period, statuses: tuple[Status, ...] = (Status.IN_REVIEW,)) -> bool:
    return lifecycle.TEAM.includes(actor, period) and not _refusal(actor, period, statuses, "")


def at_work(
    actor: Membership, period_id: UUID, *, to: str, statuses: tuple[Status, ...] = (Status.IN_REVIEW,)
) -> Submission:
    """Lock the project for a change by its team, and give the submission that the change is about."""
    period = visible_period(actor, period_id, lock=True)
    lifecycle.require_party(actor, period, lifecycle.TEAM, to=to)
    if refusal := _refusal(actor, period, statuses, to):
        raise Refused(refusal)
    return period.submissions.latest("number")
