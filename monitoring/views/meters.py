"""Pages for a meter and its readings, reached from one item of a period."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from accounts.acting import FORM, View, page
from accounts.models import Membership
from calc.questions.model import Question
from common import formats
from common.errors import NotFound, find
from common.forms import Form, posted
from evidence.models import Evidence
from importers import errors as importer
from monitoring import meter_files, readings
from monitoring.access import own_period
from monitoring.forms import MappingForm, TypedReadingsForm, UploadForm
from monitoring.models import Reading
from monitoring.particulars import ParticularsForm
from monitoring.sheet import VintageSheet, sheet_for
from monitoring.sight import sight_of
from monitoring.views.pages import period_context
from projects.models import Item
from projects.services import add_document
from reference.vintages import months

SPARE_ROWS = 2


@dataclass(frozen=True)
class Spot:
    """The metered item that a page is about."""

    actor: Membership
    sheet: VintageSheet
    item_id: str
    questions: list[Question]

    def url(self, route: str, *more: object) -> str:
        return reverse(route, args=[self.sheet.period.id, self.sheet.vintage, self.item_id, *more])

    def context(self, **more: Any) -> dict[str, Any]:
        name, back = self.sheet.items[self.item_id].name, self.url("period-item")
        context = period_context(sight_of(self.actor, self.sheet.period.id), caption=name, back=back, **more)
        context["crumbs"].append((name, back))
        return context


def metered_page(view: Callable[..., HttpResponse]) -> View:
    @page(FORM)
    @wraps(view)
    def wrapper(
        request: HttpRequest, actor: Membership, period_id: UUID, vintage: str, item_id: UUID, **more: Any
    ) -> HttpResponse:
        period = own_period(actor, period_id)
        questions = readings.metered_questions(period.project, str(item_id))
        sheet = sheet_for(period, vintage)
        return view(request, Spot(actor, sheet, str(item_id), questions), sheet.items[str(item_id)], **more)

    return wrapper


@metered_page
def upload(request: HttpRequest, spot: Spot, item: Item) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        with form.showing_refusals():
            file = add_document(
                spot.actor, spot.sheet.project.id, form.cleaned_data["file"], Evidence.Kind.METER_FILE
            )
            return redirect(spot.url("meter-file", file.id))
    intro = "The whole file is kept as evidence, and the verifier can open it."
    context = spot.context(form=form, title="Upload a meter file", intro=intro, button="Upload and preview")
    return render(request, "form_page.html", context)


def _explain(form: Form, refusal: importer.Refused) -> None:
    for problem in refusal.problems:
        asks = isinstance(form, MappingForm) and problem.option
        if asks:
            form.ask(problem.option)  # type: ignore[attr-defined]
        form.add_error(problem.option if asks else None, problem.message)


@metered_page
def file(request: HttpRequest, spot: Spot, item: Item, file_id: UUID) -> HttpResponse:
    """Choose a column, see what would be saved, and save it."""
    document = find(spot.sheet.project.documents.select_related("blob"), id=file_id)
    context = spot.context(
        title=document.name, upload_url=spot.url("meter-upload"), seen=readings.revision(item)
    )
    try:
        columns = meter_files.columns(document)
    except importer.Refused as refusal:
        return render(request, "monitoring/meter_file.html", context | {"unreadable": refusal.problems})
    given = (request.POST or request.GET).dict()
    form = context["form"] = MappingForm(given, columns=columns, flows=meter_files.flows_for(spot.questions))
    if form.is_valid() and form.cleaned_data["column"] and form.flow:
        with form.showing_refusals():
            try:
                read = meter_files.read_file(document, form.options(), form.flow)
            except importer.Refused as refusal:
                _explain(form, refusal)
            else:
                context |= _preview(spot, item, read)
                if request.method == "POST":
                    change = meter_files.save_file(spot.actor, item, read, seen=given.get("seen", ""))
                    messages.success(
                        request, f"{formats.count(len(change.added), 'reading')} saved from {document}."
                    )
                    return redirect(spot.url("period-item"))
    return render(request, "monitoring/meter_file.html", context)


def _preview(spot: Spot, item: Item, read: meter_files.ReadFile) -> dict[str, Any]:
    questions = [q for q in spot.questions if any(r.direction == q.direction for r in read.readings)]
    by_days: dict[tuple[date, date], dict[str, str]] = {}
    for reading in read.readings:
        by_days.setdefault((reading.first_day, reading.last_day), {})[reading.direction] = formats.plain(
            reading.mwh
        )
    rows = [
        {"from": days[0], "to": days[1], "mwh": [mwh[q.direction] for q in questions]}
        for days, mwh in by_days.items()
    ]
    period = spot.sheet.period
    return {
        "read": read,
        "questions": questions,
        "rows": rows,
        "series": [
            {**row, "mwh": mwh[questions[0].direction]}
            for row, mwh in zip(rows, by_days.values(), strict=True)
        ],
        "totals": [formats.total([mwh[q.direction] for mwh in by_days.values()]) for q in questions],
        "outside": sum(last < period.start or first > period.end for first, last in by_days),
        "change": readings.change_for(item, read.readings, meter_files.superseded(item, read)),
    }


def _grid(spot: Spot) -> tuple[list[dict[str, Any]], list[Reading]]:
    """Rows for what was typed before and for each month still uncovered, with the readings they stand for."""
    rows: dict[tuple[date, date], dict[str, Any]] = {}
    typed = []
    for question in spot.questions:
        for reading in spot.sheet.readings.get((spot.item_id, question.direction), ()):
            if reading.batch.file_id is None:
                rows.setdefault((reading.first_day, reading.last_day), {})[question.direction] = reading.mwh
                typed.append(reading)
        for gap in spot.sheet.gaps(spot.item_id, question.direction):
            rows |= {days: rows.get(days, {}) for days in months(*gap)}
    listed = [{"from": first, "to": last, **rows[first, last]} for first, last in sorted(rows)]
    return listed + [{}] * SPARE_ROWS, typed


@metered_page
def type_in(request: HttpRequest, spot: Spot, item: Item) -> HttpResponse:
    (rows, typed), seen = _grid(spot), readings.revision(item)
    # Someone else's change may have shortened the grid since this one was sent.
    rows += [{}] * (sum(name.startswith("from-") for name in request.POST) - len(rows))
    last = item.batches.filter(file=None).order_by("created_at").last()
    initial = {"seen": seen, **(last.mapping if last else {})}
    form = TypedReadingsForm(posted(request), questions=spot.questions, rows=rows, initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            readings.save_readings(
                spot.actor,
                spot.sheet.project.id,
                item.id,
                form.readings(),
                seen=form.cleaned_data["seen"],
                replacing={reading.id for reading in typed},
                mapping={"unit": form.cleaned_data["unit"]},
            )
            messages.success(request, "The readings are saved.")
            return redirect(spot.url("period-item"))
        form.renew(seen=seen)
    intro = (
        "Give the energy for each stretch of days, at least monthly. Change the dates to match your bills. "
        "A blank is a missing reading, not 0."
    )
    context = spot.context(form=form, title="Type readings", intro=intro, button="Save the readings")
    return render(request, "form_page.html", context)


@metered_page
def remove(request: HttpRequest, spot: Spot, item: Item, batch_id: UUID) -> HttpResponse:
    batch = find(item.batches.all(), id=batch_id)
    form = Form(posted(request))
    if form.is_valid():
        with form.showing_refusals():
            readings.remove_batch(spot.actor, spot.sheet.project.id, item.id, batch_id)
            messages.success(request, "The readings are removed.")
            return redirect(spot.url("period-item"))
    source = (
        f"from {batch.file}. The file stays with the project" if batch.file else "that were typed in together"
    )
    context = spot.context(
        form=form,
        title="Remove these readings?",
        intro=f"This removes {formats.count(batch.readings.count(), 'reading')} {source}.",
        button="Remove the readings",
        is_destructive=True,
    )
    return render(request, "form_page.html", context)


@metered_page
def particulars(request: HttpRequest, spot: Spot, item: Item, direction: str) -> HttpResponse:
    question = next((question for question in spot.questions if question.direction == direction), None)
    if question is None:
        raise NotFound
    held, seen = spot.sheet.readings.get((spot.item_id, direction), []), readings.revision(item)
    form = ParticularsForm(
        posted(request), question=question, readings=held, span=spot.sheet.span, initial={"seen": seen}
    )
    if form.is_valid():
        with form.showing_refusals():
            given = form.particulars()
            readings.save_particulars(
                spot.actor, item.project_id, item.id, given, seen=form.cleaned_data["seen"]
            )
            messages.success(request, "The readings' details are saved.")
            return redirect(spot.url("period-item"))
        form.renew(seen=seen)
    context = spot.context(
        form=form, title=f"{question.label}: details of each reading", button="Save", is_wide=True
    )
    return render(request, "form_page.html", context)
