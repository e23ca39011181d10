"""What the registry's decision does to a signed report."""

from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from monitoring.access import visible_period
from monitoring.lifecycle import check, move
from monitoring.models import Period
from projects.plan.answer_set import AnswerSet
from registry.models import Acceptance, OutsideRecord
from registry.outside_decisions import Kind, OutsideDecision, keep
from verification.models import Report


@transaction.atomic
def accept_report(
    actor: Membership, period_id: UUID, *, seen: int, outside: OutsideDecision | None = None
) -> Period:
    period = visible_period(actor, period_id, lock=True)
    check(actor, period, "accept")
    report = period.reports.get(status=Report.Status.SIGNED)
    keep(actor, period.project, Kind.ACCEPTANCE, report.id, outside, not_before=period.end)
    return move(actor, period_id, "accept", seen=seen)


def accept(actor: Membership, period: Period) -> None:
    report, project = period.reports.get(status=Report.Status.SIGNED), period.project
    if not OutsideRecord.objects.filter(kind=Kind.ACCEPTANCE, subject_id=report.id).exists():
        keep(actor, project, Kind.ACCEPTANCE, report.id, None)  # a host cannot make the bare move
    Acceptance.objects.create(report=report, accepted_by=actor)
    # An option first needed after registration, as for a second fuel, is fixed from here on.
    planned = {row["key"] for row in report.submission.snapshot["parameters"] if not row["vintage"]}
    project.settled = sorted(planned.union(project.settled))
    project.save(update_fields=["settled"])


def release_the_opening_position(actor: Membership, period: Period) -> None:
    """It rests on the first period's report, and is corrected with it."""
    if period.previous is None:
        plan, project = AnswerSet(period.project, period.plan_version), period.project
        keys = {row["key"] for row in plan.rows()} - {row["key"] for row in plan.rows(with_opening=False)}
        project.settled = [key for key in project.settled if key not in keys]
        project.save(update_fields=["settled"])


def reject(actor: Membership, period: Period) -> None:
    period.reports.filter(status=Report.Status.SIGNED).update(status=Report.Status.RETURNED)
