"""Checks on a snapshot that a case alone cannot show. Like the engine's, they never change a figure."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from calc.questions.model import Kind
from common import formats
from monitoring.snapshots import Snapshot
from projects.rows import Row, with_unit
from reference.vintages import DAY, length

# A billing month can run a few days long.
LONGEST_MONTH = 35


def _check(code: str, severity: str, message: str, clause: str, row: Row | None = None) -> dict[str, Any]:
    return {
        "code": code,
        "severity": severity,
        "message": message,
        "clause": clause,
        "vintage": row["vintage"] if row else "",
        "key": row["key"] if row else None,
        "where": f"{row['heading']}: {row['label']}" if row else "",
    }


def _skipped_days(snapshot: Snapshot) -> Iterator[dict[str, Any]]:
    period = snapshot["period"]
    previous_end, start = period["previous_end"], date.fromisoformat(period["start"])
    due = date.fromisoformat(previous_end or snapshot["project"]["crediting_start"]) + DAY * bool(
        previous_end
    )
    if due < start:
        message = (
            f"No period covers {formats.days(due, start - DAY)}. Any emissions of those days go uncounted, "
            "and they cannot be claimed later."
        )
        # Skipping a bad month would raise the credits; starting late only forgoes some.
        yield _check("days_skipped", "blocking" if previous_end else "warning", message, "")


def _row_checks(row: Row, latest_cea: dict[str, Any]) -> Iterator[dict[str, Any]]:
    if row["kind"] == Kind.METERED:
        readings = row["value"]["readings"]
        longest = max(
            (length(date.fromisoformat(r["from"]), date.fromisoformat(r["to"])) for r in readings), default=0
        )
        if longest > LONGEST_MONTH:
            message = (
                f"One reading covers {longest} days. Readings must be at least monthly: enter each month's."
            )
            yield _check("readings_not_monthly", "blocking", message, row["clause"], row)
    if row["kind"] == Kind.GRID_DATA and (latest := latest_cea[row["vintage"]]) and row["value"] != latest:
        message = (
            f"This is {row['shown']}, but the latest held here is edition {latest['edition']}, "
            f"{latest['financial_year']}. Use that, or give the reason in the note for the verifier."
        )
        yield _check("older_cea_data", "warning" if row["note"] else "blocking", message, row["clause"], row)
    if "registered" in row:
        message = f"It is now {with_unit(row)}. At registration: {row['registered']}."
        yield _check("differs_from_registration", "warning", message, row["clause"], row)


def _unrecorded_meters(snapshot: Snapshot) -> Iterator[dict[str, Any]]:
    recorded = {item["parent"] for item in snapshot["items"] if item["kind"] == "meter"}
    metered = {row["item"]: row for row in reversed(snapshot["parameters"]) if row["kind"] == Kind.METERED}
    for row in (row for item, row in metered.items() if item not in recorded):
        message = "No meter is on record for these readings, so their calibration could not be checked."
        yield _check("meter_not_recorded", "warning", message, row["clause"], row)


def snapshot_checks(snapshot: Snapshot) -> Iterator[dict[str, Any]]:
    yield from _skipped_days(snapshot)
    yield from _unrecorded_meters(snapshot)
    latest_cea = {vintage["label"]: vintage["latest_cea"] for vintage in snapshot["vintages"]}
    for row in snapshot["parameters"]:
        yield from _row_checks(row, latest_cea)
