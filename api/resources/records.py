"""All of a project's bills, deliveries and readings, whatever their days."""

from typing import Any

from rest_framework import serializers

from api.calls import Call
from api.resources import finders
from api.response_serializers import Days, text, whole
from api.routing import Routes
from monitoring.records import inventory
from projects.models import Project

routes = Routes("Readings")


class Record(Days):
    kind = serializers.ChoiceField([inventory.BILL, inventory.DELIVERY, inventory.READINGS])
    id = serializers.UUIDField(
        help_text="Of a bill, a delivery or a batch. Change it under any of the periods."
    )
    item = serializers.UUIDField(source="item.id")
    name = serializers.CharField()
    figures = text()
    periods = serializers.ListField(child=serializers.UUIDField(), help_text="Empty if it counts in none.")
    is_repeated = serializers.BooleanField(help_text="Another record has its invoice number.")


@routes.at("projects/<uuid:id>/records/", "projects-records", finders.working_project).get(whole(Record))
def listed(call: Call, project: Project) -> dict[str, Any]:
    """List every bill, delivery and batch of readings. Those in no period come first."""
    found = inventory.listed(project)
    return {"results": [{**vars(one), "periods": [period.id for period in one.periods]} for one in found]}
