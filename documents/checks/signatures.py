"""Whether one signature counts, be it by a one-time certificate or by the signer's own."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from asn1crypto.x509 import Certificate
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
from pyhanko.sign.validation.settings import KeyUsageConstraints
from pyhanko.sign.validation.status import PdfSignatureStatus, SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext

from documents import clock
from documents.checks.result import SignedBy, signed_by
from documents.checks.updates import ReportPolicy, other_change
from documents.errors import InvalidReport
from documents.pdf.embedded import embedded_files
from documents.pdf.fields import TITLES
from documents.signatures.attestation import Pin, attested_pins
from documents.signatures.certificates import Grant
from documents.signatures.coverage import has_our_envelope, skips_only_itself
from documents.signatures.threads import in_own_thread
from documents.signatures.timestamps import trusted_time
from documents.signatures.trust import Trust, offline

SIGNING_USAGES = {"digital_signature", "non_repudiation"}  # either will do
WEAK_DIGESTS = ("md5", "sha1")


def signer_behind(signature: EmbeddedPdfSignature, trust: Trust, pdf: bytes) -> SignedBy:
    """Raises `InvalidReport` unless the instance issued the certificate for this field, or attests it."""
    title, certificate = TITLES[signature.field_name], signature.signer_cert
    if grant := trust.grant_behind(certificate):
        return _by_the_instance(signature, grant, trust, pdf)
    files = embedded_files(signature.reader.get_historical_resolver(signature.signed_revision))
    pin = attested_pins(files, trust).get(signature.field_name)
    if pin and pin.certificate.dump() == certificate.dump():
        return by_own_certificate(signature, pin, trust.further, pdf)
    if _intact(signature, offline(trust.further, certificate.not_valid_before), pdf).trusted:
        raise InvalidReport(f"The instance does not vouch for the certificate in the {title}'s place.")
    raise InvalidReport(f"The {title}'s certificate was not issued by a root in the trust file.")


def by_own_certificate(
    signature: EmbeddedPdfSignature, pin: Pin, roots: Sequence[Certificate], pdf: bytes
) -> SignedBy:
    title = TITLES[signature.field_name]
    stamped = trusted_time(signature, roots)
    moment = stamped or pin.attested_at
    status = _intact(signature, offline(roots, moment, pin.intermediates), pdf)
    if status.md_algorithm in WEAK_DIGESTS:
        raise InvalidReport(
            f"The {title}'s signature uses {status.md_algorithm.upper()}. It needs SHA-256 or better."
        )
    if not pin.certificate.not_valid_before <= moment <= pin.certificate.not_valid_after:
        raise InvalidReport(f"The {title}'s own certificate was not valid on {clock.in_words(moment)}.")
    if not status.trusted:
        raise InvalidReport(f"The {title}'s own certificate does not lead to a trusted root.")
    if change := other_change(signature):
        raise InvalidReport(f"The {title}'s signature also {change}.")
    _require_unchanged(status, title)
    grant = Grant(pin.signer, signature.field_name, stamped or _stated_time(status) or pin.attested_at)
    return signed_by(grant, certificate="own", timestamped=stamped is not None)


def _by_the_instance(signature: EmbeddedPdfSignature, grant: Grant, trust: Trust, pdf: bytes) -> SignedBy:
    title = TITLES[signature.field_name]
    status = _intact(signature, offline(trust.instance, grant.at), pdf)
    if not has_our_envelope(signature):
        raise InvalidReport(f"The {title}'s signature has been altered.")
    if not status.trusted:
        raise InvalidReport(f"The {title}'s certificate was not issued by a root in the trust file.")
    _require_unchanged(status, title)
    # A certificate names one field, so this also keeps one certificate from making both signatures.
    if grant.field != signature.field_name:
        raise InvalidReport(f"The certificate in the {title}'s place was not issued for that signature.")
    stamped = trusted_time(signature, trust.further)
    return signed_by(grant, certificate="instance", timestamped=stamped is not None)


def _intact(signature: EmbeddedPdfSignature, context: ValidationContext, pdf: bytes) -> PdfSignatureStatus:
    title, usage = TITLES[signature.field_name], KeyUsageConstraints(key_usage=SIGNING_USAGES)
    status = in_own_thread(
        lambda: validate_pdf_signature(
            signature, context, diff_policy=ReportPolicy(), key_usage_settings=usage
        )
    )
    if not status.intact:
        raise InvalidReport(f"What the {title} signed has been altered.")
    if not (status.valid and skips_only_itself(signature, pdf)):
        raise InvalidReport(f"The {title}'s signature has been altered.")
    return status


def _require_unchanged(status: PdfSignatureStatus, title: str) -> None:
    whole = (SignatureCoverageLevel.ENTIRE_REVISION, SignatureCoverageLevel.ENTIRE_FILE)
    # Timestamps are judged apart: one from an unknown authority adds nothing, and spoils nothing.
    untimed = replace(status, timestamp_validity=None, content_timestamp_validity=None)
    if not untimed.bottom_line or status.coverage not in whole:
        raise InvalidReport(f"The report was changed after the {title} signed it.")


def _stated_time(status: PdfSignatureStatus) -> datetime | None:
    stated = status.signer_reported_dt
    return stated if stated is None or stated.tzinfo else stated.replace(tzinfo=clock.IST)
