"""Selects, from all of a meter's records, those that one case needs in order to share out its bills."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from fractions import Fraction
from typing import Any

from calc.parsing.periods import Period, overlapping, spanning
from calc.rules.metering.amounts import INVOICED, stated, without
from calc.rules.metering.bills.among_periods import nearest_reading
from calc.rules.metering.bills.comparing import Comparison
from calc.rules.metering.bills.records import BillKind

Json = Mapping[str, Any]  # a record in the case's own form


def days_of(record: Json) -> Period:
    return Period(date.fromisoformat(record["from"]), date.fromisoformat(record["to"]))


def select_for_bills(
    period: Period,
    main: Sequence[Json],
    bills: Mapping[BillKind, Sequence[Json]],
    submitted_on: Callable[[Period], Iterable[Json]],
) -> dict[str, list[Json]]:
    """The lists of a metered quantity, less the empty ones. `submitted_on` gives other periods' vintages."""
    read = [(days_of(reading), reading) for reading in main]
    found: dict[str, list[Json]] = {}
    needed: set[Period] = set()
    for kind, records in bills.items():
        dated = [(days_of(bill), bill) for bill in records]
        both = [*dated, *((days, None) for days, _reading in read)] if dated else []
        for group in overlapping(both, lambda each: each[0]):
            held = {days: bill for days, bill in group if bill}
            if held and spanning(held).within(period):
                found.setdefault(kind.value, []).extend(held.values())
                needed.update(days for days, bill in group if not bill)
    if not found:
        return found
    billed = spanning(days_of(bill) for records in found.values() for bill in records)
    if any("share" in reading for reading in main):
        needed.update(days_of(nearest_reading(days_of(b), read)) for b in found.get(BillKind.JOINT, ()))
    found["adjacent_readings"] = [r for days, r in read if days in needed and not days.within(period)]
    found["submitted"] = [_cut_to(billed, vintage) for vintage in submitted_on(billed)]
    return {name: records for name, records in found.items() if records}


def narrow_for_case(period: Period, selected: Json, comparisons: Iterable[Comparison]) -> dict[str, Any]:
    """Less what is only compared, and sets no figure. It may be a later draft, and a case is sent out."""
    kept = [
        (comparison.kind, bill.days)
        for comparison in comparisons
        for bill in comparison.records
        if comparison.has_same_days or bill.days.within(period)
    ]
    if not kept:
        return {}
    read = [(days_of(r), r) for r in (*selected["readings"], *selected.get("adjacent_readings", ()))]
    read.sort(key=lambda pair: pair[0])
    needed: set[Period] = set()
    for kind, bill in kept:
        on_its_days = {days: reading for days, reading in read if days.within(bill)}
        needed.update(on_its_days)
        has_energy = any(Fraction(stated(r)) and "profile" not in r for r in on_its_days.values())
        if kind is BillKind.JOINT and not has_energy and any("share" in r for __, r in read):
            needed.add(days_of(nearest_reading(bill, read)))
    found = {
        **selected,
        **{
            kind.value: [b for b in selected.get(kind, ()) if (kind, days_of(b)) in kept] for kind in BillKind
        },
        "adjacent_readings": [
            without(reading, INVOICED) for days, reading in read if days in needed and not days.within(period)
        ],
    }
    return {name: given for name, given in found.items() if given and name != "readings"}


def _cut_to(billed: Period, vintage: Json) -> Json:
    """A submitted vintage on the billed days, and on those of any limit that bears on them."""
    shared = days_of(vintage).within(billed)
    assert shared is not None
    groups = overlapping([shared, *map(days_of, vintage["bills"])], lambda days: days)
    days = spanning(next(group for group in groups if shared in group))
    lists = {
        name: [record for record in vintage[name] if days_of(record).within(days)]
        for name in ("readings", "gaps", "bills")
    }
    return {"period": vintage["period"], "from": str(days.start), "to": str(days.end), **lists}
