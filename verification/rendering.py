"""The worker's rendering of a report, with its cases and results embedded."""

import json
from collections.abc import Iterator
from typing import Any
from uuid import UUID

import segno
from django.core.files.base import ContentFile
from django.template.loader import render_to_string

from accounts.services import current_accreditations
from calc.questions.model import Kind
from evidence import store
from jobs import queue
from monitoring.results import explain
from monitoring.tracing import Trace
from projects.rows import Row
from verification.models import Report
from verification.review import Review
from verification.roots import current_root, root_fingerprint

RENDER, RENDER_DRAFT = "report.render", "report.draft"


def _documents(report: Report) -> dict[str, dict[str, Any]]:
    """Every document examined, numbered in the order of first mention."""
    snapshot = report.submission.snapshot
    rows: list[Row] = snapshot["parameters"]
    cited = [
        snapshot["project"]["design_document"],
        *(document for row in rows for document in row["evidence"]),
    ]
    by_id = {document["id"]: document for document in cited}
    return {key: {**document, "number": number} for number, (key, document) in enumerate(by_id.items(), 1)}


def report_html(report: Report) -> str:
    submission, outcome = report.submission, report.run.outcome
    review, documents, reasons = Review(submission), _documents(report), iter(report.reasons)
    traces = {vintage.vintage: Trace(vintage, submission.snapshot) for vintage in outcome.vintages.all()}

    def counted(row: Row) -> dict[str, Any] | None:
        return traces[row["vintage"]].counted(row["key"]) if row["kind"] == Kind.METERED else None

    context = {
        **explain(outcome, submission.snapshot, on_paper=True),
        "report": report,
        "submission": submission,
        "project": submission.snapshot["project"],
        "acva": submission.engagement.acva,
        "accreditation": current_accreditations().filter(acva=submission.engagement.acva).first(),
        "team": submission.engagement.team.exclude(id=report.lead_id).select_related("user"),
        "parameters": [
            {
                "standing": standing,
                "row": standing.row,
                "counted": counted(standing.row),
                "evidence": [
                    {**documents[doc["id"]], "page": doc["page"]} for doc in standing.row["evidence"]
                ],
            }
            for standing in review.standings
        ],
        "discussed": [
            standing
            for standing in review.standings
            if any(v.outcome != "approved" for v in standing.verdicts)
        ],
        "checks": [
            {**check, "reason": next(reasons) if check["severity"] == "blocking" else ""}
            for check in outcome.checks
        ],
        "documents": documents.values(),
        "qr_code": segno.make(report.public_url).svg_data_uri(border=0),
        "root_fingerprint": root_fingerprint(current_root()),
    }
    return render_to_string("report/verification.html", context)


def _embedded(report: Report) -> Iterator[tuple[str, str, str]]:
    outcome = report.run.outcome
    vintages = list(outcome.vintages.all())
    for vintage in vintages:
        yield f"case-{vintage.vintage}.json", vintage.case, f"The inputs of vintage {vintage.vintage}"
    results = {
        "format": 1,
        "report": report.reference,
        "opinion": report.opinion,
        "credits": outcome.credits,
        "vintages": [
            {"vintage": v.vintage, "case": f"case-{v.vintage}.json", "result": v.result} for v in vintages
        ],
    }
    yield "results.json", json.dumps(results, ensure_ascii=False), "The results, with their trace"


@queue.handles(RENDER)
def render(report_id: UUID) -> None:
    # Only the worker pays for loading WeasyPrint.
    from documents.rendering import Attachment, render_report

    unrendered = Report.objects.filter(id=report_id, status=Report.Status.RENDERING)
    if report := unrendered.first():
        attachments = [Attachment(name, text.encode(), about) for name, text, about in _embedded(report)]
        pdf = store.keep(ContentFile(render_report(report_html(report), attachments)))
        unrendered.update(unsigned=pdf, status=Report.Status.AWAITING_REVIEW)
