"""The registry's decision on a revision of a monitoring plan."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from accounts.acting import FORM, page
from accounts.models import Kind, Membership, Role
from accounts.services import require
from common import formats
from common.forms import LongTextField, posted
from monitoring.forms.period import TransitionForm
from phrases import _
from projects.models import Revision
from projects.revisions.access import visible_revision
from projects.revisions.proposing import cautions
from projects.views.revisions import revision_context
from registry import revisions
from registry.forms.decisions import DecisionForm


class RevisionApprovalForm(DecisionForm):
    def __init__(self, *args: Any, has_cautions: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["remarks"] = LongTextField(
            label=_("Why do you approve it in spite of these points?")
            if has_cautions
            else _("Remarks, if any"),
            help_text=_("The entity and its verifier read this, and both reports print it."),
            required=False,
        )


def _sent(actor: Membership, revision_id: UUID) -> tuple[Revision, dict[str, int]]:
    revision = visible_revision(actor, revision_id)
    require(actor, Kind.REGISTRY, Role.ADMIN, to=_("decide on a revision"))
    assert revision.sent is not None
    return revision, {"seen": revision.sent.number}


@page(FORM)
def approve(request: HttpRequest, actor: Membership, revision_id: UUID) -> HttpResponse:
    revision, initial = _sent(actor, revision_id)
    points, sent = cautions(revision), revision.snapshot
    form = RevisionApprovalForm(posted(request), request.FILES, has_cautions=bool(points), initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            given = form.cleaned_data
            revisions.approve_revision(
                actor, revision_id, seen=given["seen"], remarks=given["remarks"], outside=form.decision()
            )
            messages.success(
                request, _("Revision {revision_number} is approved.").format(revision_number=revision.number)
            )
            return redirect(revision)
    title = _("Approve revision {revision_number}").format(revision_number=revision.number)
    intro = _(
        "Every period from {applies_from} will follow the revised plan. Only another revision can undo it."
    ).format(applies_from=formats.day(sent["applies_from"]))
    if "renewal" in sent:
        title = _("Approve the renewal")
        intro = _(
            "The project will be able to earn credits from {days}, under the revised plan. This cannot be "
            "undone."
        ).format(days=formats.days(sent["applies_from"], str(sent["renewal"]["crediting_end"])))
    context = revision_context(
        actor,
        revision,
        form=form,
        title=title,
        intro=intro,
        cautions=points,
        obstacles=[] if form.is_bound else revisions.obstacles(revision),
        button=title if revision.is_renewal else _("Approve the revision"),
    )
    return render(request, "registry/revision_approval.html", context)


@page(FORM)
def send_back(request: HttpRequest, actor: Membership, revision_id: UUID) -> HttpResponse:
    revision, initial = _sent(actor, revision_id)
    form = TransitionForm(posted(request), asks_reason=_("What must the entity put right?"), initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            revisions.return_revision(actor, revision_id, **form.cleaned_data)
            messages.success(request, _("The revision has gone back to the entity."))
            return redirect(revision)
    context = revision_context(
        actor,
        revision,
        form=form,
        title=_("Return revision {revision_number}").format(revision_number=revision.number),
        intro=_("The plan in force stays as it is. The entity can correct the revision, or abandon it."),
        obstacles=[] if form.is_bound else revisions.undecidable(revision),
        button=_("Return the revision"),
    )
    return render(request, "form_page.html", context)


urlpatterns = [
    path("revisions/<uuid:revision_id>/approve/", approve, name="revision-approve"),
    path("revisions/<uuid:revision_id>/return/", send_back, name="revision-return"),
]
