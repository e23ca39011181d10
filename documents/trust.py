"""Whether one signature is sound and comes from a trusted root."""

from collections.abc import Sequence

from asn1crypto.x509 import Certificate
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
from pyhanko.sign.validation.status import PdfSignatureStatus
from pyhanko_certvalidator import ValidationContext

from documents.errors import TrustError
from documents.threads import in_own_thread


def load_roots(trust_pem: bytes) -> list[Certificate]:
    try:
        roots = [
            Certificate.load(certificate.public_bytes(Encoding.DER))
            for certificate in x509.load_pem_x509_certificates(trust_pem)
        ]
        roots = [root for root in roots if root.ca and root.subject.hashable]
    except (ValueError, x509.InvalidVersion) as error:
        raise TrustError("The trust file holds no readable certificate in PEM form.") from error
    if not roots:
        raise TrustError("The trust file holds no root certificate.")
    return roots


def validate(signature: EmbeddedPdfSignature, roots: Sequence[Certificate]) -> PdfSignatureStatus:
    context = ValidationContext(
        trust_roots=roots,
        allow_fetching=False,
        # A certificate is issued for one signature, as it is made. Judged at that moment, it never lapses.
        moment=signature.signer_cert.not_valid_before,
    )
    return in_own_thread(lambda: validate_pdf_signature(signature, context))
