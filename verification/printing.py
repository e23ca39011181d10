"""The verification report as HTML, ready for paper."""

from typing import Any

import segno
from django.template.loader import render_to_string

from accounts.services import current_accreditations
from calc.questions.model import Kind
from monitoring.results import explain
from monitoring.tracing import Trace
from projects.rows import Row
from verification.attachments import documents_examined
from verification.models import Report
from verification.review import Review
from verification.roots import current_root, root_fingerprint


def report_html(report: Report, *, is_draft: bool = False) -> str:
    submission, outcome = report.submission, report.run.outcome
    review, documents, reasons = Review(submission), documents_examined(report), iter(report.reasons)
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
            {**check, "reason": next(reasons, "") if check["severity"] == "blocking" else ""}
            for check in outcome.checks
        ],
        "documents": documents.values(),
        "qr_code": segno.make(report.public_url).svg_data_uri(border=0),
        "root_fingerprint": root_fingerprint(current_root()),
    }
    return render_to_string("report/verification.html", context)
