"""A project's home page, and sending it for registration."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, READ, page
from accounts.models import Kind, Membership, Role
from common.forms import Form, posted
from phrases import _
from projects import registration, services
from projects.access import members_who_see, own_project, owns, visible_project
from projects.crediting import crediting_periods
from projects.engagements import current_engagement, has_declared
from projects.forms.particulars import DeclarationForm
from projects.models import Revision
from projects.plan.answer_set import AnswerSet
from projects.plan.eligibility import failed_conditions, failed_so_far
from projects.revisions.access import revisions_visible_to
from projects.revisions.renewal_limits import why_not_renewed
from projects.tasklist import detail_tasks, is_empty, plan_tasks
from projects.views.pages import project_context
from reference.selectors import scheme_settings
from snapshots.storage import hash_of

DECLARATION = (
    "I declare that these details and this monitoring plan agree with the validated design document."
)


@page(READ)
def home(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = visible_project(actor, project_id)
    engagement, scheme = current_engagement(project), scheme_settings()
    is_engaged = bool(engagement and engagement.acva_id == actor.organisation_id)
    context = project_context(
        actor,
        project,
        engagement=engagement if is_engaged or not actor.holds(Kind.ACVA) else None,
        may_name_team=is_engaged and actor.holds(Kind.ACVA, Role.ADMIN, Role.LEAD_VERIFIER),
        must_declare=is_engaged and engagement and not has_declared(actor, engagement),
        ended=project.engagements.exclude(ended_because="").order_by("ended_at").last()
        if owns(actor, project)
        else None,
        may_appoint=actor.holds(Kind.ENTITY, Role.ADMIN, Role.SIGNATORY),
        leads_to_issuance=project.rulebook in scheme.issuing_rulebooks,
        crediting_periods=[(one, one.issuance_deadline(scheme)) for one in crediting_periods(project)],
        is_owner=owns(actor, project),
        withdrawn=registration.why_withdrawn(project),
    )
    context["crumbs"].pop()
    if project.registration and not (owns(actor, project) and project.is_draft):
        context["snapshot"] = project.registration.snapshot
    revisions = list(revisions_visible_to(actor).filter(project=project).select_related("sent"))
    context["revisions"] = [
        (r, r.applies_from if owns(actor, project) or not r.sent else r.sent.applies_from) for r in revisions
    ]
    context["open_revision"] = next((r for r in revisions if r.status in Revision.OPEN), None)
    if approved := [r for r in revisions if r.status == Revision.Status.APPROVED]:
        context["revised"] = approved[-1]
    if "snapshot" in context:
        context["failed"] = failed_conditions(approved[-1].snapshot if approved else context["snapshot"])
    if owns(actor, project):
        answer_set = AnswerSet(project)
        details, plan = detail_tasks(project), list(plan_tasks(answer_set, to_register=project.is_draft))
        context |= {
            "detail_tasks": details,
            "plan_tasks": plan,
            "next_task": next((task for task in details + plan if not task.is_done), None),
            "plan_is_empty": is_empty(answer_set),
            "why_not_renewed": why_not_renewed(project),
            "failed": failed_so_far(answer_set),
        }
    return render(request, "projects/home.html", context)


@page(FORM)
def submit(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    if not project.is_draft:
        return redirect(project)
    answer_set = AnswerSet(project)
    snapshot = registration.snapshot_of(answer_set)
    form = DeclarationForm(posted(request), declaration=DECLARATION, initial={"seen": hash_of(snapshot)})
    if form.is_valid():
        with form.showing_refusals():
            registration.submit_project(actor, project_id, seen=form.cleaned_data["seen"])
            messages.success(request, _("The project has gone to the registry."))
            return redirect(project)
        form.renew(seen=hash_of(snapshot))
    context = project_context(
        actor,
        project,
        form=form,
        snapshot=snapshot,
        obstacles=registration.obstacles(answer_set),
        is_signatory=actor.holds(Kind.ENTITY, Role.SIGNATORY),
        signatories=members_who_see(project, actor.organisation, Role.SIGNATORY),
    )
    return render(request, "projects/submit.html", context)


@page(FORM)
def discard(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project, form = own_project(actor, project_id), Form(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            services.discard_project(actor, project_id)
            messages.success(request, _("{title} is discarded.").format(title=project.title))
            return redirect("home")
    context = project_context(
        actor,
        project,
        form=form,
        title=_("Discard this project?"),
        intro=_(
            "{title} will be gone from every page, with its plan, periods, readings and documents. This "
            "cannot be undone."
        ).format(title=project.title),
        obstacles=services.discarding_obstacles(project),
        button=_("Discard the project"),
        is_destructive=True,
        back=project.get_absolute_url(),
    )
    return render(request, "form_page.html", context)
