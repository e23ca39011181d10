"""What a snapshot keeps of the previous period's submission, for checks to compare with."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from calc.questions.model import Origin, QuestionKind
from common import formats
from reference.vintages import edges, length
from snapshots.schema import (
    MeteredReading,
    PreviousFigure,
    PreviousPeriod,
    Row,
    Snapshot,
    SnapshotVintage,
)
from snapshots.values import is_intensive, metered_value, overall

# Fewer days than this say more about the weather, or a holiday, than about the month.
FEWEST_DAYS = 7
# The choices that make up a captive factor's approach.
APPROACH = ("captive_option", "heat", "boiler_option", "fuel_mix")


class Month(NamedTuple):
    """Of an intensive quantity, it has the mean, as if for one day."""

    first: date
    last: date
    days: int
    mwh: Decimal

    @property
    def rate(self) -> Decimal:
        return self.mwh / self.days


def by_month(readings: Sequence[MeteredReading], fewest_days: int = FEWEST_DAYS) -> list[Month]:
    """Each reading goes, whole, to the month of its middle day. Months with few days are left out."""
    months: dict[tuple[int, int], list[MeteredReading]] = {}
    for reading in readings:
        first, last = edges(reading)
        middle = first + (last - first) / 2
        months.setdefault((middle.year, middle.month), []).append(reading)
    totals = (
        Month(
            edges(held[0])[0],
            edges(held[-1])[1],
            sum(length(*edges(reading)) for reading in held),
            formats.total([reading["mwh"] for reading in held]),
        )
        for held in months.values()
    )
    return [month for month in totals if month.days >= fewest_days]


def months_of(row: Row) -> list[Month]:
    """Less any month of nothing, which is a shutdown."""
    readings = metered_value(row)["readings"]
    months = by_month(readings)
    if is_intensive(row):
        held = ([r for r in readings if month.first <= edges(r)[0] <= month.last] for month in months)
        means = [overall(each, is_intensive=True) for each in held]
        months = [month._replace(days=1, mwh=mean) for month, mean in zip(months, means, strict=True)]
    return [month for month in months if month.mwh > 0]


def parameter_id(row: Row) -> str:
    """The same parameter has the same place in every vintage."""
    return f"{row['item']}.{row['field']}"


def figure_of(row: Row, vintage: SnapshotVintage) -> PreviousFigure | None:
    """A monitored parameter in brief, or None if nothing is compared with it."""
    if row["kind"] == QuestionKind.METERED:
        if not (running := months_of(row)):
            return None
        first, last, count, mwh = running[-1]
        return {"from": first.isoformat(), "to": last.isoformat(), "days": count, "value": formats.plain(mwh)}
    if row["kind"] == QuestionKind.GRID_DATA:
        was_latest = vintage["latest_cea"] in (None, row["value"])
        return {"vintage": row["vintage"], "value": row["value"], "was_latest": was_latest}
    if row["kind"] in (QuestionKind.NUMBER, QuestionKind.YEAR) and row["value"] not in (None, Origin.IPCC):
        return {"from": vintage["start"], "to": vintage["end"], "value": row["value"], "unit": row["unit"]}
    return None


def figures_of(snapshot: Snapshot) -> PreviousPeriod:
    """By place: each monitored figure as it last stood, and the plan's approach to the captive factor."""
    vintages = {vintage["label"]: vintage for vintage in snapshot["vintages"]}
    figures = {}
    for row in snapshot["parameters"]:
        if row["vintage"] and (figure := figure_of(row, vintages[row["vintage"]])):
            figures[parameter_id(row)] = figure
        if not row["vintage"] and row["field"] in APPROACH:
            figures[parameter_id(row)] = {"value": row["value"], "choice": row["wording"]["choice"]}
    return {
        "number": snapshot["period"]["number"],
        "figures": figures,
        "plan_version": len(snapshot["revisions"]),
    }
