"""Which reports an organisation may see. Until it is signed, a report stays inside its ACVA."""

from django.db.models import Q, QuerySet

from accounts.models import Membership
from monitoring.access import submissions_visible_to
from verification.models import Report

SIGNED = Q(status__in=[Report.Status.SIGNED, Report.Status.RETURNED])


def with_details(reports: QuerySet[Report]) -> QuerySet[Report]:
    related = ("period__project__owner", "submission__engagement__acva", "run__outcome", "job")
    return (
        reports.select_related(*related, "lead__user", "reviewer__user")
        .defer("submission__snapshot")
        .prefetch_related("signatures__pdf", "signatures__signer__user")
    )


def reports_visible_to(actor: Membership) -> QuerySet[Report]:
    reports = Report.objects.filter(submission__in=submissions_visible_to(actor).values("id"))
    return with_details(reports.filter(SIGNED | Q(submission__engagement__acva=actor.organisation)))


def signed_reports_visible_to(actor: Membership) -> QuerySet[Report]:
    return reports_visible_to(actor).filter(SIGNED)
