"""One-time links: each works once, expires, and is kept only as a hash."""

import secrets
from datetime import timedelta
from typing import Any, TypeVar

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from accounts import mail
from accounts.encryption import digest
from accounts.models import Link, OneTime
from common.errors import NotFound

L = TypeVar("L", bound=OneTime)

ROUTES = {
    Link.Purpose.FIRST_ADMIN: "first-admin",
    Link.Purpose.SIGN_UP: "sign-up-finish",
    Link.Purpose.CONFIRMATION: "email-confirm",
    Link.Purpose.PASSWORD: "password-set",
}


class DeadLink(NotFound):
    """Used, replaced, expired or never made: they all look the same."""


def new_secret(route: str) -> tuple[str, str]:
    """The address to hand over, and the hash to keep."""
    secret = secrets.token_urlsafe(32)
    return mail.link(reverse(route, args=[secret])), digest(secret)


def issue(purpose: Link.Purpose, email: str, lasts: timedelta, **details: Any) -> str:
    url, sha256 = new_secret(ROUTES[purpose])
    Link.objects.create(
        purpose=purpose, email=email, sha256=sha256, expires_at=timezone.now() + lasts, details=details
    )
    return url


def of(purpose: Link.Purpose) -> QuerySet[Link]:
    return Link.objects.filter(purpose=purpose)


def end(links: QuerySet[L]) -> int:
    return links.filter(ended_at=None).update(ended_at=timezone.now())


def live(links: QuerySet[L], secret: str) -> L:
    found = links.filter(sha256=digest(secret), ended_at=None, expires_at__gt=timezone.now()).first()
    if found is None:
        raise DeadLink
    return found


def use(links: QuerySet[L], secret: str) -> L:
    """Call it in the transaction that the link allows. Of two at once, only one gets it."""
    found = live(links, secret)
    if not end(links.filter(id=found.id, sha256=found.sha256)):
        raise DeadLink
    return found
