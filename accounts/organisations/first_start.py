"""An empty instance: a link from the terminal makes its registry and first admin."""

from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet

from accounts import links
from accounts.models import Kind, Link, Organisation, Role, User
from accounts.organisations import people
from accounts.services import create_organisation, create_user

LASTS = timedelta(days=1)


def is_set_up() -> bool:
    return Organisation.objects.filter(kind=Kind.REGISTRY).exists()


def first_admin_links() -> QuerySet[Link]:
    return Link.objects.none() if is_set_up() else links.of(Link.Purpose.FIRST_ADMIN)


@transaction.atomic
def new_link() -> str:
    """It takes the place of any earlier one. Empty once there is a registry."""
    links.end(links.of(Link.Purpose.FIRST_ADMIN))
    return "" if is_set_up() else links.issue(Link.Purpose.FIRST_ADMIN, "", LASTS)


@transaction.atomic
def set_up(
    secret: str, *, organisation: str, name: str, email: str, password: str, outside_registry: str = ""
) -> User:
    """With `outside_registry`, the organisation is an ACVA, whose admins also do the registry's part."""
    links.use(first_admin_links(), secret)
    user = create_user(email=email, name=name, password=password, is_confirmed=False)
    own = create_organisation(kind=Kind.ACVA if outside_registry else Kind.REGISTRY, name=organisation)
    if outside_registry:
        desk = f"{organisation[:180]} (registry desk)"
        create_organisation(kind=Kind.REGISTRY, name=desk, outside_registry=outside_registry, host=own)
    people.admit(own, user, [Role.ADMIN])
    return user
