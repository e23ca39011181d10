"""Which issuances and warnings an organisation may see, and what anyone may."""

from django.db.models import Prefetch, QuerySet

from accounts.models import Kind, Membership, Role
from monitoring.access import submission_is_visible
from projects.access import project_is_visible
from projects.models import Project
from registry.models import Block, Issuance, OutsideRecord, Overlap


def public_projects() -> QuerySet[Project]:
    """Show only what `registry.public.register` picks from these."""
    return Project.objects.filter(status=Project.Status.REGISTERED).select_related("owner")


def public_issuances() -> QuerySet[Issuance]:
    related = ("period__project__owner", "report__submission__engagement__acva", "outside__document")
    # Joined, because SQLite refuses to prefetch a foreign key for a thousand rows.
    blocks = Prefetch("blocks", Block.objects.select_related("project"))
    issuances = Issuance.objects.select_related(*related, "report__period__project").prefetch_related(blocks)
    return issuances.defer("report__submission__stored_snapshot", "report__manifest", "report__narrative")


def issuances_visible_to(actor: Membership) -> QuerySet[Issuance]:
    return public_issuances().filter(submission_is_visible(actor, "report__submission__"))


def outside_records_visible_to(actor: Membership) -> QuerySet[OutsideRecord]:
    records = OutsideRecord.objects.filter(project_is_visible(actor, "project__"))
    return records.select_related("document__blob")


def overlaps_visible_to(actor: Membership) -> QuerySet[Overlap]:
    return Overlap.objects.all() if actor.holds(Kind.REGISTRY, Role.ADMIN) else Overlap.objects.none()
