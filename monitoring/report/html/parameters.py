"""A snapshot's rows as lines of a printed table, whatever their fields and kinds of item."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from calc.questions.model import QuestionKind
from common import formats
from monitoring.report.html.citing import Documents, cite
from monitoring.trace import StoredTrace
from snapshots.reading_units import reading_unit
from snapshots.schema import ConvertedDelivery, Row, Snapshot

# A longer answer is prose, and takes a line of its own.
LONG = 200


@dataclass(frozen=True)
class PrintedParameter:
    row: Row
    cites: str
    applied: str  # what its readings count as, where that is not their sum

    @property
    def is_long(self) -> bool:
        return len(self.row["shown"]) + len(self.row["note"]) > LONG

    @property
    def is_plain(self) -> bool:
        """Its value says all."""
        return not (self.is_long or self.row["note"])


def _applied(row: Row, traces: Mapping[str, StoredTrace]) -> str:
    counted = traces[row["vintage"]].counted(row["key"]) if row["kind"] == QuestionKind.METERED else None
    shown = formats.number(counted["value"], 3) if counted else row["shown"]
    return f"Counts as {shown}{reading_unit(row).suffix}" if shown != row["shown"] else ""


def printed_parameters(
    snapshot: Snapshot, traces: Mapping[str, StoredTrace], documents: Documents
) -> list[PrintedParameter]:
    return [
        PrintedParameter(row, cite(row["evidence"], documents), _applied(row, traces))
        for row in snapshot["parameters"]
    ]


def fuels_of(entries: Sequence[PrintedParameter], documents: Documents) -> Iterator[dict[str, Any]]:
    """Each fuel that has deliveries on record, with its stock balance."""
    for row in (entry.row for entry in entries):
        if "working" not in row or "bought" not in (balance := row["working"]):
            continue
        # With no delivery in these days, an average rests on the last one before them.
        same = (e.row for e in entries if (e.row["item"], e.row["vintage"]) == (row["item"], row["vintage"]))
        workings = [other["working"] for other in same if "working" in other]
        listed: list[ConvertedDelivery] = next(
            filter(None, (working["deliveries"] for working in workings)), []
        )
        deliveries = [
            {
                **d,
                "cites": cite([{**d, "id": d["document"]}], documents) if d["document"] in documents else "",
            }
            for d in listed
        ]
        yield {**balance, "row": row, "deliveries": deliveries, "is_from_stock": not balance["deliveries"]}
