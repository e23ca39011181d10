"""Signed verification reports."""

from typing import Any

from django.http import FileResponse
from rest_framework import serializers

from accounts import demo
from api.calls import Call
from api.pagination import page_of
from api.request_serializers import IdField, optional, request_serializer
from api.response_serializers import ResponseSerializer, text
from api.routing import Routes
from common.errors import find
from evidence import store
from verification import models
from verification.access import signed_reports_visible_to
from verification.reports.packs import audit_pack
from verification.views.report import download

routes = Routes("Reports")


class Report(ResponseSerializer):
    id = serializers.UUIDField()
    reference = serializers.CharField()
    project = serializers.UUIDField(source="period.project_id")
    period = serializers.UUIDField(source="period_id")
    run = serializers.UUIDField(source="run_id")
    acva = serializers.CharField(source="submission.engagement.acva.name")
    methodology = serializers.CharField(source="period.project.rulebook_name")
    status = serializers.CharField(
        help_text="`signed`; `returned` by the registry; or `withdrawn` by the ACVA."
    )
    opinion = serializers.CharField()
    basis = text("For any opinion but an unmodified one.")
    credits = serializers.IntegerField(
        help_text="What it certifies: 0 under an adverse opinion or a disclaimer."
    )
    supersedes = serializers.UUIDField(source="supersedes_id", allow_null=True)
    signed_at = serializers.DateTimeField(source="final_signature.created_at")
    accepted_at = serializers.DateTimeField(source="acceptance.created_at", allow_null=True)
    sha256 = serializers.CharField(source="pdf.sha256", help_text="Of the signed PDF.")
    public_url = serializers.URLField()


Filters = request_serializer(
    "ReportFilters",
    project=optional(IdField),
    period=optional(IdField),
    status=optional(serializers.ChoiceField, ["signed", "returned", "withdrawn"]),
)


def signed(call: Call) -> models.Report:
    return find(signed_reports_visible_to(call.actor), id=call.id)


@routes.at("reports/", "reports-list").get(Report, Filters, is_paged=True)
def listed(call: Call, _: None) -> dict[str, Any]:
    """List signed verification reports."""
    visible = signed_reports_visible_to(call.actor).select_related("acceptance")
    return page_of(call, visible, project="period__project", period="period", status="status")


@routes.at("reports/<uuid:id>/", "reports-detail", signed).get(Report)
def read(call: Call, report: models.Report) -> models.Report:
    """Read a signed report's particulars."""
    return report


@routes.at("reports/<uuid:id>/pdf/", "reports-pdf", signed).get(store.PDF)
def pdf(call: Call, report: models.Report) -> FileResponse:
    """Download the very bytes that were signed."""
    return download(report)


@routes.at("reports/<uuid:id>/pack/", "reports-pack", signed).get("application/zip")
def pack(call: Call, report: models.Report) -> FileResponse:
    """Download the audit pack: the report with all its evidence."""
    name, content = f"{report.reference}-audit-pack.zip", audit_pack(call.actor, report)
    return FileResponse(
        content, as_attachment=True, filename=demo.file_name(name), content_type="application/zip"
    )
