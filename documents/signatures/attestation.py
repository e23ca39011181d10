"""The instance's signed attestation of who may sign one report with a certificate of their own."""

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
from documents.errors import InvalidReport, SigningError
from documents.names import Signer
from documents.pdf.embedded import Attachment
from documents.pdf.fields import SIGNING_ORDER
from documents.signatures.certificates import Grant, Root, issue
from documents.signatures.trust import Trust, as_pem, certificates_in

ATTESTATION_FILE = "signers.json"
# Granted in place of a field, so that a certificate issued to attest cannot sign, nor the reverse.
ATTESTING = "Vouching"
_INSTANCE = Signer("Satyapan instance", "Satyapan instance", "Vouches for signers")
_ALGORITHM = ec.ECDSA(hashes.SHA256())


@dataclass(frozen=True)
class Pin:
    signer: Signer
    certificate: Certificate
    intermediates: list[Certificate]
    attested_at: datetime


def attest(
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
    certificate, key = issue(Grant(_INSTANCE, ATTESTING, clock.now()), root, passphrase)
    attestation = {
        "format": 1,
        "statement": statement,
        "certificate": certificate.public_bytes(Encoding.PEM).decode(),
        "signature": b64encode(key.sign(statement.encode(), _ALGORITHM)).decode(),
    }
    about = "The signers' own certificates, as the issuing instance vouches for them"
    return Attachment(ATTESTATION_FILE, json.dumps(attestation, indent=1).encode(), about)


def same_key(one_pem: str, other_pem: str) -> bool:
    one, other = (x509.load_pem_x509_certificate(each.encode()) for each in (one_pem, other_pem))
    return one.public_key() == other.public_key()


def attested_pins(files: Mapping[str, bytes], trust: Trust) -> dict[str, Pin]:
    """By field, the certificates that a trusted instance attests beside these very attachments."""
    if ATTESTATION_FILE in files and not _is_genuine(files[ATTESTATION_FILE], trust):
        raise InvalidReport(
            "The report's list of signers was not issued by an instance's root in the trust file."
        )
    return stated_pins(files)


def stated_pins(files: Mapping[str, bytes]) -> dict[str, Pin]:
    """Takes the attestation at its word, so it is only for a PDF that the instance itself kept."""
    if ATTESTATION_FILE not in files:
        return {}
    attestation = json.loads(files[ATTESTATION_FILE])
    statement = json.loads(attestation["statement"])
    if statement["files"] != _hashes(files):
        raise InvalidReport(
            "The report's attachments are not those for which the instance named its signers."
        )
    at = certificates_in(attestation["certificate"].encode())[0].not_valid_before
    pins = {}
    for field, pin in statement["signers"].items():
        certificate, *intermediates = certificates_in(pin["certificates"].encode())
        pins[field] = Pin(Signer(**pin["signer"]), certificate, intermediates, at)
    return pins


def _is_genuine(content: bytes, trust: Trust) -> bool:
    try:
        attestation = json.loads(content)
        certificate_pem = attestation["certificate"].encode()
        grant = trust.grant_behind(certificates_in(certificate_pem)[0])
        key = x509.load_pem_x509_certificate(certificate_pem).public_key()
        if grant is None or grant.field != ATTESTING or not isinstance(key, ec.EllipticCurvePublicKey):
            return False
        key.verify(b64decode(attestation["signature"]), attestation["statement"].encode(), _ALGORITHM)
    except (AttributeError, KeyError, TypeError, ValueError, InvalidSignature):
        return False
    return True


def _hashes(files: Mapping[str, bytes]) -> dict[str, str]:
    return {
        name: hashlib.sha256(content).hexdigest()
        for name, content in files.items()
        if name != ATTESTATION_FILE
    }
