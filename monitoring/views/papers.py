"""Pages on which bills, fuel invoices and certificates are dropped, read by the worker, and confirmed."""

import json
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
from monitoring.papers.figures import PaperFigures, under_label
from monitoring.papers.kinds import Bills, Certificates, Deliveries, Found, kind_of
from monitoring.views.item_page import ItemPage, has_bills, papers_page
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
    kind = kind_of(item_page.answer_set, item_page.node)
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


def _rows_after(item_page: ItemPage, act: str, target: str, sent: list[Paper]) -> list[Paper]:
    """Those that the table held, as one of a row's buttons leaves them."""
    about, rows = (item_page.actor, item_page.item), []
    for paper in sent:
        if paper.id.hex != target:
            rows.append(paper)
        elif act == "another":
            rows += [paper, reading.add_blank_paper(*about, paper.id)]
        elif act == "again":
            reading.read_again(*about, paper.id)
        else:
            reading.remove_papers(*about, [paper.id])
    return rows


def _in_order(papers: list[Paper]) -> list[Paper]:
    """By the dates that were read, so that a missing month shows. Those with none come last."""

    def day(paper: Paper) -> str:
        read = paper.offered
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


def _in_table(request: HttpRequest, item_page: ItemPage) -> tuple[list[Paper], dict[str, str]]:
    """The papers that were sent, and what was typed for them if they are only to be shown again."""
    given, waiting = request.POST, list(reading.unconfirmed(item_page.item))
    if "remove_all" in given:
        reading.remove_papers(item_page.actor, item_page.item, [paper.id for paper in waiting])
        return [], {}
    keys = {name.rpartition("-")[2] for name in given}
    sent = _in_order([paper for paper in waiting if paper.id.hex in keys and not paper.is_being_read])
    for act in (act for act in ("another", "again", "remove") if act in given):
        return _rows_after(item_page, act, str(given[act]), sent), given.dict()
    return sent, {}


@papers_page
def confirm(request: HttpRequest, item_page: ItemPage) -> HttpResponse:
    shown, typed = _in_table(request, item_page) if request.method == "POST" else ([], {})
    if request.method == "POST" and not shown:
        return redirect(request.path)
    kind, papers = kind_of(item_page.answer_set, item_page.node), list(reading.unconfirmed(item_page.item))
    read = _in_order([paper for paper in papers if not paper.is_being_read])
    unread = len(papers) - len(read)
    if "HX-Request" in request.headers and not unread:
        return HttpResponseClientRefresh()
    # A table that is being typed in cannot update by itself, so it waits unless the person asks for it.
    if not shown and (not unread or "now" in request.GET):
        shown = read[:MOST_ROWS]
    context = _context(item_page, title=WORDS[kind.name].confirming, hint=WORDS[kind.name].hint)
    context |= {"unread": unread, "count": len(papers), "done": len(read)}
    if shown:
        form = PapersForm(None if typed else posted(request), kind=kind, papers=shown, typed=typed)
        if form.is_valid() and (response := _saved(request, item_page, form)):
            return response
        context |= {
            "form": form,
            "later": len(read) - len(shown),
            "first": shown[0],
            "is_unsaved": bool(typed),
        }
    return render(request, "monitoring/papers.html", context)


@papers_page
def view(request: HttpRequest, item_page: ItemPage, paper_id: UUID) -> HttpResponse:
    """The paper's page, with the place of one column's figure, and all that could be pointed at instead."""
    kind = kind_of(item_page.answer_set, item_page.node)
    # The table may ask for it just as its row is confirmed.
    paper = find(item_page.item.papers.all(), id=paper_id)
    figures, columns, column = PaperFigures(kind, paper), columns_of(kind), request.GET.get("column", "")
    if column and column not in columns:
        raise NotFound
    choices, at = figures.choices(column), request.GET.get("at", "")
    pointed = {str(position): found for position, found in enumerate(choices)}.get(at)
    found = pointed or figures.offered.get(column, ("", None))[1]
    usual = found["place"]["page"] if found else paper.first_page
    wanted = page_number(request.GET["page"]) if "page" in request.GET else usual
    context = view_of(paper.document, wanted)

    def values(choice: Found) -> dict[str, str]:
        filled = kind.values(column, choice).items()
        return {name: as_typed(columns[name], value) for name, value in filled if name in columns}

    alike = {}
    if pointed and "alike" in request.GET:
        others = reading.unconfirmed(kind.item).filter(supplier=paper.supplier).exclude(id=paper.id)
        alike = under_label(kind, others[:MOST_ROWS], column, pointed["label"])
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
        "is_remembered": kind.fields.get(column) in paper.remembered,
        "mark": found and found["place"]["page"] == context.get("page", 1) and found["place"],
        "choices": [
            {"position": position, "place": each["place"], "text": (filled := values(each))[column]}
            | {"values": json.dumps(filled)}
            for position, each in enumerate(choices)
            if each["place"]["page"] == context.get("page", 1)
        ],
    }
    return render(request, "monitoring/paper.html", context)
