"""A metering point's invoices and joint meter readings."""

from typing import Any
from uuid import UUID

from rest_framework import serializers

from api.calls import Call
from api.request_serializers import DecimalTextField, IdField, Seen, optional, page_number, request_serializer
from api.resources import finders, readings
from api.response_serializers import Days, decimal, seen_token, text, whole
from api.routing import Routes
from calc.metered_units import ELECTRICITY
from monitoring.forms.paperwork import BILL_KINDS, BillForm
from monitoring.metering import bills
from monitoring.metering.readings import check_series, revision
from monitoring.models import BILLS, Reading, Series
from monitoring.records import typos
from monitoring.views.item_page import ItemPage

routes = Routes("Bills", amends=True)
CITING = {
    "document": optional(IdField, allow_null=True, help_text="Uploaded to this project."),
    "page": page_number(),
}


class Bill(Days):
    id = serializers.UUIDField(help_text="It changes when the bill does.")
    series = serializers.ChoiceField(BILL_KINDS)
    number = text()
    value = serializers.DictField(child=decimal(), help_text="By direction, in its `unit`.")
    unit = text("Its question's.")
    mwh = serializers.DictField(
        child=decimal(), allow_null=True, help_text="The same if that is MWh, and otherwise null."
    )
    document = serializers.UUIDField(allow_null=True)
    page = serializers.IntegerField(allow_null=True)


class Bills(whole(Bill)):  # type: ignore[misc]
    seen = seen_token()


NewBill = request_serializer(
    "NewBill",
    BillForm,
    **{
        way: optional(DecimalTextField, allow_null=True, help_text="In its `unit`.")
        for way in readings.DIRECTIONS
    },
    unit=readings.unit_field(),
    **CITING,
    confirmed=readings.confirmed_field(),
)
listing = routes.at(f"{finders.ITEM_ROUTE}bills/", "bills-list", finders.metered)
using = routes.at(f"{finders.ITEM_ROUTE}bills/use/", "bills-use", finders.metered)
one = routes.at(f"{finders.ITEM_ROUTE}bills/<uuid:bill>/", "bills-detail", finders.metered)


@listing.get(Bills)
def listed(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """List the bills that touch the vintage."""
    token, span = revision(item_page.item), item_page.answer_set.span
    by_days: dict[object, list[Reading]] = {}
    touching = item_page.item.readings.filter(
        series__in=BILLS, first_day__lte=span.end, last_day__gte=span.start
    )
    for part in touching.order_by("first_day", "series", "direction"):
        by_days.setdefault((part.series, part.first_day, part.last_day), []).append(part)
    return {"results": [_presented(parts, item_page.unit.name) for parts in by_days.values()], "seen": token}


def _presented(parts: list[Reading], unit: str) -> dict[str, Any]:
    value = {part.direction: part.mwh for part in parts}
    figures = {"value": value, "unit": unit, "mwh": value if unit == ELECTRICITY else None}
    return {**vars(bills.as_bill(parts)), "id": parts[0].id, **figures}


def _save(call: Call, item_page: ItemPage, replacing: UUID | None = None) -> dict[str, Any]:
    check_series(call.given["series"], item_page.questions)
    given = call.given | {"unit": readings.unit_given(call, item_page)}
    form = call.form(BillForm, given, questions=item_page.questions, documents=item_page.answer_set.documents)
    before = bills.parts_of(item_page.item, replacing) if replacing else []
    call.has_seen(revision(item_page.item), "This meter's readings")
    readings.require_confirmation(
        call, typos.in_bill(item_page.answer_set.period, item_page.item, form.bill(), before)
    )
    bills.save_bill(*item_page.ids, form.bill(), seen=call.given["seen"], replacing=replacing)
    return listed(call, item_page)


@listing.post(NewBill, Bills, status=201)
def add(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """Enter a bill.

    The reply is the list, with the `seen` for the next one.
    """
    return _save(call, item_page)


@one.put(NewBill, Bills)
def change(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """Replace a bill.

    If it is used as a reading, that reading changes with it.
    """
    return _save(call, item_page, call.route["bill"])


@one.delete(Seen)
def remove(call: Call, item_page: ItemPage) -> None:
    """Remove a bill, and any reading that it is used as."""
    bills.remove_bill(*item_page.ids, call.route["bill"], seen=call.given["seen"])


@using.post(Seen, readings.Readings)
def use(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """Use the bills as readings, for the days that have none."""
    span = item_page.answer_set.span
    bills.use_as_readings(*item_page.ids, span.start, span.end, seen=call.given["seen"])
    return readings.presented(call, Series.MAIN)
