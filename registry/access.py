"""Which issuances and warnings an organisation may see, and what anyone may."""

from django.db.models import QuerySet

from accounts.models import Kind, Membership, Role
from projects.access import projects_visible_to
from projects.models import Project
from registry.models import Issuance, OutsideRecord, Overlap
from verification.access import signed_reports_visible_to


def public_projects() -> QuerySet[Project]:
    """Show only what `registry.public` picks from these."""
    return Project.objects.filter(status=Project.Status.REGISTERED).select_related("owner")


def public_issuances() -> QuerySet[Issuance]:
    related = ("period__project__owner", "report__submission__engagement__acva", "outside__document")
    issuances = Issuance.objects.select_related(*related).prefetch_related("blocks__project")
    return issuances.defer("report__submission__snapshot", "report__manifest", "report__narrative")


def issuances_visible_to(actor: Membership) -> QuerySet[Issuance]:
    return public_issuances().filter(report__in=signed_reports_visible_to(actor).values("id"))


def outside_records_visible_to(actor: Membership) -> QuerySet[OutsideRecord]:
    records = OutsideRecord.objects.filter(project__in=projects_visible_to(actor).values("id"))
    return records.select_related("document__blob")


def overlaps_visible_to(actor: Membership) -> QuerySet[Overlap]:
    return Overlap.objects.all() if actor.holds(Kind.REGISTRY, Role.ADMIN) else Overlap.objects.none()
