"""An organisation's people: their roles, a consultant's projects, and their removal."""

from collections.abc import Collection, Sequence
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts import links, mail
from accounts.models import ROLES, Kind, Membership, Organisation, Role, User
from accounts.services import current_memberships, members, require
from accounts.sign_in import personal
from audit import log
from common.canonical import fingerprint
from common.errors import Forbidden, Refused, Stale, find
from phrases import _


def colleagues(actor: Membership) -> QuerySet[Membership]:
    return current_memberships().filter(organisation=actor.organisation_id)


def _require_own_people(organisation: Organisation) -> None:
    if organisation.host:
        raise Forbidden(
            _("These are the admins of {host}. Change its people instead.").format(host=organisation.host)
        )


def require_admin(actor: Membership) -> None:
    require(actor, actor.kind, Role.ADMIN, to=_("manage its people"))
    _require_own_people(actor.organisation)


def lock(organisation_id: UUID) -> Organisation:
    """Every change to an organisation, or to its people, holds this one lock."""
    return Organisation.objects.select_for_update(no_key=True).get(id=organisation_id)


def lock_as_admin(actor: Membership) -> None:
    lock(actor.organisation_id)
    # Another admin may have removed this one while the lock was awaited.
    require_admin(Membership.objects.get(id=actor.id))


def projects_of(organisation: Organisation) -> dict[str, str]:
    """Titles by id. Two projects may share a title, so each has its reference too."""
    found = organisation.projects.exclude(status="discarded")
    found = found.order_by("title", "serial").only("owner", "title", "serial")
    return {str(p.id): f"{p.title} ({p.reference})" if p.reference else p.title for p in found}


def checked_access(
    organisation: Organisation, roles: Collection[str], only_projects: Collection[object] | None
) -> tuple[list[str], list[str] | None]:
    allowed = ROLES[organisation.kind]
    if not roles or not set(roles) <= set(allowed):
        raise Refused(
            _("Choose roles from: {allowed}.").format(allowed=", ".join(role.label for role in allowed)),
            field="roles",
        )
    in_order = [role.value for role in allowed if role in roles]
    if only_projects is None:
        return in_order, None
    if organisation.kind != Kind.ENTITY:
        raise Refused(_("Only an entity's people can be limited to named projects."))
    if Role.ADMIN in roles:
        raise Refused(
            _("An admin sees every project. Untick Admin, or give them all projects."), field="roles"
        )
    ids = {str(key) for key in only_projects}
    # An invitation that is sent again may name a project that has since been discarded.
    if not ids <= set(map(str, organisation.projects.values_list("id", flat=True))):
        raise Refused(_("Choose from your own projects."), field="only_projects")
    return in_order, sorted(ids)


def admit(
    organisation: Organisation,
    user: User,
    roles: Sequence[str],
    only_projects: Collection[object] | None = None,
    *,
    by: Membership | None = None,
) -> Membership:
    """Someone who comes back keeps their record, so that who did what stays one person's."""
    roles, only_projects = checked_access(organisation, roles, only_projects)
    member, is_new = Membership.objects.get_or_create(user=user, organisation=organisation)
    if not is_new and member.ended_at is None:
        raise Refused(
            _("{user} is already a member of {organisation}.").format(user=user, organisation=organisation)
        )
    member.roles, member.only_projects, member.ended_at = roles, only_projects, None
    member.save()
    personal.revoke_tokens(membership=member)
    details = {"member": member.signature, "roles": roles, "only_projects": only_projects}
    log.record(organisation.id, "member.added", by=by.signature if by else None, **details)
    _keep_hosted_registry_in_step(member, by)
    return member


@transaction.atomic
def add_member(
    organisation: Organisation,
    user: User,
    roles: Sequence[str],
    only_projects: Sequence[object] | None = None,
) -> Membership:
    """Without an invitation, as the demo does."""
    if organisation.host_id:
        raise Refused(
            _("The people of {organisation} are the admins of {host}.").format(
                organisation=organisation, host=organisation.host
            )
        )
    return admit(organisation, user, roles, only_projects)


def _end(member: Membership, by: Membership | None) -> None:
    member.ended_at = timezone.now()
    member.save(update_fields=["ended_at"])
    personal.revoke_tokens(membership=member)
    log.record(
        member.organisation_id, "member.removed", by=by.signature if by else None, member=member.signature
    )


def _keep_hosted_registry_in_step(member: Membership, by: Membership | None) -> None:
    if registry := Organisation.objects.filter(host=member.organisation_id).first():
        seat = registry.memberships.filter(user=member.user, ended_at=None).first()
        is_admin = member.holds(Kind.ACVA, Role.ADMIN)
        if is_admin and seat is None:
            admit(registry, member.user, [Role.ADMIN], by=by)
        elif seat and not is_admin:
            _end(seat, by)


def is_last_admin(member: Membership) -> bool:
    return members(member.organisation, Role.ADMIN) == [member]


def reasons_to_stay(member: Membership) -> list[str]:
    if is_last_admin(member):
        return [
            _("{member} is the only admin of {organisation}. Make someone else an admin first.").format(
                member=member, organisation=member.organisation
            )
        ]
    return []


def _step_down(member: Membership) -> None:
    if reasons := reasons_to_stay(member):
        raise Refused(*reasons)
    # They may hold the links, and could let themselves back in.
    links.end(member.organisation.invitations.filter(invited_by=member))


def access_token(member: Membership) -> str:
    return fingerprint([member.roles, member.only_projects])


@transaction.atomic
def set_access(
    actor: Membership,
    member_id: UUID,
    *,
    seen: str,
    roles: Collection[str],
    only_projects: Collection[object] | None = None,
) -> Membership:
    lock_as_admin(actor)
    member = find(colleagues(actor), id=member_id)
    if seen != access_token(member):
        raise Stale(_("What {member} may do").format(member=member))
    roles, only_projects = checked_access(member.organisation, roles, only_projects)
    if Role.ADMIN not in roles:
        _step_down(member)
    if (roles, only_projects) != (member.roles, member.only_projects):
        member.roles, member.only_projects = roles, only_projects
        member.save(update_fields=["roles", "only_projects"])
        details = {"member": member.signature, "roles": roles, "only_projects": only_projects}
        log.record(member.organisation_id, "member.access_changed", by=actor.signature, **details)
        _keep_hosted_registry_in_step(member, actor)
    return member


def _depart(member: Membership, by: Membership) -> None:
    _step_down(member)
    _end(member, by)
    _keep_hosted_registry_in_step(member, by)
    links.end(member.organisation.invitations.filter(email=member.user.email))
    personal.end_sessions(member.user)


@transaction.atomic
def remove(actor: Membership, member_id: UUID) -> None:
    """Work in hand never holds it up: access must be able to end at once."""
    lock_as_admin(actor)
    member = find(colleagues(actor), id=member_id)
    _depart(member, actor)
    body = _(
        "An admin removed you from {organisation} in Satyapan. What you did there stays on record."
    ).format(organisation=member.organisation)
    mail.send(
        member.user.email,
        _("You are no longer a member of {organisation}").format(organisation=member.organisation),
        body,
    )


def own_membership(user: User, member_id: UUID) -> Membership:
    member = find(current_memberships().filter(user=user), id=member_id)
    _require_own_people(member.organisation)
    return member


@transaction.atomic
def leave(user: User, member_id: UUID) -> None:
    lock(own_membership(user, member_id).organisation_id)
    member = own_membership(user, member_id)
    _depart(member, member)
