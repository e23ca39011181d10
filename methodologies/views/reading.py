"""What everyone who is signed in may read."""

from collections import defaultdict
from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render

from accounts.acting import READ, page
from accounts.models import Membership, Sector
from common.errors import NotFound
from evidence.store import download
from methodologies import files
from methodologies.access import drafts_visible_to, is_editor
from methodologies.comparing import differences
from methodologies.identity import folded
from methodologies.models import Draft, Methodology
from methodologies.selectors import find_published, published
from methodologies.shipped import catalogue
from methodologies.views.contents import ENTRIES_PER_PAGE, contents, crumbs
from phrases import _


def _by_code() -> list[dict[str, Any]]:
    """The catalogue, and then any other code. Each has its versions, the highest first."""
    versions: defaultdict[str, list[Methodology]] = defaultdict(
        list, {folded(e.code): [] for e in catalogue()}
    )
    for each in published():
        versions[folded(each.code)].insert(0, each)
    listed, sectors = {folded(each.code): each for each in catalogue()}, dict(Sector.choices)
    rows = []
    for code, held in versions.items():
        about = held[0] if held else listed[code]
        rows.append(
            {"about": about, "sector": sectors[about.sector], "listed": listed.get(code), "versions": held}
        )
    return rows


@page(READ)
def listing(request: HttpRequest, actor: Membership) -> HttpResponse:
    context = {
        "title": _("Methodologies"),
        "crumbs": crumbs(),
        "rows": _by_code(),
        "drafts": drafts_visible_to(actor).select_related("changed_by__user").order_by("-changed_at"),
        "is_editor": is_editor(actor),
    }
    return render(request, "methodologies/list.html", context)


@page(READ)
def version(request: HttpRequest, actor: Membership, methodology_id: UUID) -> HttpResponse:
    methodology = find_published(methodology_id)
    decisions = methodology.decisions.select_related("by__organisation", "text").order_by("-number")
    context = {
        "title": methodology.name,
        "crumbs": crumbs(),
        "methodology": methodology,
        "standing": methodology.standing,
        "decisions": decisions,
        "is_editor": is_editor(actor),
        **contents(request, files.document_of(methodology.definition)),
    }
    return render(request, "methodologies/version.html", context)


@page(READ)
def export(request: HttpRequest, actor: Membership, methodology_id: UUID) -> HttpResponse:
    return files.exported(find_published(methodology_id))


@page(READ)
def text(request: HttpRequest, actor: Membership, methodology_id: UUID) -> HttpResponseBase:
    if (official := find_published(methodology_id).standing.text) is None:
        raise NotFound
    return download(official.blob, official.name)


@page(READ)
def compare(request: HttpRequest, actor: Membership) -> HttpResponse:
    held: list[Methodology | Draft] = [*published(), *drafts_visible_to(actor).order_by("created_at")]
    by_id = {str(each.id): each for each in held}
    asked = [request.GET.get(name, "") for name in ("before", "after")]
    if any(each and each not in by_id for each in asked):
        raise NotFound
    before, after = map(by_id.get, asked)
    if after and not before:
        before = _nearest(after, held)
    context: dict[str, Any] = {
        "title": _("Compare two versions"),
        "crumbs": crumbs(),
        "options": [(each, isinstance(each, Draft)) for each in held],
        "sides": [("before", _("Earlier"), before), ("after", _("Later"), after)],
        "before": before,
        "after": after,
    }
    if before and after:
        found = Paginator(differences(before.document, after.document), ENTRIES_PER_PAGE)
        context["page"] = found.get_page(request.GET.get("page"))
    return render(request, "methodologies/compare.html", context)


def _nearest(after: Methodology | Draft, held: list[Methodology | Draft]) -> Methodology | None:
    """The version of the same code that comes before it."""
    code = folded(after.document.get("code", ""))
    earlier = reversed(held[: held.index(after)])
    return next(
        (each for each in earlier if isinstance(each, Methodology) and folded(each.code) == code), None
    )
