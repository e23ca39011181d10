"""Pages for typing, detailing and removing a meter's readings."""

from datetime import date
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import Max, Min
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from common import formats
from common.errors import NotFound, find
from common.forms import Form, posted
from monitoring import readings
from monitoring.forms.particulars import ParticularsForm
from monitoring.forms.readings import TypedReadingsForm
from monitoring.models import BILLS, Reading, Series
from monitoring.views.spots import Spot, metered_page, series_of
from phrases import _, ngettext
from reference.vintages import months

SPARE_ROWS = 2
TYPED = {
    Series.MAIN: "readings",
    Series.CHECK: _("the check meter's readings"),
    Series.INVOICE: _("the invoices' figures"),
    Series.JOINT: _("the joint meter readings"),
}


def after_saving(spot: Spot, series: str) -> str:
    return spot.url("period-item" if series == Series.MAIN else "meter-bills")


def _grid(spot: Spot, series: Series) -> tuple[list[dict[str, Any]], list[Reading]]:
    """Rows for what was typed before and for the days still uncovered, and the readings shown."""
    rows: dict[tuple[date, date], dict[str, Any]] = {}
    typed = []
    for question in spot.questions:
        key = spot.node.id, question.direction
        for reading in spot.sheet.readings(*key, series):
            if reading.batch.file_id is None:
                rows.setdefault((reading.first_day, reading.last_day), {})[question.direction] = reading.mwh
                typed.append(reading)
        # Another record can be compared only over the days of the meter's own bills.
        billed = [(r.first_day, r.last_day) for r in spot.sheet.readings(*key) if r.first_day < r.last_day]
        for first, last in spot.sheet.gaps(*key, series):
            offered = [days for days in billed if days[0] <= last and days[1] >= first] or months(first, last)
            rows |= {days: rows.get(days, {}) for days in offered}
    listed = [{"from": first, "to": last, **rows[first, last]} for first, last in sorted(rows)]
    return listed + [{}] * SPARE_ROWS, typed


@metered_page
def type_in(request: HttpRequest, spot: Spot) -> HttpResponse:
    series, seen = series_of(request), readings.revision(spot.item)
    rows, typed = _grid(spot, series)
    # Someone else's change may have shortened the grid since this one was sent.
    rows += [{}] * (sum(name.startswith("from-") for name in request.POST) - len(rows))
    typings = spot.item.batches.filter(file=None, series=series, mapping__has_key="unit")
    last = typings.order_by("created_at").last()
    initial = {"seen": seen, **(last.mapping if last else {"unit": "kWh" if series in BILLS else "MWh"})}
    form = TypedReadingsForm(posted(request), questions=spot.questions, rows=rows, initial=initial)
    if form.is_valid():
        with form.showing_refusals():
            readings.save_readings(
                *spot.ids,
                form.readings(),
                seen=form.cleaned_data["seen"],
                series=series,
                replacing={reading.id for reading in typed},
                mapping={"unit": form.cleaned_data["unit"]},
            )
            messages.success(request, _("The readings are saved."))
            return redirect(after_saving(spot, series))
        form.renew(seen=seen)
    context = spot.context(
        form=form,
        title=_("Type {typed}").format(typed=TYPED[series]),
        intro=_(
            "Give the energy for each stretch of days, at least monthly. Change the dates to match your "
            "bills. A blank is a missing reading, not 0."
        ),
        button=_("Save the readings"),
        back=after_saving(spot, series),
    )
    return render(request, "form_page.html", context)


@metered_page
def remove(request: HttpRequest, spot: Spot, batch_id: UUID) -> HttpResponse:
    batch = find(spot.item.batches.all(), id=batch_id)
    form, back = Form(posted(request)), after_saving(spot, batch.series)
    if form.is_valid():
        with form.showing_refusals():
            readings.remove_batch(*spot.ids, batch_id)
            messages.success(request, _("The readings are removed."))
            return redirect(back)
    saved = batch.readings.count()
    if batch.file:
        intro = ngettext(
            "This removes {number} reading from {file}. The file stays with the project.",
            "This removes {number} readings from {file}. The file stays with the project.",
            saved,
        ).format(number=formats.number(saved), file=batch.file)
    else:
        intro = ngettext(
            "This removes {number} reading that were saved together.",
            "This removes {number} readings that were saved together.",
            saved,
        ).format(number=formats.number(saved))
    first, last = batch.readings.aggregate(Min("first_day"), Max("last_day")).values()
    if first:
        is_wider = first < spot.sheet.span.start or last > spot.sheet.span.end
        days = formats.days(first, last)
        if is_wider:
            intro += " " + _(
                "The readings span {days}, which goes beyond the days that you are working on."
            ).format(days=days)
        else:
            intro += " " + _("The readings span {days}.").format(days=days)
    context = spot.context(
        form=form,
        title=_("Remove these readings?"),
        intro=intro,
        button=_("Remove the readings"),
        is_destructive=True,
        back=back,
    )
    return render(request, "form_page.html", context)


@metered_page
def particulars(request: HttpRequest, spot: Spot, direction: str) -> HttpResponse:
    question = next((question for question in spot.questions if question.direction == direction), None)
    if question is None:
        raise NotFound
    held, seen = spot.sheet.readings(spot.node.id, direction), readings.revision(spot.item)
    form = ParticularsForm(
        posted(request), question=question, readings=held, span=spot.sheet.span, initial={"seen": seen}
    )
    if form.is_valid():
        with form.showing_refusals():
            readings.save_particulars(*spot.ids, form.particulars(), seen=form.cleaned_data["seen"])
            messages.success(request, _("The readings' details are saved."))
            return redirect(spot.url("period-item"))
        form.renew(seen=seen)
    context = spot.context(
        form=form,
        title=_("{question}: details of each reading").format(question=question.label),
        button=_("Save"),
        is_wide=True,
    )
    return render(request, "form_page.html", context)
