"""The registry's decisions on a project."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, READ, page
from accounts.models import Kind, Membership, Role
from accounts.services import require
from common.errors import find
from common.forms import posted
from evidence import store
from monitoring.forms.period import TransitionForm
from phrases import _
from projects.access import visible_project
from projects.models import Project
from projects.registration import why_withdrawn
from projects.views.pages import project_context
from registry import registration
from registry.access import outside_records_visible_to
from registry.double_counting import overlaps
from registry.forms.decisions import ClassificationForm, DecisionForm


def _to_decide(actor: Membership, project_id: UUID) -> tuple[Project, dict[str, int]]:
    project = visible_project(actor, project_id)
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("decide on a registration"))
    assert project.registration is not None
    return project, {"seen": project.registration.number}


def _form_page(request: HttpRequest, actor: Membership, project: Project, **more: Any) -> HttpResponse:
    context = project_context(actor, project, back=project.get_absolute_url(), button=more["title"], **more)
    return render(request, "registry/decision.html", context)


@page(FORM)
def register(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project, initial = _to_decide(actor, project_id)
    if request.method == "GET":
        overlaps.compare(project.id)  # the worker may be behind, and the warnings belong on this page
    form = DecisionForm(posted(request), request.FILES, initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            seen = form.cleaned_data["seen"]
            project = registration.register_project(actor, project_id, seen=seen, outside=form.decision())
            messages.success(
                request, _("The project is registered as {reference}.").format(reference=project.reference)
            )
            return redirect(project)
    title = _("Record the registration") if form.outside_registry else _("Register the project")
    intro = _("Registering fixes its details and its monitoring plan's options.")
    return _form_page(
        request, actor, project, form=form, title=title, intro=intro, obstacles=why_withdrawn(project)
    )


@page(FORM)
def send_back(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project, initial = _to_decide(actor, project_id)
    form = TransitionForm(posted(request), asks_reason=_("What must the entity put right?"), initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            registration.return_project(actor, project_id, **form.cleaned_data)
            messages.success(request, _("The project has gone back to the entity."))
            return redirect(project)
    return _form_page(request, actor, project, form=form, title=_("Return the project"))


@page(FORM)
def classify(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project, __ = _to_decide(actor, project_id)
    kind = project.activity if project.is_registered else ""
    form = ClassificationForm(
        posted(request),
        sector=project.sector if project.methodology_id else None,
        initial={"activity": kind, "seen": kind or "-"},
    )
    if form.is_valid():
        with form.showing_refusals():
            registration.classify_project(actor, project_id, **form.cleaned_data)
            messages.success(request, _("The kind of project is saved."))
            return redirect(project)
        form.renew(seen=kind or "-")
    return _form_page(request, actor, project, form=form, title=_("Classify the project"))


@page(READ)
def outside_document(request: HttpRequest, actor: Membership, record_id: UUID) -> FileResponse:
    document = find(outside_records_visible_to(actor), id=record_id).document
    return store.download(document.blob, document.name)
