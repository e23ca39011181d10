"""The instance's signing roots."""

import hashlib
import ssl

from django.conf import settings
from django.utils.crypto import salted_hmac

from documents.certificates import create_root
from verification.models import SigningRoot


def passphrase() -> bytes:
    return (
        salted_hmac("signing root", "", secret=settings.SECRET_KEY, algorithm="sha256").hexdigest().encode()
    )


def current_root() -> SigningRoot:
    if root := SigningRoot.objects.last():
        return root
    made = create_root("Satyapan signing root", passphrase=passphrase())
    defaults = {"certificate": made.certificate_pem, "key": made.key_pem}
    return SigningRoot.objects.get_or_create(generation=1, defaults=defaults)[0]


def trust_pem() -> str:
    current_root()
    return "".join(root.certificate for root in SigningRoot.objects.all())


def root_fingerprint(root: SigningRoot) -> str:
    return hashlib.sha256(ssl.PEM_cert_to_DER_cert(root.certificate)).hexdigest()
