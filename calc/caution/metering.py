"""Caution in quantities: invoices, late calibration, gaps, caps and estimates."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any

from calc.caution.case_nodes import CaseNode, editable_copy
from calc.caution.what_if import Caution, WhatIf, dropping, setting
from calc.decimals import exact, show
from calc.parsing.periods import Period
from calc.rules.metering.bills.preview import BillsPreview
from calc.rules.metering.bills.records import BillKind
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


def with_bills_shared_out(case: CaseNode, sources: Sequence[CaseNode]) -> Json:
    """Shared once, so that a rerun which fills a gap does not move a bill between periods as well."""
    copy, period = editable_copy(case.value), _period(case.get("start"), case.get("end"))
    for place, is_high_side in _quantities(sources, case["generation"].groups()):
        if place.get("readings") is not None and any(map(place.get, BillKind)):
            quantity = place.find_in(copy)
            shared_out = BillsPreview(place.value, period, is_high_side=is_high_side).as_plain_quantity()
            quantity.clear()
            quantity.update(shared_out)
    return dict(copy)


def what_ifs(case: CaseNode, sources: Sequence[CaseNode], checks: Sequence[Json]) -> Iterator[WhatIf]:
    period = _period(case.get("start"), case.get("end"))
    raised = {(check["code"], path) for check in checks for path in _enclosing(check["path"])}
    for quantity, is_high_side in _quantities(sources, case["generation"].groups()):
        if quantity.get("max_units") is not None:
            yield WhatIf(_CAP, quantity, dropping("max_units"), "max_units")
        readings = quantity["readings"].groups()
        if quantity.get("bills") or any(reading.get("invoiced_mwh") is not None for reading in readings):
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
            yield from _gaps(quantity, [reading.value for reading in readings], period)
    for source in sources:
        if source.get("mwh") is None and source["estimate"].get("method") == "rated":
            half_time = setting(method="duty_cycle", hours=period.hours // 2)
            yield WhatIf(_RATED, source["estimate"], half_time)


def _enclosing(path: str) -> Iterator[str]:
    while path:
        yield path
        path = path.rpartition(".")[0]


def _quantities(sources: Sequence[CaseNode], units: Sequence[CaseNode]) -> Iterator[tuple[CaseNode, bool]]:
    """Each quantity and each part of one, with whether more of it lowers the reductions."""
    wholes = [(source["mwh"], source.get("role") != "baseline") for source in sources]
    for unit in units:
        for name, is_high_side in (("export", False), ("import", True)):
            wholes.append((replace(unit[f"{name}_mwh"], owner=f"{unit.owner}, {name}"), is_high_side))
    for whole, is_high_side in wholes:
        yield whole, is_high_side
        yield from ((part, is_high_side) for part in whole["add"].groups())
        yield from ((part, not is_high_side) for part in whole["subtract"].groups())


def _period(first: str, last: str) -> Period:
    return Period(date.fromisoformat(first), date.fromisoformat(last))


def _favour(is_high_side: bool, quantity: dict[str, Any]) -> None:
    quantity.pop("bills", None)
    for reading in quantity["readings"]:
        invoiced = reading.pop("invoiced_mwh", None)
        if invoiced is not None and (exact(invoiced) < own_mwh(reading)) == is_high_side:
            reading["mwh"] = invoiced
            reading.pop("share", None)


def _gaps(quantity: CaseNode, readings: Sequence[Json], period: Period) -> Iterator[WhatIf]:
    read = sorted(_period(reading["from"], reading["to"]) for reading in readings)
    daily_mean = sum(map(own_mwh, readings), Fraction(0)) / sum(span.days for span in read)
    # In ordinals, since the day before or after a case need not be a date.
    ends = [period.start.toordinal() - 1, *(span.end.toordinal() for span in read)]
    starts = [*(span.start.toordinal() for span in read), period.end.toordinal() + 1]
    for end, start in zip(ends, starts, strict=True):
        if start - end > 1:
            gap = Period(date.fromordinal(end + 1), date.fromordinal(start - 1))
            yield WhatIf(_GAP, quantity, partial(_fill, gap, daily_mean), "readings", f", {gap}")


def _fill(gap: Period, daily_mean: Fraction, quantity: dict[str, Any]) -> None:
    mwh = show(daily_mean * gap.days, _FILL_PLACES)
    quantity["readings"].append({"from": gap.start.isoformat(), "to": gap.end.isoformat(), "mwh": mwh})
    if meters := quantity.get("meters"):
        _keep_a_meter_in_service(meters, gap)


def _keep_a_meter_in_service(meters: list[dict[str, Any]], gap: Period) -> None:
    """A gap often lies between one meter and the next, yet each day that is read must have one."""
    meters.sort(key=lambda meter: meter["from"])
    meters[0]["from"] = min(meters[0]["from"], gap.start.isoformat())
    meters[-1].pop("to", None)
    for meter, successor in pairwise(meters):
        meter["to"] = (date.fromisoformat(successor["from"]) - _DAY).isoformat()
