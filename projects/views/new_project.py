"""Starting a project: what it does, whether it qualifies, and only then its name."""

from typing import Any
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, page
from accounts.models import Kind, Membership
from accounts.services import require
from calc.methodology.definition import Tools
from common.errors import Refused
from common.forms import posted
from methodologies import selectors
from phrases import _
from projects import services
from projects.forms.new_project import ANOTHER, MethodologyChoiceForm, NewProjectForm
from projects.forms.questions import QuestionForm
from projects.plan.eligibility import Enquiry, failed_so_far


def _require_creator(actor: Membership) -> None:
    require(actor, Kind.ENTITY, to=_("create a project"))
    services.require_every_project(actor)


@page(FORM)
def choose(request: HttpRequest, actor: Membership) -> HttpResponse:
    _require_creator(actor)
    form = MethodologyChoiceForm(posted(request), offered=selectors.offered())
    if form.is_valid():
        chosen = form.cleaned_data["methodology"]
        return redirect("project-new-other") if chosen == ANOTHER else redirect("project-new-under", chosen)
    context = {
        "form": form,
        "title": _("What does your project do?"),
        "caption": _("New project: step 1 of 3"),
        "intro": _("Your answer chooses the methodology. Next you learn whether the project qualifies."),
        "button": _("Continue"),
        "back": reverse("home"),
        "crumbs": [(_("Home"), reverse("home"))],
    }
    return render(request, "projects/new/choose.html", context)


def _no_upload(file: Any, kind: str) -> Any:
    raise Refused(_("Attach documents once the project is created."))


@page(FORM)
def qualify(request: HttpRequest, actor: Membership, methodology_id: UUID | None = None) -> HttpResponse:
    """Both steps carry the answers in the form, so that an enquiry leaves no draft behind."""
    _require_creator(actor)
    methodology = selectors.find_published(methodology_id) if methodology_id else None
    enquiry = Enquiry((methodology.definition.tools if methodology else Tools()).rulebook, methodology)
    form = QuestionForm(posted(request), None, answer_set=enquiry, item_id=enquiry.item_id)
    context: dict[str, Any] = {
        "form": form,
        "methodology": methodology,
        "title": _("Does your project qualify?"),
        "caption": _("New project: step 2 of 3"),
        "back": reverse("project-new"),
        "crumbs": [(_("Home"), reverse("home")), (_("New project"), reverse("project-new"))],
    }
    if request.headers.get("X-Refresh-Questions"):
        form.errors.clear()
        return render(request, "forms/question_list.html", context)
    entries = form.entries(_no_upload) if form.is_bound else {}
    if not form.is_bound or form.errors or form.has_new_questions or "change" in request.POST:
        return render(request, "projects/new/qualify.html", context)

    about = NewProjectForm(request.POST if "create" in request.POST else None, methodology=methodology)
    if about.is_valid():
        with about.showing_refusals():
            project = services.create_project(
                actor, methodology=methodology, eligibility=entries, **about.cleaned_data
            )
            return redirect("project-design", project.id)
    enquiry.take(entries)
    node = enquiry.node(enquiry.item_id)
    carried = ("seen", "asked", *entries)
    context |= {
        "form": about,
        "caption": _("New project: step 3 of 3"),
        "failed": failed_so_far(enquiry),
        "lacking": enquiry.lacking(node),
        "later": [q.label for q in enquiry.questionnaire.questions(node) if q.stage != enquiry.stage],
        "answers": [(name, value) for name in carried for value in request.POST.getlist(name)],
    }
    return render(request, "projects/new/create.html", context)
