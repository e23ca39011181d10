"""How allauth is fitted to this application."""

import time
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.core import ratelimit
from allauth.mfa.adapter import DefaultMFAAdapter
from django.http import HttpRequest

from accounts import encryption, mail
from accounts.models import User
from phrases import _

SIGNED_IN_AT = "signed_in_at"
FRESH_SECONDS = 600


def has_just_signed_in(request: HttpRequest) -> bool:
    return bool(time.time() - request.session.get(SIGNED_IN_AT, 0) < FRESH_SECONDS)


def reset_failed_logins(request: HttpRequest, user: User) -> None:
    ratelimit.clear(request, action="login_failed", key=user.email)


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    error_messages = DefaultAccountAdapter.error_messages | {
        "email_password_mismatch": _("The email address or the password is not correct."),
        "too_many_login_attempts": _(
            "Too many failed attempts for this account. Wait five minutes, and try again. After many more, "
            "the wait is up to an hour."
        ),
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        """People join through an organisation's sign-up or invitation, never on their own."""
        return False

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        message = self.render_mail(template_prefix, email, {"email": email, **context})
        mail.send(email, message.subject, message.body)

    def login(self, request: HttpRequest, user: User) -> None:
        super().login(request, user)
        request.session[SIGNED_IN_AT] = time.time()
        request.session.set_expiry(0)

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        # allauth's own key holds the Host header, so each name and port would get a count of its own.
        return str(credentials.get("email", "")).lower()


class MFAAdapter(DefaultMFAAdapter):  # type: ignore[misc]
    error_messages = DefaultMFAAdapter.error_messages | {
        "incorrect_code": _(
            "That code is wrong, or was already used. Enter the next one that your app shows."
        )
    }

    def encrypt(self, text: str) -> str:
        return encryption.encrypt(text)

    def decrypt(self, encrypted_text: str) -> str:
        return encryption.decrypt(encrypted_text)
