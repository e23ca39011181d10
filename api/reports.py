from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from accounts.models import Membership
from api.base import ReadOnlyRoutes
from verification.access import signed_reports_visible_to
from verification.models import Report
from verification.views.report import download


class ReportSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    reference = serializers.CharField()
    project = serializers.UUIDField(source="period.project_id")
    period = serializers.UUIDField(source="period_id")
    acva = serializers.CharField(source="submission.engagement.acva.name")
    methodology = serializers.CharField(source="period.project.rulebook_name")
    status = serializers.CharField(
        help_text="`signed`; `returned` by the registry; or `withdrawn` by the ACVA."
    )
    opinion = serializers.CharField()
    credits = serializers.IntegerField(
        help_text="What it certifies: 0 under an adverse opinion or a disclaimer."
    )
    supersedes = serializers.UUIDField(source="supersedes_id", allow_null=True)
    signed_at = serializers.DateTimeField(source="final_signature.created_at")
    accepted_at = serializers.DateTimeField(source="acceptance.created_at", allow_null=True)
    sha256 = serializers.CharField(source="pdf.sha256", help_text="Of the signed PDF.")
    public_url = serializers.URLField()


class ReportRoutes(ReadOnlyRoutes):
    """Signed verification reports."""

    queryset = Report.objects.none()
    serializer_class = ReportSerializer

    def visible_to(self, actor: Membership) -> QuerySet[Report]:
        return signed_reports_visible_to(actor).select_related("acceptance")

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def pdf(self, request: Request, id: UUID) -> FileResponse:
        """The very bytes that were signed."""
        return download(self.get_object())
