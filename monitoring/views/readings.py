"""Pages for typing, detailing and removing a meter's readings."""

from collections.abc import Sequence
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from common import formats
from common.errors import NotFound, find
from common.forms import posted
from evidence.models import Evidence
from monitoring.forms.particulars import ParticularsForm
from monitoring.forms.readings import BillingDayForm, RemovalForm, TypedReadingsForm
from monitoring.metering import readings
from monitoring.metering.bills import DOCUMENT_KINDS
from monitoring.metering.typed_units import billed_unit, typed_units
from monitoring.models import BILLS, Batch, Reading, Series
from monitoring.periods.answer_set import answer_sets_of
from monitoring.periods.paired_series import partners
from monitoring.periods.typed_readings import Days, save_typed, table, usual_billing_day
from monitoring.records import typos
from monitoring.views.item_page import ItemPage, metered_page
from phrases import _, joined, ngettext

MOST_ROWS = 1100  # three years of days
TYPED = {
    Series.MAIN: "readings",
    Series.CHECK: _("the check meter's readings"),
    Series.INVOICE: _("the invoices' figures"),
    Series.JOINT: _("the joint meter readings"),
}


def after_saving(item_page: ItemPage, series: str) -> str:
    return item_page.home if series == Series.MAIN else item_page.url("meter-bills")


def _usual_unit(item_page: ItemPage, series: Series) -> str:
    """As this meter's were typed, or else another electricity meter's of the project."""
    typings = Batch.objects.filter(
        item__project=item_page.answer_set.project, file=None, series=series, mapping__has_key="unit"
    ).order_by("created_at")
    question = item_page.questions[0]
    units, last = typed_units(question), typings.filter(item=item_page.item).last()
    if not (last or question.is_amount):
        last = typings.filter(mapping__unit__in=list(units)).last()
    if last and last.mapping["unit"] in units:
        return str(last.mapping["unit"])
    return billed_unit(question) if series in BILLS else next(iter(units))


def _partner(item_page: ItemPage) -> tuple[str, list[Days]]:
    """A quantity that must have the same dates, with those of its readings in all the period's vintages."""
    question = item_page.questions[0]
    vintages = answer_sets_of(item_page.answer_set.period) if question.is_amount else ()
    found = [partner for vintage in vintages for partner in partners(vintage, question)]
    days = sorted({days for partner in found if partner.label == found[0].label for days in partner.days})
    return (found[0].label, days) if 0 < len(days) <= MOST_ROWS else ("", [])


@metered_page
def type_in(request: HttpRequest, item_page: ItemPage) -> HttpResponse:
    series, seen = item_page.series_in(request), readings.revision(item_page.item)
    period = item_page.answer_set.period
    asked = BillingDayForm(request.GET)
    day = asked.cleaned_data["day"] if asked.is_valid() else usual_billing_day(item_page.item, period)
    partner, like = _partner(item_page) if series == Series.MAIN else ("", [])
    rows = table(item_page.item, period, [q.direction for q in item_page.questions], series, day, like)
    form = TypedReadingsForm(
        posted(request),
        request.FILES,
        questions=item_page.questions,
        table=rows,
        asks_shares=series == Series.MAIN and item_page.questions[0].pooled,
        initial={"seen": seen, "unit": _usual_unit(item_page, series)},
    )
    if form.is_bound:
        kind = DOCUMENT_KINDS.get(series, Evidence.Kind.OTHER)
        documents = form.keep_documents(
            item_page.answer_set.documents, lambda files: item_page.keep(files, kind)
        )
        if form.is_valid() and form.confirms(typos.in_days(period, form.new_days())):
            with form.showing_refusals(), form.offering_to_overwrite():
                save_typed(
                    item_page.actor,
                    period,
                    item_page.item,
                    form.readings(),
                    seen=form.cleaned_data["seen"],
                    series=series,
                    unit=form.cleaned_data["unit"],
                    replacing={reading.id for held in rows.values() for reading in held.values()},
                    overwrite=series not in BILLS and form.cleaned_data["overwrite"],
                    shares=form.shares(),
                    documents=documents,
                )
                messages.success(request, _("The readings are saved."))
                return redirect(after_saving(item_page, series))
            form.renew(seen=seen)
    is_free = series == Series.MAIN and not (form.is_bound or like or all(rows.values()))
    context = item_page.context(
        form=form,
        title=_("Type {typed}").format(typed=TYPED[series]),
        intro=_(
            "For the whole period, {days}, and at least monthly. Both days of a row count. A blank is a "
            "missing reading, not 0. You can paste rows from a spreadsheet."
        ).format(days=formats.days(period.start, period.end)),
        button=_("Save the readings"),
        back=after_saving(item_page, series),
        billing=is_free and BillingDayForm(initial={"day": day}),
        unit=item_page.unit,
        partner=not all(rows.values()) and partner,
        is_own_share=series == Series.INVOICE and item_page.questions[0].pooled,
        has_bills=any(r.is_from_a_bill for held in rows.values() for r in held.values()),
        bills_url=item_page.url("meter-bills"),
        is_wide=form.asks_shares,
    )
    return render(request, "monitoring/typing.html", context)


def _about_removal(item_page: ItemPage, batch: Batch, going: Sequence[Reading], staying: int) -> str:
    if batch.file:
        intro = ngettext(
            "This removes {number} reading from {file}. The file stays with the project.",
            "This removes {number} readings from {file}. The file stays with the project.",
            len(going),
        ).format(number=formats.number(len(going)), file=batch.file)
    else:
        intro = ngettext(
            "This removes {number} reading.",
            "This removes {number} readings that were saved together.",
            len(going),
        ).format(number=formats.number(len(going)))
    first, last = going[0].first_day, max(reading.last_day for reading in going)
    is_wider = first < item_page.answer_set.span.start or last > item_page.answer_set.span.end
    span = (
        _("The readings span {days}, which goes beyond the days that you are working on.")
        if is_wider
        else _("The readings span {days}.")
    ).format(days=formats.days(first, last))
    submitted = ngettext(
        "{number} more has been submitted, and stays.",
        "{number} more have been submitted, and stay.",
        staying,
    ).format(number=formats.number(staying))
    return joined(
        " ", [intro, span, *([submitted] if staying else []), _("To remove fewer, change the dates.")]
    )


@metered_page
def remove(request: HttpRequest, item_page: ItemPage, batch_id: UUID) -> HttpResponse:
    batch = find(item_page.item.batches.all(), id=batch_id)
    saved = list(batch.readings.all())
    going, back = (
        readings.removable(item_page.answer_set.project, saved, batch.series),
        after_saving(item_page, batch.series),
    )
    days = {"first_day": going[0].first_day, "last_day": max(r.last_day for r in going)} if going else {}
    form = RemovalForm(posted(request), initial=days)
    if form.is_valid():
        with form.showing_refusals():
            removed = readings.remove_batch(*item_page.ids, batch_id, *form.days())
            messages.success(
                request,
                ngettext("{number} reading is removed.", "{number} readings are removed.", removed).format(
                    number=formats.number(removed)
                ),
            )
            return redirect(back)
    obstacle = (
        _(
            "These readings have all been submitted. They can change only if their period is returned or "
            "withdrawn."
        )
        if saved
        else _("These readings have already been removed or replaced.")
    )
    context = item_page.context(
        form=form,
        title=_("Remove these readings?"),
        intro=going and _about_removal(item_page, batch, going, len(saved) - len(going)),
        obstacles=[] if going else [obstacle],
        button=_("Remove the readings"),
        is_destructive=True,
        back=back,
    )
    return render(request, "form_page.html", context)


@metered_page
def particulars(request: HttpRequest, item_page: ItemPage, direction: str) -> HttpResponse:
    question = next((question for question in item_page.questions if question.direction == direction), None)
    if question is None:
        raise NotFound
    held, seen = (
        item_page.answer_set.readings(item_page.node.id, direction),
        readings.revision(item_page.item),
    )
    form = ParticularsForm(
        posted(request),
        question=question,
        readings=held,
        span=item_page.answer_set.span,
        initial={"seen": seen},
    )
    if form.is_valid():
        with form.showing_refusals():
            readings.save_particulars(*item_page.ids, form.particulars(), seen=form.cleaned_data["seen"])
            messages.success(request, _("The readings' details are saved."))
            return redirect(item_page.url("period-item"))
        form.renew(seen=seen)
    context = item_page.context(
        form=form,
        title=_("{question}: details of each reading").format(question=question.label),
        button=_("Save"),
        is_wide=True,
    )
    return render(request, "form_page.html", context)
