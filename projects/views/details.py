"""Pages for a project's particulars."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, page
from accounts.models import Membership
from common.errors import Refused
from common.forms import Form, posted
from evidence.models import Evidence
from phrases import _
from projects import services
from projects.access import own_project
from projects.forms import particulars
from projects.forms.new_project import MethodologyChangeForm
from projects.methodology_change import change_methodology, other_versions
from projects.models import Project
from projects.tasklist import detail_tasks
from projects.views.pages import project_context, way_back
from reference.vintages import crediting_years


def _step(
    request: HttpRequest,
    actor: Membership,
    project: Project,
    form: Form,
    save: Callable[..., None],
    **words: str,
) -> HttpResponse:
    """One of the details' forms. Saving leads on to the next that is still to do."""
    form.initial = {**form.initial, "seen": services.revision(project)}
    back = way_back(request, project.get_absolute_url())
    if form.is_valid():
        with form.showing_refusals():
            save(**form.cleaned_data)
            messages.success(request, _("{title}: saved.").format(title=words["title"]))
            project.refresh_from_db()
            return redirect(next((task.url for task in detail_tasks(project) if not task.is_done), back))
        form.renew(seen=form.initial["seen"])
    context = project_context(actor, project, form=form, button=_("Save and continue"), back=back, **words)
    return render(request, "form_page.html", context)


@page(FORM)
def about(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    initial = {name: getattr(project, name) for name in particulars.AboutFields.base_fields}
    form = particulars.AboutForm(posted(request), initial=initial, methodology=project.methodology)

    def save(**values: Any) -> None:
        services.describe(actor, project_id, **values)

    return _step(request, actor, project, form, save, title=_("About the project"))


def design_document(
    form: particulars.DesignForm, actor: Membership, project: Project, document: Evidence | None
) -> Evidence | None:
    """The one that the form uploads or has kept, or else the one given."""
    if form.is_bound:
        form.full_clean()
        if kept := form.cleaned_data.get("kept"):
            document = project.documents.filter(id=kept).first() or document
        if upload := form.cleaned_data.get("document"):
            with form.showing_refusals():
                document = services.add_document(actor, project.id, upload, Evidence.Kind.DESIGN_DOCUMENT)
                form.renew(kept=document.id)
    if document:
        form["document"].help_text = _("{document} is uploaded. Choose a file only to replace it.").format(
            document=document.name
        )
    return document


@page(FORM)
def methodology(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    offered = other_versions(project)
    form = MethodologyChangeForm(posted(request), offered=offered)

    def save(seen: str, methodology: UUID) -> None:
        change_methodology(actor, project_id, seen=seen, methodology_id=methodology)

    intro = _(
        "The project is under {methodology}. Your answers stay wherever the same is asked, and the project's "
        "page then lists what is still needed."
    ).format(methodology=project.parent_methodology)
    none = _("No other published methodology suits this project. For a different one, create a new project.")
    words: dict[str, Any] = {"intro": intro} if offered else {"obstacles": [none]}
    return _step(request, actor, project, form, save, title=_("Change the methodology"), **words)


@page(FORM)
def design(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    initial = {
        "version": project.design_version,
        "validator": project.validator,
        "validated_on": project.validated_on,
    }
    form = particulars.DesignForm(posted(request), request.FILES, initial=initial)
    document = design_document(form, actor, project, project.design_document)

    def save(seen: str, version: str, validator: str, validated_on: Any, **files: Any) -> None:
        if document is None:
            raise Refused(_("Choose the design document's file."), field="document")
        services.set_design(
            actor,
            project_id,
            seen=seen,
            document_id=document.id,
            version=version,
            validator=validator,
            validated_on=validated_on,
        )

    return _step(request, actor, project, form, save, title=_("Design document and validation"))


@page(FORM)
def crediting(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    initial = {
        "start": project.crediting_start,
        "end": project.crediting_end,
        "is_renewable": project.is_renewable,
    }
    form = particulars.CreditingForm(posted(request), initial=initial)

    def save(**values: Any) -> None:
        services.set_crediting_period(actor, project_id, **values)

    intro = _("The years in which the project may earn credits, as the design document states them.")
    return _step(request, actor, project, form, save, title=_("Crediting period"), intro=intro)


@page(FORM)
def estimates(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    if not (project.crediting_start and project.crediting_end):
        messages.info(request, _("Enter the crediting period first: the estimates follow its years."))
        return redirect("project-crediting", project_id)
    form = particulars.EstimatesForm(
        posted(request),
        years=crediting_years(project.crediting_start, project.crediting_end),
        initial={f"year_{number}": tonnes for number, tonnes in enumerate(project.estimates, 1)},
    )

    def save(seen: str, **years: Any) -> None:
        services.set_estimates(actor, project_id, seen=seen, tonnes=form.tonnes())

    intro = _(
        "The emission reductions that the design document expects. A year left blank repeats the one above."
    )
    return _step(request, actor, project, form, save, title=_("Yearly estimates"), intro=intro)
