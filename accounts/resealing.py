"""Moving everything that is sealed to another secret."""

from allauth.mfa.models import Authenticator
from django.contrib.sessions.models import Session

from accounts.models import Mail
from accounts.secrecy import seal, unseal

SEALED_IN_AUTHENTICATORS = {"secret", "seed"}  # of an app, and of recovery codes


def seal_under(secret: str) -> None:
    """The caller holds a transaction. Sessions are signed with the old secret, so they end."""
    for authenticator in Authenticator.objects.all():
        for name in SEALED_IN_AUTHENTICATORS & authenticator.data.keys():
            authenticator.data[name] = seal(unseal(authenticator.data[name]), secret)
        authenticator.save(update_fields=["data"])
    for mail in Mail.objects.exclude(sealed_body=""):
        mail.sealed_body = seal(unseal(mail.sealed_body), secret)
        mail.save(update_fields=["sealed_body"])
    Session.objects.all().delete()
