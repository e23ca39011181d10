"""An amendment's page, where it is read and assessed."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import ACTION, FORM, page
from accounts.models import Membership
from common import formats
from common.errors import find
from common.forms import posted
from evidence.models import Evidence
from monitoring.access import amendments_visible_to, impacts_visible_to
from monitoring.amendments import assessing, listing
from monitoring.forms.period import AmendmentAssessmentForm
from monitoring.models import Amendment
from phrases import _
from projects.access import owns, project_is_visible
from projects.views.pages import project_context


def _passed_upgrade(actor: Membership, amendment_id: UUID) -> Amendment | None:
    """It has a page while it waits for the worker, and none once it is found to change nothing."""
    upgrades = Amendment.objects.filter(project_is_visible(actor, "project__"), cause=Amendment.Cause.RULES)
    return (
        upgrades.filter(id=amendment_id)
        .exclude(impacts__judgement__holds=True)
        .filter(impacts__judgement__is_routine=True)
        .first()
    )


@page(FORM)
def amendment(request: HttpRequest, actor: Membership, amendment_id: UUID) -> HttpResponse:
    if upgrade := _passed_upgrade(actor, amendment_id):
        messages.success(
            request, _("The periods were recalculated after the upgrade, and their results hold.")
        )
        return redirect(upgrade.project)
    found = find(amendments_visible_to(actor), id=amendment_id)
    project, seen = found.project, assessing.token_of(found)
    if request.method == "POST":
        assessing.require_assessor(actor, project)
    form = AmendmentAssessmentForm(posted(request), initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            assessing.assess(actor, amendment_id, **form.cleaned_data)
            messages.success(request, _("Your assessment is on record. This amendment holds no period now."))
            return redirect(found)
        form.renew(seen=seen)
    impacts = impacts_visible_to(actor).filter(amendment__project=project)
    every = listing.listed(impacts)
    [shown] = (each for each in every if each.amendment == found)
    may_assess = shown.state == "holds" and assessing.is_assessor(actor, project)
    context = project_context(
        actor,
        project,
        title=_("Amendment of {day}").format(day=formats.day(found.created_at)),
        shown=shown,
        others=[each for each in every if each is not shown],
        documents=Evidence.objects.filter(impacts__in=impacts.filter(amendment=found)).distinct(),
        form=form,
        may_assess=may_assess,
        obstacles=list(assessing.obstacles(actor, found)) if may_assess and not form.is_bound else [],
        assessor=assessing.assessor_of(project),
        is_owner=owns(actor, project),
    )
    return render(request, "monitoring/amendment.html", context)


@page(ACTION)
def recalculate(request: HttpRequest, actor: Membership, amendment_id: UUID) -> HttpResponse:
    assessing.judge_again(actor, amendment_id)
    return redirect("amendment", amendment_id)
