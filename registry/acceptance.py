"""What the registry's decision does to a signed report."""

from accounts.models import Membership
from monitoring.lifecycle import follows
from monitoring.models import Period
from registry.models import Acceptance
from verification.models import Report


@follows("accept")
def accept(actor: Membership, period: Period) -> None:
    Acceptance.objects.create(report=period.reports.get(status=Report.Status.SIGNED), accepted_by=actor)


@follows("reject")
def reject(actor: Membership, period: Period) -> None:
    period.reports.filter(status=Report.Status.SIGNED).update(status=Report.Status.RETURNED)
