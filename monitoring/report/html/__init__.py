"""The monitoring report as HTML, ready for paper. The verification report shares this package's parts."""

from monitoring.models import Run
from monitoring.report.html.citing import numbered
from monitoring.report.html.layout import lay_out
from monitoring.report.html.record import record_of

__all__ = ["report_html"]


def report_html(run: Run) -> str:
    snapshot, submission = run.snapshot, run.submission
    version = f"v{submission.number}" if submission else "draft"
    context = {
        **record_of(run, numbered(snapshot)),
        "title": "Monitoring report",
        "reference": f"MR-{snapshot['project']['reference']}-{snapshot['period']['number']}-{version}",
        "author": snapshot["project"]["entity"],
        "dated": (submission or run).created_at,
        "is_draft": submission is None,
        "words": snapshot["narrative"],
    }
    return lay_out("report/monitoring_cover.html", "report/monitoring.html", context)
