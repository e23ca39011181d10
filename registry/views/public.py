"""Pages that need no login."""

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from accounts import acting
from accounts.acting import FORM, public_page
from accounts.organisations.hosting import outside_registry
from common import formats
from common.errors import find
from common.forms import Form, posted
from common.lists import Filter, ListColumn, ListTable, list_page
from monitoring.amendments import in_question
from phrases import _
from projects import activities
from registry import serials
from registry.access import public_issuances, public_projects
from registry.dashboard import tables
from registry.models import Acceptance
from registry.public import register, report_check

LIST = "registry/public/list.html"
LARGEST_SERIAL = 2**31 - 1


class SerialForm(Form):
    serial = forms.CharField(
        label=_("Serial number"),
        max_length=80,
        help_text=_("Such as {example}. A run of serials works too.").format(example=serials.EXAMPLE),
    )


class PdfForm(Form):
    pdf = forms.FileField(
        label=_("The verification report, as a PDF"), help_text=_("It is checked, and not kept.")
    )

    def __init__(self, *args: object) -> None:
        super().__init__(*args)
        self.fields["pdf"].widget.attrs["accept"] = ".pdf,application/pdf"


def _in_question(project: register.PublicProject) -> str:
    credits = project.credits_in_question
    return _("{credits} in question").format(credits=formats.number(credits)) if credits else ""


@public_page
def projects(request: HttpRequest) -> HttpResponse:
    outside = (
        [ListColumn(_("Outside reference"), lambda p: p.outside_reference)] if outside_registry() else []
    )
    table = ListTable(
        "registered project",
        [
            ListColumn(
                _("Project"),
                lambda p: p.title,
                "title",
                link=lambda p: reverse("public-project", args=[p.serial]),
                hint=lambda p: p.kind,
            ),
            ListColumn(_("Reference"), lambda p: p.reference, "serial"),
            *outside,
            ListColumn(_("Kind"), lambda p: p.kind, is_for_export=True),
            ListColumn(_("Entity"), lambda p: p.entity, "owner__name"),
            ListColumn(_("State"), lambda p: p.state, "state"),
            ListColumn(_("Methodology"), lambda p: p.methodology_name, "parent_methodology"),
            ListColumn(_("Credits issued"), lambda p: p.credits, is_number=True, hint=_in_question),
            ListColumn(_("In question"), lambda p: p.credits_in_question, is_number=True, is_for_export=True),
            ListColumn(_("Registered"), lambda p: p.registered_on, "registered_on"),
            ListColumn(_("Calculation rules"), lambda p: p.methodology, is_for_export=True),
        ],
        order=["-serial"],
        search=["title", "owner__name", "state", tables.by_reference("serial")],
        search_help=_("Title, entity or reference"),
        empty=_("No project is registered yet."),
        filters=[
            Filter("kind", _("Kind"), activities.CHOICES, "activity"),
            Filter("state", _("State"), tables.STATE_CHOICES, "state"),
            tables.by_methodology(tables.methodologies_in(public_projects())),
        ],
        present=register.describe,
    )
    return list_page(request, table, public_projects(), LIST, title=_("Registered projects"), tab="projects")


@public_page
def project(request: HttpRequest, serial: int) -> HttpResponse:
    found = find(public_projects(), serial=min(serial, LARGEST_SERIAL))
    accepted = Acceptance.objects.filter(report__period__project=found).order_by(
        "report__period__number", "created_at"
    )
    related = ("report__submission__engagement__acva", "report__run__outcome", "report__period__project")
    context = {
        "shown": register.describe([found])[0],
        "acceptances": accepted.select_related(*related).defer("report__submission__stored_snapshot"),
        "issuances": public_issuances().filter(period__project=found).order_by("created_at"),
        "questioned": in_question.periods_in_question([found.id]),
        "tab": "projects",
    }
    return render(request, "registry/public/project.html", context)


@public_page
def issuances(request: HttpRequest) -> HttpResponse:
    table = tables.issuance_table(
        lambda i: reverse("public-project", args=[i.period.project.serial]),
        is_hosted=bool(outside_registry()),
    )
    return list_page(request, table, public_issuances(), LIST, title=_("Issuances"), tab="issuances")


@public_page
def serial(request: HttpRequest) -> HttpResponse:
    form = SerialForm(request.GET if "serial" in request.GET else None)
    context: dict[str, object] = {"form": form, "tab": "serial"}
    if form.is_valid():
        with form.showing_refusals():
            asked, found = register.look_up(form.cleaned_data["serial"])
            unissued = asked.last - asked.first + 1 - sum(stretch.credits for stretch in found)
            context |= {"asked": asked, "stretches": found, "unissued": unissued}
    return render(request, "registry/public/serial.html", context)


@login_not_required
@never_cache
@require_http_methods(list(FORM))
def check_pdf(request: HttpRequest) -> HttpResponse:
    form = PdfForm(posted(request), request.FILES)
    context: dict[str, object] = {"form": form, "tab": "check"}
    if form.is_valid():
        with form.showing_refusals():
            upload = form.cleaned_data["pdf"]
            pdf = upload.read(report_check.LARGEST_REPORT + 1)
            answer = report_check.check_pdf(pdf)
            context |= {"answer": answer, "file_name": upload.name}
            if actor := acting.context(request)["actor"]:
                context["original"] = report_check.claimed_original(actor, pdf, answer)
    return render(request, "registry/public/check.html", context)


@public_page
def check_link(request: HttpRequest, token: str) -> HttpResponse:
    context = {"form": PdfForm(None), "answer": report_check.check_link(token), "tab": "check"}
    response = render(request, "registry/public/check.html", context)
    response["X-Robots-Tag"], response["Cache-Control"] = "noindex", "no-store"
    return response
