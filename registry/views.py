from uuid import UUID

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, READ, page
from accounts.models import Kind, Membership, Role
from accounts.services import require
from common.forms import posted
from monitoring.forms.period import MoveForm
from projects.access import visible_project
from projects.models import Project
from projects.views.pages import project_context
from registry import dashboard, registration

PROJECTS_PER_PAGE = 25


@page(READ)
def home(request: HttpRequest, actor: Membership) -> HttpResponse:
    projects = Paginator(dashboard.projects_in_order(actor), PROJECTS_PER_PAGE).get_page(
        request.GET.get("page")
    )
    context = {
        "waiting": dashboard.waiting_for(actor),
        "page": projects,
        "listings": dashboard.listings(actor, projects),
    }
    return render(request, "registry/home.html", context)


def _decision(
    request: HttpRequest, actor: Membership, project_id: UUID, asks_reason: str
) -> tuple[Project, MoveForm]:
    project = visible_project(actor, project_id)
    require(actor, Kind.REGISTRY, Role.ADMIN, to="decide on a registration")
    assert project.registration is not None
    return project, MoveForm(
        posted(request), asks_reason=asks_reason, initial={"seen": project.registration.number}
    )


@page(FORM)
def register(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project, form = _decision(request, actor, project_id, "")
    if form.is_valid():
        with form.showing_refusals():
            project = registration.register_project(actor, project_id, **form.cleaned_data)
            messages.success(request, f"The project is registered as {project.reference}.")
            return redirect(project)
    context = project_context(
        actor,
        project,
        form=form,
        title="Register the project",
        intro="Registering fixes its details and its monitoring plan's options for the crediting period.",
        button="Register the project",
        back=project.get_absolute_url(),
    )
    return render(request, "form_page.html", context)


@page(FORM)
def send_back(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project, form = _decision(request, actor, project_id, "What must the entity put right?")
    if form.is_valid():
        with form.showing_refusals():
            registration.return_project(actor, project_id, **form.cleaned_data)
            messages.success(request, "The project has gone back to the entity.")
            return redirect(project)
    context = project_context(
        actor,
        project,
        form=form,
        title="Return the project",
        button="Return the project",
        back=project.get_absolute_url(),
    )
    return render(request, "form_page.html", context)
