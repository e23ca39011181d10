"""Which organisation a signed-in person is acting for, and the two kinds of page."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from accounts.models import Membership
from accounts.services import current_memberships
from common.errors import Forbidden

SESSION_KEY = "acting_for"
READ = ("GET", "HEAD")
FORM = ("GET", "HEAD", "POST")
ACTION = ("POST",)

View = Callable[..., HttpResponseBase]


def memberships_of(request: HttpRequest) -> list[Membership]:
    """The person's memberships, the one in use first."""
    if not hasattr(request, "user") or not request.user.is_authenticated:
        return []
    if "memberships" not in vars(request):
        chosen = request.session.get(SESSION_KEY)
        found = current_memberships().filter(user=request.user.pk)
        vars(request)["memberships"] = sorted(found, key=lambda member: str(member.id) != chosen)
    memberships: list[Membership] = vars(request)["memberships"]
    return memberships


def actor_of(request: HttpRequest) -> Membership:
    memberships = memberships_of(request)
    if not memberships:
        raise Forbidden("Your account belongs to no organisation. Ask your organisation's admin to add you.")
    return memberships[0]


def url_as(member: Membership, path: str) -> str:
    """An address that opens `path` acting for this membership. It works for that person alone."""
    return reverse("open-as", args=[member.id], query={"next": path})


def page(methods: tuple[str, ...]) -> Callable[[View], View]:
    """A page for members. The view takes the actor, and must reach every record through it."""

    def decorate(view: View) -> View:
        @wraps(view)
        def with_actor(request: HttpRequest, **route: Any) -> HttpResponseBase:
            return view(request, actor_of(request), **route)

        return never_cache(require_http_methods(list(methods))(with_actor))

    return decorate


def public_page(view: View) -> View:
    return login_not_required(require_http_methods(list(READ))(view))


def context(request: HttpRequest) -> dict[str, Any]:
    memberships = memberships_of(request)
    return {"actor": memberships[0] if memberships else None, "other_memberships": memberships[1:]}
