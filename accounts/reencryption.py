"""Moving everything that is encrypted to another secret."""

from allauth.mfa.models import Authenticator
from django.contrib.sessions.models import Session

from accounts.encryption import decrypt, encrypt
from accounts.models import Mail

ENCRYPTED_IN_AUTHENTICATORS = {"secret", "seed"}  # of an app, and of recovery codes


def reencrypt_under(secret: str) -> None:
    """The caller holds a transaction. Sessions are signed with the old secret, so they end."""
    for authenticator in Authenticator.objects.all():
        for name in ENCRYPTED_IN_AUTHENTICATORS & authenticator.data.keys():
            authenticator.data[name] = encrypt(decrypt(authenticator.data[name]), secret)
        authenticator.save(update_fields=["data"])
    for mail in Mail.objects.exclude(sealed_body=""):
        mail.sealed_body = encrypt(decrypt(mail.sealed_body), secret)
        mail.save(update_fields=["sealed_body"])
    Session.objects.all().delete()
