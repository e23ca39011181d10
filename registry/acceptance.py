"""What the registry's decision does to a signed report."""

from accounts.models import Membership
from monitoring.lifecycle import follows
from monitoring.models import Period
from registry.models import Acceptance
from verification.models import Report


@follows("accept")
def accept(actor: Membership, period: Period) -> None:
    report, project = period.reports.get(status=Report.Status.SIGNED), period.project
    Acceptance.objects.create(report=report, accepted_by=actor)
    # An option first needed after registration, as for a second fuel, is fixed from here on.
    planned = {row["key"] for row in report.submission.snapshot["parameters"] if not row["vintage"]}
    project.settled = sorted(planned.union(project.settled))
    project.save(update_fields=["settled"])


@follows("reject", "set-aside")
def reject(actor: Membership, period: Period) -> None:
    period.reports.filter(status=Report.Status.SIGNED).update(status=Report.Status.RETURNED)
