"""Accepting a report, and the credits issued on it."""

import json
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from api.calls import Call
from api.pagination import page_of
from api.request_serializers import IdField, optional, request_serializer
from api.resources import decisions, finders, periods
from api.response_serializers import Person, ResponseSerializer, obstacle_list, seen_token, text
from api.routing import Routes
from common.errors import Refused, find
from monitoring import lifecycle
from monitoring.access import visible_period
from monitoring.models import Period, Status
from monitoring.workflow.summary import PeriodSummary, summary_of
from registry import models
from registry.access import issuances_visible_to
from registry.credits import ledger
from registry.credits.acceptance import accept_report
from registry.credits.in_question import marked
from registry.credits.issuance import MOVE, AlreadyIssued, issue_credits
from registry.double_counting import overlaps

routes = Routes("Issuances")


class Block(ResponseSerializer):
    """Credits of one vintage."""

    vintage = serializers.CharField()
    credits = serializers.IntegerField()
    is_cancellation = serializers.BooleanField()
    serials = text("Empty where another registry holds the credits.")
    first = serializers.IntegerField(allow_null=True, help_text="Within its project and vintage.")
    last = serializers.IntegerField(allow_null=True)


class Entry(ResponseSerializer):
    """What anyone may know of an issuance."""

    id = serializers.UUIDField()
    reference = serializers.CharField()
    project_reference = serializers.CharField(source="period.project.reference")
    report_reference = serializers.CharField(source="report.reference")
    report_stands = serializers.BooleanField(source="report.is_live")
    is_in_question = serializers.BooleanField(help_text="A correction may cancel its period's credits.")
    start = serializers.DateField(source="report.submission.start")
    end = serializers.DateField(source="report.submission.end")
    issued_on = serializers.DateField()
    issued = serializers.IntegerField(help_text="After a correction, only the difference.")
    cancelled = serializers.IntegerField()
    blocks = Block(many=True)
    outside_reference = serializers.CharField(source="outside.reference", allow_null=True)


class Issuance(Entry):
    project = serializers.UUIDField(source="period.project_id")
    period = serializers.UUIDField(source="period_id")
    report = serializers.UUIDField(source="report_id")
    issued_by = Person()
    outside_record = serializers.UUIDField(source="outside_id", allow_null=True)


def _visible(call: Call) -> QuerySet[models.Issuance]:
    return issuances_visible_to(call.actor).select_related("issued_by__user", "report__period__project")


to_accept = finders.for_party(lifecycle.REGISTRY, "accept a report")
accepting = routes.at("periods/<uuid:id>/accept/", "periods-accept", to_accept)


@accepting.post(decisions.shape_of("Accepting", "the period"), periods.Period, media_types=decisions.BODIES)
def accept(call: Call, summary: PeriodSummary) -> PeriodSummary:
    """Accept a period's signed report.

    Issuing is a separate step. To return the report instead, make the move `reject`.
    """
    periods.check_seen(call)
    outside = decisions.outside_of(call)
    accept_report(call.actor, call.id, seen=summary.period.revision, outside=outside)
    return summary_of(call.actor, call.id)


class VintageDue(ResponseSerializer):
    vintage = serializers.CharField()
    entitled = serializers.IntegerField()
    held = serializers.IntegerField()
    difference = serializers.IntegerField(help_text="To issue, or if negative, to cancel.")


class Due(ResponseSerializer):
    report = serializers.UUIDField(source="report.id")
    is_due = serializers.BooleanField()
    is_correction = serializers.BooleanField()
    bar = text("Why the report entitles the period to nothing.")
    vintages = VintageDue(many=True, source="lines")


class Credits(ResponseSerializer):
    held = serializers.IntegerField(help_text="Issued, less cancelled.")
    is_halted = serializers.BooleanField(help_text="The report behind the credits no longer stands.")
    due = Due(allow_null=True, help_text="Null unless the report is accepted, and not yet issued on.")
    obstacles = obstacle_list()
    issuances = Issuance(many=True)
    seen = seen_token()


@routes.at("periods/<uuid:id>/credits/", "periods-credits", finders.submitted).get(Credits)
def credits(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Read a period's credits, and what is due.

    Only the registry is told the `obstacles`. It issues with a POST to `issuances/`.
    """
    period, made = summary.period, marked(_visible(call).filter(period=call.id))
    # They may tell of double counting, and so of another entity.
    is_told = lifecycle.REGISTRY.includes(call.actor, period)
    is_unsettled = summary.is_former_acva or period.status != Status.ACCEPTED
    return {
        "held": sum(each.issued - each.cancelled for each in made),
        "is_halted": bool(made) and not made[-1].report.is_live and is_unsettled,
        "due": None if summary.is_former_acva else ledger.statement(period),
        "obstacles": lifecycle.obstacles(period, MOVE) if is_told else [],
        "issuances": made,
        "seen": periods.token_of(summary),
    }


listing = routes.at("issuances/", "issuances-list")
Filters = request_serializer("IssuanceFilters", project=optional(IdField), period=optional(IdField))


@listing.get(Issuance, Filters, is_paged=True)
def listed(call: Call, _: None) -> dict[str, Any]:
    """List issuances."""
    return page_of(call, _visible(call), marked, project="period__project", period="period")


class ByVintage(serializers.DictField):
    child = serializers.IntegerField(min_value=0)

    def to_internal_value(self, data: Any) -> Any:
        try:
            return super().to_internal_value(json.loads(data) if isinstance(data, str) else data)
        except (ValueError, RecursionError):
            raise serializers.ValidationError('Send a JSON object, such as {"2025-26": 120}.') from None


def _named_period(call: Call, *, lock: bool = True) -> Period:
    period = visible_period(call.actor, call.given["period"], lock=lock)
    lifecycle.require_party(call.actor, period, lifecycle.REGISTRY, to="issue credits")
    return period


def _compare(call: Call) -> None:
    """A warning that stops the issuance must still be there to look into."""
    overlaps.compare(_named_period(call, lock=False).project_id)


Issuing = decisions.shape_of(
    "Issuing",
    "the period, or its `credits/`",
    period=IdField(),
    issued_outside=optional(ByVintage, help_text=f"{decisions.HOSTED} By vintage, if it issued fewer."),
)


@listing.post(
    Issuing, Issuance, on=_named_period, status=201, media_types=decisions.BODIES, before_transaction=_compare
)
def issue(call: Call, period: Period) -> models.Issuance:
    """Issue the credits on an accepted report.

    After a correction, this issues or cancels the difference. A second call is a 409, and issues nothing.
    """
    if period.status == Status.ISSUED:
        raise AlreadyIssued(period.issuances.latest("number"))
    call.has_seen(periods.token_of(summary_of(call.actor, period.id)), "The period")
    outside = decisions.outside_of(call)
    fewer = call.given.get("issued_outside")
    try:
        made = issue_credits(
            call.actor, period.id, seen=period.revision, outside=outside, issued_outside=fewer
        )
    except Refused as refusal:
        if (refusal.field or "").startswith("credits-"):
            refusal.field = str(refusal.field).replace("credits-", "issued_outside.", 1)
        raise
    return marked([find(_visible(call), id=made.id)])[0]


def _one(call: Call) -> models.Issuance:
    return find(_visible(call), id=call.id)


@routes.at("issuances/<uuid:id>/", "issuances-detail", _one).get(Issuance)
def read(call: Call, issuance: models.Issuance) -> models.Issuance:
    """Read an issuance, with its blocks of serials."""
    return marked([issuance])[0]
