"""Signers who use a certificate of their own: recording it, and taking back the PDF that they signed."""

import asyncio
import hashlib
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from asn1crypto import pkcs12
from asn1crypto.keys import ECPrivateKey, EncryptedPrivateKeyInfo, PrivateKeyInfo, RSAPrivateKey
from asn1crypto.x509 import Certificate, Name
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding, pkcs7
from pyhanko_certvalidator import CertificateValidator
from pyhanko_certvalidator.errors import PathBuildingError, ValidationError

from documents import clock
from documents.checks.signatures import SIGNING_USAGES
from documents.errors import CertificateError
from documents.names import one_line
from documents.signatures.threads import in_own_thread
from documents.signatures.trust import as_pem, certificates_in, load_further_roots, offline

MOST_BYTES = 256 * 1024
MOST_CERTIFICATES = 10
SHORTEST_KEYS = {"rsa": 2048, "rsassa_pss": 2048, "ec": 256}
MACHINES_PURPOSES = {"server_auth", "code_signing", "time_stamping", "ocsp_signing"}
EXPORT = "Export the certificate alone, without its key, as a .cer or .pem file."


@dataclass(frozen=True)
class UploadedCertificate:
    pem: str  # the signer's certificate, then the intermediates that lead to a root
    subject: str
    issuer: str
    sha256: str
    valid_from: datetime
    valid_to: datetime


def read_certificate(content: bytes, further_roots_pem: bytes) -> UploadedCertificate:
    """Takes PEM, DER or a PKCS #7 bundle. Raises `TrustError` if the further roots are unusable."""
    roots = load_further_roots(further_roots_pem)
    if len(content) > MOST_BYTES:
        raise CertificateError(f"This file is too large to be a certificate. {EXPORT}")
    if _holds_a_key(content):
        raise CertificateError(f"This file holds a private key, which must never leave you. {EXPORT}")
    try:
        return _read(_certificates(content), roots)
    except CertificateError:
        raise
    except Exception as error:  # A damaged certificate can make the parsers raise almost anything.
        raise CertificateError(f"This file is not a readable certificate. {EXPORT}") from error


def _read(certificates: Sequence[Certificate], roots: Sequence[Certificate]) -> UploadedCertificate:
    people = list({each.dump(): each for each in certificates if not each.ca}.values())
    if not people:
        raise CertificateError(
            "This is a certifying authority's certificate. Upload the one in your own name."
        )
    if len(people) > 1 or len(certificates) > MOST_CERTIFICATES:
        raise CertificateError("This file holds too many certificates. Upload only the one you sign with.")
    (certificate,) = people
    _require_in_date(certificate)
    _require_for_signing(certificate)
    return UploadedCertificate(
        pem=as_pem([certificate, *_intermediates(certificate, certificates, roots)]),
        subject=_in_words(certificate.subject),
        issuer=_in_words(certificate.issuer),
        sha256=hashlib.sha256(certificate.dump()).hexdigest(),
        valid_from=certificate.not_valid_before,
        valid_to=certificate.not_valid_after,
    )


def _holds_a_key(content: bytes) -> bool:
    for kind in (pkcs12.Pfx, PrivateKeyInfo, EncryptedPrivateKeyInfo, RSAPrivateKey, ECPrivateKey):
        with suppress(Exception):
            if kind.load(content).native:
                return True
    return re.search(rb"-----BEGIN [A-Z ]*(PRIVATE KEY|PKCS12)-----", content) is not None


def _certificates(content: bytes) -> list[Certificate]:
    if b"-----BEGIN CERTIFICATE-----" in content:
        return certificates_in(content)
    if b"-----BEGIN PKCS7-----" in content:
        found = pkcs7.load_pem_pkcs7_certificates(content)
    else:
        try:
            found = [x509.load_der_x509_certificate(content)]
        except ValueError:
            found = pkcs7.load_der_pkcs7_certificates(content)
    return [Certificate.load(each.public_bytes(Encoding.DER)) for each in found]


def _require_in_date(certificate: Certificate) -> None:
    start, end = certificate.not_valid_before, certificate.not_valid_after
    if clock.now() > end:
        raise CertificateError(f"This certificate expired on {clock.in_words(end)}. Upload its renewal.")
    if clock.now() < start:
        raise CertificateError(f"This certificate is not valid until {clock.in_words(start)}.")


def _require_for_signing(certificate: Certificate) -> None:
    usages, purposes = (
        set(value.native) if value else set()
        for value in (certificate.key_usage_value, certificate.extended_key_usage_value)
    )
    for_a_machine = purposes & MACHINES_PURPOSES and purposes <= MACHINES_PURPOSES | {"client_auth"}
    if for_a_machine or not usages & SIGNING_USAGES:
        raise CertificateError(
            "This certificate is not for signing documents. A token often holds two: upload the one "
            "for signing, not the one for encryption."
        )
    key = certificate.public_key
    if key.algorithm not in SHORTEST_KEYS or key.bit_size < SHORTEST_KEYS[key.algorithm]:
        raise CertificateError(
            "This certificate's key must be RSA of 2,048 bits or more, or EC of 256 or more."
        )


def _intermediates(
    certificate: Certificate, others: Sequence[Certificate], roots: Sequence[Certificate]
) -> list[Certificate]:
    if not roots:
        raise CertificateError(
            "This instance has no trusted root for signers' own certificates. Ask its operator."
        )
    validator = CertificateValidator(certificate, validation_context=offline(roots, clock.now(), others))
    try:
        path = in_own_thread(lambda: asyncio.run(validator.async_validate_path()))
    except (PathBuildingError, ValidationError) as error:
        raise CertificateError(
            f"This certificate, from {_in_words(certificate.issuer)}, does not lead to a trusted root. "
            "Upload it in one file with its issuers' certificates, or ask the operator to trust its root."
        ) from error
    return list(path.iter_certs(include_root=False))[:-1]


def _in_words(name: Name) -> str:
    parts = [name.native[key] for key in ("common_name", "organization_name") if key in name.native]
    words = ", ".join(", ".join(part) if isinstance(part, list) else part for part in parts)
    return one_line(words or name.human_friendly)
