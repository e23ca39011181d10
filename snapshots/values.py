"""Finding a parameter, and reading its value as what its kind makes it."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Context, Decimal
from typing import Any, cast

from common import formats
from snapshots.schema import (
    GridData,
    KindAndValue,
    MeteredValue,
    PlanContents,
    PreviousFigure,
    Row,
    Snapshot,
    Transcribed,
    Value,
)

Valued = KindAndValue | PreviousFigure
_MEAN = Context(prec=12)


def row_key(vintage: str, item_id: str, field: str) -> str:
    return f"{vintage or 'plan'}.{item_id}.{field}"


def rows_by_key(snapshot: PlanContents) -> dict[str, Row]:
    return {row["key"]: row for row in snapshot["parameters"]}


def text_of(row: Valued) -> str:
    """A number, a day, a choice's code, or what was typed."""
    if not isinstance(value := row["value"], str):
        raise TypeError(f"Not text: {value!r}")
    return value


def metered_value(row: Valued) -> MeteredValue:
    return cast(MeteredValue, _record(row, "readings"))


def is_intensive(row: Valued) -> bool:
    return isinstance(value := row["value"], dict) and "is_intensive" in cast(MeteredValue, value)


def overall(readings: Sequence[Mapping[str, Any]], *, is_intensive: bool) -> Decimal:
    """Their total, or for an intensive quantity their mean, weighted by their days."""
    if not (is_intensive and readings):
        return formats.total([reading["mwh"] for reading in readings])
    days = [(date.fromisoformat(r["to"]) - date.fromisoformat(r["from"])).days + 1 for r in readings]
    weighted = [str(formats.WIDE.multiply(Decimal(r["mwh"]), n)) for r, n in zip(readings, days, strict=True)]
    return _MEAN.divide(formats.total(weighted), sum(days))


def without_whole_bills(row: Valued) -> Value:
    """The value with its bills only as they were shared out. It counts the same, so it is the same claim."""
    if not isinstance(value := row["value"], dict):
        return value
    return cast(Value, {name: held for name, held in value.items() if name != "whole_bills"})


def grid_data(row: Valued) -> GridData:
    return cast(GridData, _record(row, "edition"))


def _record(row: Valued, field: str) -> object:
    if not (isinstance(value := row["value"], dict) and field in value):
        raise TypeError(f"No {field} in {value!r}")
    return value


def doubtable_claims(snapshot: PlanContents) -> list[list[str]]:
    """As a run takes its doubts."""
    return [[row["vintage"], row["item"], text_of(row)] for row in snapshot["parameters"] if row["doubtable"]]


def last_day_read_after(snapshot: PlanContents, end: str) -> str | None:
    """How far past `end` the snapshot holds readings, as it does for a bill that runs on."""
    metered = (row["value"] for row in snapshot["parameters"] if isinstance(row["value"], dict))
    whole = (cast(MeteredValue, value).get("whole_bills", {}) for value in metered)
    days = (reading["to"] for bills in whole for reading in bills.get("adjacent_readings", ()))
    return max((day for day in days if day > end), default=None)


def changes_in(transcript: Iterable[Transcribed]) -> list[Transcribed]:
    """What the entity gave otherwise than Satyapan read it."""
    return [entry for entry in transcript if entry["proposed"] not in ("", entry["value"])]


def changed_from_certificates(snapshot: Snapshot) -> set[str]:
    """The keys of parameters."""
    return {
        row_key("", item_id, entry["column"])
        for item_id, transcript in snapshot.get("transcripts", {}).items()
        for entry in changes_in(transcript)
    }
