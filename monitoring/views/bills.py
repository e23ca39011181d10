"""Pages for a metering point's invoices, joint meter readings and check meter."""

from decimal import Decimal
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
from monitoring.forms.paperwork import BillForm, DropBillsForm
from monitoring.metering import bills, readings
from monitoring.metering.metered import bill_name, origin
from monitoring.metering.typed_units import unit_of_bills
from monitoring.models import BILLS, Series
from monitoring.papers.figures import places_of
from monitoring.papers.reading import awaiting_confirmation
from monitoring.records import inventory, typos
from monitoring.views.item_page import ItemPage, billed_page, series_of
from monitoring.views.metering import batches
from phrases import _, ngettext
from reference.vintages import DAY
from snapshots.schema import MeterComparison

Compared = dict[Question, list[MeterComparison]]


def _listed(item_page: ItemPage, compared: Compared) -> list[dict[str, Any]]:
    found: dict[tuple[Any, ...], dict[str, Any]] = {}
    places = places_of(item_page.item)
    for series, (question, comparisons) in product(BILLS, compared.items()):
        for part in item_page.answer_set.readings(item_page.node.id, question.direction, series):
            stated = dict.fromkeys(question.direction for question in compared)
            new = {"part": part, "name": bill_name(part), "stated": stated, **origin(part)}
            holding = (c for c in comparisons if c["series"] == series and c["to"] >= str(part.last_day))
            entry = found.setdefault((part.first_day, part.last_day, series), new)
            billed = unit_of_bills(question).shown(Decimal(part.mwh))
            place = places.get((entry.get("document"), str(part.first_day), question.direction, billed))
            stated_here = {"mwh": part.mwh, "comparison": next(holding, None), "place": place}
            entry["stated"][question.direction] = stated_here
    return [found[key] for key in sorted(found)]


@billed_page
def overview(request: HttpRequest, item_page: ItemPage) -> HttpResponse:
    span = item_page.answer_set.span
    compared = {
        question: item_page.answer_set.metered(item_page.node.id, question).compared()
        for question in item_page.questions
    }
    context = item_page.context(
        title=_("Invoices and check meter"),
        form=DropBillsForm(),
        unconfirmed=awaiting_confirmation(item_page.answer_set, [item_page.node]),
        questions=item_page.questions,
        unit=item_page.unit,
        bills=_listed(item_page, compared),
        checked=[(q, [c for c in found if c["series"] == Series.CHECK]) for q, found in compared.items()],
        tables=[batch for series in BILLS for batch in batches(item_page, series) if batch.file_id],
        elsewhere=inventory.elsewhere(item_page.item, span),
        check_batches=batches(item_page, Series.CHECK),
        usable_as_readings=bills.usable_as_readings(item_page.item, span.start, span.end),
        seen=readings.revision(item_page.item),
        tolerance=item_page.answer_set.period.scheme.check_meter_per_cent,
    )
    return render(request, "monitoring/bills.html", context)


def _next_days(item_page: ItemPage, series: str) -> dict[str, Any]:
    """The meter's first bill that has no such record yet, or else a month from the first such day."""
    key = item_page.node.id, item_page.questions[0].direction
    if not (bare := item_page.answer_set.gaps(*key, series)):
        return {}
    first = bare[0][0]
    for reading in item_page.answer_set.readings(*key):
        if reading.first_day <= first < reading.last_day:
            return {"first_day": reading.first_day, "last_day": reading.last_day}
    return {
        "first_day": first,
        "last_day": min(first + relativedelta(months=1) - DAY, item_page.answer_set.period.end),
    }


def _after(request: HttpRequest, item_page: ItemPage, bill: bills.Bill) -> str:
    if "another" in request.POST:
        same = {"document": bill.document, "page": bill.page and bill.page + 1}
        return item_page.url("bill-add", series=bill.series, **same)
    return item_page.url("meter-bills")


@billed_page
def edit(request: HttpRequest, item_page: ItemPage, bill_id: UUID | None = None) -> HttpResponse:
    series, seen = series_of(request, Series.INVOICE), readings.revision(item_page.item)
    parts = bills.parts_of(item_page.item, bill_id) if bill_id else []
    held = bills.as_bill(parts) if parts else None
    initial = (
        BillForm.showing(held, item_page.questions[0])
        if held
        else {"series": series, **_next_days(item_page, series)}
    )
    initial |= {name: request.GET[name] for name in ("document", "page") if name in request.GET}
    form = BillForm(
        posted(request),
        request.FILES,
        questions=item_page.questions,
        documents=item_page.answer_set.documents,
        initial={**initial, "seen": seen},
    )
    form.take_upload(
        lambda files: item_page.keep(
            files, bills.DOCUMENT_KINDS.get(form.data.get("series", ""), Evidence.Kind.INVOICE)
        )
    )
    if form.is_valid() and form.confirms(
        typos.in_bill(item_page.answer_set.period, item_page.item, form.bill(), parts)
    ):
        with form.showing_refusals():
            bill = form.bill()
            bills.save_bill(*item_page.ids, bill, seen=form.cleaned_data["seen"], replacing=bill_id)
            messages.success(
                request,
                _("The bill for {days} is saved.").format(days=formats.days(bill.first_day, bill.last_day)),
            )
            return redirect(_after(request, item_page, bill))
        form.renew(seen=seen)
    context = item_page.context(
        form=form,
        title=_("Change a bill") if held else _("Enter a bill"),
        intro=bills.is_used(parts) and _("This bill is used as the meter's reading, which changes with it."),
        back=item_page.url("meter-bills"),
        remove_url=bill_id and item_page.url("bill-remove", bill_id),
    )
    context["crumbs"].append((_("Invoices and check meter"), context["back"]))
    return render(request, "monitoring/paper_form.html", context)


@billed_page
def remove(request: HttpRequest, item_page: ItemPage, bill_id: UUID) -> HttpResponse:
    parts, seen = bills.parts_of(item_page.item, bill_id), readings.revision(item_page.item)
    intro = (
        _(
            "{bill_name}, for {days}. It is used as the meter's reading, so those days will have no reading. "
            "Its document stays with the project."
        )
        if bills.is_used(parts)
        else _("{bill_name}, for {days}. Its document stays with the project.")
    )
    form, back = SeenForm(posted(request), initial={"seen": seen}), item_page.url("meter-bills")
    if form.is_valid():
        with form.showing_refusals():
            bills.remove_bill(*item_page.ids, bill_id, seen=form.cleaned_data["seen"])
            messages.success(request, _("The bill is removed."))
            return redirect(back)
        form.renew(seen=seen)
    context = item_page.context(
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


@billed_page
def use(request: HttpRequest, item_page: ItemPage) -> HttpResponse:
    span, seen = item_page.answer_set.span, readings.revision(item_page.item)
    form = SeenForm(posted(request), initial={"seen": seen})
    if form.is_valid():
        with form.showing_refusals():
            added = bills.use_as_readings(
                *item_page.ids, span.start, span.end, seen=form.cleaned_data["seen"]
            )
            messages.success(
                request,
                ngettext(
                    "{number} reading taken from the bills.", "{number} readings taken from the bills.", added
                ).format(number=formats.number(added)),
            )
            return redirect(item_page.home)
        form.renew(seen=seen)
    context = item_page.context(
        form=form,
        title=_("Use the bills as readings?"),
        intro=_(
            "Each bill whose days have no reading becomes the reading for those days. If you correct or "
            "remove the bill, the reading follows. It is reported as from an invoice, with no meter data to "
            "check it."
        ),
        button=_("Use them as readings"),
        back=item_page.url("meter-bills"),
    )
    return render(request, "form_page.html", context)
