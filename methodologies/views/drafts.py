"""A draft as a whole: starting it, its page and particulars, its official text, and its end."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import ACTION, FORM, READ, page
from accounts.models import Membership
from common.errors import NotFound, Stale
from common.forms import SeenForm, posted
from evidence.store import download
from methodologies import drafting, publishing
from methodologies.access import require_editor, visible_draft
from methodologies.examining import examine
from methodologies.files import MOST_FAULTS
from methodologies.forms.particulars import ParticularsForm
from methodologies.forms.versions import StartForm, TextForm
from methodologies.models import Draft
from methodologies.views.contents import contents, crumbs
from phrases import _


def page_context(draft: Draft, **more: Any) -> dict[str, Any]:
    about = {"draft": draft, "caption": draft.name, "crumbs": crumbs(draft), "back": draft.get_absolute_url()}
    return about | more


@page(FORM)
def start(request: HttpRequest, actor: Membership) -> HttpResponse:
    require_editor(actor)
    form = StartForm(posted(request), request.FILES, initial={"source": request.GET.get("source")})
    if form.is_valid():
        with form.showing_refusals():
            if upload := form.cleaned_data["file"]:
                return redirect(drafting.import_draft(actor, upload))
            started = drafting.start_draft(actor, form.sources.get(form.cleaned_data["source"]))
            return redirect(reverse("methodology-particulars", args=[started.id], query={"new": ""}))
    context = {
        "title": _("Start a draft"),
        "intro": _("Only the registry sees a draft. You can leave it unfinished and come back."),
        "button": _("Start the draft"),
        "crumbs": crumbs(),
        "back": reverse("methodologies"),
        "form": form,
        "nothing_saved": "file" in form.errors,
    }
    return render(request, "form_page.html", context)


@page(READ)
def draft(request: HttpRequest, actor: Membership, draft_id: UUID) -> HttpResponse:
    held = visible_draft(actor, draft_id)
    problems = examine(held).problems
    context = {
        "title": held.name,
        "crumbs": crumbs(),
        "draft": held,
        "problems": problems[:MOST_FAULTS],
        "problem_count": len(problems),
        **contents(request, held.document, problems),
    }
    return render(request, "methodologies/draft.html", context)


@page(FORM)
def particulars(request: HttpRequest, actor: Membership, draft_id: UUID) -> HttpResponse:
    held = visible_draft(actor, draft_id)
    part = drafting.particulars_of(held.document)
    form = ParticularsForm(posted(request), part, drafting.token_of(part))
    if form.is_valid():
        with form.showing_refusals():
            saved = drafting.save_particulars(actor, draft_id, form.part(), seen=form.cleaned_data["seen"])
            messages.success(request, _("The particulars are saved."))
            return redirect(saved)
        form.renew(seen=drafting.token_of(part))
    elif not form.is_bound and "new" not in request.GET:
        form.show(examine(held).at(None))
    context = page_context(held, title=_("Particulars and tools"), button=_("Save"), form=form)
    return render(request, "methodologies/form.html", context)


@page(FORM)
def attach_text(request: HttpRequest, actor: Membership, draft_id: UUID) -> HttpResponse:
    held = visible_draft(actor, draft_id)
    form = TextForm(posted(request), request.FILES, initial={"seen": drafting.text_token(held)})
    is_removing = "remove" in request.POST
    form.fields["file"].required = not is_removing
    if form.is_valid():
        with form.showing_refusals():
            upload = None if is_removing else form.cleaned_data["file"]
            drafting.set_text(actor, draft_id, upload, seen=form.cleaned_data["seen"])
            said = _("The official text is removed.") if is_removing else _("The official text is attached.")
            messages.success(request, said)
            return redirect(held)
        form.renew(seen=drafting.text_token(held))
    context = page_context(
        held,
        title=_("Attach the official text"),
        intro=_("You will confirm the published version against it."),
        button=_("Attach"),
        form=form,
    )
    return render(request, "methodologies/attach.html", context)


@page(READ)
def text(request: HttpRequest, actor: Membership, draft_id: UUID) -> HttpResponseBase:
    if (official := visible_draft(actor, draft_id).text) is None:
        raise NotFound
    return download(official.blob, official.name)


@page(FORM)
def publish(request: HttpRequest, actor: Membership, draft_id: UUID) -> HttpResponse:
    held = visible_draft(actor, draft_id)
    form = SeenForm(posted(request), initial={"seen": held.revision})
    if form.is_valid():
        with form.showing_refusals():
            version = publishing.publish(actor, draft_id, seen=form.cleaned_data["seen"])
            messages.success(request, _("{name} is published.").format(name=version.name))
            return redirect(version)
        form.renew(seen=held.revision)
    context = page_context(
        held,
        title=_("Publish this version"),
        button=_("Publish {name}").format(name=held.name),
        form=form,
        obstacles=[problem.in_full for problem in examine(held).problems[:MOST_FAULTS]],
    )
    return render(request, "methodologies/publish.html", context)


@page(ACTION)
def discard(request: HttpRequest, actor: Membership, draft_id: UUID) -> HttpResponse:
    try:
        drafting.discard_draft(actor, draft_id, seen=request.POST.get("seen", ""))
    except Stale as stale:
        messages.error(request, stale.message)
        return redirect("methodology-draft", draft_id)
    messages.success(request, _("The draft is discarded."))
    return redirect("methodologies")
