"""A person's own account: their name, the proof of their address, their password and their sessions."""

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from accounts import links, mail
from accounts.models import Link, Membership, Token, User
from audit import log
from common.errors import Refused
from phrases import _

MAILED_RESET_LASTS = timedelta(hours=1)
LINK_LASTS = timedelta(days=1)


def user_with(email: str) -> User | None:
    return User.objects.filter(email=email.strip().lower()).first()


def affiliations(user: User) -> QuerySet[Membership]:
    """Current memberships, those of organisations that are not approved included."""
    current = user.memberships.filter(ended_at=None)
    return current.select_related("user", "organisation").order_by("created_at")


def record(user: User, event: str, *, by_operator: bool = False, **details: Any) -> None:
    """Each organisation that the account can act for has a stake in it."""
    for member in affiliations(user).order_by("organisation_id"):
        by = None if by_operator else member.signature
        log.record(member.organisation_id, event, by=by, member=member.signature, **details)


def warn(user: User, subject: str, what: str) -> None:
    body = _(
        "{what}\n\nIf that was not you, reset your password, and tell your organisation's admin."
    ).format(what=what)
    mail.send(user.email, subject, body)


def end_sessions(user: User) -> None:
    User.objects.filter(id=user.id).update(sign_outs=F("sign_outs") + 1)
    user.refresh_from_db(fields=["sign_outs"])


def revoke_tokens(**whose: Any) -> None:
    Token.objects.filter(revoked_at=None, **whose).update(revoked_at=timezone.now())


@transaction.atomic
def rename(user: User, name: str) -> None:
    if name != user.name:
        was, user.name = user.name, name
        user.save(update_fields=["name"])
        record(user, "account.renamed", was=was)


def choose_grouping(user: User, *, in_lakhs: bool) -> None:
    user.groups_in_lakhs = in_lakhs
    user.save(update_fields=["groups_in_lakhs"])


def is_confirmed(user: User) -> bool:
    return bool(EmailAddress.objects.filter(user=user, verified=True).exists())


def with_confirmed_address(users: Iterable[User]) -> set[object]:
    confirmed = EmailAddress.objects.filter(user__in=list(users), verified=True)
    return set(confirmed.values_list("user", flat=True))


def mark_confirmed(user: User) -> None:
    if EmailAddress.objects.filter(user=user, verified=False).update(verified=True):
        record(user, "account.email_confirmed")


@transaction.atomic
def send_confirmation(user: User) -> None:
    if not mail.has_mail_server():
        raise Refused(_("This instance sends no mail, so an address cannot be confirmed."))
    url = links.issue(Link.Purpose.CONFIRMATION, user.email, LINK_LASTS)
    body = _("To confirm that this address is yours, open this link within a day:\n\n{url}").format(url=url)
    mail.send(user.email, _("Confirm your email address"), body)


def confirmations_of(user: User) -> QuerySet[Link]:
    """Only the account itself can use one: the mailbox's owner must not vouch for someone else's account."""
    return links.of(Link.Purpose.CONFIRMATION).filter(email=user.email)


@transaction.atomic
def confirm(user: User, secret: str) -> None:
    links.use(confirmations_of(user), secret)
    mark_confirmed(user)


@transaction.atomic
def change_password(user: User, password: str) -> None:
    """Every session ends with the old password, and so does every link that could set another."""
    user.set_password(password)
    user.save(update_fields=["password"])
    links.end(links.of(Link.Purpose.PASSWORD).filter(email=user.email))
    record(user, "account.password_changed")
    warn(user, _("Your password was changed"), _("The password of your Satyapan account was changed."))


@transaction.atomic
def send_reset(email: str) -> None:
    user = user_with(email)
    if user and user.is_active and mail.has_mail_server():
        url = links.issue(Link.Purpose.PASSWORD, user.email, MAILED_RESET_LASTS, is_mailed=True)
        body = _(
            "To choose a new password for Satyapan, open this link within an hour:\n\n"
            "{url}\n\n"
            "If you did not ask for it, ignore this message. Your password stays as it is."
        ).format(url=url)
        mail.send(user.email, _("Reset your password"), body)


@transaction.atomic
def recovery_link(email: str, *, drops_authenticator: bool) -> str:
    """For the operator alone. An account may act for other organisations, so no tenant's admin gets one."""
    user = user_with(email)
    if user is None or not user.is_active:
        raise Refused(_("No open account has the address {email}.").format(email=email))
    links.end(links.of(Link.Purpose.PASSWORD).filter(email=user.email))
    record(user, "account.recovery_link_made", by_operator=True, drops_authenticator=drops_authenticator)
    return links.issue(Link.Purpose.PASSWORD, user.email, LINK_LASTS, drops_authenticator=drops_authenticator)


@transaction.atomic
def reset_password(secret: str, password: str) -> User:
    link = links.use(links.of(Link.Purpose.PASSWORD), secret)
    user = User.objects.get(email=link.email)
    if not is_confirmed(user) or link.details.get("drops_authenticator"):
        # Until now the account may have been in other hands.
        revoke_tokens(membership__user=user)
    if link.details.get("is_mailed"):
        mark_confirmed(user)
    if link.details.get("drops_authenticator"):
        Authenticator.objects.filter(user=user).delete()
        record(user, "account.authenticator_removed")
    change_password(user, password)
    return user
