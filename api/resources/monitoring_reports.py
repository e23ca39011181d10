"""The entity's monitoring report: its words, and its PDF."""

from typing import Any

from django.http import FileResponse
from rest_framework import serializers

from api.calls import Call
from api.resources import finders, narratives
from api.resources.runs import visible_run
from api.response_serializers import Work
from api.routing import Routes
from evidence import store
from monitoring import models
from monitoring.report import writing
from monitoring.snapshotting.narrative import SECTIONS
from monitoring.views.report import download, shown_to
from monitoring.workflow.summary import PeriodSummary, summary_of
from monitoring.workflow.tasklist import DraftPeriod

routes = Routes("Monitoring report")


class MonitoringReport(narratives.Narrative):
    is_draft = serializers.BooleanField(help_text="It is of the entity's working copy.")
    run = serializers.UUIDField(allow_null=True, help_text="Whose `monitoring-report/` is the PDF.")
    pdf = Work(allow_null=True, help_text="Null until it is asked for.")


def _presented(call: Call) -> dict[str, Any]:
    is_draft, snapshot, report = shown_to(summary_of(call.actor, call.id))
    pdf = {"is_draft": is_draft, "run": report and report.run_id, "pdf": report and report.job}
    return narratives.presented(SECTIONS, snapshot["narrative"]) | pdf


one = routes.at("periods/<uuid:id>/monitoring-report/", "periods-monitoring-report", finders.period)


@one.get(MonitoringReport)
def read(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Read the monitoring report's text, and how its PDF stands."""
    return _presented(call)


@one.patch(narratives.text_shape("MonitoringText", SECTIONS), MonitoringReport, on=finders.working_period)
def write(call: Call, period: models.Period) -> dict[str, Any]:
    """Write sections of the monitoring report.

    They hold no figures: the report prints those from the record.
    """
    texts = narratives.edits(call, SECTIONS, DraftPeriod(period).snapshot["narrative"])
    writing.write_narrative(call.actor, call.id, texts, seen=call.given["seen"])
    return _presented(call)


rendering = routes.at("periods/<uuid:id>/monitoring-report/render/", "periods-render", finders.period)


@rendering.post(None, MonitoringReport)
def render(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Ask for the monitoring report's PDF."""
    writing.request_pdf(call.actor, call.id)
    return _presented(call)


@routes.at("runs/<uuid:id>/monitoring-report/", "runs-monitoring-report", visible_run).get(store.PDF)
def pdf(call: Call, run: models.Run) -> FileResponse:
    """Download the monitoring report."""
    return download(run)
