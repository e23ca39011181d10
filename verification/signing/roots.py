"""The instance's signing roots."""

import hashlib
import ssl
from pathlib import Path

from cryptography.hazmat.primitives.serialization import load_pem_private_key
from django.conf import settings
from django.db import transaction
from django.utils.crypto import salted_hmac

from documents.signatures.certificates import create_root
from verification.models import Report, SigningRoot

NAME = "Satyapan signing root"


def passphrase(secret: str | None = None) -> bytes:
    """Of the instance's secret, unless another is given."""
    return salted_hmac("signing root", "", secret=secret, algorithm="sha256").hexdigest().encode()


def current_root() -> SigningRoot:
    if root := SigningRoot.objects.last():
        return root
    made = create_root(NAME, passphrase=passphrase())
    defaults = {"certificate": made.certificate_pem, "key": made.key_pem}
    return SigningRoot.objects.get_or_create(generation=1, defaults=defaults)[0]


def lock_roots() -> None:
    """The first root's row stands for them all, since a lock on the newest would not see a newer one."""
    current_root()
    SigningRoot.objects.select_for_update(no_key=True).first()


def root_of(report: Report) -> SigningRoot:
    """A report prints its root's fingerprint, so it keeps that root up to its last signature."""
    if report.root is None:
        with transaction.atomic():
            lock_roots()
            Report.objects.filter(id=report.id, root=None).update(root=current_root())
        report.root = SigningRoot.objects.get(reports=report)
    return report.root


def further_roots() -> bytes:
    return Path(settings.FURTHER_ROOTS).read_bytes() if settings.FURTHER_ROOTS else b""


def trust_pem() -> str:
    current_root()
    own = "".join(root.certificate for root in SigningRoot.objects.all())
    if not settings.FURTHER_ROOTS:
        return own
    # Only an instance with further roots pays for loading pyHanko here.
    from documents.signatures.trust import trust_file

    return trust_file(own, further_roots())


def root_fingerprint(root: SigningRoot) -> str:
    return hashlib.sha256(ssl.PEM_cert_to_DER_cert(root.certificate)).hexdigest()


def opens(key: str, secret: str | None = None) -> bool:
    try:
        load_pem_private_key(key.encode(), passphrase(secret))
    except (TypeError, ValueError):
        return False
    return True


def secret_opens_root() -> bool:
    return opens(current_root().key)
