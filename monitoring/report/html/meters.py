"""Each meter with its certificates, and the changes of meter within a period."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from calc.questions.model import Node
from common import formats
from monitoring.metering.coverage import Coverage, Days, coverages
from monitoring.report.html.parameters import PrintedParameter
from projects.snapshot_rows import heading
from snapshots.schema import Row

# These have columns of their own. Any other answer, and any note, is printed under the meter.
TABULATED = {"class", "interval_months", "from", "to", "date", "error", "laboratory", "serial"}


@dataclass(frozen=True)
class PrintedMeter:
    point: str
    facts: dict[str, Any]
    accuracy: str
    certificates: list[dict[str, Any]]
    uncovered: list[Days]
    entries: list[PrintedParameter]  # its own, and its certificates'

    @property
    def remarks(self) -> list[PrintedParameter]:
        return [e for e in self.entries if e.row["field"] not in TABULATED or e.row["note"]]


def _accuracy(row: Row) -> str:
    """An electricity meter has a class, and any other a percentage."""
    return f"Accurate to ±{row['shown']}%" if row["unit"] else row["shown"]


def _meter(
    point: Node, coverage: Coverage, entries: Sequence[PrintedParameter], start: date, end: date
) -> PrintedMeter:
    ids = {node.id for node in coverage.meter.walk()}
    own = [entry for entry in entries if entry.row["item"] in ids and not entry.row["vintage"]]

    def cites(item: str) -> str:
        return " ".join(dict.fromkeys(e.cites for e in own if e.row["item"] == item and e.cites))

    classes = {e.row["item"]: _accuracy(e.row) for e in own if e.row["field"] == "class"}
    certificates = [
        {**facts, "first": first, "last": last, "cites": cites(facts["id"])}
        | {"accuracy": classes.get(facts["id"], "")}
        for facts, first, last in coverage.certificates
    ]
    facts = {**coverage.facts, "cites": cites(coverage.meter.id)}
    accuracy = classes.get(coverage.meter.id, "")
    return PrintedMeter(heading(point), facts, accuracy, certificates, coverage.uncovered(start, end), own)


def meters_of(plan: Node, entries: Sequence[PrintedParameter], start: date, end: date) -> list[PrintedMeter]:
    return [_meter(node, each, entries, start, end) for node in plan.walk() for each in coverages(node)]


def meter_changes(plan: Node, start: date, end: date) -> Iterator[str]:
    first, last = start.isoformat(), end.isoformat()
    for point in plan.walk():
        for index, meter in enumerate(coverage.meter for coverage in coverages(point)):
            fitted, removed = meter["from"] or "", meter["to"] or ""
            if first < fitted <= last or (index and fitted == first):
                yield f"At {point.name}, meter {meter.name} entered service on {formats.day(fitted)}."
            if first <= removed <= last:
                yield f"At {point.name}, meter {meter.name} served until {formats.day(removed)}."
