from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from accounts.models import Membership
from api.base import ReadOnlyRoutes
from projects.access import projects_visible_to
from projects.details import details_for
from projects.models import Project


class CitationSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    name = serializers.CharField()
    sha256 = serializers.CharField()
    page = serializers.IntegerField(allow_null=True)


class EstimateSerializer(serializers.Serializer[Any]):
    start = serializers.DateField(source="from")
    end = serializers.DateField(source="to")
    tco2 = serializers.CharField()


class ProjectSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    reference = serializers.CharField(allow_blank=True, help_text="Empty until the project is registered.")
    status = serializers.ChoiceField(Project.Status.choices)
    registered_on = serializers.DateField(allow_null=True)
    title = serializers.CharField()
    description = serializers.CharField(allow_blank=True)
    entity = serializers.CharField()
    state = serializers.CharField()
    rulebook = serializers.CharField()
    rulebook_name = serializers.CharField(help_text="It says so if the text is a draft.")
    parent_methodology = serializers.CharField()
    design_document = CitationSerializer(allow_null=True)
    design_version = serializers.CharField(allow_blank=True)
    validator = serializers.CharField(allow_blank=True)
    validated_on = serializers.DateField(allow_null=True)
    crediting_start = serializers.DateField(allow_null=True)
    crediting_end = serializers.DateField(allow_null=True)
    estimates = EstimateSerializer(many=True)


class ProjectRoutes(ReadOnlyRoutes):
    """Projects. The entity reads its working copy; others read what was sent for registration."""

    queryset = Project.objects.none()
    serializer_class = ProjectSerializer

    def visible_to(self, actor: Membership) -> QuerySet[Project]:
        return projects_visible_to(actor).defer(None).select_related("design_document__blob")

    def present(self, actor: Membership, records: Sequence[Project]) -> list[dict[str, Any]]:
        return [
            details_for(actor, project)
            | {name: getattr(project, name) for name in ("id", "reference", "status", "registered_on")}
            for project in records
        ]
