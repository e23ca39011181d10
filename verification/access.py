"""Which reports and findings an organisation may see. Until it is signed, a report stays inside its ACVA."""

from django.db.models import Q, QuerySet

from accounts.models import Kind, Membership
from monitoring.access import EVIDENCE_SENT, engaged_on, submissions_visible_to
from projects.access import projects_visible_to
from verification.models import Finding, Report, Round

SIGNED = Q(status__in=[Report.Status.SIGNED, Report.Status.RETURNED, Report.Status.WITHDRAWN])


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


def findings_visible_to(actor: Membership) -> QuerySet[Finding]:
    """An ACVA sees all of a project's while it is engaged, and afterwards those that it had a hand in."""
    findings = Finding.objects.filter(project__in=projects_visible_to(actor).values("id"))
    if not actor.holds(Kind.ACVA):
        return findings
    assessed = (
        Round.objects.filter(engagement__acva=actor.organisation).exclude(period=None).values("finding")
    )
    return findings.filter(
        Q(project__in=engaged_on(actor)) | Q(engagement__acva=actor.organisation) | Q(id__in=assessed)
    )


def rounds_visible_to(actor: Membership) -> QuerySet[Round]:
    rounds = Round.objects.filter(finding__in=findings_visible_to(actor).values("id"))
    if not actor.holds(Kind.ACVA):
        return rounds
    its_own = Q(engagement__acva=actor.organisation, engagement__accepted_at__isnull=False)
    return rounds.filter(Q(finding__project__in=engaged_on(actor)) | its_own)


EVIDENCE_SENT.append(lambda actor: rounds_visible_to(actor).exclude(documents=None).values("documents"))
