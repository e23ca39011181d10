"""The instance's signing roots."""

import hashlib
import ssl
from pathlib import Path

from cryptography.hazmat.primitives.serialization import load_pem_private_key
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


def further_roots() -> bytes:
    return Path(settings.FURTHER_ROOTS).read_bytes() if settings.FURTHER_ROOTS else b""


def trust_pem() -> str:
    current_root()
    own = "".join(root.certificate for root in SigningRoot.objects.all())
    if not settings.FURTHER_ROOTS:
        return own
    # Only an instance with further roots pays for loading pyHanko here.
    from documents.trust import trust_file

    return trust_file(own, further_roots())


def root_fingerprint(root: SigningRoot) -> str:
    return hashlib.sha256(ssl.PEM_cert_to_DER_cert(root.certificate)).hexdigest()


def secret_opens_root() -> bool:
    try:
        load_pem_private_key(current_root().key.encode(), passphrase())
    except ValueError:
        return False
    return True
