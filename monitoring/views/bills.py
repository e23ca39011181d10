"""Pages for a metering point's invoices, joint meter readings and check meter."""

from itertools import product
from typing import Any
from uuid import UUID

from dateutil.relativedelta import relativedelta
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from calc.questions.model import Question
from common import formats
from common.forms import SeenForm, posted
from evidence.models import Evidence
from monitoring import bills, likely_slips, readings, records
from monitoring.forms.paperwork import BillForm, DropBillsForm
from monitoring.metered import bill_name, origin
from monitoring.models import BILLS, Series
from monitoring.views.metering import batches
from monitoring.views.spots import DOCUMENT_KINDS, Spot, metered_page, series_of, waiting
from phrases import _, ngettext
from reference.vintages import DAY

Compared = dict[Question, list[dict[str, Any]]]


def _listed(spot: Spot, compared: Compared) -> list[dict[str, Any]]:
    found: dict[tuple[Any, ...], dict[str, Any]] = {}
    for series, (question, comparisons) in product(BILLS, compared.items()):
        for part in spot.sheet.readings(spot.node.id, question.direction, series):
            stated = dict.fromkeys(question.direction for question in compared)
            new = {"part": part, "name": bill_name(part), "stated": stated, **origin(part)}
            holding = (c for c in comparisons if c["series"] == series and c["to"] >= str(part.last_day))
            entry = found.setdefault((part.first_day, part.last_day, series), new)
            entry["stated"][question.direction] = {"mwh": part.mwh, "comparison": next(holding, None)}
    return [found[key] for key in sorted(found)]


def _form_url(spot: Spot, series: str, documents: list[str]) -> str:
    return spot.url("bill-add", series=series, document=documents[0], queue=",".join(documents[1:]))


@metered_page
def overview(request: HttpRequest, spot: Spot) -> HttpResponse:
    form, span = DropBillsForm(posted(request), request.FILES), spot.sheet.span
    if form.is_valid():
        with form.showing_refusals():
            series = Series(form.cleaned_data["series"])
            return redirect(
                _form_url(spot, series, spot.keep(form.cleaned_data["documents"], DOCUMENT_KINDS[series]))
            )
    compared = {
        question: spot.sheet.metered(spot.node.id, question).compared() for question in spot.questions
    }
    context = spot.context(
        title=_("Invoices and check meter"),
        form=form,
        questions=spot.questions,
        bills=_listed(spot, compared),
        checked=[(q, [c for c in found if c["series"] == Series.CHECK]) for q, found in compared.items()],
        tables=[batch for series in BILLS for batch in batches(spot, series) if batch.file_id],
        elsewhere=records.elsewhere(spot.item, span),
        check_batches=batches(spot, Series.CHECK),
        standing_in=bills.standing_in(spot.item, span.start, span.end),
        seen=readings.revision(spot.item),
        tolerance=spot.sheet.period.scheme.check_meter_per_cent,
    )
    return render(request, "monitoring/bills.html", context)


def _next_days(spot: Spot, series: str) -> dict[str, Any]:
    """The meter's first bill that has no such record yet, or else a month from the first such day."""
    key = spot.node.id, spot.questions[0].direction
    if not (bare := spot.sheet.gaps(*key, series)):
        return {}
    first = bare[0][0]
    for reading in spot.sheet.readings(*key):
        if reading.first_day <= first < reading.last_day:
            return {"first_day": reading.first_day, "last_day": reading.last_day}
    return {"first_day": first, "last_day": min(first + relativedelta(months=1) - DAY, spot.sheet.period.end)}


def _after(request: HttpRequest, spot: Spot, bill: bills.Bill) -> str:
    queue = waiting(request, spot.sheet.documents)
    if "another" in request.POST:
        same = {"document": bill.document, "page": bill.page and bill.page + 1}
        return spot.url("bill-add", series=bill.series, **same, queue=",".join(queue))
    return _form_url(spot, bill.series, queue) if queue else spot.url("meter-bills")


@metered_page
def edit(request: HttpRequest, spot: Spot, bill_id: UUID | None = None) -> HttpResponse:
    series, seen = series_of(request, Series.INVOICE), readings.revision(spot.item)
    parts = bills.parts_of(spot.item, bill_id) if bill_id else []
    held = bills.as_bill(parts) if parts else None
    initial = BillForm.showing(held) if held else {"series": series, **_next_days(spot, series)}
    initial |= {name: request.GET[name] for name in ("document", "page") if name in request.GET}
    form = BillForm(
        posted(request),
        request.FILES,
        questions=spot.questions,
        documents=spot.sheet.documents,
        initial={**initial, "seen": seen},
    )
    form.take_upload(
        lambda files: spot.keep(files, DOCUMENT_KINDS.get(form.data.get("series", ""), Evidence.Kind.INVOICE))
    )
    if form.is_valid() and form.confirms(
        likely_slips.in_bill(spot.sheet.period, spot.item, form.bill(), parts)
    ):
        with form.showing_refusals():
            bill = form.bill()
            bills.save_bill(*spot.ids, bill, seen=form.cleaned_data["seen"], replacing=bill_id)
            messages.success(
                request,
                _("The bill for {days} is saved.").format(days=formats.days(bill.first_day, bill.last_day)),
            )
            return redirect(_after(request, spot, bill))
        form.renew(seen=seen)
    queue = waiting(request, spot.sheet.documents)
    context = spot.context(
        form=form,
        title=_("Change a bill") if held else _("Enter a bill"),
        intro=bills.is_used(parts) and _("This bill is used as the meter's reading, which changes with it."),
        back=spot.url("meter-bills"),
        queue=queue,
        skip_url=queue and _form_url(spot, series, queue),
        remove_url=bill_id and spot.url("bill-remove", bill_id),
    )
    context["crumbs"].append((_("Invoices and check meter"), context["back"]))
    return render(request, "monitoring/paper_form.html", context)


@metered_page
def remove(request: HttpRequest, spot: Spot, bill_id: UUID) -> HttpResponse:
    parts, seen = bills.parts_of(spot.item, bill_id), readings.revision(spot.item)
    intro = (
        _(
            "{bill_name}, for {days}. It is used as the meter's reading, so those days will have no reading. "
            "Its document stays with the project."
        )
        if bills.is_used(parts)
        else _("{bill_name}, for {days}. Its document stays with the project.")
    )
    form, back = SeenForm(posted(request), initial={"seen": seen}), spot.url("meter-bills")
    if form.is_valid():
        with form.showing_refusals():
            bills.remove_bill(*spot.ids, bill_id, seen=form.cleaned_data["seen"])
            messages.success(request, _("The bill is removed."))
            return redirect(back)
        form.renew(seen=seen)
    context = spot.context(
        form=form,
        title=_("Remove this bill?"),
        intro=intro.format(
            bill_name=bill_name(parts[0]), days=formats.days(parts[0].first_day, parts[0].last_day)
        ),
        button=_("Remove the bill"),
        is_destructive=True,
        back=back,
    )
    return render(request, "form_page.html", context)


@metered_page
def use(request: HttpRequest, spot: Spot) -> HttpResponse:
    span, seen = spot.sheet.span, readings.revision(spot.item)
    form = SeenForm(posted(request), initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            added = bills.use_as_readings(*spot.ids, span.start, span.end, seen=form.cleaned_data["seen"])
            messages.success(
                request,
                ngettext(
                    "{number} reading taken from the bills.", "{number} readings taken from the bills.", added
                ).format(number=formats.number(added)),
            )
            return redirect(spot.home)
        form.renew(seen=seen)
    context = spot.context(
        form=form,
        title=_("Use the bills as readings?"),
        intro=_(
            "Each bill whose days have no reading becomes the reading for those days. If you correct or "
            "remove the bill, the reading follows. It is reported as from an invoice, with no meter data to "
            "check it."
        ),
        button=_("Use them as readings"),
        back=spot.url("meter-bills"),
    )
    return render(request, "form_page.html", context)
