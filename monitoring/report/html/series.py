"""A metered parameter month by month, beside its bills and its check meter."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from calc.questions.model import Node, QuestionKind
from common import formats
from monitoring.metering.charts import Axis, days_chart
from monitoring.metering.coverage import coverages
from monitoring.report.html import drawings
from monitoring.report.html.parameters import PrintedParameter
from monitoring.trace import StoredTrace
from reference.vintages import edges, gaps, length
from snapshots.reading_units import ReadingUnit, reading_unit
from snapshots.schema import MeterComparison, MeteredReading, SnapshotVintage
from snapshots.values import metered_value

OUTCOMES = {
    "agrees": "Agrees",
    "copied": "Used as the reading",
    "differs": "Differs",
    "days_missing": "Not compared: days missing",
    "other_days": "Not compared: other days",
}


def _month(reading: MeteredReading) -> str:
    """A reading that runs into another month, as a bill's does, keeps a line of its own."""
    return str(reading["from"][:7] if reading["from"][:7] == reading["to"][:7] else reading["from"])


def _remarks(readings: Sequence[MeteredReading]) -> Iterator[str]:
    flags = {"estimate": "estimated", "partial": "with intervals missing", "bill": "taken from a bill"}
    for flag, words in flags.items():
        if flagged := sum(bool(reading.get(flag)) for reading in readings):
            yield f"{formats.count(flagged, 'reading')} {words}"
    shares = (reading["share"] for reading in readings if "share" in reading)
    yield from dict.fromkeys(
        f"Own share {formats.number(s['own'])} of {formats.number(s['all'])}" for s in shares
    )


def _compared(comparison: MeterComparison) -> dict[str, Any]:
    outcome = OUTCOMES.get(comparison["state"], "Not compared")
    if comparison["state"] == "differs" and comparison["series"] != "check":
        outcome += f": the {'bill' if comparison['counts'] else 'meter'} counts"
    return {**comparison, "outcome": outcome, "has_difference": comparison["state"] in ("agrees", "differs")}


def _months(
    readings: Sequence[MeteredReading], bills: list[dict[str, Any]], unit: ReadingUnit
) -> Iterator[dict[str, Any]]:
    """A bill for just a month's readings moves from `bills` to that month's line."""
    for _, group in groupby(readings, _month):
        month = list(group)
        days, mwh = (month[0]["from"], month[-1]["to"]), unit.overall(month)
        bill = next((b for b in bills if (b["from"], b["to"], Decimal(b["metered"])) == (*days, mwh)), None)
        if bill:
            bills.remove(bill)
        yield {"from": days[0], "to": days[1], "mwh": mwh, "remarks": list(_remarks(month)), "bill": bill}


def _frequency(readings: Sequence[MeteredReading]) -> str:
    longest = max((length(*edges(reading)) for reading in readings), default=0)
    how_often = "daily" if longest == 1 else f"each of at most {longest} days"
    return f"{formats.count(len(readings), 'reading')}, {how_often}" if readings else "No readings"


def series_of(
    entries: Sequence[PrintedParameter],
    plan: Node,
    vintages: Sequence[SnapshotVintage],
    traces: Mapping[str, StoredTrace],
) -> Iterator[dict[str, Any]]:
    nodes = {node.id: node for node in plan.walk()}
    axes = {v["label"]: Axis(date.fromisoformat(v["start"]), date.fromisoformat(v["end"])) for v in vintages}
    for entry in (e for e in entries if e.row["kind"] == QuestionKind.METERED and e.row["value"]):
        row = entry.row
        readings, axis, meters = (
            metered_value(row)["readings"],
            axes[row["vintage"]],
            coverages(nodes[row["item"]]),
        )
        bills = [_compared(comparison) for comparison in metered_value(row).get("comparisons", ())]
        outcomes = Counter(bill["outcome"].lower() for bill in bills)
        unit = reading_unit(row)
        months = list(_months(readings, bills, unit))
        chart = days_chart(readings, axis, unit, traces[row["vintage"]].fills(row["key"]), meters)
        yield {
            "entry": entry,
            "row": row,
            "unit": unit,
            "point": nodes[row["item"]].name,
            "frequency": _frequency(readings),
            "from_bills": sum("bill" in reading for reading in readings),
            "is_all_bills": bool(readings) and all("bill" in reading for reading in readings),
            "serials": [
                m.meter.name for m in meters if m.is_known and length(*m.in_service(axis.start, axis.end))
            ],
            "months": months,
            "has_bills": any(month["bill"] for month in months),
            "other_bills": bills,
            "is_short": len(months) <= 6 and not any(month["bill"] for month in months),
            "outcomes": list(outcomes.items()),
            "gaps": list(gaps(map(edges, readings), axis.start, axis.end)),
            "chart": drawings.readings(chart, drawings.HALF),
            "wide_chart": drawings.readings(chart, drawings.WHOLE),
        }
