"""The official registry's decisions, as a hosted instance has recorded them."""

from typing import Any

from django.http import FileResponse
from rest_framework import serializers

from api.calls import Call
from api.pagination import page_of
from api.request_serializers import IdField, optional, request_serializer
from api.resources.evidence import Evidence
from api.response_serializers import ResponseSerializer
from api.routing import Routes
from common.errors import find
from evidence import store
from registry import models
from registry.access import outside_records_visible_to

routes = Routes("Outside records")


class OutsideRecord(ResponseSerializer):
    id = serializers.UUIDField()
    project = serializers.UUIDField(source="project_id")
    kind = serializers.ChoiceField(models.OutsideRecord.Kind.choices)
    subject = serializers.UUIDField(source="subject_id", help_text="The project, revision or report.")
    reference = serializers.CharField()
    decided_on = serializers.DateField()
    document = Evidence()


Filters = request_serializer("OutsideFilters", project=optional(IdField))


@routes.at("outside-records/", "outside-records-list").get(OutsideRecord, Filters, is_paged=True)
def listed(call: Call, _: None) -> dict[str, Any]:
    """List the official registry's decisions, where that is another system."""
    return page_of(call, outside_records_visible_to(call.actor), project="project")


def _visible(call: Call) -> models.OutsideRecord:
    return find(outside_records_visible_to(call.actor), id=call.id)


@routes.at("outside-records/<uuid:id>/file/", "outside-records-file", _visible).get("*/*")
def file(call: Call, record: models.OutsideRecord) -> FileResponse:
    """Download the evidence of a decision."""
    return store.download(record.document.blob, record.document.name)
