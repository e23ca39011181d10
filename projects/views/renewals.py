"""Pages for asking to renew a crediting period. From there on it has a revision's pages."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.acting import FORM, page
from accounts.models import Membership
from common.errors import Refused
from common.forms import posted
from phrases import _
from projects.access import own_project
from projects.forms.renewal import RenewalForm
from projects.revisions import proposing, renewing
from projects.revisions.access import own_revision
from projects.views.details import design_document
from projects.views.pages import project_context
from projects.views.revisions import revision_context


@page(FORM)
def new(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    context = project_context(
        actor,
        project,
        title=_("Renew the crediting period"),
        intro=_(
            "Have the revalidated design document to hand. After this page you check the monitoring plan "
            "against it. The new period earns credits only once the registry approves it."
        ),
        obstacles=renewing.starting_obstacles(project),
        button=_("Start the renewal"),
        back=project.get_absolute_url(),
    )
    if context["obstacles"]:
        return render(request, "form_page.html", context)
    form = RenewalForm(posted(request), request.FILES, start=renewing.first_day(project))
    del form.fields["seen"]
    document = design_document(form, actor, project, None)
    if form.is_valid():
        with form.showing_refusals():
            if document is None:
                raise Refused(_("Choose the design document's file."), field="document")
            return redirect(renewing.start_renewal(actor, project_id, form.terms(document.id)))
    return render(request, "form_page.html", context | {"form": form})


@page(FORM)
def change(request: HttpRequest, actor: Membership, revision_id: UUID) -> HttpResponse:
    renewal = own_revision(actor, revision_id)
    if not renewal.is_renewal:
        return redirect("revision-describe", revision_id)
    seen = proposing.token(renewal)
    initial = {
        "seen": seen,
        "end": renewal.crediting_end,
        "version": renewal.design_version,
        "validator": renewal.validator,
        "validated_on": renewal.validated_on,
        "reason": "" if renewal.reason == renewing.USUAL_REASON else renewal.reason,
        **{f"year_{number}": tonnes for number, tonnes in enumerate(renewal.estimates, 1)},
    }
    form = RenewalForm(posted(request), request.FILES, start=renewal.applies_from, initial=initial)
    document = design_document(form, actor, renewal.project, renewal.design_document)
    if form.is_valid() and document:
        with form.showing_refusals():
            terms = form.terms(document.id)
            renewing.change_renewal(actor, revision_id, terms, seen=form.cleaned_data["seen"])
            return redirect(renewal)
        form.renew(seen=seen)
    context = revision_context(
        actor,
        renewal,
        form=form,
        title=_("The new crediting period and its design document"),
        obstacles=[] if form.is_bound else proposing.locked_because(renewal),
        button=_("Save"),
    )
    return render(request, "form_page.html", context)
