from typing import Any

from allauth.account.models import EmailAddress
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts.models import Accreditation, Coverage, Kind, Membership, Organisation, Role, User
from audit import log
from common.errors import Forbidden, Refused
from phrases import _


def require(actor: Membership, kind: str, *roles: str, to: str) -> None:
    if not actor.holds(kind, *roles):
        party = {Kind.ENTITY: _("the entity"), Kind.ACVA: _("the ACVA"), Kind.REGISTRY: _("the registry")}[
            Kind(kind)
        ]
        who = _(" or ").join(Role(role).label.lower() for role in roles)
        raise Forbidden(
            _("Only {party}'s {who} can {to}.").format(party=party, who=who, to=to)
            if roles
            else _("Only {party} can {to}.").format(party=party, to=to)
        )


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


def accreditation_of(acva: Organisation, needed: Coverage | None) -> Accreditation | None:
    """The one under which it can verify such a project today. If nothing is needed, any serves."""
    held = current_accreditations().filter(acva=acva).order_by("-valid_to", "-created_at")
    return next((one for one in held if needed is None or one.covers(needed)), None)


def accredited_acvas(needed: Coverage | None = None) -> QuerySet[Organisation]:
    ids = [one.acva_id for one in current_accreditations() if needed is None or one.covers(needed)]
    return Organisation.objects.filter(id__in=ids).order_by("name")


@transaction.atomic
def create_organisation(*, kind: str, name: str, **more: Any) -> Organisation:
    organisation = Organisation.objects.create(kind=kind, name=name, **more)
    log.record(organisation.id, "organisation.created", by=None, kind=kind, name=name)
    return organisation


class AddressTaken(Refused):
    def __init__(self) -> None:
        super().__init__(_("This address already has an account. Sign in with it instead."))


@transaction.atomic
def create_user(
    *, email: str, name: str, password: str | None, is_confirmed: bool = True, is_demo: bool = False
) -> User:
    user = User(email=email.lower(), name=name, is_demo=is_demo)
    user.set_password(password)
    try:
        user.save()
    except IntegrityError as error:
        raise AddressTaken from error
    EmailAddress.objects.create(user=user, email=user.email, primary=True, verified=is_confirmed)
    return user
