"""Taking back a PDF that a signer signed with a tool of their own."""

from collections.abc import Sequence
from io import BytesIO

from asn1crypto.x509 import Certificate
from pyhanko.pdf_utils.misc import PdfStrictReadError
from pyhanko.pdf_utils.reader import PdfFileReader

from documents import clock
from documents.checks.report import faults_of_layout
from documents.checks.signatures import by_own_certificate
from documents.checks.updates import ReportPolicy
from documents.errors import InvalidReport, SigningError
from documents.names import Signer
from documents.pdf.embedded import embedded_files
from documents.pdf.fields import SIGNING_ORDER, TITLES
from documents.signatures.attestation import Pin, stated_pins
from documents.signatures.certificates import create_root
from documents.signatures.coverage import signed_length
from documents.signatures.trust import certificates_in, load_further_roots

AGAIN = "Download the report again, sign it in your own signature box, and change nothing else."


def check_added_signature(
    before: bytes, after: bytes, *, field: str, certificate_pem: str, further_roots_pem: bytes
) -> None:
    """Raises `SigningError` unless `after` is `before` and one sound signature by that certificate."""
    roots = load_further_roots(further_roots_pem)
    try:
        original = PdfFileReader(BytesIO(before))
        pin = _pin(original, field, certificate_pem)
        _require_appended(before, after)
        _require_sound(original, after, field, pin, roots)
        _check_remaining_signatures(after, field)
    except InvalidReport as fault:
        raise SigningError(f"{fault} {AGAIN}") from None
    except SigningError:
        raise
    except PdfStrictReadError as error:
        raise SigningError(
            "The file is damaged, or your tool saved it in a way that breaks the PDF standard. "
            "Sign it again with another tool, or with the instance's certificate."
        ) from error
    except Exception as error:  # A damaged file can make the PDF and ASN.1 parsers raise almost anything.
        raise SigningError(f"The file is damaged, or its signature cannot be read. {AGAIN}") from error


def _pin(original: PdfFileReader, field: str, certificate_pem: str) -> Pin:
    signed = tuple(signature.field_name for signature in original.embedded_signatures)
    if (*signed, field) != SIGNING_ORDER[: len(signed) + 1]:
        raise SigningError("It is not this signer's turn to sign the report.")
    pin = stated_pins(embedded_files(original)).get(field)
    if pin is None or pin.certificate.dump() != certificates_in(certificate_pem.encode())[0].dump():
        raise SigningError(
            "This report was prepared before your certificate was recorded. Have it prepared again, "
            "or sign with the instance's certificate."
        )
    return pin


def _require_appended(before: bytes, after: bytes) -> None:
    if after == before:
        raise InvalidReport("This file has no new signature.")
    if not after.startswith(before):
        raise InvalidReport(
            "This is another file, or your tool rewrote the report when it should only add to it."
        )


def _require_sound(
    original: PdfFileReader, after: bytes, field: str, pin: Pin, roots: Sequence[Certificate]
) -> None:
    reader, earlier = PdfFileReader(BytesIO(after)), len(original.embedded_signatures)
    added = reader.embedded_signatures[earlier:]
    if not added:
        raise InvalidReport("This file has no new signature.")
    if [signature.field_name for signature in added] != [field]:
        raise InvalidReport(
            f"The file must have one new signature, in the {TITLES[field]}'s box, and no other."
        )
    (signature,) = added
    if signature.signer_cert.dump() != pin.certificate.dump():
        raise InvalidReport("The signature was made with another certificate than the one you recorded.")
    if signed_length(signature) != len(after):
        raise InvalidReport(
            "Something was added after the signature. If your tool adds long-term validation (LTV) data, "
            "turn that off."
        )
    if signature.signed_revision != original.xrefs.total_revisions:
        raise InvalidReport("The report was changed and saved before it was signed.")
    signer = by_own_certificate(signature, pin, roots, after)
    if not signer["timestamped"] and clock.now() > pin.certificate.not_valid_after:
        raise SigningError("Your certificate has expired. Sign with the instance's certificate instead.")


def _check_remaining_signatures(after: bytes, field: str) -> None:
    """Signs a copy in the fields that remain, so that a file which could never be finished is refused now."""
    from documents.signatures.signing import (
        sign,  # It loads WeasyPrint, which reading a certificate does not need.
    )

    passphrase, stand_in = b"rehearsal", Signer("Rehearsal", "Rehearsal", "Rehearsal")
    for later in SIGNING_ORDER[SIGNING_ORDER.index(field) + 1 :]:
        root = create_root("Rehearsal", passphrase=passphrase)
        after = sign(after, field=later, signer=stand_in, root=root, passphrase=passphrase)
    reader = PdfFileReader(BytesIO(after))
    first, *_ = signatures = reader.embedded_signatures
    if faults := faults_of_layout(reader, signatures, after):
        raise InvalidReport(faults[0])
    first.compute_integrity_info(ReportPolicy())
    if not first.summarise_integrity_info()["docmdp_ok"]:
        raise InvalidReport(f"With this file, the {TITLES[first.field_name]}'s signature would not hold.")
