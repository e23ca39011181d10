"""Appointing an ACVA, and naming its team."""

from collections.abc import Callable, Collection, Iterable
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.models import Kind, Membership, Organisation, Role
from accounts.services import accredited_acvas, members, require
from common.errors import NotFound, Refused
from projects.access import own_project, record, visible_project
from projects.models import Engagement, Project
from reference.selectors import scheme_settings

# Packages above this one add reasons why an ACVA, or its team, cannot change just now.
ENDING_GUARDS: list[Callable[[Engagement], Iterable[str]]] = []
TEAM_GUARDS: list[Callable[[Engagement], Iterable[str]]] = []


def current_engagement(project: Project) -> Engagement | None:
    return project.engagements.filter(ended_at=None).select_related("acva", "lead__user").first()


def own_engagement(actor: Membership, project: Project) -> Engagement:
    engagement = current_engagement(project)
    if engagement is None or engagement.acva_id != actor.organisation_id:
        raise NotFound
    return engagement


def is_on_team(actor: Membership, engagement: Engagement) -> bool:
    return actor.holds(Kind.ACVA) and engagement.ended_at is None and actor in engagement.team.all()


def works_for_entity(member: Membership, project: Project) -> bool:
    return project.owner.memberships.filter(user=member.user_id).exists()


def objections_to(acva: Organisation, project: Project) -> list[str]:
    if not accredited_acvas().filter(id=acva.id).exists():
        return [f"{acva} holds no current accreditation. Another ACVA must verify this project."]
    if project.validator.casefold() == acva.name.casefold() and not scheme_settings().validator_may_verify:
        return [
            f"{acva} validated this project, and this registry's settings ask for another ACVA to verify it."
        ]
    return []


@transaction.atomic
def appoint(actor: Membership, project_id: UUID, acva: Organisation) -> Engagement:
    project = own_project(actor, project_id, lock=True)
    require(actor, Kind.ENTITY, Role.ADMIN, Role.SIGNATORY, to="appoint a verifier")
    if objections := objections_to(acva, project):
        raise Refused(*objections, field="acva")
    if current := current_engagement(project):
        if current.acva == acva:
            return current
        if reasons := [reason for guard in ENDING_GUARDS for reason in guard(current)]:
            raise Refused(*reasons)
        current.ended_at = timezone.now()
        current.save(update_fields=["ended_at"])
    record(
        project, actor, "engagement.begun", acva=acva.name, replacing=current.acva.name if current else None
    )
    return Engagement.objects.create(project=project, acva=acva)


@transaction.atomic
def name_team(
    actor: Membership, project_id: UUID, *, lead: Membership, verifiers: Collection[Membership]
) -> None:
    project = visible_project(actor, project_id, lock=True)
    engagement = own_engagement(actor, project)
    require(actor, Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER, to="name the team")
    if lead not in members(engagement.acva, Role.LEAD_VERIFIER):
        raise Refused("Choose one of your lead verifiers.", field="lead")
    if not set(verifiers) <= set(members(engagement.acva, Role.VERIFIER, Role.LEAD_VERIFIER)):
        raise Refused("Choose from your own verifiers.", field="verifiers")
    for member in (lead, *verifiers):
        if works_for_entity(member, project):
            raise Refused(f"{member} is or was a member of {project.owner}, and cannot verify its project.")
    if reasons := [reason for guard in TEAM_GUARDS for reason in guard(engagement)]:
        raise Refused(*reasons)
    engagement.lead = lead
    engagement.save(update_fields=["lead"])
    engagement.team.set({lead, *verifiers})
    record(
        project,
        actor,
        "team.named",
        lead=lead.signature,
        verifiers=[member.signature for member in verifiers],
    )
