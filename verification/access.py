"""Which reports and findings an organisation may see. Until it is signed, a report stays inside its ACVA."""

from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet

from accounts.models import Kind, Membership
from monitoring.access import engaged_on, submission_is_visible
from projects.access import project_is_visible
from verification.models import Finding, Report, Round

SIGNED = Q(status__in=[Report.Status.SIGNED, Report.Status.RETURNED, Report.Status.WITHDRAWN])


def with_details(reports: QuerySet[Report]) -> QuerySet[Report]:
    related = ("period__project__owner", "submission__engagement__acva", "run__outcome", "job")
    return (
        reports.select_related(*related, "lead__user", "reviewer__user")
        .defer("submission__stored_snapshot")
        .prefetch_related("signatures__pdf", "signatures__signer__user")
    )


def reports_visible_to(actor: Membership) -> QuerySet[Report]:
    reports = Report.objects.filter(submission_is_visible(actor, "submission__"))
    return with_details(reports.filter(SIGNED | Q(submission__engagement__acva=actor.organisation)))


def signed_reports_visible_to(actor: Membership) -> QuerySet[Report]:
    return reports_visible_to(actor).filter(SIGNED)


def _finding_is_visible(actor: Membership, via: str = "") -> Q:
    """An ACVA sees all of a project's while it is engaged, and afterwards those that it had a hand in."""
    of_project = project_is_visible(actor, f"{via}project__")
    if not actor.holds(Kind.ACVA):
        return of_project
    its_rounds = Round.objects.filter(finding=OuterRef(f"{via}id"), engagement__acva=actor.organisation)
    return of_project & (
        Q((f"{via}project__in", engaged_on(actor)))
        | Q((f"{via}engagement__acva", actor.organisation))
        | Q(Exists(its_rounds.exclude(period=None)))
    )


def findings_visible_to(actor: Membership) -> QuerySet[Finding]:
    return Finding.objects.filter(_finding_is_visible(actor))


def rounds_visible_to(actor: Membership) -> QuerySet[Round]:
    rounds = Round.objects.filter(_finding_is_visible(actor, "finding__"))
    if not actor.holds(Kind.ACVA):
        return rounds
    its_own = Q(engagement__acva=actor.organisation, engagement__accepted_at__isnull=False)
    return rounds.filter(Q(finding__project__in=engaged_on(actor)) | its_own)


def evidence_sent_with_findings(actor: Membership) -> QuerySet[Any, Any]:
    return rounds_visible_to(actor).exclude(documents=None).values("documents")
