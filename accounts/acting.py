"""Which organisation a signed-in person is acting for, and the kinds of page."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from accounts.models import Membership, Token
from accounts.organisations.signup import applications_of
from accounts.services import current_memberships
from accounts.sign_in.authenticators import has_authenticator, is_required
from common.errors import Forbidden, NotFound
from phrases import _

SESSION_KEY = "acting_for"
READ = ("GET", "HEAD")
FORM = ("GET", "HEAD", "POST")
ACTION = ("POST",)

View = Callable[..., HttpResponseBase]


class AccountNotReady(Forbidden):
    """The API refuses. A page leads the person to what they must do or wait for first."""

    def __init__(self, message: str, way_on: str) -> None:
        super().__init__(message)
        self.way_on = way_on


def memberships_of(request: HttpRequest) -> list[Membership]:
    """The person's memberships, the one in use first."""
    if not hasattr(request, "user") or not request.user.is_authenticated:
        return []
    if "memberships" not in vars(request):
        chosen = request.session.get(SESSION_KEY)
        found = current_memberships().filter(user=request.user.pk).order_by()
        vars(request)["memberships"] = sorted(found, key=lambda m: (str(m.id) != chosen, m.created_at))
    memberships: list[Membership] = vars(request)["memberships"]
    return memberships


def lacks_authenticator(request: HttpRequest) -> bool:
    if "lacks_authenticator" not in vars(request):
        memberships = memberships_of(request)
        vars(request)["lacks_authenticator"] = is_required(memberships) and not has_authenticator(
            memberships[0].user
        )
    return bool(vars(request)["lacks_authenticator"])


def _needs_authenticator(way_on: str) -> AccountNotReady:
    return AccountNotReady(
        _("Your role requires an authenticator. Set one up at {reverse}.").format(
            reverse=reverse("security")
        ),
        way_on,
    )


def holder_of(token: Token) -> Membership:
    """A token takes on the roles that its holder is given later, and so what they require too."""
    member = token.membership
    if is_required([member]) and not has_authenticator(member.user):
        raise _needs_authenticator(reverse("mfa_activate_totp"))
    return member


def actor_of(request: HttpRequest) -> Membership:
    memberships = memberships_of(request)
    if not memberships:
        if request.user.is_authenticated and applications_of(request.user).exists():
            raise AccountNotReady(_("The registry has not approved your organisation."), reverse("account"))
        raise Forbidden(
            _("Your account belongs to no organisation. Ask your organisation's admin to invite you.")
        )
    if lacks_authenticator(request):
        raise _needs_authenticator(reverse("mfa_activate_totp", query={"next": request.get_full_path()}))
    return memberships[0]


def act_for(request: HttpRequest, chosen: str) -> None:
    memberships = memberships_of(request)
    if chosen not in {str(member.id) for member in memberships}:
        raise NotFound
    request.session[SESSION_KEY] = chosen
    memberships.sort(key=lambda member: str(member.id) != chosen)


def page(methods: tuple[str, ...]) -> Callable[[View], View]:
    """A page for members. The view takes the actor, and must reach every record through it."""

    def decorate(view: View) -> View:
        @wraps(view)
        def with_actor(request: HttpRequest, **route: Any) -> HttpResponseBase:
            # A form acts for the organisation that it was opened for, whatever another tab has switched to.
            if opened_for := request.POST.get(SESSION_KEY):
                act_for(request, opened_for)
            return view(request, actor_of(request), **route)

        return never_cache(require_http_methods(list(methods))(with_actor))

    return decorate


def personal_page(methods: tuple[str, ...]) -> Callable[[View], View]:
    """A page about one's own account, which needs no organisation. The view takes the user."""

    def decorate(view: View) -> View:
        @wraps(view)
        def with_user(request: HttpRequest, **route: Any) -> HttpResponseBase:
            return view(request, request.user, **route)

        return never_cache(require_http_methods(list(methods))(with_user))

    return decorate


def public_form(view: View) -> View:
    return login_not_required(never_cache(require_http_methods(list(FORM))(view)))


def public_page(view: View) -> View:
    return login_not_required(require_http_methods(list(READ))(view))


def context(request: HttpRequest) -> dict[str, Any]:
    memberships = [] if lacks_authenticator(request) else memberships_of(request)
    return {"actor": memberships[0] if memberships else None, "other_memberships": memberships[1:]}
