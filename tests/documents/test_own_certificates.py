import hashlib

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.serialization import (
    BestAvailableEncryption,
    Encoding,
    NoEncryption,
    PrivateFormat,
    pkcs7,
    pkcs12,
)

from documents.errors import CertificateError
from documents.own_signers.own_certificates import read_certificate
from documents.pdf.fields import TECHNICAL_REVIEWER
from tests.documents.outside import HOLDERS, ISSUER, ROOT, authority, certify, chain, rsa_key

HOLDER = HOLDERS[TECHNICAL_REVIEWER]
DER = HOLDER.certificate.public_bytes(Encoding.DER)
SERVER = x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.SERVER_AUTH])


@pytest.mark.parametrize(
    "content",
    [
        HOLDER.pem + ISSUER.pem,
        ROOT.pem + ISSUER.pem + authority("Unrelated").pem + HOLDER.pem,
        pkcs7.serialize_certificates([ISSUER.certificate, HOLDER.certificate], Encoding.DER),
    ],
    ids=["pem", "any order", "p7b"],
)
def test_a_certificate_is_kept_with_its_intermediates(content):
    own = read_certificate(content, ROOT.pem)
    assert (own.pem, own.subject, own.issuer) == (chain(HOLDER), "REVIEWER ONE", "Licensed authority")
    assert own.sha256 == hashlib.sha256(DER).hexdigest()
    assert own.valid_to == HOLDER.certificate.not_valid_after_utc


def test_a_lone_cer_file_needs_its_issuer_among_the_roots():
    assert read_certificate(DER, ROOT.pem + ISSUER.pem).pem == HOLDER.pem.decode()
    with pytest.raises(CertificateError, match="no trusted root"):
        read_certificate(DER, b"")


REFUSED = [
    (HOLDER.pem + HOLDER.key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()), "private key"),
    (HOLDER.key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption()), "private key"),
    (
        pkcs12.serialize_key_and_certificates(
            b"", HOLDER.key, HOLDER.certificate, [], BestAvailableEncryption(b"x")
        ),
        "private key",
    ),
    (certify("Late", ROOT, days=(-9, -1)).pem, "expired on"),
    (certify("Early", ROOT, days=(1, 9)).pem, "not valid until"),
    (ISSUER.pem, "certifying authority's"),
    (certify("Encryption", ROOT, usage="key_encipherment").pem, "not for signing"),
    (certify("Server", ROOT, extensions=[SERVER]).pem, "not for signing"),
    (certify("Weak", ROOT, key=rsa_key(1024)).pem, "2,048 bits"),
    (DER, "does not lead to a trusted root"),
    (certify("Self-made", None).pem, "does not lead to a trusted root"),
    (certify("Namesake", authority("National root")).pem, "does not lead to a trusted root"),
    (HOLDER.pem + certify("Another", ROOT).pem, "too many"),
    (b"", "not a readable certificate"),
    (DER[:-9], "not a readable certificate"),
    (bytes(300_000), "too large"),
]


@pytest.mark.parametrize(("content", "words"), REFUSED, ids=[words for _, words in REFUSED])
def test_what_cannot_be_recorded(content, words):
    with pytest.raises(CertificateError, match=words):
        read_certificate(content, ROOT.pem)
