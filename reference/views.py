from dataclasses import replace
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, READ, page
from accounts.models import Kind, Membership, Role
from common.errors import Refused, find
from common.forms import posted
from evidence.models import Evidence
from evidence.store import download
from importers.cea import Edition
from phrases import _
from reference import publishing
from reference.editions import EditionComparison, held_editions
from reference.forms import FiguresForm, MonthForm, WorkbookForm
from reference.models import CeaPublication


@page(READ)
def editions(request: HttpRequest, actor: Membership) -> HttpResponse:
    context = {
        "title": _("Grid factors"),
        "crumbs": [(_("Home"), reverse("home"))],
        "editions": sorted(held_editions(), key=lambda held: held.is_set_aside),
        "can_publish": actor.holds(Kind.REGISTRY, Role.ADMIN),
    }
    return render(request, "reference/editions.html", context)


@page(READ)
def workbook(request: HttpRequest, actor: Membership, edition_id: UUID) -> HttpResponseBase:
    evidence = find(CeaPublication.objects.all(), edition=edition_id).workbook
    return download(evidence.blob, evidence.name)


@page(FORM)
def upload(request: HttpRequest, actor: Membership) -> HttpResponse:
    publishing.require_publisher(actor)
    form = WorkbookForm(posted(request), request.FILES)
    if form.is_valid():
        with form.showing_refusals():
            return redirect("cea-review", publishing.upload_workbook(actor, form.cleaned_data["workbook"]).id)
    context = _context(
        form=form,
        title=_("Add a CEA edition"),
        intro=_("You will see what was read, and what it revises, before anything is published."),
        button=_("Read the workbook"),
    )
    return render(request, "form_page.html", context)


@page(FORM)
def review(request: HttpRequest, actor: Membership, upload_id: UUID) -> HttpResponse:
    """What was read, to be published. Where nothing could be, or on request, the figures are typed."""
    evidence = find(publishing.uploads_of(actor), id=upload_id)
    publishing.require_publisher(actor)
    try:
        edition = publishing.read_workbook(evidence)
    except Refused as refusal:
        return _typed(request, actor, evidence, None, refusal.reasons)
    if "typed" in request.GET:
        return _typed(request, actor, evidence, edition, ())
    standing = EditionComparison(edition, held_editions())
    month = standing.same.record.published if standing.same else edition.published
    form = MonthForm(posted(request), is_known=month is not None)
    if form.is_valid() and not standing.obstacles():
        with form.showing_refusals():
            dated = replace(edition, published=month or form.cleaned_data["published"])
            return _publish(request, actor, evidence, dated)
    return render(request, "reference/review.html", _review_context(evidence, standing, form=form))


def _typed(
    request: HttpRequest,
    actor: Membership,
    evidence: Evidence,
    read: Edition | None,
    reasons: tuple[str, ...],
) -> HttpResponse:
    form = FiguresForm(posted(request), read)
    step = request.POST.get("step")
    if form.is_valid() and step != "change":
        with form.showing_refusals():
            edition = publishing.checked(form.edition())
            if step == "publish":
                return _publish(request, actor, evidence, edition)
            context = _review_context(evidence, EditionComparison(edition, held_editions()), typed=form)
            return render(request, "reference/review.html", context)
    context = _context(form=form, title=_("Type the edition’s figures"), workbook=evidence, reasons=reasons)
    return render(request, "reference/figures.html", context)


def _publish(request: HttpRequest, actor: Membership, evidence: Evidence, edition: Edition) -> HttpResponse:
    if publishing.publish_edition(actor, evidence.id, edition):
        messages.success(
            request, _("Edition {version} is published, with its workbook.").format(version=edition.version)
        )
    else:
        messages.success(
            request,
            _("Edition {version} is already published, with these figures.").format(version=edition.version),
        )
    return redirect("cea-editions")


def _review_context(evidence: Evidence, standing: EditionComparison, **more: Any) -> dict[str, Any]:
    edition = standing.edition
    return _context(
        title=_("Check edition {version}").format(version=edition.version),
        workbook=evidence,
        edition=edition,
        standing=standing,
        obstacles=standing.obstacles(),
        **more,
    )


def _context(**more: Any) -> dict[str, Any]:
    back = reverse("cea-editions")
    return {"crumbs": [(_("Home"), reverse("home")), (_("Grid factors"), back)], "back": back, **more}
