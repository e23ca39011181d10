"""Replacing the signing root, and the secret under which its key is kept."""

from cryptography.hazmat.primitives import serialization
from django.db import transaction
from django.db.models import QuerySet

from documents.signatures.certificates import create_root
from verification.models import Report, SigningRoot
from verification.signing.roots import NAME, current_root, lock_roots, passphrase

UNFINISHED = (Report.Status.RENDERING, Report.Status.AWAITING_REVIEW, Report.Status.AWAITING_SIGNATURE)


def unfinished_under_retired_roots() -> QuerySet[Report]:
    return Report.objects.filter(status__in=UNFINISHED, root__generation__lt=current_root().generation)


def erase_retired_keys() -> None:
    """No report can take a retired root, so once its own are finished, nothing needs its key again."""
    retired = SigningRoot.objects.filter(generation__lt=current_root().generation).exclude(key="")
    if ids := list(retired.exclude(reports__status__in=UNFINISHED).values_list("id", flat=True)):
        SigningRoot.objects.filter(id__in=ids).update(key="")


@transaction.atomic
def rotate_root() -> SigningRoot:
    lock_roots()
    generation = current_root().generation + 1
    made = create_root(f"{NAME} {generation}", passphrase=passphrase())
    root = SigningRoot.objects.create(
        generation=generation, certificate=made.certificate_pem, key=made.key_pem
    )
    erase_retired_keys()
    return root


def encrypt_keys_under(secret: str) -> None:
    """The caller holds a transaction. Raises ValueError if the present secret does not open a key."""
    encryption = serialization.BestAvailableEncryption(passphrase(secret))
    for root in SigningRoot.objects.exclude(key=""):
        key = serialization.load_pem_private_key(root.key.encode(), passphrase())
        pem = key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, encryption)
        root.key = pem.decode()
        root.save(update_fields=["key"])
