"""Pages on which bills, fuel invoices and certificates are dropped, read by the worker, and confirmed."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django_htmx.http import HttpResponseClientRefresh

from calc.questions.meters import METER
from common import formats
from common.errors import NotFound, find
from common.forms import posted
from evidence.viewing import page_number, view_of
from monitoring.forms.papers import PapersForm, as_typed, columns_of
from monitoring.forms.paperwork import DropBillsForm, DropForm
from monitoring.models import Paper
from monitoring.papers import reading
from monitoring.papers.confirming import PapersRefused, confirm_papers
from monitoring.papers.figures import PaperFigures
from monitoring.papers.kinds import Bills, Certificates, Deliveries, Found, PaperKind
from monitoring.views.item_page import ItemPage, burns_fuel, has_bills, papers_page
from phrases import _, ngettext

MOST_ROWS = 60


@dataclass(frozen=True)
class Words:
    dropping: str
    confirming: str
    hint: str


WORDS = {
    Bills.name: Words(
        _("Upload bills"),
        _("Check the bills"),
        _(
            "Both days count, so if the next bill starts on this one's end date, give the day before. Take "
            "the main meter's units, never kVAh. Leave a quantity blank only if the bill does not state it."
        ),
    ),
    Deliveries.name: Words(
        _("Upload fuel invoices"),
        _("Check the fuel invoices"),
        _("Give each figure in the invoice's own unit. Leave blank what the invoice does not state."),
    ),
    Certificates.name: Words(
        _("Upload calibration certificates"),
        _("Check the certificates"),
        _(
            "The error is the largest found before any adjustment. Plus means that the meter read high "
            "(fast), and minus that it read low (slow)."
        ),
    ),
}


def _kind(item_page: ItemPage) -> PaperKind:
    about = item_page.answer_set.period, item_page.item, item_page.node
    if has_bills(item_page):
        return Bills(*about, item_page.questions)
    return Deliveries(*about) if burns_fuel(item_page) else Certificates(*about)


def _home(item_page: ItemPage) -> str:
    if (point := item_page.node.parent) and item_page.node.kind == METER.id:
        return ItemPage(item_page.actor, item_page.answer_set, point).home
    return item_page.url("meter-bills") if has_bills(item_page) else item_page.home


def _context(item_page: ItemPage, **more: Any) -> dict[str, Any]:
    context = item_page.context(back=_home(item_page), **more)
    context["crumbs"][-1] = (item_page.item.name, context["back"])
    return context


@papers_page
def drop(request: HttpRequest, item_page: ItemPage) -> HttpResponse:
    kind = _kind(item_page)
    form = (DropBillsForm if isinstance(kind, Bills) else DropForm)(posted(request), request.FILES)
    if form.is_valid():
        with form.showing_refusals():
            given = form.cleaned_data
            reading.drop_papers(item_page.actor, kind, given["documents"], given.get("series", ""))
            return redirect(item_page.url("papers"))
    context = _context(
        item_page,
        form=form,
        title=WORDS[kind.name].dropping,
        intro=_("Satyapan reads their figures, and you check them in one table. Nothing counts until then."),
        button=_("Upload and read them"),
    )
    return render(request, "form_page.html", context)


def _change_rows(item_page: ItemPage, given: Mapping[str, Any]) -> bool:
    acts = {"another": reading.add_blank_paper, "remove": reading.remove_paper}
    for paper in reading.unconfirmed(item_page.item):
        for name, act in acts.items():
            if given.get(name) == paper.id.hex:
                act(item_page.actor, item_page.item, paper.id)
    return any(name in given for name in acts)


def _in_order(papers: list[Paper]) -> list[Paper]:
    """By the dates that were read, so that a missing month shows. Those with none come last."""

    def day(paper: Paper) -> str:
        read = paper.proposed or {}
        return str((read.get("first_day") or read.get("date") or {"value": "9999"})["value"])

    return sorted(papers, key=day)


def _saved(request: HttpRequest, item_page: ItemPage, form: PapersForm) -> HttpResponse | None:
    confirmations = form.confirmations()
    with form.showing_refusals():
        try:
            confirm_papers(item_page.actor, form.kind, confirmations, accepts=form.confirms)
        except PapersRefused as refused:
            form.show(refused)
            return None
        saved = len(confirmations)
        words = ngettext("{number} document is confirmed.", "{number} documents are confirmed.", saved)
        messages.success(request, words.format(number=formats.number(saved)))
        return redirect(request.path if reading.unconfirmed(item_page.item).exists() else _home(item_page))
    return None


@papers_page
def confirm(request: HttpRequest, item_page: ItemPage) -> HttpResponse:
    kind, is_rearranged = _kind(item_page), _change_rows(item_page, request.POST)
    papers = list(reading.unconfirmed(item_page.item))
    read = _in_order([paper for paper in papers if not paper.is_being_read])
    unread = len(papers) - len(read)
    if "HX-Request" in request.headers and not unread:
        return HttpResponseClientRefresh()
    context = _context(item_page, title=WORDS[kind.name].confirming, hint=WORDS[kind.name].hint)
    context |= {"unread": unread, "count": len(papers), "done": len(read)}
    # A table that is being typed in cannot update by itself, so it waits unless the person asks for it.
    if read and (not unread or request.POST or "now" in request.GET):
        # Papers that were read meanwhile must not push a row that was sent off the table.
        sent = [paper for paper in read if any(name.endswith(paper.id.hex) for name in request.POST)]
        shown = (read if is_rearranged else sent or read)[: MOST_ROWS + is_rearranged * MOST_ROWS]
        typed = request.POST.dict() if is_rearranged else {}
        form = PapersForm(None if is_rearranged else posted(request), kind=kind, papers=shown, typed=typed)
        if form.is_valid() and (response := _saved(request, item_page, form)):
            return response
        context |= {"form": form, "later": len(read) - len(shown), "first": shown[0]}
    return render(request, "monitoring/papers.html", context)


def _alike(kind: PaperKind, paper: Paper, column: str, label: str) -> dict[str, tuple[int, Found]]:
    """A year's bills are dropped together, so one click must serve for all of the supplier's."""
    others = reading.unconfirmed(kind.item).filter(supplier=paper.supplier).exclude(id=paper.id)
    found = {
        other.id.hex: PaperFigures(kind, other).under_label(column, label)
        for other in (others[:MOST_ROWS] if paper.supplier and label else ())
    }
    return {key: choice for key, choice in found.items() if choice}


@papers_page
def view(request: HttpRequest, item_page: ItemPage, paper_id: UUID) -> HttpResponse:
    """The paper's page, with the place of one column's figure, and all that could be pointed at instead."""
    kind, paper = _kind(item_page), find(reading.unconfirmed(item_page.item), id=paper_id)
    figures, columns, column = PaperFigures(kind, paper), columns_of(kind), request.GET.get("column", "")
    if column and column not in columns:
        raise NotFound
    choices, at = figures.choices(column), request.GET.get("at", "")
    pointed = {str(position): found for position, found in enumerate(choices)}.get(at)
    found = pointed or figures.proposed.get(column, ("", None))[1]
    usual = found["place"]["page"] if found else paper.first_page
    wanted = page_number(request.GET["page"]) if "page" in request.GET else usual
    context = view_of(paper.document, wanted)

    def values(choice: Found) -> dict[str, str]:
        filled = kind.values(column, choice).items()
        return {name: as_typed(columns[name], value) for name, value in filled if name in columns}

    alike = _alike(kind, paper, column, pointed["label"]) if pointed and "alike" in request.GET else {}
    context |= {
        "alike": json.dumps(
            {key: {"position": at, "values": values(each)} for key, (at, each) in alike.items()}
        ),
        "alike_count": len(alike),
        "document": paper.document,
        "title": paper.document.name,
        "crumbs": [(WORDS[kind.name].confirming, item_page.url("papers"))],
        "here": reverse("paper", args=[*item_page.route, paper.id]),
        "paper": paper,
        "column": column,
        "heading": column and columns[column].label,
        "found": found,
        "is_pointed": bool(pointed),
        "mark": found and found["place"]["page"] == context.get("page", 1) and found["place"],
        "choices": [
            {"position": position, "place": each["place"], "text": (filled := values(each))[column]}
            | {"values": json.dumps(filled)}
            for position, each in enumerate(choices)
            if each["place"]["page"] == context.get("page", 1)
        ],
    }
    return render(request, "monitoring/paper.html", context)
