"""Caution in quantities: invoices, late calibration, gaps, caps and estimates."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

from calc.caution.case_nodes import CaseNode, editable_copy
from calc.caution.quantities import Quantity
from calc.caution.what_if import Caution, WhatIf, dropping, setting
from calc.decimals import exact, show
from calc.parsing.periods import Period, overlapping, runs
from calc.rules.metering.amounts import INVOICED, stated
from calc.rules.metering.bills.preview import BillsPreview
from calc.rules.metering.bills.records import BillKind
from calc.rules.metering.bills.selecting import days_of
from calc.rules.metering.pooled_share import own_mwh

Json = Mapping[str, Any]

_DAY = timedelta(days=1)
_FILL_PLACES = 30

_INVOICE = Caution(
    "meter_or_invoice",
    "the more conservative of meter and invoice",
    "that wherever the two differ, the more favourable one is right",
    "A corrected invoice or reading, so that the two agree.",
)
_DELAYED = Caution(
    "calibration_delayed",
    "readings scaled for a late calibration",
    "that the meter was calibrated on time",
    "A certificate of a calibration that covers those days, if one was made.",
)
_OVERDUE = replace(_DELAYED, code="calibration_overdue", title="readings scaled for an overdue calibration")
_BEYOND_CLASS = Caution(
    "meter_out_of_class", "readings scaled for a meter found beyond its class", "that the meter read true"
)
_GAP = Caution(
    "gap_filled",
    "a gap filled conservatively",
    "that each missing day had the daily mean of the meter's readings",
    "Readings for the missing days, from a check meter or the utility's records.",
)
_CAP = Caution("production_cap", "production capped for the baseline", "that every unit produced counts")
_RATED = Caution(
    "rated_estimate",
    "consumption estimated from rated power",
    "that the equipment ran at its rating for half of the time, as an illustration",
    "A meter on the equipment, or a record of its running hours.",
)


def with_bills_shared_out(case: CaseNode, quantities: Sequence[Quantity]) -> Json:
    """Shared once, so that a rerun which fills a gap does not move a bill between periods as well."""
    copy, period = editable_copy(case.value), _period(case.get("start"), case.get("end"))
    for place, is_high_side, *__ in quantities:
        if place.get("readings") is not None and any(map(place.get, BillKind)):
            quantity = place.find_in(copy)
            shared_out = BillsPreview(place.value, period, is_high_side=is_high_side).as_plain_quantity()
            quantity.clear()
            quantity.update(shared_out)
    return dict(copy)


def what_ifs(case: CaseNode, quantities: Sequence[Quantity], checks: Sequence[Json]) -> Iterator[WhatIf]:
    period = _period(case.get("start"), case.get("end"))
    raised = {(check["code"], path) for check in checks for path in _enclosing(check["path"])}
    for metered in quantities:
        quantity, is_high_side = metered.place, metered.is_high_side
        if quantity.get("max_units") is not None:
            yield WhatIf(_CAP, quantity, dropping("max_units"), "max_units")
        readings = quantity["readings"].groups()
        if quantity.get("bills") or any(stated(reading.value, INVOICED) is not None for reading in readings):
            yield WhatIf(_INVOICE, quantity, partial(_favour, is_high_side), "readings")
        # A sum of parts has no readings of its own, though its parts' checks lie under its path.
        if not readings:
            continue
        # One rerun undoes all three, so a quantity that has several is listed under the first.
        if lapse := next(
            (kind for kind in (_OVERDUE, _DELAYED, _BEYOND_CLASS) if (kind.code, quantity.path) in raised),
            None,
        ):
            yield WhatIf(lapse, quantity, dropping("meter", "meters"))
        if (_GAP.code, quantity.path) in raised:
            yield from _gaps(metered, quantities, period)


def estimates(case: CaseNode, sources: Sequence[CaseNode]) -> Iterator[WhatIf]:
    period = _period(case.get("start"), case.get("end"))
    for source in sources:
        if source.get("mwh") is None and source["estimate"].get("method") == "rated":
            half_time = setting(method="duty_cycle", hours=period.hours // 2)
            yield WhatIf(_RATED, source["estimate"], half_time)


def _enclosing(path: str) -> Iterator[str]:
    while path:
        yield path
        path = path.rpartition(".")[0]


def _period(first: str, last: str) -> Period:
    return Period(date.fromisoformat(first), date.fromisoformat(last))


def _favour(is_high_side: bool, quantity: dict[str, Any]) -> None:
    quantity.pop("bills", None)
    for reading in quantity["readings"]:
        invoiced = stated(reading, INVOICED)
        reading.update(dict.fromkeys(INVOICED))
        if invoiced is not None and (exact(invoiced) < own_mwh(reading)) == is_high_side:
            reading.update(mwh=None, value=invoiced)
            reading.pop("share", None)


def _gaps(quantity: Quantity, others: Sequence[Quantity], period: Period) -> Iterator[WhatIf]:
    read = _days_read(quantity)
    amounts = [own_mwh(reading.value) for reading in quantity.place["readings"].groups()]
    if quantity.is_intensive:
        amounts = [amount * days.days for amount, days in zip(amounts, read, strict=True)]
    mean = sum(amounts, Fraction(0)) / sum(days.days for days in read)
    taken = {day for days in read if (inside := days.within(period)) for day in inside}
    ends = _ends_beside(quantity, others, period) if quantity.is_series else set()
    for gap in runs(day for day in period if day not in taken):
        lasts = [*(day for day in gap if day in ends and day < gap.end), gap.end]
        parts = map(Period, [gap.start, *(day + _DAY for day in lasts[:-1])], lasts)
        filled = {days: mean if quantity.is_intensive else mean * days.days for days in parts}
        yield WhatIf(_GAP, quantity.place, partial(_fill, gap, filled), "readings", f", {gap}")


def _days_read(quantity: Quantity) -> list[Period]:
    return [days_of(reading.value) for reading in quantity.place["readings"].groups()]


def _ends_beside(quantity: Quantity, others: Sequence[Quantity], period: Period) -> set[date]:
    """The last days of the readings of each series that it could be paired with. A fill must match them."""

    def inside(series: Quantity) -> set[Period]:
        return {cut for days in _days_read(series) if (cut := days.within(period))}

    own, ends = inside(quantity), set[date]()
    for theirs in (inside(other) for other in others if other.is_series):
        if len(overlapping(own | theirs, lambda days: days)) == len(own | theirs):
            ends |= {days.end for days in theirs}
            ends |= {days.start - _DAY for days in theirs if days.start > period.start}
    return ends


def _fill(gap: Period, filled: Mapping[Period, Fraction], quantity: dict[str, Any]) -> None:
    quantity["readings"] += (
        {"from": days.start.isoformat(), "to": days.end.isoformat(), "value": show(amount, _FILL_PLACES)}
        for days, amount in filled.items()
    )
    if meters := quantity.get("meters"):
        _keep_a_meter_in_service(meters, gap)


def _keep_a_meter_in_service(meters: list[dict[str, Any]], gap: Period) -> None:
    """A gap often lies between one meter and the next, yet each day that is read must have one."""
    meters.sort(key=lambda meter: meter["from"])
    meters[0]["from"] = min(meters[0]["from"], gap.start.isoformat())
    meters[-1].pop("to", None)
    for meter, successor in pairwise(meters):
        meter["to"] = (date.fromisoformat(successor["from"]) - _DAY).isoformat()
