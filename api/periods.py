from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Kind, Membership
from api.base import ReadOnlyRoutes, actor_of
from common.errors import NotFound
from evidence import store
from evidence.models import Evidence
from monitoring.access import evidence_visible_to, periods_visible_to
from monitoring.models import Period
from monitoring.sight import Sight, sight_of, sights


class PeriodSerializer(serializers.Serializer[Any]):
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
    credits = serializers.IntegerField(
        allow_null=True, help_text="Of the latest submission, once calculated."
    )


class VintageResultSerializer(serializers.Serializer[Any]):
    vintage = serializers.CharField()
    result = serializers.DictField(help_text="As `satyapan calculate --json` prints it.")


class ResultSerializer(serializers.Serializer[Any]):
    engine = serializers.CharField()
    credits = serializers.IntegerField(allow_null=True)
    totals = serializers.DictField(child=serializers.CharField())
    faults = serializers.ListField(child=serializers.DictField())
    checks = serializers.ListField(child=serializers.DictField())
    vintages = VintageResultSerializer(many=True)


class PeriodRoutes(ReadOnlyRoutes):
    """Monitoring periods. Only the entity sees one that was never submitted."""

    queryset = Period.objects.none()
    serializer_class = PeriodSerializer

    def visible_to(self, actor: Membership) -> QuerySet[Period]:
        return periods_visible_to(actor)

    def present(self, actor: Membership, records: Sequence[Period]) -> list[Sight]:
        return sights(actor, records)

    @extend_schema(responses=ResultSerializer)
    @action(detail=True)
    def result(self, request: Request, id: UUID) -> Response:
        """The stored result of the latest submission. It is 404 until the worker has finished."""
        run = sight_of(actor_of(request), id).run
        if run is None or run.result is None:
            raise NotFound
        return Response(ResultSerializer(run.result).data)


class EvidenceSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    name = serializers.CharField()
    kind = serializers.ChoiceField(Evidence.Kind.choices)
    sha256 = serializers.CharField(source="blob_id")
    size = serializers.IntegerField(source="blob.size")
    uploaded_at = serializers.DateTimeField(source="created_at")


class EvidenceRoutes(ReadOnlyRoutes):
    """An entity's own uploads; for others, the documents cited in what was submitted."""

    queryset = Evidence.objects.none()
    serializer_class = EvidenceSerializer

    def visible_to(self, actor: Membership) -> QuerySet[Evidence]:
        return evidence_visible_to(actor)

    @extend_schema(responses={(200, "*/*"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, id: UUID) -> FileResponse:
        """The document's bytes."""
        document = self.get_object()
        return store.download(document.blob, document.name)
