"""What anyone may know. Each field here is also on a public page."""

from collections.abc import Sequence
from typing import Any

from rest_framework import serializers

from api.calls import Call
from api.pagination import page_of
from api.request_serializers import optional, request_serializer
from api.resources.issuances import Entry
from api.response_serializers import ResponseSerializer, text, texts
from api.routing import MULTIPART, Routes
from common.errors import find
from documents.checks.result import CheckResult
from projects.models import Project
from registry.access import public_issuances, public_projects
from registry.credits.in_question import marked
from registry.public import register, report_check
from registry.views.public import LARGEST_SERIAL, SerialForm
from verification.access import with_details
from verification.models import Report

routes = Routes("Public register", is_public=True)


class PublicMethodology(ResponseSerializer):
    code = serializers.CharField()
    version = serializers.CharField()
    title = serializers.CharField()
    is_confirmed = serializers.BooleanField(help_text="By the registry, against the official text.")


class CreditingDays(ResponseSerializer):
    start = serializers.DateField()
    end = serializers.DateField()


class PublicProject(ResponseSerializer):
    id = serializers.UUIDField()
    serial = serializers.IntegerField(help_text="The number in its reference, and in its address here.")
    reference = serializers.CharField()
    outside_reference = text()
    title = serializers.CharField()
    entity = serializers.CharField()
    state = serializers.CharField()
    kind = text()
    methodology = serializers.CharField(help_text="The rules of its calculation, such as BM-T-003.")
    parent_methodology = serializers.CharField()
    published_methodology = PublicMethodology(
        allow_null=True, help_text="Null if the entity only named one, which is then unconfirmed."
    )
    registered_on = serializers.DateField()
    crediting_start = serializers.DateField()
    crediting_end = serializers.DateField(help_text="Of the last crediting period that is approved.")
    crediting_periods = CreditingDays(many=True)
    credits = serializers.IntegerField(help_text="Issued, less cancelled.")
    credits_in_question = serializers.IntegerField(help_text="Of those. A correction may cancel them.")


class PublicReport(ResponseSerializer):
    reference = serializers.CharField()
    project_reference = serializers.CharField(source="period.project.reference")
    start = serializers.DateField(source="submission.start")
    end = serializers.DateField(source="submission.end")
    acva = serializers.CharField(source="submission.engagement.acva.name")
    opinion = serializers.CharField()
    credits = serializers.IntegerField(help_text="What it certifies.")
    stands = serializers.BooleanField(source="is_live")


class PublicProjectInFull(PublicProject):
    accepted_reports = PublicReport(many=True)


class PublicIssuance(Entry):
    title = serializers.CharField(source="period.project.title")
    entity = serializers.CharField(source="period.project.owner.name")
    acva = serializers.CharField(source="report.submission.engagement.acva.name")


def _described(projects: Sequence[Project]) -> list[dict[str, Any]]:
    shown = zip(projects, register.describe(projects), strict=True)
    return [{"id": project.id, **vars(particulars)} for project, particulars in shown]


@routes.at("public/projects/", "public-projects-list").get(PublicProject, is_paged=True)
def projects(call: Call, _: None) -> dict[str, Any]:
    """List the registered projects."""
    return page_of(call, public_projects(), _described)


def _registered(call: Call) -> Project:
    return find(public_projects(), serial=min(call.route["serial"], LARGEST_SERIAL))


@routes.at("public/projects/<int:serial>/", "public-projects-detail", _registered).get(PublicProjectInFull)
def project(call: Call, found: Project) -> dict[str, Any]:
    """Read a registered project, with its accepted reports."""
    accepted = Report.objects.filter(period__project=found, acceptance__isnull=False)
    reports = with_details(accepted).order_by("period__number", "created_at")
    return _described([found])[0] | {"accepted_reports": reports}


Filters = request_serializer(
    "PublicIssuanceFilters",
    project=optional(
        serializers.IntegerField, min_value=1, max_value=LARGEST_SERIAL, help_text="Its `serial`."
    ),
)


@routes.at("public/issuances/", "public-issuances-list").get(PublicIssuance, Filters, is_paged=True)
def issuances(call: Call, _: None) -> dict[str, Any]:
    """List all issuances."""
    found = public_issuances()
    return page_of(call, found, marked, project="period__project__serial")


class Stretch(ResponseSerializer):
    """A run of serials that share a fate."""

    serials = serializers.CharField()
    status = serializers.ChoiceField(["issued", "in_question", "cancelled"])
    credits = serializers.IntegerField()
    vintage = serializers.CharField()
    cancelled_on = serializers.DateField(allow_null=True)
    issuance = PublicIssuance()
    report = PublicReport(help_text="That they rest on, or that cancelled them.")


class SerialsFound(ResponseSerializer):
    asked = serializers.CharField()
    never_issued = serializers.IntegerField(help_text="How many of those asked about.")
    stretches = Stretch(many=True)


@routes.at("public/serials/", "public-serials").get(SerialsFound, request_serializer("Serial", SerialForm))
def serials(call: Call, _: None) -> dict[str, Any]:
    """Look up a serial, or a run of them."""
    asked, found = register.look_up(call.form(SerialForm).cleaned_data["serial"])
    never = asked.last - asked.first + 1 - sum(stretch.credits for stretch in found)
    return {"asked": asked, "never_issued": never, "stretches": found}


class CheckedReport(PublicReport):
    status = serializers.CharField()
    sha256 = serializers.CharField(source="pdf.sha256")
    is_accepted = serializers.SerializerMethodField()
    issuance = serializers.CharField(source="issuance.reference", allow_null=True)
    superseded_by = serializers.CharField(source="superseded_by.reference", allow_null=True)

    def get_is_accepted(self, report: Report) -> bool:
        return hasattr(report, "acceptance")


class ReportCheck(ResponseSerializer):
    signatures_are_valid = serializers.BooleanField(allow_null=True, help_text="Null if not checked.")
    figures_recompute = serializers.BooleanField(allow_null=True, help_text="Null if not checked.")
    signed_engine = serializers.CharField(allow_null=True, help_text="The engine that calculated it.")
    recomputed_credits = serializers.IntegerField(
        allow_null=True, help_text="What today's engine gives. Null if it refuses a case, or was not run."
    )
    still_stands = serializers.BooleanField()
    is_in_question = serializers.BooleanField(help_text="A report or record that it rests on has changed.")
    may_lead_to_issuance = serializers.BooleanField()
    problems = texts()
    report = CheckedReport(allow_null=True, help_text="Null unless one on record has these very bytes.")


def _recomputes(verdict: CheckResult | None) -> bool | None:
    if verdict is None or not verdict.signatures_hold:
        return None
    return False if verdict.problems else verdict.recomputed.agrees if verdict.recomputed else None


def _answered(answer: report_check.ReportCheckResult) -> dict[str, Any]:
    verdict, report = answer.verdict, answer.report
    # Those of a soundly signed report quote its figures, which are not public.
    problems = [] if verdict is None or verdict.signatures_hold else verdict.problems
    recomputed = verdict.recomputed if verdict and verdict.valid else None
    return {
        "signatures_are_valid": verdict.signatures_hold if verdict else None,
        "figures_recompute": _recomputes(verdict),
        "signed_engine": recomputed.signed_engine if recomputed else None,
        "recomputed_credits": recomputed.credits if recomputed else None,
        "still_stands": report is not None and report.is_live,
        "is_in_question": answer.is_in_question,
        "may_lead_to_issuance": answer.may_lead_to_issuance,
        "problems": problems if verdict else [answer.unchecked_because],
        "report": report,
    }


Pdf = request_serializer(
    "Pdf", pdf=serializers.FileField(help_text=f"Up to {report_check.LARGEST_REPORT >> 20} MB.")
)


@routes.at("public/check/", "public-check").post(Pdf, ReportCheck, media_types=(MULTIPART,))
def check_pdf(call: Call, _: None) -> dict[str, Any]:
    """Check a report's PDF. It is not kept."""
    return _answered(report_check.check_pdf(call.given["pdf"].read(report_check.LARGEST_REPORT + 1)))


@routes.at("public/check/<slug:token>/", "public-check-link").get(ReportCheck)
def check_link(call: Call, _: None) -> dict[str, Any]:
    """Check a report by the token in the link printed on it.

    The answer is about the copy that is kept here. Compare its `sha256` with your own copy's.
    """
    return _answered(report_check.check_link(call.route["token"]))
