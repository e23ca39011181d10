"""Warnings of double counting, which exist for the registry alone."""

from typing import Any

from django.db.models import Prefetch, QuerySet
from rest_framework import serializers

from accounts.models import Kind, Role
from accounts.services import require
from api.calls import Call
from api.pagination import page_of
from api.request_serializers import IdField, optional, request_serializer
from api.response_serializers import ResponseSerializer, text
from api.routing import Routes
from common.errors import find
from monitoring.access import periods_visible_to
from projects.access import projects_visible_to
from registry import models
from registry.access import overlaps_visible_to
from registry.double_counting import overlaps
from registry.forms.decisions import ClearingForm
from registry.views.overlaps import STATES

routes = Routes("Double counting")


class Named(ResponseSerializer):
    id = serializers.UUIDField()


class Overlap(ResponseSerializer):
    id = serializers.UUIDField()
    kind = serializers.ChoiceField(models.Claim.Kind.choices)
    name = serializers.CharField()
    finding = serializers.CharField()
    holds_issuance = serializers.BooleanField(help_text="Until it is cleared.")
    projects = Named(many=True)
    periods = Named(many=True)
    since = serializers.DateTimeField()
    cleared_at = serializers.DateTimeField(allow_null=True)
    cleared_because = text("Where it is open again, this was said of earlier facts.")
    seen = serializers.CharField(source="facts", help_text="Send it back to clear the warning.")


def _visible(call: Call) -> QuerySet[models.Overlap]:
    return overlaps_visible_to(call.actor).prefetch_related(
        Prefetch("projects", projects_visible_to(call.actor)),
        Prefetch("periods", periods_visible_to(call.actor)),
    )


def _the_registry(call: Call) -> None:
    require(call.actor, Kind.REGISTRY, Role.ADMIN, to="see warnings of double counting")


def _one(call: Call) -> models.Overlap:
    return find(_visible(call), id=call.id)


Filters = request_serializer(
    "OverlapFilters",
    project=optional(IdField),
    status=optional(serializers.ChoiceField, [(name, state[0]) for name, state in STATES.items()]),
)


@routes.at("double-counting/", "overlaps-list", _the_registry).get(Overlap, Filters, is_paged=True)
def listed(call: Call, _: None) -> dict[str, Any]:
    """List the meters, invoices and files that more than one project has submitted."""
    wanted = [STATES[call.given["status"]][2]] if "status" in call.given else []
    return page_of(call, _visible(call).filter(*wanted), project="projects")


@routes.at("double-counting/<uuid:id>/", "overlaps-detail", _one).get(Overlap)
def read(call: Call, overlap: models.Overlap) -> models.Overlap:
    """Read a warning."""
    return overlap


clearing = routes.at("double-counting/<uuid:id>/clear/", "overlaps-clear", _one)


@clearing.post(request_serializer("Clearing", ClearingForm), Overlap)
def clear(call: Call, overlap: models.Overlap) -> models.Overlap:
    """Clear a warning. New facts open it again."""
    overlaps.clear_overlap(call.actor, call.id, **call.form(ClearingForm).cleaned_data)
    return _one(call)
