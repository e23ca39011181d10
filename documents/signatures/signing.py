"""Adding one PAdES signature to a rendered report."""

from io import BytesIO

from asn1crypto import keys, x509
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.misc import PdfError
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.fields import SigSeedSubFilter, enumerate_sig_fields
from pyhanko.sign.signers import PdfSignatureMetadata, PdfSigner, SimpleSigner
from pyhanko_certvalidator.registry import SimpleCertificateStore

from documents import clock
from documents.errors import SigningError
from documents.names import Signer
from documents.pdf.fields import SIGNING_ORDER, TITLES
from documents.signatures.certificates import Grant, Root, issue
from documents.signatures.coverage import signed_length
from documents.signatures.stamp import stamp_style
from documents.signatures.threads import in_own_thread
from documents.signatures.timestamps import TimestampAuthority


def sign(
    pdf: bytes, *, field: str, signer: Signer, root: Root, passphrase: bytes, timestamp_url: str | None = None
) -> bytes:
    """The PDF with one more signature appended, made with a key that exists only during this call."""
    try:
        writer = IncrementalPdfFileWriter(BytesIO(pdf))
        width, height = _field_size(writer.prev, field)
        _require_turn(writer.prev, field, len(pdf))
    except PdfError as error:
        raise SigningError("The report is not a readable PDF.") from error
    grant = Grant(signer.printable(), field, clock.now())
    if not grant.signer.name:
        raise SigningError("A signature needs the signer's name.")
    pdf_signer = PdfSigner(
        PdfSignatureMetadata(
            field_name=field, name=grant.signer.name, subfilter=SigSeedSubFilter.PADES, md_algorithm="sha256"
        ),
        _one_time_signer(grant, root, passphrase),
        timestamper=TimestampAuthority(timestamp_url) if timestamp_url else None,
        stamp_style=stamp_style(grant, width, height),
    )
    output = BytesIO()
    in_own_thread(lambda: pdf_signer.sign_pdf(writer, existing_fields_only=True, output=output))
    return output.getvalue()


def _field_size(reader: PdfFileReader, field: str) -> tuple[int, int]:
    for name, _, reference in enumerate_sig_fields(reader):
        if name == field and field in SIGNING_ORDER:
            left, bottom, right, top = reference.get_object()["/Rect"]
            return int(right - left), int(top - bottom)
    raise SigningError(f"The report has no signature field named {field}.")


def _require_turn(reader: PdfFileReader, field: str, length: int) -> None:
    signatures = reader.embedded_signatures
    signed = [signature.field_name for signature in signatures]
    if field in signed:
        raise SigningError(f"The {TITLES[field]} has already signed this report.")
    earlier = list(SIGNING_ORDER[: SIGNING_ORDER.index(field)])
    for name in earlier:
        if name not in signed:
            raise SigningError(f"The {TITLES[name]} must sign before the {TITLES[field]}.")
    if signed != earlier:
        raise SigningError("The report carries a signature that should not be there yet.")
    if signatures and signed_length(signatures[-1]) != length:
        raise SigningError("The report was added to after its last signature.")


def _one_time_signer(grant: Grant, root: Root, passphrase: bytes) -> SimpleSigner:
    certificate, key = issue(grant, root, passphrase)
    key_der = key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    return SimpleSigner(
        signing_cert=x509.Certificate.load(certificate.public_bytes(Encoding.DER)),
        signing_key=keys.PrivateKeyInfo.load(key_der),
        # The root is left out: whoever checks must get it from the instance, not from the report.
        cert_registry=SimpleCertificateStore(),  # type: ignore[no-untyped-call]
    )
