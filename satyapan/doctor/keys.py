"""Whether the instance's secret opens what it protects."""

from allauth.mfa.models import Authenticator
from cryptography import x509
from cryptography.fernet import InvalidToken
from cryptography.hazmat.primitives.serialization import load_pem_private_key

from accounts.encryption import decrypt
from accounts.models import Mail
from accounts.reencryption import ENCRYPTED_IN_AUTHENTICATORS
from satyapan.doctor.remarks import Check
from verification.models import SigningRoot
from verification.signing.roots import opens, passphrase
from verification.signing.rotation import UNFINISHED

SHUT = "The secret does not open it. Either it is damaged, or SECRET_KEY is not the instance's."


def _fault_of(root: SigningRoot, *, is_needed: bool) -> str:
    try:
        certificate = x509.load_pem_x509_certificate(root.certificate.encode())
        certificate.verify_directly_issued_by(certificate)
    except Exception:  # each kind of damage has an error of its own
        return "Its certificate is damaged, so reports under it do not verify."
    if not root.key:
        return "Its key is gone, though reports still need it." if is_needed else ""
    if not opens(root.key):
        return SHUT
    is_its_own = (
        load_pem_private_key(root.key.encode(), passphrase()).public_key() == certificate.public_key()
    )
    return "" if is_its_own else "Its key does not belong to its certificate."


def check_keys() -> Check:
    roots = list(SigningRoot.objects.all())
    for root in roots:
        is_needed = root == roots[-1] or root.reports.filter(status__in=UNFINISHED).exists()
        if fault := _fault_of(root, is_needed=is_needed):
            yield f"Signing root {root.generation}", fault
    encrypted = [
        (f"The authenticator of {email}", data[name])
        for email, data in Authenticator.objects.values_list("user__email", "data")
        for name in ENCRYPTED_IN_AUTHENTICATORS & data.keys()
    ]
    encrypted += [(f"Mail to {mail.to}", mail.sealed_body) for mail in Mail.objects.exclude(sealed_body="")]
    for where, text in encrypted:
        try:
            decrypt(text)
        except InvalidToken:
            yield where, SHUT
    return len(roots) + len(encrypted)
