"""The worker's rendering of a monitoring report."""

from uuid import UUID

from django.core.files.base import ContentFile

from common.errors import Refused
from evidence import store
from monitoring.models import MonitoringReport, Outcome, Run
from monitoring.report.html import report_html
from monitoring.results import runs


def render(run_id: UUID) -> None:
    # Only the worker pays for loading WeasyPrint.
    from documents.pdf.rendering import render_document

    if not Outcome.objects.filter(run=run_id).exists():
        runs.perform_run(run_id)
    run = Run.objects.select_related("submission", "outcome", "period__project").get(id=run_id)
    if run.outcome.faults:
        raise Refused("The calculation was refused, so there are no figures to report. The result says why.")
    unrendered = MonitoringReport.objects.filter(run=run, pdf=None)
    if unrendered.exists():
        unrendered.update(pdf=store.keep(ContentFile(render_document(report_html(run)))))
