"""The instance's root, and the certificates it issues for one signature each."""

import json
from dataclasses import asdict, dataclass, field
from datetime import datetime, timedelta

from asn1crypto.core import Null, UTF8String
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import NameOID

from documents import clock
from documents.errors import SigningError
from documents.names import Signer, for_x509

ROOT_LIFETIME = timedelta(days=50 * 365)
# The key is gone after one signature, so a long life risks nothing and spares PDF viewers an expiry warning.
SIGNER_LIFETIME = timedelta(days=10 * 365)
CLOCK_DRIFT = timedelta(days=1)

# A subject cannot hold every name, so the whole of it goes in an extension. OIDs under 2.25 are UUIDs.
GRANT_OID = x509.ObjectIdentifier("2.25.90555606360006846120084124755501419305")
# Tells an instance's root from a certifying authority's in one trust file.
INSTANCE_OID = x509.ObjectIdentifier("2.25.90555606360006846120084124755501419306")
# Instances have also made roots without that mark, all of this name.
UNMARKED_ROOT = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "Satyapan signing root")])


@dataclass(frozen=True)
class Root:
    certificate_pem: str
    key_pem: str = field(repr=False)


@dataclass(frozen=True)
class Grant:
    """What a certificate states: this person signed this field at this time."""

    signer: Signer
    field: str
    at: datetime


def create_root(name: str, *, passphrase: bytes) -> Root:
    key = _new_key()
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, for_x509(name))])
    start = clock.now() - CLOCK_DRIFT
    certificate = (
        _draft(subject, key, start, start + ROOT_LIFETIME, is_root=True)
        .issuer_name(subject)
        .add_extension(x509.UnrecognizedExtension(INSTANCE_OID, Null().dump()), critical=False)
        .sign(key, hashes.SHA256())
    )
    key_pem = key.private_bytes(
        serialization.Encoding.PEM,
        serialization.PrivateFormat.PKCS8,
        serialization.BestAvailableEncryption(passphrase),
    )
    return Root(certificate.public_bytes(serialization.Encoding.PEM).decode(), key_pem.decode())


def issue(grant: Grant, root: Root, passphrase: bytes) -> tuple[x509.Certificate, ec.EllipticCurvePrivateKey]:
    """A fresh key, and the root's certificate for it."""
    issuer = x509.load_pem_x509_certificate(root.certificate_pem.encode())
    if not issuer.not_valid_before_utc <= grant.at < issuer.not_valid_after_utc:
        raise SigningError("The signing root is not valid at this time. Check the server's clock.")
    issuer_key = _unlock(root, passphrase)
    if issuer_key.public_key() != issuer.public_key():
        raise SigningError("The signing root's key does not belong to its certificate.")
    key = _new_key()
    end = min(grant.at + SIGNER_LIFETIME, issuer.not_valid_after_utc)
    issuer_id = x509.AuthorityKeyIdentifier.from_issuer_public_key(issuer_key.public_key())
    details = UTF8String(json.dumps({"signer": asdict(grant.signer), "field": grant.field}))
    certificate = (
        _draft(_subject(grant.signer), key, grant.at, end, is_root=False)
        .issuer_name(issuer.subject)
        .add_extension(issuer_id, critical=False)
        .add_extension(x509.UnrecognizedExtension(GRANT_OID, details.dump()), critical=False)
        .sign(issuer_key, hashes.SHA256())
    )
    return certificate, key


def grant_in(certificate: x509.Certificate) -> Grant | None:
    """What `issue` wrote into a certificate, or None for one made elsewhere."""
    for extension in certificate.extensions:
        if extension.oid == GRANT_OID:
            details = json.loads(UTF8String.load(extension.value.public_bytes()).native)
            issued = certificate.not_valid_before_utc.astimezone(clock.IST)
            return Grant(Signer(**details["signer"]), details["field"], issued)
    return None


def claims_to_be_an_instance(root: x509.Certificate) -> bool:
    return root.subject == UNMARKED_ROOT or any(each.oid == INSTANCE_OID for each in root.extensions)


def _new_key() -> ec.EllipticCurvePrivateKey:
    return ec.generate_private_key(ec.SECP256R1())


def _unlock(root: Root, passphrase: bytes) -> ec.EllipticCurvePrivateKey:
    try:
        key = serialization.load_pem_private_key(root.key_pem.encode(), passphrase)
    except (TypeError, ValueError) as error:
        raise SigningError("The passphrase does not open the signing root's key.") from error
    if not isinstance(key, ec.EllipticCurvePrivateKey):
        raise SigningError("The signing root's key is not an elliptic-curve key.")
    return key


def _subject(signer: Signer) -> x509.Name:
    parts = {
        NameOID.ORGANIZATION_NAME: signer.organisation,
        NameOID.TITLE: signer.role,
        NameOID.COMMON_NAME: signer.name,
    }
    return x509.Name([x509.NameAttribute(oid, for_x509(text)) for oid, text in parts.items()])


def _draft(
    subject: x509.Name, key: ec.EllipticCurvePrivateKey, start: datetime, end: datetime, *, is_root: bool
) -> x509.CertificateBuilder:
    usage = x509.KeyUsage(
        digital_signature=not is_root,
        content_commitment=not is_root,
        key_cert_sign=is_root,
        crl_sign=is_root,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(end)
        .add_extension(x509.BasicConstraints(ca=is_root, path_length=0 if is_root else None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )
