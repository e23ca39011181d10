"""The verification report as HTML, ready for paper."""

from decimal import Decimal
from typing import Any

import segno

from accounts.services import accreditation_of
from documents.pdf.fields import SIGNING_ORDER, TITLES
from monitoring.amendments.listing import listed
from monitoring.checks import materiality
from monitoring.models import Impact, Run
from monitoring.report.html.layout import lay_out
from monitoring.report.html.parameters import PrintedParameter
from monitoring.report.html.record import record_of
from monitoring.report.html.units import fold_units
from monitoring.snapshotting.cases import tree_of
from verification.casework import visits
from verification.casework.working_file import casework_of
from verification.models import POSITIVE, Report
from verification.reports.attachments import documents_examined
from verification.reports.html import findings, people, topics
from verification.reports.html.verdicts import JudgedParameter, judged, tally
from verification.review.parameters import Review
from verification.signing.roots import current_root, root_fingerprint

__all__ = ["report_html"]


def _materiality(report: Report) -> dict[str, Decimal]:
    reductions = Decimal(report.run.outcome.totals["reductions_tco2"])
    per_cent = materiality.per_cent(report.submission.snapshot, reductions)
    return {"per_cent": per_cent, "tonnes": abs(reductions) * per_cent / 100}


def _results_so_far(report: Report) -> list[Run]:
    """Of what was sent to this agency."""
    runs = report.period.runs.filter(
        submission__engagement=report.submission.engagement_id, number__lte=report.run.number
    )
    return list(runs.select_related("outcome", "submission").defer("submission__stored_snapshot"))


def _proof(report: Report) -> dict[str, Any]:
    return {
        "qr_code": segno.make(report.public_url).svg_data_uri(border=0),
        "root_fingerprint": root_fingerprint(report.root or current_root()),
        "own_certificates": [TITLES[field] for field in SIGNING_ORDER if field in report.certificates],
    }


def report_html(report: Report, *, is_draft: bool = False) -> str:
    """A draft's report is not saved, and has no reviewer."""
    submission, documents = report.submission, documents_examined(report)
    record, review = record_of(report.run, documents), Review(submission)
    acva, casework = submission.engagement.acva, casework_of(submission)
    lines = {entry.row["key"]: judged(entry, review) for entry in record["entries"]}

    def with_verdicts(entries: list[PrintedParameter]) -> list[JudgedParameter]:
        return [lines[entry.row["key"]] for entry in entries]

    tables = {name: with_verdicts(record[name]) for name in ("fixed", "monitored", "changed")}
    meters = [(meter, with_verdicts(meter.entries)) for meter in record["meters"]]
    raised = [findings.printed(thread, documents) for thread in review.findings]
    of_meters = [line for _, own in meters for line in own]
    context = {
        **record,
        **tables,
        **fold_units(tables["fixed"], tree_of(submission.snapshot)),
        **({} if is_draft else _proof(report)),
        "title": "Verification report",
        "reference": report.reference,
        "author": acva.name,
        "dated": report.created_at,
        "is_draft": is_draft,
        "words": report.narrative,
        "report": report,
        "has_verdicts": True,
        "is_positive": report.opinion in POSITIVE,
        "accreditation": accreditation_of(acva, submission.period.project.coverage),
        "casework": casework,
        "visit_due": "" if casework.visits else visits.why_due(submission),
        "materiality": _materiality(report),
        "results_so_far": _results_so_far(report),
        "amendments": listed(
            Impact.objects.filter(submission__period=report.period_id, judgement__is_routine=False)
        ),
        "team": people.team_of(submission, review),
        "reviewer": None if is_draft else people.reviewer_of(report),
        "declarations": people.declarations(report),
        "verdicts": tally(list(lines.values())),
        "meters": [
            {**vars(meter), "remarks": meter.remarks, "verdicts": tally(own)} for meter, own in meters
        ],
        "discussed": [line for line in lines.values() if line.was_discussed],
        "findings": raised,
        "counts": findings.counts(review.findings),
        "outstanding": [thread.finding for thread in review.findings if thread.is_outstanding],
        "carried": [thread.finding for thread in review.findings if thread.is_carried],
        "topics": topics.topics_of(report, casework, raised, {**tables, "meters": of_meters}),
    }
    return lay_out("report/verification/cover.html", "report/verification/body.html", context)
