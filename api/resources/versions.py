"""A period's reports, the agency's unsigned ones too; and requests to correct a signed one."""

from typing import Any

from django.http import FileResponse
from rest_framework import serializers

from api.calls import Call, without
from api.request_serializers import request_serializer, seen
from api.resources import finders
from api.response_serializers import Person, ResponseSerializer, Work, seen_token, text
from api.routing import Routes
from common.canonical import fingerprint
from common.errors import find
from evidence import store
from monitoring import lifecycle
from monitoring.workflow.summary import PeriodSummary
from verification import models
from verification.access import reports_visible_to
from verification.forms.reports import ReasonForm
from verification.reports import corrections
from verification.signing import signing_steps
from verification.views.report import download

routes = Routes("Reports")
REPORT = "periods/<uuid:id>/report/"


class Signature(ResponseSerializer):
    signer = Person()
    at = serializers.DateTimeField(source="created_at")


class CorrectionRequest(ResponseSerializer):
    reason = serializers.CharField()
    asked_by = Person()
    at = serializers.DateTimeField(source="created_at")
    declined_because = text()


class Version(ResponseSerializer):
    id = serializers.UUIDField(help_text="Once it is signed, it is under `reports/` too.")
    reference = serializers.CharField()
    status = serializers.ChoiceField(models.Report.Status.choices)
    opinion = serializers.ChoiceField(models.Opinion.choices)
    credits = serializers.IntegerField()
    lead = Person()
    reviewer = Person()
    work = Work(source="job")
    signatures = Signature(many=True)
    correction_requests = CorrectionRequest(many=True)


class Versions(ResponseSerializer):
    versions = Version(many=True, help_text="Oldest first. Only its agency sees one that is not signed.")
    seen = seen_token()


@routes.at(REPORT, "periods-report", finders.submitted).get(Versions)
def read(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Read how a period's report stands."""
    visible = reports_visible_to(call.actor).filter(period=call.id)
    found = list(visible.prefetch_related("correction_requests__asked_by__user"))
    asked = [(each.id, each.declined_because) for one in found for each in one.correction_requests.all()]
    return {"versions": found, "seen": fingerprint([[(one.id, one.status) for one in found], asked])}


def _version(call: Call) -> models.Report:
    return find(reports_visible_to(call.actor), period=call.id, id=call.route["report"])


@routes.at(f"{REPORT}versions/<uuid:report>/pdf/", "reports-version-pdf", _version).get(store.PDF)
def pdf(call: Call, report: models.Report) -> FileResponse:
    """Download a version of the report, with its signatures so far."""
    return download(report)


@routes.at(f"{REPORT}versions/<uuid:report>/retry/", "reports-version-retry", _version).post(None, Version)
def retry(call: Call, report: models.Report) -> models.Report:
    """Try again to prepare a PDF that failed."""
    signing_steps.retry_rendering(call.actor, report.id)
    return _version(call)


Reason = request_serializer("Reason", ReasonForm, seen=seen("the period's `report/`"))


def _reason(call: Call, summary: PeriodSummary) -> str:
    call.has_seen(read(call, summary)["seen"], "The report")
    return str(call.form(ReasonForm, without(call.given, "seen")).cleaned_data["reason"])


asking = finders.for_party(lifecycle.SIGNATORY, "ask for a correction")
declining = finders.for_party(lifecycle.SIGNING_AGENCY, "decline a correction")


@routes.at(f"{REPORT}correction/", "reports-correction", asking).post(Reason, Versions, status=201)
def ask(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Ask the verifier to withdraw a signed report.

    It agrees with the period's move `retract`.
    """
    corrections.ask_for_correction(call.actor, call.id, reason=_reason(call, summary))
    return read(call, summary)


@routes.at(f"{REPORT}correction/decline/", "reports-correction-decline", declining).post(Reason, Versions)
def decline(call: Call, summary: PeriodSummary) -> dict[str, Any]:
    """Decline a request for a correction."""
    corrections.decline_correction(call.actor, call.id, reason=_reason(call, summary))
    return read(call, summary)
