"""Pages for inviting an ACVA, naming its team, declaring impartiality, and ending an engagement."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, page
from accounts.models import Kind, Membership, Role
from accounts.services import require
from common.forms import posted
from phrases import _
from projects import engagements
from projects.access import own_project, visible_project
from projects.forms.particulars import AppointForm, EndingForm, ImpartialityForm, TeamForm
from projects.views.pages import project_context, way_back


@page(FORM)
def appoint(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    require(actor, Kind.ENTITY, Role.ADMIN, Role.SIGNATORY, to=_("invite a verifier"))
    current = engagements.current_engagement(project)
    form = AppointForm(
        posted(request), needed=project.coverage, initial={"acva": current.acva_id if current else None}
    )
    back = way_back(request, project.get_absolute_url())
    if form.is_valid():
        with form.showing_refusals():
            engagement = engagements.appoint(actor, project_id, form.cleaned_data["acva"])
            messages.success(
                request, _("{acva} is invited. It accepts or declines.").format(acva=engagement.acva)
            )
            return redirect(back)
    context = project_context(
        actor,
        project,
        form=form,
        title=_("Invite a verifier"),
        intro=_(
            "The agency sees the invitation once the project is sent for registration. If it accepts, it "
            "sees what you submit, and never a draft."
        ),
        button=_("Invite this agency"),
        back=back,
    )
    return render(request, "form_page.html", context)


@page(FORM)
def team(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = visible_project(actor, project_id)
    engagement = engagements.own_engagement(actor, project)
    require(actor, Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER, to=_("name the team"))
    initial = {
        "seen": engagements.team_token(engagement),
        "lead": engagement.lead_id or actor.id,
        "verifiers": [member.id for member in engagement.team.all() if member != engagement.lead],
    }
    form = TeamForm(posted(request), acva=engagement.acva, initial=initial)
    back = way_back(request, project.get_absolute_url())
    if form.is_valid():
        with form.showing_refusals():
            engagements.name_team(actor, project_id, **form.cleaned_data)
            messages.success(request, _("The team is named."))
            return redirect(back)
        form.renew(seen=initial["seen"])
    context = project_context(
        actor,
        project,
        form=form,
        title=_("Name the verification team") if engagement.accepted_at else "Accept, and name the team",
        intro=_(
            "Only the team can give verdicts and raise findings. Each member first declares impartiality."
        ),
        button=_("Save the team") if engagement.accepted_at else "Accept the engagement",
        back=back,
    )
    return render(request, "form_page.html", context)


@page(FORM)
def impartiality(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = visible_project(actor, project_id)
    engagements.own_engagement(actor, project)
    form, back = ImpartialityForm(posted(request)), way_back(request, project.get_absolute_url())
    if form.is_valid():
        with form.showing_refusals():
            engagements.declare_impartiality(actor, project_id, threats=form.cleaned_data["threats"])
            messages.success(request, _("Your declaration is on record."))
            return redirect(back)
    context = project_context(
        actor,
        project,
        form=form,
        title=_("Declare your impartiality"),
        intro=_("The entity is {owner}. If you cannot declare this, ask to be left off the work.").format(
            owner=project.owner
        ),
        button=_("Make the declaration"),
        back=back,
    )
    return render(request, "form_page.html", context)


@page(FORM)
def end(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = visible_project(actor, project_id)
    engagement, form = engagements.engagement_to_end(actor, project), EndingForm(posted(request))
    is_declining = engagement.accepted_at is None and actor.holds(Kind.ACVA)
    if form.is_valid():
        with form.showing_refusals():
            engagements.end_engagement(actor, project_id, **form.cleaned_data)
            messages.success(
                request, _("The invitation is declined.") if is_declining else _("The engagement has ended.")
            )
            return redirect("home" if actor.holds(Kind.ACVA) else project)
    title = _("Decline the invitation") if is_declining else _("End the engagement")
    context = project_context(
        actor,
        project,
        form=form,
        title=title,
        intro=_("{acva} keeps what it was sent and what it signed, and sees nothing later.").format(
            acva=engagement.acva
        ),
        button=title,
        is_destructive=True,
        back=project.get_absolute_url(),
    )
    return render(request, "form_page.html", context)
