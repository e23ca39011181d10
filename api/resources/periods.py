"""Monitoring periods."""

from collections.abc import Sequence
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from accounts.models import Kind
from api.calls import Call, without
from api.pagination import page_of
from api.request_serializers import ALL_OPTIONAL, IdField, Seen, optional, request_serializer
from api.resources import finders
from api.response_serializers import ResponseSerializer
from api.routing import Routes
from common.canonical import fingerprint
from monitoring import models
from monitoring.access import engaged_on, periods_visible_to
from monitoring.forms.period import DatesForm, NewPeriodForm
from monitoring.periods import data_entry
from monitoring.workflow.summary import PeriodSummary, summarise, summary_of
from projects.access import own_project
from projects.models import Project

routes = Routes("Periods")


def token_of(summary: PeriodSummary) -> str:
    return fingerprint([summary.period.revision, summary.start, summary.end])[:32]


def check_seen(call: Call) -> None:
    call.has_seen(token_of(summary_of(call.actor, call.id)), "The period")


class Period(ResponseSerializer):
    id = serializers.UUIDField(source="period.id")
    project = serializers.UUIDField(source="period.project_id")
    number = serializers.IntegerField(source="period.number")
    start = serializers.DateField()
    end = serializers.DateField()
    status = serializers.CharField()
    next_to_act = serializers.ChoiceField(Kind.choices, source="next_kind", allow_null=True)
    submission = serializers.IntegerField(
        source="submission.number", allow_null=True, help_text="The number of the latest submission."
    )
    run = serializers.UUIDField(source="run.id", allow_null=True, help_text="Of the latest submission.")
    credits = serializers.IntegerField(
        allow_null=True, help_text="Of the latest submission, once calculated."
    )
    seen = serializers.SerializerMethodField(help_text="Send it back with a change or a move.")

    @extend_schema_field(str)
    def get_seen(self, summary: PeriodSummary) -> str:
        return token_of(summary)


listing = routes.at("periods/", "periods-list")
one = routes.at("periods/<uuid:id>/", "periods-detail", finders.period)
STATUSES = [status for status in models.Status.values if status != models.Status.DISCARDED]
Filters = request_serializer(
    "PeriodFilters", project=optional(IdField), status=optional(serializers.ChoiceField, STATUSES)
)


@listing.get(Period, Filters, is_paged=True)
def listed(call: Call, _: None) -> dict[str, Any]:
    """List periods.

    Only the entity sees one that was never submitted.
    """

    def present(found: Sequence[models.Period]) -> list[PeriodSummary]:
        return summarise(call.actor, found)

    visible = periods_visible_to(call.actor)
    if "status" in call.given and call.actor.holds(Kind.ACVA):
        # A former agency is not told how a period stands, so it cannot ask either.
        visible = visible.filter(project__in=engaged_on(call.actor))
    return page_of(call, visible, present, project="project", status="status")


def _named_project(call: Call) -> Project:
    return own_project(call.actor, call.given["project"], lock=True)


@listing.post(
    request_serializer("NewPeriod", NewPeriodForm, project=IdField()), Period, on=_named_project, status=201
)
def open_period(call: Call, project: Project) -> PeriodSummary:
    """Open a monitoring period."""
    form = call.form(NewPeriodForm, without(call.given, "project"))
    return summary_of(call.actor, data_entry.open_period(call.actor, project.id, **form.cleaned_data).id)


@one.get(Period)
def read(call: Call, summary: PeriodSummary) -> PeriodSummary:
    """Read a period."""
    return summary


@one.patch(request_serializer("Dates", DatesForm, ALL_OPTIONAL), Period, on=finders.working_period)
def change_dates(call: Call, period: models.Period) -> PeriodSummary:
    """Change a period's dates."""
    check_seen(call)
    typed = {"start": period.start, "end": period.end, **call.given, "seen": data_entry.dates_token(period)}
    data_entry.change_dates(call.actor, call.id, **call.form(DatesForm, typed).cleaned_data)
    return summary_of(call.actor, call.id)


@one.delete(Seen, on=finders.working_period)
def discard(call: Call, period: models.Period) -> None:
    """Discard a period that was never submitted."""
    check_seen(call)
    data_entry.discard_period(call.actor, call.id)
