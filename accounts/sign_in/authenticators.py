"""The second step of signing in: an authenticator app (TOTP), with recovery codes."""

from collections.abc import Iterable

from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP
from django.conf import settings
from django.db import transaction

from accounts.models import Kind, Membership, Role, User
from accounts.sign_in import personal
from common.errors import Refused
from phrases import _

SIGNERS = {Role.SIGNATORY, Role.LEAD_VERIFIER, Role.TECHNICAL_REVIEWER}


def has_authenticator(user: User) -> bool:
    return bool(Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).exists())


def with_authenticator(users: Iterable[User]) -> set[object]:
    having = Authenticator.objects.filter(user__in=list(users), type=Authenticator.Type.TOTP)
    return set(having.values_list("user", flat=True))


def is_required(memberships: Iterable[Membership]) -> bool:
    """One session can act for all of a person's organisations, so any of them can require it."""
    return not settings.OFFER_DEMO_ACCOUNTS and any(
        not member.user.is_demo
        and member.organisation.is_approved
        and (member.kind == Kind.REGISTRY or SIGNERS.intersection(member.roles))
        for member in memberships
    )


def codes_left(user: User) -> int:
    codes = Authenticator.objects.filter(user=user, type=Authenticator.Type.RECOVERY_CODES).first()
    return len(codes.wrap().get_unused_codes()) if codes else 0


def _lock(user: User) -> None:
    User.objects.select_for_update(no_key=True).get(id=user.id)


def _new_codes(user: User) -> list[str]:
    Authenticator.objects.filter(user=user, type=Authenticator.Type.RECOVERY_CODES).delete()
    return list(RecoveryCodes.activate(user).get_unused_codes())


@transaction.atomic
def set_up(user: User, secret: str) -> list[str]:
    """It takes the place of any other, and ends the sessions that began without it. Gives recovery codes."""
    _lock(user)
    Authenticator.objects.filter(user=user).delete()
    TOTP.activate(user, secret)
    personal.end_sessions(user)
    personal.record(user, "account.authenticator_added")
    personal.warn(
        user, _("An authenticator was set up"), _("An authenticator app was set up for your account.")
    )
    return _new_codes(user)


@transaction.atomic
def renew_codes(user: User) -> list[str]:
    _lock(user)
    if not has_authenticator(user):
        raise Refused(_("Set up an authenticator first."))
    personal.record(user, "account.recovery_codes_renewed")
    personal.warn(user, _("New recovery codes were made"), _("Your earlier recovery codes no longer work."))
    return _new_codes(user)


def reasons_to_keep(user: User) -> list[str]:
    if is_required(personal.affiliations(user)):
        return [_("Your role requires an authenticator. You can move it to another phone instead.")]
    return []


@transaction.atomic
def turn_off(user: User) -> None:
    _lock(user)
    if reasons := reasons_to_keep(user):
        raise Refused(*reasons)
    if Authenticator.objects.filter(user=user).delete()[0]:
        personal.record(user, "account.authenticator_removed")
        personal.warn(
            user, _("Your authenticator was turned off"), _("Your password alone now signs you in.")
        )
