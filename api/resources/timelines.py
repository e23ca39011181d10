"""What has happened to a project."""

from typing import Any

from rest_framework import serializers

from activity.timeline import entries
from api.calls import Call
from api.resources import finders
from api.response_serializers import ResponseSerializer, whole
from api.routing import Routes
from projects.models import Project

routes = Routes("Projects")


class Event(ResponseSerializer):
    at = serializers.DateTimeField()
    text = serializers.CharField()
    by = serializers.CharField(source="by.name", allow_null=True)
    period = serializers.UUIDField(source="period.id", allow_null=True)


@routes.at("projects/<uuid:id>/activity/", "projects-activity", finders.project).get(whole(Event))
def timeline(call: Call, project: Project) -> dict[str, Any]:
    """Read a project's timeline, newest first."""
    return {"results": list(entries(call.actor, project))}
