"""Checks on a delivery point: export against import, and against commissioning."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from calc.questions.model import Node
from calc.rules.metering.bills.preview import mwh_text
from calc.rules.metering.pooled_share import own_mwh
from common import formats
from monitoring.checks.check import Check, amount, check, listed, mwh
from monitoring.checks.context import CheckContext
from monitoring.snapshotting.previous import by_month
from reference.vintages import DAY, edges, gaps
from snapshots.schema import EnergyForDays, MeteredReading, Row
from snapshots.values import metered_value

# A plant that stands idle draws far less than this share of its capacity.
MOST_IDLE_LOAD = Decimal("0.03")
# Round figures can agree by chance once or twice.
FEWEST_ALIKE = 3


def _own_readings(row: Row) -> list[MeteredReading]:
    """Less what belongs to the other owners of a pooled meter."""
    return [{**reading, "mwh": mwh_text(own_mwh(reading))} for reading in metered_value(row)["readings"]]


def alike(one: Row, other: Row) -> list[MeteredReading]:
    """The readings that both have, if those are all of one's, or too many for chance."""
    theirs = {(r["from"], r["to"], Decimal(r["mwh"])) for r in metered_value(other)["readings"]}
    ours = [reading for reading in metered_value(one)["readings"] if Decimal(reading["mwh"])]
    same = [r for r in ours if (r["from"], r["to"], Decimal(r["mwh"])) in theirs]
    return same if len(same) == len(ours) or len(same) >= max(FEWEST_ALIKE, len(ours) // 10) else []


def described(readings: Sequence[EnergyForDays], row: Row) -> str:
    return listed(f"{amount(r['mwh'], row)} for {formats.days(*edges(r))}" for r in readings)


def _directions(point: Node, export: Row, imported: Row) -> Iterator[Check]:
    if same := alike(export, imported):
        found = described(same, export)
        message = f"Export and import are the same: {found}. Check that one column was not read twice."
        yield check("export_equals_import", "warning", message, imported)
    capacity = sum(Decimal(unit["capacity_mw"] or 0) for unit in point.parts("unit"))
    sent = {(month.first, month.last): month.mwh for month in by_month(_own_readings(export), 1)}
    swapped = [
        f"{mwh(month.mwh)} in and {mwh(out)} out for {formats.days(month.first, month.last)}"
        for month in by_month(_own_readings(imported), 1)
        if (out := sent.get((month.first, month.last))) is not None
        and month.mwh > out
        and month.rate > capacity * 24 * MOST_IDLE_LOAD
    ]
    if swapped:
        message = (
            f"Import is above export, and more than an idle plant draws: {listed(swapped)}. "
            "Check that the two were not swapped."
        )
        yield check("export_import_swapped", "warning", message, export)


def _before_commissioning(subject: CheckContext, point: Node, export: Row) -> Iterator[Check]:
    days = [unit["commissioned_on"] for unit in point.parts("unit")]
    if not (days and all(days)):
        return
    first, readings = date.fromisoformat(min(days)), metered_value(export)["readings"]
    start, end = subject.days(export["vintage"])
    # A reading that spans the day may hold nothing from before it, unless the vintage ends first.
    early = [r for r in readings if min(edges(r)[1], end) < first and Decimal(r["mwh"])]
    claims = [described(early, export)] if early else []
    method = subject.beside(export, "export_mwh_gap_method")
    if method and method["value"] != "zero":
        filled = gaps(map(edges, readings), start, min(end, first - DAY))
        claims += [f"a gap filled for {formats.days(*stretch)}" for stretch in filled]
    if claims:
        message = (
            f"The first unit was commissioned on {formats.day(first)}, but export is claimed before that: "
            f"{'; '.join(claims)}. Correct the dates, or start the period later."
        )
        yield check("data_before_commissioning", "blocking", message, export)


def checks(subject: CheckContext) -> Iterator[Check]:
    for export in subject.answered("export_mwh"):
        point = subject.nodes[export["item"]]
        if imported := subject.beside(export, "import_mwh"):
            yield from _directions(point, export, imported)
        yield from _before_commissioning(subject, point, export)
