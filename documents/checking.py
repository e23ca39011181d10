"""Checking a signed report, offline."""

import logging
from collections.abc import Iterator, Sequence
from io import BytesIO
from itertools import pairwise

from asn1crypto.x509 import Certificate
from cryptography import x509
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.fields import enumerate_sig_fields
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
from pyhanko.sign.validation.status import SignatureCoverageLevel

from documents.certificates import Grant, grant_in
from documents.coverage import follows_directly, signed_length, skips_only_itself
from documents.embedded import RESULTS, credits_in, embedded_files
from documents.fields import SIGNING_ORDER, TITLES
from documents.trust import load_roots, validate
from documents.verdict import Verdict, signed_by

__all__ = ["Verdict", "check_report"]

# These log a traceback for every bad signature or damaged file. The verdict says the same in words.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).setLevel(logging.CRITICAL)


class _Unsound(Exception):
    """Why one signature does not count."""


def check_report(pdf: bytes, trust_pem: bytes) -> Verdict:
    """Any bytes get a verdict. Only an unusable trust file raises, with `TrustError`."""
    roots = load_roots(trust_pem)
    if b"%PDF-" not in pdf[:1024]:
        return Verdict(problems=["This file is not a PDF."])
    try:
        return _check(pdf, roots)
    except Exception:  # A damaged file can make the PDF and ASN.1 parsers raise almost anything.
        return Verdict(problems=["The PDF is damaged or cut short, so its signatures cannot be checked."])


def _check(pdf: bytes, roots: Sequence[Certificate]) -> Verdict:
    reader = PdfFileReader(BytesIO(pdf))
    if reader.encrypted:
        return Verdict(problems=["The PDF is encrypted, which a signed report never is."])
    signatures = [each for each in reader.embedded_signatures if each.field_name in SIGNING_ORDER]
    if not signatures:
        return Verdict(problems=["The PDF is not signed by a technical reviewer or a lead verifier."])

    signers, problems = [], []
    for signature in signatures:
        try:
            signers.append(signed_by(_grant_behind(signature, roots, pdf)))
        except _Unsound as fault:
            problems.append(str(fault))
    problems += _faults_of_order(reader, signatures)
    problems += _additions(signatures, pdf)
    if problems:
        return Verdict(signers, problems=problems)

    credits = credits_in(embedded_files(reader.get_historical_resolver(signatures[0].signed_revision)))
    if credits is None:
        return Verdict(signers, problems=[f"The report carries no {RESULTS} that states its credits."])
    return Verdict(signers, credits)


def _grant_behind(signature: EmbeddedPdfSignature, roots: Sequence[Certificate], pdf: bytes) -> Grant:
    title = TITLES[signature.field_name]
    status = validate(signature, roots)
    if not status.intact:
        raise _Unsound(f"What the {title} signed has been altered.")
    if not (status.valid and skips_only_itself(signature, pdf)):
        raise _Unsound(f"The {title}'s signature has been altered.")
    if not status.trusted:
        raise _Unsound(f"The {title}'s certificate was not issued by a root in the trust file.")
    whole = (SignatureCoverageLevel.ENTIRE_REVISION, SignatureCoverageLevel.ENTIRE_FILE)
    if not status.bottom_line or status.coverage not in whole:
        raise _Unsound(f"The report was changed after the {title} signed it.")
    # A certificate names one field, so this also keeps one certificate from making both signatures.
    grant = grant_in(x509.load_der_x509_certificate(status.signing_cert.dump()))
    if grant is None or grant.field != signature.field_name:
        raise _Unsound(f"The certificate in the {title}'s place was not issued for that signature.")
    return grant


def _faults_of_order(reader: PdfFileReader, signatures: Sequence[EmbeddedPdfSignature]) -> Iterator[str]:
    signed = tuple(signature.field_name for signature in signatures)
    missing = [field for field in SIGNING_ORDER if field not in signed]
    for field in missing:
        yield f"The {TITLES[field]}'s signature is missing."
    if not missing and signed != SIGNING_ORDER:
        yield "The signatures are out of order: the technical reviewer signs first, then the lead verifier."
    # Fields, not signatures, because pyHanko passes over a signature of a kind that it does not know.
    if sorted(name for name, *_ in enumerate_sig_fields(reader)) != sorted(SIGNING_ORDER):
        yield "The PDF has other signatures or signature fields than the two that a report has."


def _additions(signatures: Sequence[EmbeddedPdfSignature], pdf: bytes) -> Iterator[str]:
    """pyHanko allows some updates after a signature, such as new metadata. A report allows none."""
    if not all(follows_directly(later, earlier, pdf) for earlier, later in pairwise(signatures)):
        yield "Something was added to the file between the signatures."
    if signed_length(signatures[-1]) < len(pdf):
        yield f"Something was added to the file after the {TITLES[signatures[-1].field_name]} signed it."
    if signed_length(signatures[-1]) > len(pdf):
        yield "The file is shorter than it was when it was signed."
