"""Checking a signed report, offline."""

import logging
from collections.abc import Iterator, Mapping, Sequence
from io import BytesIO
from itertools import pairwise

from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.fields import enumerate_sig_fields
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature

from documents.checks.recomputing import recompute
from documents.checks.result import CheckResult, SignedBy
from documents.checks.signatures import signer_behind
from documents.demo import is_demo_report
from documents.errors import InvalidReport
from documents.pdf.embedded import RESULTS, embedded_files, results_in
from documents.pdf.fields import SIGNING_ORDER, TITLES
from documents.signatures.coverage import follows_directly, signed_length
from documents.signatures.trust import Trust, load_trust

# These log a traceback for every bad signature or damaged file. The verdict says the same in words.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).setLevel(logging.CRITICAL)


def check_report(pdf: bytes, trust_pem: bytes) -> CheckResult:
    """Any bytes get a verdict. Only an unusable trust file raises, with `TrustError`."""
    trust = load_trust(trust_pem)
    if b"%PDF-" not in pdf[:1024]:
        return CheckResult(problems=["This file is not a PDF."])
    try:
        return _check(pdf, trust)
    except Exception:  # A damaged file can make the PDF and ASN.1 parsers raise almost anything.
        return CheckResult(problems=["The PDF is damaged or cut short, so its signatures cannot be checked."])


def faults_of_layout(
    reader: PdfFileReader, signatures: Sequence[EmbeddedPdfSignature], pdf: bytes
) -> list[str]:
    """What is wrong with how the signatures lie in the file, whoever made them."""
    return [*_faults_of_order(reader, signatures), *_additions(signatures, pdf)]


def _check(pdf: bytes, trust: Trust) -> CheckResult:
    reader = PdfFileReader(BytesIO(pdf))
    if reader.encrypted:
        return CheckResult(problems=["The PDF is encrypted, which a signed report never is."])
    signatures = [each for each in reader.embedded_signatures if each.field_name in SIGNING_ORDER]
    if not signatures:
        return CheckResult(problems=["The PDF is not signed by a technical reviewer or a lead verifier."])

    signers, problems = [], []
    for signature in signatures:
        try:
            signers.append(signer_behind(signature, trust, pdf))
        except InvalidReport as fault:
            problems.append(str(fault))
    if len({signature.signer_cert.public_key.sha256 for signature in signatures}) < len(signatures):
        problems.append("One key made both signatures.")
    problems += faults_of_layout(reader, signatures, pdf)
    if problems:
        return CheckResult(signers, problems=list(dict.fromkeys(problems)))
    return _figures(signers, embedded_files(reader.get_historical_resolver(signatures[0].signed_revision)))


def _figures(signers: list[SignedBy], files: Mapping[str, bytes]) -> CheckResult:
    results = results_in(files)
    if results is None:
        problem = f"The report carries no {RESULTS} that states its credits."
        return CheckResult(signers, problems=[problem], signatures_hold=True)
    recomputed, problems = recompute(results, files)
    opinion = results.get("opinion")
    return CheckResult(
        signers,
        credits=None if problems else results["credits"],
        problems=problems,
        opinion=opinion if isinstance(opinion, str) else None,
        recomputed=recomputed,
        signatures_hold=True,
        is_demo=is_demo_report(results, signers),
    )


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
