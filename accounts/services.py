from collections.abc import Sequence
from datetime import date

from allauth.account.models import EmailAddress
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import ROLES, Accreditation, Kind, Membership, Organisation, Role, User
from audit import log
from common.errors import Forbidden, Refused


def require(actor: Membership, kind: str, *roles: str, to: str) -> None:
    if not actor.holds(kind, *roles):
        party = {Kind.ENTITY: "the entity", Kind.ACVA: "the ACVA", Kind.REGISTRY: "the registry"}[Kind(kind)]
        who = " or ".join(Role(role).label.lower() for role in roles)
        raise Forbidden(f"Only {party}'s {who} can {to}." if roles else f"Only {party} can {to}.")


def current_memberships() -> QuerySet[Membership]:
    current = Membership.objects.filter(
        ended_at=None, user__is_active=True, organisation__status=Organisation.Status.APPROVED
    )
    return current.select_related("user", "organisation").order_by("created_at")


def members(organisation: Organisation, *roles: str) -> list[Membership]:
    everyone = current_memberships().filter(organisation=organisation)
    return [member for member in everyone if member.holds(organisation.kind, *roles)]


def current_accreditations() -> QuerySet[Accreditation]:
    today = timezone.localdate()
    return Accreditation.objects.filter(valid_from__lte=today, valid_to__gte=today, acva__suspended_at=None)


def accreditation_of(acva: Organisation, scope: str | None) -> Accreditation | None:
    """The one under which it works in that scope today. With no scope, any serves."""
    held = current_accreditations().filter(acva=acva).order_by("-valid_to", "-created_at")
    return next((one for one in held if scope is None or scope in one.scopes), None)


def accredited_acvas(scope: str | None = None) -> QuerySet[Organisation]:
    held = current_accreditations().values_list("acva", "scopes")
    ids = [acva for acva, scopes in held if scope is None or scope in scopes]
    return Organisation.objects.filter(id__in=ids).order_by("name")


@transaction.atomic
def create_organisation(*, kind: str, name: str) -> Organisation:
    organisation = Organisation.objects.create(kind=kind, name=name)
    log.record(organisation.id, "organisation.created", by=None, kind=kind, name=name)
    return organisation


@transaction.atomic
def create_user(
    *, email: str, name: str, password: str | None, is_confirmed: bool = True, is_demo: bool = False
) -> User:
    user = User(email=email.lower(), name=name, is_demo=is_demo)
    user.set_password(password)
    user.save()
    EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=is_confirmed)
    return user


@transaction.atomic
def add_member(organisation: Organisation, user: User, roles: Sequence[str]) -> Membership:
    allowed = ROLES[organisation.kind]
    if not roles or not set(roles) <= set(allowed):
        raise Refused(f"Choose roles from: {', '.join(role.label for role in allowed)}.")
    member = Membership.objects.create(user=user, organisation=organisation, roles=list(roles))
    log.record(organisation.id, "member.added", by=None, member=member.signature, roles=member.roles)
    return member


@transaction.atomic
def accredit(actor: Membership, acva: Organisation, *, number: str, valid_from: date, valid_to: date) -> None:
    require(actor, Kind.REGISTRY, Role.ADMIN, to="accredit an ACVA")
    if acva.kind != Kind.ACVA:
        raise Refused(f"{acva} is not a verification agency.")
    Accreditation.objects.create(acva=acva, number=number, valid_from=valid_from, valid_to=valid_to)
    log.record(acva.id, "acva.accredited", by=actor.signature, number=number, dates=[valid_from, valid_to])
