"""The instance's signed word on who may sign one report with a certificate of their own."""

import hashlib
import json
from base64 import b64decode, b64encode
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import datetime

from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding

from documents import clock
from documents.certificates import Grant, Root, issue
from documents.embedded import Attachment
from documents.errors import SigningError, Unsound
from documents.fields import SIGNING_ORDER
from documents.names import Signer
from documents.trust import Trust, as_pem, certificates_in

VOUCHER = "signers.json"
# Granted in place of a field, so that a certificate issued to vouch cannot sign, nor the reverse.
VOUCHING = "Vouching"
_INSTANCE = Signer("Satyapan instance", "Satyapan instance", "Vouches for signers")
_ALGORITHM = ec.ECDSA(hashes.SHA256())


@dataclass(frozen=True)
class Pin:
    signer: Signer
    certificate: Certificate
    intermediates: list[Certificate]
    vouched_at: datetime


def vouch(
    files: Mapping[str, bytes], signers: Mapping[str, tuple[Signer, str]], *, root: Root, passphrase: bytes
) -> Attachment:
    """`files` is every other attachment of the report. `signers` has the fields with a certificate."""
    if not set(signers) <= set(SIGNING_ORDER):
        raise SigningError("A certificate can be vouched for only in one of a report's two signature fields.")
    if len(signers) > 1 and same_key(*(certificate_pem for _, certificate_pem in signers.values())):
        raise SigningError(
            "The technical reviewer and the lead verifier cannot share a certificate or a key."
        )
    pins = {
        field: {"signer": asdict(signer.printable()), "certificates": as_pem(certificates_in(chain.encode()))}
        for field, (signer, chain) in signers.items()
    }
    statement = json.dumps({"files": _hashes(files), "signers": pins}, sort_keys=True)
    certificate, key = issue(Grant(_INSTANCE, VOUCHING, clock.now()), root, passphrase)
    voucher = {
        "format": 1,
        "statement": statement,
        "certificate": certificate.public_bytes(Encoding.PEM).decode(),
        "signature": b64encode(key.sign(statement.encode(), _ALGORITHM)).decode(),
    }
    about = "The signers' own certificates, as the issuing instance vouches for them"
    return Attachment(VOUCHER, json.dumps(voucher, indent=1).encode(), about)


def same_key(one_pem: str, other_pem: str) -> bool:
    one, other = (x509.load_pem_x509_certificate(each.encode()) for each in (one_pem, other_pem))
    return one.public_key() == other.public_key()


def vouched_pins(files: Mapping[str, bytes], trust: Trust) -> dict[str, Pin]:
    """By field, the certificates that a trusted instance vouches for beside these very attachments."""
    if VOUCHER in files and not _is_genuine(files[VOUCHER], trust):
        raise Unsound("The report's list of signers was not issued by an instance's root in the trust file.")
    return stated_pins(files)


def stated_pins(files: Mapping[str, bytes]) -> dict[str, Pin]:
    """Takes the voucher at its word, so it is only for a PDF that the instance itself kept."""
    if VOUCHER not in files:
        return {}
    voucher = json.loads(files[VOUCHER])
    statement = json.loads(voucher["statement"])
    if statement["files"] != _hashes(files):
        raise Unsound("The report's attachments are not those for which the instance named its signers.")
    at = certificates_in(voucher["certificate"].encode())[0].not_valid_before
    pins = {}
    for field, pin in statement["signers"].items():
        certificate, *intermediates = certificates_in(pin["certificates"].encode())
        pins[field] = Pin(Signer(**pin["signer"]), certificate, intermediates, at)
    return pins


def _is_genuine(content: bytes, trust: Trust) -> bool:
    try:
        voucher = json.loads(content)
        certificate_pem = voucher["certificate"].encode()
        grant = trust.grant_behind(certificates_in(certificate_pem)[0])
        key = x509.load_pem_x509_certificate(certificate_pem).public_key()
        if grant is None or grant.field != VOUCHING or not isinstance(key, ec.EllipticCurvePublicKey):
            return False
        key.verify(b64decode(voucher["signature"]), voucher["statement"].encode(), _ALGORITHM)
    except (AttributeError, KeyError, TypeError, ValueError, InvalidSignature):
        return False
    return True


def _hashes(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(content).hexdigest() for name, content in files.items() if name != VOUCHER}
