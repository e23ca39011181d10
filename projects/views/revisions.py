"""Pages for a revision of the monitoring plan."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, READ, page
from accounts.models import Kind, Membership, Role
from accounts.services import require
from common.forms import DayField, FilesField, Form, LongTextField, SeenForm, posted
from evidence.models import Evidence
from phrases import _
from projects.access import members_who_see, own_project, owns
from projects.forms.particulars import DeclarationForm
from projects.models import Project, Revision
from projects.plan import editing
from projects.plan.answer_set import AnswerSet
from projects.revisions import proposing
from projects.revisions.access import own_revision, visible_revision
from projects.services import add_documents
from projects.tasklist import plan_tasks
from projects.views.pages import project_context
from snapshots.storage import hash_of


class RevisionReasonForm(Form):
    reason = LongTextField(
        label=_("What has changed, and why?"),
        rows=4,
        help_text=_("The registry reads this, and both reports print it."),
    )
    applies_from = DayField(
        label=_("First day of the revised plan"),
        help_text=_(
            "The day of the change on the ground. A monitoring period must end before it, or start on or "
            "after it."
        ),
    )
    uploads = FilesField(
        label=_("Evidence of the change"),
        required=False,
        help_text=_("Such as a commissioning report, a shutdown record or the revised design document."),
    )

    def __init__(self, *args: Any, attached: list[Evidence], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offer(attached)

    def offer(self, documents: list[Evidence]) -> None:
        if documents:
            self.fields["documents"] = forms.TypedMultipleChoiceField(
                label=_("Attached already"),
                help_text=_("Untick one to leave it out."),
                choices=[(str(document.id), document.name) for document in documents],
                coerce=UUID,
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )


class SeenReasonForm(RevisionReasonForm, SeenForm):
    pass


def _attached(request: HttpRequest, project: Project, revision: Revision | None = None) -> list[Evidence]:
    """The revision's own, and those uploaded with a form that was then refused."""
    named = set(request.POST.getlist("documents"))
    own = set(revision.evidence.values_list("id", flat=True)) if revision else set()
    return [doc for doc in project.documents.order_by("name") if doc.id in own or str(doc.id) in named]


def _described(
    form: RevisionReasonForm, actor: Membership, project: Project, attached: list[Evidence]
) -> dict[str, Any]:
    """The form's answers. Its files are kept first, so that an error elsewhere does not lose them."""
    added = []
    if form.is_bound and "uploads" not in form.errors:
        with form.showing_refusals():
            added = add_documents(actor, project.id, form.cleaned_data["uploads"], Evidence.Kind.OTHER)
    if not form.is_bound:
        return {}
    documents = [*form.cleaned_data.get("documents", ()), *(document.id for document in added)]
    form.offer([*attached, *added])
    form.renew()
    form.data.setlist("documents", list(map(str, documents)))  # type: ignore[attr-defined]
    given = {name: value for name, value in form.cleaned_data.items() if name != "uploads"}
    return given | {"documents": documents}


def revision_context(actor: Membership, revision: Revision, **more: Any) -> dict[str, Any]:
    url = revision.get_absolute_url()
    context = project_context(actor, revision.project, revision=revision, back=url, **more)
    context["crumbs"].append((_("Revision {revision_number}").format(revision_number=revision.number), url))
    return context


@page(FORM)
def new(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    attached = _attached(request, project)
    form = RevisionReasonForm(posted(request), request.FILES, attached=attached)
    given = _described(form, actor, project, attached)
    if form.is_valid():
        with form.showing_refusals():
            return redirect(proposing.start_revision(actor, project_id, **given))
    context = project_context(
        actor,
        project,
        form=form,
        title=_("Revise the monitoring plan"),
        intro=_(
            "A revision changes an option, or adds or retires a site, a source or a plant. It counts only "
            "once the registry approves it. A new meter or certificate, or a corrected fact, needs none."
        ),
        obstacles=[] if form.is_bound else proposing.starting_obstacles(project),
        button=_("Start the revision"),
        back=project.get_absolute_url(),
    )
    return render(request, "form_page.html", context)


@page(FORM)
def describe(request: HttpRequest, actor: Membership, revision_id: UUID) -> HttpResponse:
    revision = own_revision(actor, revision_id)
    if revision.is_renewal:
        return redirect("renewal-change", revision_id)
    attached, seen = _attached(request, revision.project, revision), proposing.token(revision)
    initial = {"seen": seen, "reason": revision.reason, "applies_from": revision.applies_from}
    form = SeenReasonForm(posted(request), request.FILES, attached=attached, initial=initial)
    if not form.is_bound:
        form.initial["documents"] = [str(document.id) for document in attached]
    given = _described(form, actor, revision.project, attached)
    if form.is_valid():
        with form.showing_refusals():
            proposing.describe_revision(actor, revision_id, **given)
            return redirect(revision)
        form.renew(seen=seen)
    context = revision_context(
        actor,
        revision,
        form=form,
        title=_("The revision's reason, day and evidence"),
        obstacles=[] if form.is_bound else proposing.locked_because(revision),
        button=_("Save"),
    )
    return render(request, "form_page.html", context)


@page(READ)
def show(request: HttpRequest, actor: Membership, revision_id: UUID) -> HttpResponse:
    revision = visible_revision(actor, revision_id)
    project, is_owner = revision.project, owns(actor, revision.project)
    is_editing = is_owner and revision.is_editable
    context = revision_context(
        actor,
        revision,
        is_editing=is_editing,
        snapshot=proposing.snapshot_of(revision) if is_editing else revision.sent and revision.snapshot,
        is_signatory=actor.holds(Kind.ENTITY, Role.SIGNATORY),
        is_owner=is_owner,
    )
    if is_editing:
        answer_set = AnswerSet(project, revision.number)
        tasks = list(plan_tasks(answer_set))
        context |= {
            "answer_set": answer_set,
            "tasks": tasks,
            # A renewal's plan need not change, but each part must be stated afresh.
            "is_drafted": all(task.is_done for task in tasks)
            if revision.is_renewal
            else context["snapshot"]["changes"],
            "retired": editing.retired_items(answer_set),
            "obstacles": proposing.obstacles(revision),
        }
    elif revision.status == Revision.Status.SUBMITTED and actor.holds(Kind.REGISTRY):
        context["cautions"] = proposing.cautions(revision)
    return render(request, "projects/revision.html", context)


@page(FORM)
def submit(request: HttpRequest, actor: Membership, revision_id: UUID) -> HttpResponse:
    revision = own_revision(actor, revision_id)
    if not revision.is_editable:
        return redirect(revision)
    snapshot = proposing.snapshot_of(revision)
    seen = hash_of(snapshot)
    form = DeclarationForm(posted(request), declaration=proposing.DECLARATION, initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            proposing.submit_revision(actor, revision_id, seen=form.cleaned_data["seen"])
            messages.success(request, _("The revision has gone to the registry."))
            return redirect(revision)
        form.renew(seen=seen)
    context = revision_context(
        actor,
        revision,
        form=form,
        snapshot=snapshot,
        is_editing=True,
        obstacles=proposing.obstacles(revision),
        is_signatory=actor.holds(Kind.ENTITY, Role.SIGNATORY),
        signatories=members_who_see(revision.project, actor.organisation, Role.SIGNATORY),
    )
    return render(request, "projects/revision_submit.html", context)


def _confirm(
    request: HttpRequest,
    actor: Membership,
    revision: Revision,
    act: Callable[..., None],
    done: str,
    **words: Any,
) -> HttpResponse:
    seen = proposing.token(revision)
    form = SeenForm(posted(request), initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            act(actor, revision.id, seen=form.cleaned_data["seen"])
            messages.success(request, done)
            return redirect(revision)
        form.renew(seen=seen)
    return render(request, "form_page.html", revision_context(actor, revision, form=form, **words))


@page(FORM)
def withdraw(request: HttpRequest, actor: Membership, revision_id: UUID) -> HttpResponse:
    revision = own_revision(actor, revision_id)
    require(actor, Kind.ENTITY, Role.SIGNATORY, to=_("take a revision back"))
    return _confirm(
        request,
        actor,
        revision,
        proposing.withdraw_revision,
        _("The revision is yours to change again."),
        title=_("Take revision {revision_number} back?").format(revision_number=revision.number),
        intro=_("You can then change it and send it again, or abandon it. What you sent stays on record."),
        button=_("Take it back"),
    )


@page(FORM)
def abandon(request: HttpRequest, actor: Membership, revision_id: UUID) -> HttpResponse:
    revision = own_revision(actor, revision_id)
    return _confirm(
        request,
        actor,
        revision,
        proposing.abandon_revision,
        _("The revision is abandoned. The plan is as it was."),
        title=_("Abandon revision {revision_number}?").format(revision_number=revision.number),
        intro=_(
            "All its changes are discarded, and the plan stays as it was. Uploaded documents stay with the "
            "project."
        ),
        obstacles=proposing.locked_because(revision),
        button=_("Abandon the revision"),
        is_destructive=True,
    )
