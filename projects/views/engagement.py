"""Pages for appointing an ACVA and naming its team."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, page
from accounts.models import Kind, Membership, Role
from accounts.services import require
from common.forms import posted
from projects import engagements
from projects.access import own_project, visible_project
from projects.forms import AppointForm, TeamForm
from projects.views.pages import project_context, way_back


@page(FORM)
def appoint(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    require(actor, Kind.ENTITY, Role.ADMIN, Role.SIGNATORY, to="appoint a verifier")
    current = engagements.current_engagement(project)
    form = AppointForm(posted(request), initial={"acva": current.acva_id if current else None})
    back = way_back(request, project.get_absolute_url())
    if form.is_valid():
        with form.showing_refusals():
            engagement = engagements.appoint(actor, project_id, form.cleaned_data["acva"])
            messages.success(request, f"{engagement.acva} will verify this project.")
            return redirect(back)
    context = project_context(
        actor,
        project,
        form=form,
        title="Appoint a verifier",
        intro="The agency will see what you submit on this project, and never a draft.",
        button="Appoint this agency",
        back=back,
    )
    return render(request, "form_page.html", context)


@page(FORM)
def team(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = visible_project(actor, project_id)
    engagement = engagements.own_engagement(actor, project)
    require(actor, Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER, to="name the team")
    initial = {
        "lead": engagement.lead_id or actor.id,
        "verifiers": [member.id for member in engagement.team.all() if member != engagement.lead],
    }
    form = TeamForm(posted(request), acva=engagement.acva, initial=initial)
    back = way_back(request, project.get_absolute_url())
    if form.is_valid():
        with form.showing_refusals():
            engagements.name_team(actor, project_id, **form.cleaned_data)
            messages.success(request, "The team is named.")
            return redirect(back)
    context = project_context(
        actor,
        project,
        form=form,
        title="Name the verification team",
        intro="Only the team can approve parameters or comment on them.",
        button="Save the team",
        back=back,
    )
    return render(request, "form_page.html", context)
