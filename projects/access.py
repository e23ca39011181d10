"""Which projects an organisation may see. Everything else about a project is reached through these."""

from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django.db.models import Q, QuerySet

from accounts.models import Kind, Membership, Organisation
from accounts.services import members
from audit import log
from common.errors import NotFound, find
from projects.models import Engagement, Item, Project

ProjectIds = QuerySet[Any, Any] | Iterable[UUID]


def project_is_visible(actor: Membership, via: str = "") -> Q:
    """A condition on the project that `via` leads to, such as "period__project__".

    Each row is judged by itself. Matching it against every visible id would slow as the scheme grows.
    """
    if actor.holds(Kind.ENTITY):
        own = Q((f"{via}owner", actor.organisation)) & ~Q((f"{via}status", Project.Status.DISCARDED))
        return own & Q((f"{via}id__in", actor.only_projects)) if actor.is_limited else own
    submitted = Q((f"{via}registration__isnull", False))
    if actor.holds(Kind.REGISTRY):
        return submitted
    if actor.holds(Kind.ACVA):
        engaged = Engagement.objects.filter(
            Q(ended_at=None) | Q(has_submissions=True), acva=actor.organisation
        )
        return submitted & Q((f"{via}id__in", engaged.values("project")))
    return Q(pk__in=[])


def projects_visible_to(actor: Membership) -> QuerySet[Project]:
    projects = Project.objects.select_related("owner", "registration").defer("registration__stored_snapshot")
    return projects.filter(project_is_visible(actor))


def members_who_see(project: Project, organisation: Organisation, *roles: str) -> list[Membership]:
    everyone = members(organisation, *roles)
    unlimited = Membership(organisation=organisation)
    if not projects_visible_to(unlimited).filter(id=project.id).exists():
        return []
    return [m for m in everyone if m.only_projects is None or str(project.id) in m.only_projects]


def visible_project(actor: Membership, project_id: UUID, *, lock: bool = False) -> Project:
    if lock:
        lock_project(project_id)
    return find(projects_visible_to(actor), id=project_id)


def own_project(actor: Membership, project_id: UUID, *, lock: bool = False) -> Project:
    """The working copy, which exists for its owner alone."""
    project = visible_project(actor, project_id, lock=lock)
    if not owns(actor, project):
        raise NotFound
    return project


def locked_item(actor: Membership, project_id: UUID, item_id: UUID) -> Item:
    """An item of the working copy, to be changed."""
    return find(own_project(actor, project_id, lock=True).items.all(), id=item_id)


def owns(actor: Membership, project: Project) -> bool:
    return project.owner_id == actor.organisation_id


def lock_project(project_id: UUID) -> None:
    """Every change to a project, or to anything in it, holds this one lock."""
    Project.objects.select_for_update(no_key=True).filter(id=project_id).values_list("id").first()


def title_for(actor: Membership, project: Project) -> str:
    return project.registration.title if project.registration and not owns(actor, project) else project.title


def record(project: Project, actor: Membership, event: str, **details: Any) -> None:
    log.record(project.id, event, by=actor.signature, **details)
