"""Every stored file, against its hash."""

from django.db.models import Q

from common import progress
from evidence.checking import state_of, uploads_of
from evidence.models import Blob
from evidence.store import storage_name
from monitoring.models import MonitoringReport
from satyapan.doctor.remarks import Check, named
from verification.models import Report


def _uses(sha256: str) -> list[str]:
    reports = Report.objects.filter(Q(unsigned=sha256) | Q(signatures__pdf=sha256)).distinct()
    monitoring = MonitoringReport.objects.filter(pdf=sha256)
    return [
        *uploads_of(sha256),
        *(f"a PDF of report {report.reference}" for report in reports),
        *(f"a monitoring report of {named(report.run.period)}" for report in monitoring),
    ]


def check_files() -> Check:
    hashes = list(Blob.objects.values_list("sha256", flat=True))
    for sha256 in progress.each("Checking the files", hashes):
        if state := state_of(sha256):
            uses = "; ".join(_uses(sha256))
            yield storage_name(sha256), f"This file is {state}." + (f" It is {uses}." if uses else "")
    return len(hashes)
