"""A metered item's readings. They belong to the item, and are shown for the vintage in the address."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from rest_framework import serializers

from api.calls import DOES_NOT_APPLY, Call, without
from api.errors import Failure, faults_of, invalid
from api.request_serializers import (
    AnyField,
    DecimalTextField,
    IdField,
    IsoDateField,
    RequestSerializer,
    many,
    optional,
    request_serializer,
    seen,
)
from api.resources import finders
from api.response_serializers import (
    Days,
    ResponseSerializer,
    decimal,
    objects,
    seen_token,
    text,
    texts,
    whole,
)
from api.routing import Routes
from calc.metered_units import ELECTRICITY, typed
from common import formats
from common.errors import Refused, find
from monitoring import models
from monitoring.forms.particulars import HEADINGS, ParticularsForm
from monitoring.metering import readings
from monitoring.metering.metered import origin
from monitoring.metering.typed_units import typed_units
from monitoring.models import BILLS, Series
from monitoring.records import typos
from monitoring.views.item_page import ItemPage
from monitoring.views.metering import batches
from projects.models import Item
from snapshots.words import comparison_with_words, invoice_name, source_with_words, with_units

routes = Routes("Readings", amends=True)
DIRECTIONS = models.Reading.Direction.values
MOST_AT_ONCE = 5_000


def series_field() -> serializers.ChoiceField:
    about = "Only the main meter's readings are added up. The rest are held against them."
    return serializers.ChoiceField(Series.choices, default=Series.MAIN, help_text=about)


def confirmed_field() -> AnyField:
    about = (
        "Save it though a date or an invoice number looks mistyped. Without it, that is a 400 which says why."
    )
    return optional(serializers.BooleanField, help_text=about)


def require_confirmation(call: Call, slips: Iterable[str]) -> None:
    if not call.given.get("confirmed") and (asked := list(slips)):
        raise Failure(400, *(("confirmed", question) for question in asked))


class Energy(Days):
    direction = serializers.ChoiceField(DIRECTIONS)
    value = decimal("In its `unit`.")
    unit = text("Its question's. Empty for a plain number.")
    mwh = decimal("The same figure if that is in MWh, and otherwise null.", allow_null=True)


def with_unit(reading: models.Reading | readings.NewReading, item_page: ItemPage) -> dict[str, Any]:
    value, unit = formats.plain(Decimal(reading.mwh)), item_page.unit.name
    return {**vars(reading), "value": value, "unit": unit, "mwh": value if unit == ELECTRICITY else None}


class Reading(Energy):
    id = serializers.UUIDField()
    batch = serializers.UUIDField(source="batch_id")
    particulars = serializers.DictField(help_text="Any share, estimate, invoiced figure or document.")
    origin = serializers.DictField(help_text="Its `source` in words, and any file's `rows`.")


class Gap(Days):
    direction = serializers.ChoiceField(DIRECTIONS)


class Batch(ResponseSerializer):
    """Readings that arrived together."""

    id = serializers.UUIDField()
    file = serializers.UUIDField(source="file_id", allow_null=True)
    mapping = serializers.DictField(help_text="How the file was read.")
    warnings = texts()


class Readings(whole(Reading)):  # type: ignore[misc]
    directions = texts("Those that this item records.")
    gaps = Gap(many=True)
    batches = Batch(many=True)
    comparisons = objects("Of the main meter with bills and the check meter.")
    seen = seen_token()


def _with_words(reading: models.Reading, item_page: ItemPage) -> dict[str, Any]:
    source = origin(reading)
    copied = {"copied": invoice_name(source["copied"])} if "copied" in source else {}
    return {
        **with_unit(reading, item_page),
        "particulars": reading.particulars | copied,
        "origin": source_with_words(source),
    }


def presented(call: Call, series: str) -> dict[str, Any]:
    token = readings.revision(Item(id=call.route["item"]))
    item_page = finders.metered(call)
    answer_set, item_id, ways = (
        item_page.answer_set,
        item_page.node.id,
        [question.direction for question in item_page.questions],
    )
    held = [reading for way in ways for reading in answer_set.readings(item_id, way, series)]
    return {
        "results": [_with_words(reading, item_page) for reading in held],
        "directions": ways,
        "gaps": [
            {"direction": way, "first_day": first, "last_day": last}
            for way in ways
            for first, last in answer_set.gaps(item_id, way, series)
        ],
        "batches": batches(item_page, series),
        "comparisons": [
            {"direction": q.direction, "unit": q.unit, **with_units(comparison_with_words(c), q.unit)}
            for q in item_page.questions
            for c in answer_set.metered(item_id, q).compared()
        ],
        "seen": token,
    }


listing = routes.at(f"{finders.ITEM_ROUTE}readings/", "readings-list", finders.metered)


@listing.get(Readings, request_serializer("OfSeries", series=series_field()))
def listed(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """List an item's readings, and the days that have none."""
    return presented(call, call.given["series"])


class NewReading(RequestSerializer):
    direction = serializers.ChoiceField(DIRECTIONS)
    first_day = IsoDateField()
    last_day = IsoDateField(help_text="Both days count.")
    value = optional(DecimalTextField, help_text="In the `unit` given.")
    energy = optional(DecimalTextField, help_text="Another name for `value`. Give one of the two.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("value" in attrs) == ("energy" in attrs):
            raise serializers.ValidationError(
                {"energy": "Give the figure as `value` or as `energy`, and once."}
            )
        return {**attrs, "value": attrs.get("value", attrs.get("energy"))}


def unit_field() -> serializers.CharField:
    about = (
        "MWh or kWh for electricity. For another quantity, its question's unit or one of the same kind, "
        "such as kg for t; and 1 or % where it has none."
    )
    return serializers.CharField(help_text=about, max_length=100)


def unit_given(call: Call, item_page: ItemPage) -> str:
    units, unit = typed_units(item_page.questions[0]), typed(call.given["unit"])
    if unit not in units:
        raise invalid("unit", f"For this meter, choose one of: {', '.join(units)}.")
    return unit


class Typed(RequestSerializer):
    seen = seen("the readings")
    series = series_field()
    unit = unit_field()
    readings = many(NewReading, MOST_AT_ONCE)
    replacing = optional(
        serializers.ListField, child=IdField(), max_length=MOST_AT_ONCE, help_text="Readings to take away."
    )
    confirmed = confirmed_field()


@listing.post(Typed, Readings)
def type_in(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """Add, correct or take away readings.

    All are saved, or none. To correct one, name it in `replacing` and send its days again.
    """
    given, series = call.given, call.given["series"]
    call.has_seen(readings.revision(item_page.item), "This meter's readings")
    replacing = set(given.get("replacing", ()))
    held = {reading.id: reading for reading in item_page.item.readings.filter(series=series)}
    if not replacing <= held.keys():
        raise invalid("replacing", "Name only this item's readings, of this series.")
    unit = unit_given(call, item_page)
    new = [
        readings.NewReading(
            row["direction"],
            row["first_day"],
            row["last_day"],
            typed_units(item_page.questions[0])[unit].stored(Decimal(row["value"])),
        )
        for row in given["readings"]
    ]
    try:
        readings.check(new, item_page.questions)
    except Refused as refusal:
        raise invalid("readings", str(refusal)) from refusal
    if series in BILLS:
        saved = {(old.first_day, old.last_day) for old in held.values()}
        days = [days for row in new if (days := (row.first_day, row.last_day)) not in saved]
        require_confirmation(call, typos.in_days(item_page.answer_set.period, days))
    how = {"series": series, "replacing": replacing, "mapping": {"unit": unit}}
    readings.save_readings(*item_page.ids, new, seen=given["seen"], **how)
    return presented(call, series)


class Details(RequestSerializer):
    """What you leave out stays as it is. Null clears it."""

    id = IdField(help_text="Of a reading of the main meter.")
    own = optional(DecimalTextField, allow_null=True, help_text="At a pooled meter, your units' total.")
    all = optional(DecimalTextField, allow_null=True, help_text="All owners' total, in the same unit.")
    inside = optional(
        DecimalTextField, allow_null=True, help_text="Per cent, of one that crosses the vintage's edge."
    )
    invoiced = optional(
        DecimalTextField, allow_null=True, help_text="MWh, where the reading already carries one."
    )
    estimate = optional(serializers.CharField, allow_null=True, help_text="From the question's `estimates`.")


Particulars = request_serializer(
    "ReadingParticulars",
    seen=seen("the readings"),
    direction=serializers.ChoiceField(DIRECTIONS),
    readings=many(Details, MOST_AT_ONCE),
)
particulars = routes.at(f"{finders.ITEM_ROUTE}readings/particulars/", "readings-particulars", finders.metered)


@particulars.patch(Particulars, Readings)
def detail(call: Call, item_page: ItemPage) -> dict[str, Any]:
    """Give readings their share of a pooled meter, their split at a vintage's edge, or their estimate."""
    direction = call.given["direction"]
    question = next((question for question in item_page.questions if question.direction == direction), None)
    if question is None:
        raise invalid("direction", f"This meter records no {direction}.")
    call.has_seen(readings.revision(item_page.item), "These readings")
    held = {reading.id: reading for reading in item_page.answer_set.readings(item_page.node.id, direction)}
    grid: dict[str, Any] = {
        "question": question,
        "readings": list(held.values()),
        "span": item_page.answer_set.span,
    }
    typed, paths = {name: field.initial for name, field in ParticularsForm(**grid).fields.items()}, {}
    for index, row in enumerate(call.given["readings"]):
        if row["id"] not in held:
            raise invalid(
                f"readings.{index}.id", f"This item has no such {direction} reading in this vintage."
            )
        for name in HEADINGS:
            paths[cell := f"{name}-{row['id']}"] = f"readings.{index}.{name}"
            if cell not in typed and row.get(name):
                raise invalid(paths[cell], DOES_NOT_APPLY)
            typed |= {cell: row[name]} if name in row else {}
    form = ParticularsForm(typed | {"seen": call.given["seen"]}, **grid)
    if faults := faults_of(form):
        raise Failure(400, *((paths.get(cell, ""), message) for cell, message in faults))
    readings.save_particulars(*item_page.ids, form.particulars(), seen=call.given["seen"])
    return presented(call, Series.MAIN)


Removal = request_serializer(
    "BatchRemoval",
    seen=seen("the readings"),
    first_day=optional(IsoDateField, help_text="Leave the readings that start before it."),
    last_day=optional(IsoDateField, help_text="Leave the readings that end after it."),
)


@routes.at(f"{finders.ITEM_ROUTE}batches/<uuid:batch>/", "readings-batch", finders.metered).delete(Removal)
def remove(call: Call, item_page: ItemPage) -> None:
    """Remove the readings that arrived together.

    Those of other vintages and periods go too, but for the main meter's on submitted days.
    """
    batch = find(item_page.item.batches.all(), id=call.route["batch"])
    call.has_seen(readings.revision(item_page.item), "This meter's readings")
    readings.remove_batch(*item_page.ids, batch.id, **without(call.given, "seen"))
