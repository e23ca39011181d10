"""A project's documents: uploading several, saying what each supports, and looking at them."""

from collections import Counter
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, READ, page
from accounts.models import Membership
from common import formats
from common.errors import NotFound, find
from common.forms import Form, posted
from documents.pdf.pages import Unviewable
from evidence import store
from evidence.scans import Pending, scan
from evidence.viewing import mark_in, page_number, pdf_page, view_of
from importers.errors import FileRefused
from monitoring.access import evidence_visible_to, sent_evidence
from monitoring.forms.paperwork import CitationsForm, DocumentsForm
from monitoring.records import citations, discarding
from phrases import _, ngettext
from projects.access import own_project
from projects.services import add_documents
from projects.views.pages import project_context, way_back


def _number(request: HttpRequest, name: str) -> int:
    return page_number(request.GET.get(name, ""))


@page(FORM)
def library(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    form = DocumentsForm(posted(request), request.FILES)
    if form.is_valid():
        with form.showing_refusals():
            added = add_documents(
                actor, project_id, form.cleaned_data["documents"], form.cleaned_data["kind"]
            )
            messages.success(
                request,
                ngettext("{number} document uploaded.", "{number} documents uploaded.", len(added)).format(
                    number=formats.number(len(added))
                ),
            )
            return (
                redirect("document", project_id, added[0].id) if len(added) == 1 else redirect(request.path)
            )
    uses = Counter(key for citable in citations.citable_parameters(project) for key in citable.documents)
    documents = project.documents.select_related("blob").order_by("-created_at")
    submitted = set(documents.filter(sent_evidence(actor)).values_list("id", flat=True))
    listed = [
        (document, uses[str(document.id)], document.id in {*submitted, project.design_document_id})
        for document in documents
    ]
    return render(
        request, "monitoring/documents.html", project_context(actor, project, form=form, documents=listed)
    )


@page(FORM)
def document(request: HttpRequest, actor: Membership, project_id: UUID, document_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    found = find(project.documents.select_related("blob"), id=document_id)
    citables, back = list(citations.citable_parameters(project)), reverse("documents", args=[project_id])
    seen = citations.revision(citables, str(found.id))
    form = CitationsForm(
        posted(request), citables=citables, document_id=str(found.id), initial={"seen": seen}
    )
    if form.is_valid():
        with form.showing_refusals():
            citations.cite(
                actor, project_id, document_id, pages := form.pages(), seen=form.cleaned_data["seen"]
            )
            messages.success(
                request,
                ngettext(
                    "{found} is attached to {number} parameter.",
                    "{found} is attached to {number} parameters.",
                    len(pages),
                ).format(found=found, number=formats.number(len(pages))),
            )
            return redirect(back)
        form.renew(seen=seen)
    context = project_context(actor, project, form=form, document=found, title=found.name, back=back)
    context["crumbs"].append((_("Documents"), back))
    return render(request, "monitoring/document.html", context)


@page(FORM)
def discard(request: HttpRequest, actor: Membership, project_id: UUID, document_id: UUID) -> HttpResponse:
    project, form = own_project(actor, project_id), Form(posted(request))
    found, library_url = (
        find(project.documents.all(), id=document_id),
        reverse("documents", args=[project_id]),
    )
    if form.is_valid():
        with form.showing_refusals():
            discarding.discard_document(actor, project_id, document_id)
            messages.success(request, _("{document} is discarded.").format(document=found))
            return redirect(library_url)
    obstacles = discarding.obstacles(project, found)
    context = project_context(
        actor,
        project,
        form=form,
        title=_("Discard {document}?").format(document=found),
        intro=not obstacles
        and _(
            "Nothing cites it. It will no longer be listed or offered. If you need it later, upload it again."
        ),
        obstacles=obstacles,
        button=_("Discard the document"),
        is_destructive=True,
        back=reverse("document", args=[project_id, document_id]),
    )
    context["crumbs"].append((_("Documents"), library_url))
    return render(request, "form_page.html", context)


@page(READ)
def download(request: HttpRequest, actor: Membership, evidence_id: UUID) -> HttpResponseBase:
    found = find(evidence_visible_to(actor), id=evidence_id)
    return store.download(found.blob, found.name, inline="inline" in request.GET)


@page(READ)
def view(request: HttpRequest, actor: Membership, evidence_id: UUID) -> HttpResponse:
    found, wanted = find(evidence_visible_to(actor), id=evidence_id), _number(request, "page")
    context = {
        "document": found,
        "title": found.name,
        "wanted": wanted,
        "mark": mark_in(request.GET.get("mark", "")),
        "crumbs": [(_("Home"), reverse("home"))],
    }
    return render(
        request, "evidence/view.html", context | view_of(found, wanted, request.GET.get("sheet", ""))
    )


@page(READ)
def picture(request: HttpRequest, actor: Membership, evidence_id: UUID, number: int) -> HttpResponse:
    found = find(evidence_visible_to(actor).filter(blob__media_type=store.PDF), id=evidence_id)
    try:
        return HttpResponse(pdf_page(found.blob_id, max(number, 1)).png, content_type="image/png")
    except Unviewable as fault:
        raise NotFound from fault


@page(READ)
def rows(request: HttpRequest, actor: Membership, evidence_id: UUID) -> HttpResponse:
    found = find(evidence_visible_to(actor), id=evidence_id)
    where = {"first_row": _number(request, "first"), "last_row": _number(request, "last")}
    context = {"document": found, "title": found.name, "sheet": request.GET.get("sheet", ""), **where}
    context |= {"back": way_back(request, ""), "crumbs": [(_("Home"), reverse("home"))]}
    try:
        context["excerpt"] = scan(found, "excerpt", sheet=context["sheet"] or None, most=1_440, **where)
    except Pending as pending:
        context["scan"] = pending.scan
    except FileRefused as refusal:
        context["fault"] = str(refusal)
    return render(request, "evidence/rows.html", context)
