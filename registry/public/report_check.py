"""A stranger's check of a report: its signatures, its figures, and whether it still stands."""

import hashlib
import re
import threading
from dataclasses import dataclass

from django.core.cache import cache

from accounts.models import Membership
from calc import ENGINE_VERSION
from common.canonical import fingerprint
from common.errors import Refused, find
from documents.checks.isolated import CheckUnfinished, check_in_subprocess
from documents.checks.result import CheckResult
from documents.pdf.fields import LEAD_VERIFIER
from documents.pdf.text import texts_of
from evidence import store
from phrases import _
from reference.selectors import scheme_settings
from registry.credits.in_question import is_in_question
from verification.access import SIGNED, signed_reports_visible_to, with_details
from verification.models import Report, Signature
from verification.signing.roots import trust_pem

LARGEST_REPORT = 64 * 1024 * 1024
REMEMBERED_FOR = 24 * 60 * 60  # seconds
# Each check holds a web thread and a core, and anyone may ask for one.
_CHECKERS = threading.BoundedSemaphore(2)
WAIT_FOR_A_TURN = 10  # seconds
FOOTER = re.compile(r"Verification report VR-P-(\d{1,9})-(\d{1,4})-v(\d{1,4})\b", re.ASCII)


@dataclass(frozen=True)
class ReportCheckResult:
    report: Report | None  # the one on record with these very bytes
    verdict: CheckResult | None
    unchecked_because: str = ""

    @property
    def is_genuine(self) -> bool:
        return self.report is not None and self.verdict is not None and self.verdict.valid

    @property
    def may_lead_to_issuance(self) -> bool:
        return self.report is not None and (
            hasattr(self.report, "issuance")
            or self.report.period.project.rulebook in scheme_settings().issuing_rulebooks
        )

    @property
    def is_in_question(self) -> bool:
        return self.report is not None and is_in_question(self.report)


def _verdict(pdf: bytes, *, is_on_record: bool) -> CheckResult:
    trust = trust_pem()
    key = f"verdict:{fingerprint([hashlib.sha256(pdf).hexdigest(), trust, ENGINE_VERSION])}"
    if isinstance(remembered := cache.get(key), CheckResult):
        return remembered
    if not _CHECKERS.acquire(timeout=WAIT_FOR_A_TURN):
        raise Refused(_("Too many reports are being checked just now. Try again in a minute."))
    try:
        verdict = check_in_subprocess(pdf, trust.encode())
    except CheckUnfinished as error:
        raise Refused(str(error)) from error
    finally:
        _CHECKERS.release()
    if is_on_record:
        cache.set(key, verdict, REMEMBERED_FOR)
    return verdict


def check_pdf(pdf: bytes) -> ReportCheckResult:
    """The file is not kept."""
    if len(pdf) > LARGEST_REPORT:
        raise Refused(
            _("This file is over {largest_report} MB. Check it offline instead.").format(
                largest_report=LARGEST_REPORT >> 20
            ),
            field="pdf",
        )
    if b"%PDF-" not in pdf[:1024]:
        raise Refused(
            _("This file is not a PDF. Choose the verification report as it was sent."), field="pdf"
        )
    final = Signature.objects.filter(pdf=hashlib.sha256(pdf).hexdigest(), field=LEAD_VERIFIER)
    report = with_details(Report.objects.filter(SIGNED, id__in=final.values("report"))).first()
    return ReportCheckResult(report, _verdict(pdf, is_on_record=report is not None))


def claimed_original(actor: Membership, pdf: bytes, answer: ReportCheckResult) -> Report | None:
    """The report that a file calls itself. A reference is easy to guess, so a stranger is not told."""
    reports = signed_reports_visible_to(actor)
    if answer.report:
        return reports.filter(id=answer.report.id).first()
    [cover] = texts_of([pdf], most_pages=1)
    if (title := FOOTER.search("".join(cover))) is None:
        return None
    serial, number, version = map(int, title.groups())
    return reports.filter(period__project__serial=serial, period__number=number, version=version).first()


def check_link(token: str) -> ReportCheckResult:
    """It checks the copy that is kept here. Whether the report stands is told even if that fails."""
    report = find(with_details(Report.objects.filter(SIGNED)), token=token)
    assert report.pdf is not None
    try:
        return ReportCheckResult(report, _verdict(store.read_blob(report.pdf), is_on_record=True))
    except Refused as refusal:
        return ReportCheckResult(report, None, refusal.message)
