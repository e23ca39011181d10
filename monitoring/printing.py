"""The monitoring report as HTML, ready for paper."""

from django.template.loader import render_to_string

from monitoring.models import Run


def report_html(run: Run) -> str:
    return render_to_string("report/monitoring.html", {"run": run})
