"""A certifying authority, its subscribers and their signing tool, none of them the instance's."""

from dataclasses import dataclass
from datetime import timedelta
from functools import cache
from io import BytesIO

import asn1crypto.keys
import asn1crypto.x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.signers import PdfSignatureMetadata, SimpleSigner, sign_pdf
from pyhanko.sign.timestamps import DummyTimeStamper
from pyhanko_certvalidator.registry import SimpleCertificateStore

from documents import clock
from documents.pdf.fields import LEAD_VERIFIER, TECHNICAL_REVIEWER
from documents.pdf.rendering import render_report
from documents.signatures.attestation import attest
from documents.signatures.threads import in_own_thread
from documents.signatures.trust import trust_file
from tests.documents import reports

USAGES = (
    *("digital_signature", "content_commitment", "key_encipherment", "data_encipherment", "key_agreement"),
    *("key_cert_sign", "crl_sign", "encipher_only", "decipher_only"),
)


@dataclass(frozen=True)
class Holder:
    certificate: x509.Certificate
    key: object

    @property
    def pem(self):
        return self.certificate.public_bytes(Encoding.PEM)

    def for_pyhanko(self):
        key = self.key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
        certificate = self.certificate.public_bytes(Encoding.DER)
        return asn1crypto.x509.Certificate.load(certificate), asn1crypto.keys.PrivateKeyInfo.load(key)


def rsa_key(bits=2048):
    return rsa.generate_private_key(65537, bits)


def days_from_now(days):
    return clock.now() + timedelta(days=days)


def certify(name, issuer, *, usage="digital_signature", key=None, days=(-10, 700), extensions=()):
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    draft = (
        x509.CertificateBuilder()
        .subject_name(subject)
        .issuer_name(issuer.certificate.subject if issuer else subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(days_from_now(days[0]))
        .not_valid_after(days_from_now(days[1]))
        .add_extension(x509.BasicConstraints(usage == "key_cert_sign", None), critical=True)
        .add_extension(x509.KeyUsage(**{each: each == usage for each in USAGES}), critical=True)
    )
    for extension in extensions:
        draft = draft.add_extension(extension, critical=False)
    return Holder(draft.sign(issuer.key if issuer else key, hashes.SHA256()), key)


def authority(name, issuer=None, days=(-4000, 4000), **more):
    return certify(name, issuer, usage="key_cert_sign", days=days, **more)


ROOT = authority("National root")
ISSUER = authority("Licensed authority", ROOT)
HOLDERS = {
    TECHNICAL_REVIEWER: certify("REVIEWER ONE", ISSUER, key=rsa_key()),
    LEAD_VERIFIER: certify("VERIFIER ONE", ISSUER, usage="content_commitment"),
}
_STAMPING_KEY = rsa_key()


def stamper(root=ROOT, *, at=None, days=(-10, 700)):
    purpose = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])
    holder = certify("Timestamp authority", root, key=_STAMPING_KEY, days=days, extensions=[purpose])
    return DummyTimeStamper(*holder.for_pyhanko(), fixed_dt=at)


def trust():
    return trust_file(reports.root().certificate_pem, ROOT.pem).encode()


def chain(holder):
    return (holder.pem + ISSUER.pem).decode()


def attestation(holders, under=None):
    files = {each.name: each.content for each in reports.ATTACHMENTS}
    signers = {field: (reports.SIGNERS[field], chain(holder)) for field, holder in holders.items()}
    return attest(files, signers, root=under or reports.root(), passphrase=reports.PASSPHRASE)


def rendered_with(attachment):
    return render_report(reports.HTML, [*reports.ATTACHMENTS, attachment])


@cache
def attested():
    return rendered_with(attestation(HOLDERS))


def tool_signs(pdf, field, holder=None, *, change=None, timestamper=None, **options):
    """Like some tokens' tools, it leaves the intermediates out."""
    signer = SimpleSigner(*(holder or HOLDERS[field]).for_pyhanko(), SimpleCertificateStore())
    writer, metadata = IncrementalPdfFileWriter(BytesIO(pdf)), PdfSignatureMetadata(field, **options)
    if change:
        change(writer)
    return in_own_thread(lambda: sign_pdf(writer, metadata, signer, timestamper=timestamper)).getvalue()
