"""Inviting an ACVA; its acceptance, its team and their impartiality; and the end of an engagement."""

from collections.abc import Collection
from datetime import date
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts.models import Kind, Membership, Organisation, Role
from accounts.services import accreditation_of, current_accreditations, members, require
from common.canonical import fingerprint
from common.errors import NotFound, Refused, Stale, one_or_none
from common.hooks import Guards
from phrases import _
from projects.access import own_project, owns, record, visible_project
from projects.crediting import crediting_periods
from projects.models import Declaration, Engagement, Project
from reference.selectors import scheme_settings

# Why an ACVA, or its team, cannot change just now.
ending_guards: Guards[[Engagement]] = Guards()
team_guards: Guards[[Engagement]] = Guards()

IMPARTIALITY = _(
    "I declare that I am impartial toward this project and its entity. I have not advised on the project, "
    "and have no financial interest in it, no family tie to its people, and no fee tied to the result."
)


def current_engagement(project: Project) -> Engagement | None:
    return one_or_none(project.engagements.filter(ended_at=None).select_related("acva", "lead__user"))


def own_engagement(actor: Membership, project: Project) -> Engagement:
    engagement = current_engagement(project)
    if engagement is None or engagement.acva_id != actor.organisation_id:
        raise NotFound
    return engagement


def is_on_team(actor: Membership, engagement: Engagement) -> bool:
    verifies = actor.holds(Kind.ACVA, Role.LEAD_VERIFIER, Role.VERIFIER)
    return verifies and engagement.ended_at is None and actor in engagement.team.all()


def works_for_entity(member: Membership, project: Project) -> bool:
    return project.owner.memberships.filter(user=member.user_id).exists()


def _shortfall(acva: Organisation, project: Project) -> str:
    if Organisation.objects.filter(id=acva.id).exclude(suspended_at=None).exists():
        return _("The accreditation of {acva} is suspended.").format(acva=acva)
    held, sector = current_accreditations().filter(acva=acva), project.sector
    if sector and held:
        words = (
            _(
                "{acva} is accredited for only a part of sector {sector}, {name}, and not for this kind of "
                "project."
            )
            if any(sector in one.sectors for one in held)
            else _("{acva} is not accredited for sector {sector}, {name}.")
        )
        return words.format(acva=acva, sector=sector.value, name=sector.label.lower())
    return _("{acva} holds no current accreditation.").format(acva=acva)


def _has_validated(acva: Organisation, project: Project, by: date) -> bool:
    renewals = [one.record for one in crediting_periods(project)[1:] if one.start <= by]
    return acva.name.casefold() in {record.validator.casefold() for record in (project, *renewals)}


def objections_to(acva: Organisation, project: Project, *, by: date = date.max) -> list[str]:
    """To its verifying days up to `by`. Validating a later crediting period is no objection."""
    if accreditation_of(acva, project.coverage) is None:
        return [
            _("{shortfall} Until that changes, another ACVA must verify this project.").format(
                shortfall=_shortfall(acva, project)
            )
        ]
    if _has_validated(acva, project, by) and not scheme_settings().validator_may_verify:
        return [
            _(
                "{acva} validated this project, and this registry's settings ask for another ACVA to verify "
                "it."
            ).format(acva=acva)
        ]
    return []


@transaction.atomic
def appoint(actor: Membership, project_id: UUID, acva: Organisation) -> Engagement:
    project = own_project(actor, project_id, lock=True)
    require(actor, Kind.ENTITY, Role.ADMIN, Role.SIGNATORY, to=_("invite a verifier"))
    if objections := objections_to(acva, project):
        raise Refused(*objections, field="acva")
    if current := current_engagement(project):
        if current.acva == acva:
            return current
        _end(actor, current, _("The entity invited another agency."))
    engagement = Engagement.objects.create(project=project, acva=acva)
    record(project, actor, "engagement.invited", acva=acva.name)
    return engagement


def _end(actor: Membership, engagement: Engagement, reason: str) -> None:
    if reasons := ending_guards.obstacles(engagement):
        raise Refused(*reasons)
    engagement.ended_at, engagement.ended_because = timezone.now(), reason
    engagement.save(update_fields=["ended_at", "ended_because"])
    record(engagement.project, actor, "engagement.ended", acva=engagement.acva.name, reason=reason)


def engagement_to_end(actor: Membership, project: Project) -> Engagement:
    if not owns(actor, project):
        engagement = own_engagement(actor, project)
        require(actor, Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER, to=_("decline or end an engagement"))
        return engagement
    require(actor, Kind.ENTITY, Role.ADMIN, Role.SIGNATORY, to=_("end an engagement"))
    if current := current_engagement(project):
        return current
    raise NotFound


@transaction.atomic
def end_engagement(actor: Membership, project_id: UUID, *, reason: str) -> None:
    """Either side can. For an ACVA that is only invited, this declines."""
    engagement = engagement_to_end(actor, visible_project(actor, project_id, lock=True))
    if not reason.strip():
        raise Refused(_("Give a reason."), field="reason")
    _end(actor, engagement, reason)


def has_declared(member: Membership, engagement: Engagement) -> bool:
    return engagement.declarations.filter(member=member).exists()


@transaction.atomic
def declare_impartiality(actor: Membership, project_id: UUID, *, threats: str = "") -> None:
    project = visible_project(actor, project_id, lock=True)
    engagement = own_engagement(actor, project)
    if works_for_entity(actor, project):
        raise Refused(
            _("You are or were a member of {owner}, and cannot verify its project.").format(
                owner=project.owner
            )
        )
    if not has_declared(actor, engagement):
        Declaration.objects.create(engagement=engagement, member=actor, text=IMPARTIALITY, threats=threats)
        record(project, actor, "impartiality.declared", threats=threats)


def team_token(engagement: Engagement) -> str:
    return fingerprint([member.id for member, _ in engagement.members()])


@transaction.atomic
def name_team(
    actor: Membership, project_id: UUID, *, seen: str, lead: Membership, verifiers: Collection[Membership]
) -> None:
    """Naming the first team accepts the invitation."""
    project = visible_project(actor, project_id, lock=True)
    engagement = own_engagement(actor, project)
    require(actor, Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER, to=_("name the team"))
    if seen != team_token(engagement):
        raise Stale(_("The team"))
    if engagement.accepted_at is None:
        if objections := objections_to(engagement.acva, project):
            raise Refused(*objections)
        engagement.accepted_at = timezone.now()
        record(project, actor, "engagement.accepted", acva=engagement.acva.name)
    if lead not in members(engagement.acva, Role.LEAD_VERIFIER):
        raise Refused(_("Choose one of your lead verifiers."), field="lead")
    if not set(verifiers) <= set(members(engagement.acva, Role.VERIFIER, Role.LEAD_VERIFIER)):
        raise Refused(_("Choose from your own verifiers."), field="verifiers")
    for member in (lead, *verifiers):
        if works_for_entity(member, project):
            raise Refused(
                _("{member} is or was a member of {owner}, and cannot verify its project.").format(
                    member=member, owner=project.owner
                )
            )
    if reasons := team_guards.obstacles(engagement):
        raise Refused(*reasons)
    engagement.lead = lead
    engagement.save(update_fields=["lead", "accepted_at"])
    engagement.team.set({lead, *verifiers})
    record(
        project,
        actor,
        "team.named",
        lead=lead.signature,
        verifiers=[member.signature for member in verifiers],
    )
