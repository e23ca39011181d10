"""A snapshot's rows as lines of a printed table, whatever their fields and kinds of item."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from calc.questions.model import Kind, Origin
from common import formats
from monitoring.printing.citing import Documents, cite
from monitoring.snapshots import Snapshot
from monitoring.tracing import Trace
from projects.rows import Row

# A longer answer is prose, and takes the width of two columns.
LONG = 160


@dataclass(frozen=True)
class Entry:
    row: Row
    cites: str
    applied: str  # what the calculation took, where the row does not show it

    @property
    def is_long(self) -> bool:
        return len(self.row["shown"]) + len(self.row["note"]) > LONG


def _applied(row: Row, traces: Mapping[str, Trace]) -> str:
    if (trace := traces.get(row["vintage"])) is None:
        return ""
    if row["kind"] == Kind.METERED:
        counted = trace.counted(row["key"])
        shown = formats.number(counted["value"], 3) if counted else row["shown"]
        return f"Counts as {shown}\xa0MWh" if shown != row["shown"] else ""
    values = {
        f"{formats.number(Decimal(step['value']))}\xa0{step['unit']}": None
        for step in (trace.steps.values() if row["origin"] == Origin.IPCC else ())
        if step["origin"] == Origin.IPCC and step["row"] and step["row"]["key"] == row["key"]
    }
    return f"Taken as {' and '.join(values)}" if values else ""


def entries_of(snapshot: Snapshot, traces: Mapping[str, Trace], documents: Documents) -> list[Entry]:
    return [
        Entry(row, cite(row["evidence"], documents), _applied(row, traces)) for row in snapshot["parameters"]
    ]


def fuels_of(entries: Sequence[Entry], documents: Documents) -> Iterator[dict[str, Any]]:
    """Each fuel that has deliveries on record, with its stock balance."""
    for row in (entry.row for entry in entries):
        if "bought" not in (balance := row.get("working") or {}):
            continue
        # With no delivery in these days, an average rests on the last one before them.
        same = (e.row for e in entries if (e.row["item"], e.row["vintage"]) == (row["item"], row["vintage"]))
        listed: list[Any] = next(filter(None, (r.get("working", {}).get("deliveries") for r in same)), [])
        deliveries = [
            {
                **d,
                "cites": cite([{**d, "id": d["document"]}], documents) if d["document"] in documents else "",
            }
            for d in listed
        ]
        yield {**balance, "row": row, "deliveries": deliveries, "is_from_stock": not balance["deliveries"]}
