"""Calculations: a draft's preview, a submission's result, and their files."""

from typing import Any

from django.http import HttpResponse
from rest_framework import serializers

from api.calls import Call
from api.pagination import page_of
from api.request_serializers import IdField, optional, request_serializer
from api.resources import finders
from api.response_serializers import ResponseSerializer, Work, objects
from api.routing import Routes
from common.errors import NotFound, Refused, find
from common.spreadsheets import attachment
from documents.workbook import WorkbookTooLarge
from monitoring import models
from monitoring.access import runs_visible_to
from monitoring.results import runs
from monitoring.results.display import workbook_of
from monitoring.views.pages import XLSX
from monitoring.workflow.summary import PeriodSummary, summary_of
from monitoring.workflow.tasklist import DraftPeriod

routes = Routes("Results")


class VintageResult(ResponseSerializer):
    vintage = serializers.CharField()
    result = serializers.DictField(help_text="As `satyapan calculate --json` prints it.")
    caution = objects("What each conservative choice cost.")


class Result(ResponseSerializer):
    engine = serializers.CharField()
    credits = serializers.IntegerField(allow_null=True)
    totals = serializers.DictField(child=serializers.CharField())
    faults = objects("Why the calculation was refused, if it was.")
    checks = objects("What the verifier is told.")
    vintages = VintageResult(many=True)


class ListedRun(ResponseSerializer):
    id = serializers.UUIDField()
    period = serializers.UUIDField(source="period_id")
    submission = serializers.IntegerField(
        source="submission.number", allow_null=True, help_text="Its number. Null for a preview."
    )
    cause = serializers.CharField()
    started_at = serializers.DateTimeField(source="created_at")
    work = Work(source="job")
    credits = serializers.IntegerField(source="result.credits", allow_null=True)


class Run(ListedRun):
    result = Result(allow_null=True, help_text="Null until the worker has finished.")


def visible_run(call: Call) -> models.Run:
    return find(runs_visible_to(call.actor), id=call.id)


@routes.at("periods/<uuid:id>/result/", "periods-result", finders.period).get(Result)
def result(call: Call, summary: PeriodSummary) -> models.Outcome:
    """Read the stored result of the latest submission.

    It is 404 until the worker has finished. The period's `run` says how that stands.
    """
    if summary.run is None or summary.run.result is None:
        raise NotFound
    return summary.run.result


preview = routes.at("periods/<uuid:id>/preview/", "periods-preview", finders.working_period)


@preview.post(None, Run)
def start_preview(call: Call, period: models.Period) -> models.Run:
    """Have the draft calculated.

    A draft that has not changed gives the same run. Read the run until its `work` is done.
    """
    if period.is_editable and (obstacles := DraftPeriod(period).obstacles):
        raise Refused(*obstacles)
    return find(runs_visible_to(call.actor), id=runs.preview(call.actor, call.id).id)


@routes.at("periods/<uuid:id>/recalculate/", "periods-recalculate", finders.submitted).post(None, Run)
def recalculate(call: Call, summary: PeriodSummary) -> models.Run | None:
    """Try a failed run again, or take in what the previous period now carries over."""
    runs.recalculate(call.actor, call.id)
    return summary_of(call.actor, call.id).run


@routes.at("runs/", "runs-list").get(
    ListedRun, request_serializer("RunFilters", period=optional(IdField)), is_paged=True
)
def listed(call: Call, _: None) -> dict[str, Any]:
    """List runs.

    Only the entity sees its previews.
    """
    visible = runs_visible_to(call.actor).select_related("job", "outcome", "submission")
    return page_of(call, visible.defer("stored_draft", "submission__stored_snapshot"), period="period")


@routes.at("runs/<uuid:id>/", "runs-detail", visible_run).get(Run)
def read(call: Call, run: models.Run) -> models.Run:
    """Read a run, with its result and trace."""
    return run


def _stored(call: Call) -> models.VintageResult:
    return find(
        models.VintageResult.objects.all(), outcome__run=visible_run(call), vintage=call.route["vintage"]
    )


@routes.at("runs/<uuid:id>/cases/<slug:vintage>/", "runs-case", _stored).get("application/json")
def case(call: Call, stored: models.VintageResult) -> HttpResponse:
    """Download a vintage's case, for `satyapan calculate`."""
    return attachment(stored.case, f"case-{stored.vintage}.json", "application/json")


@routes.at("runs/<uuid:id>/workbooks/<slug:vintage>/", "runs-workbook", _stored).get(XLSX)
def workbook(call: Call, stored: models.VintageResult) -> HttpResponse:
    """Download a vintage's audit workbook."""
    try:
        return attachment(workbook_of(stored.outcome.run, stored), f"audit-{stored.vintage}.xlsx", XLSX)
    except WorkbookTooLarge as error:
        raise Refused(str(error)) from error
