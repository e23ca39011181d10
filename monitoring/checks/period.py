"""Checks on a period's days, its grid data, and how its plan differs from the registered one."""

from collections.abc import Iterator
from datetime import date

from calc.questions.model import Kind
from common import formats
from monitoring.checks.check import Check, check
from monitoring.snapshots import Snapshot
from projects.rows import with_unit
from reference.vintages import DAY


def _skipped_days(snapshot: Snapshot) -> Iterator[Check]:
    period = snapshot["period"]
    previous_end, start = period["previous_end"], date.fromisoformat(period["start"])
    due = date.fromisoformat(previous_end or snapshot["project"]["crediting_start"])
    due += DAY * bool(previous_end)
    if due < start:
        message = (
            f"No period covers {formats.days(due, start - DAY)}. Any emissions of those days go uncounted, "
            "and they cannot be claimed later."
        )
        # Skipping a bad month would raise the credits; starting late only forgoes some.
        yield check("days_skipped", "blocking" if previous_end else "warning", message)


def checks(snapshot: Snapshot) -> Iterator[Check]:
    yield from _skipped_days(snapshot)
    latest_cea = {vintage["label"]: vintage["latest_cea"] for vintage in snapshot["vintages"]}
    for row in snapshot["parameters"]:
        if (
            row["kind"] == Kind.GRID_DATA
            and (latest := latest_cea[row["vintage"]])
            and row["value"] != latest
        ):
            message = (
                f"This is {row['shown']}, but the latest held here is edition {latest['edition']}, "
                f"{latest['financial_year']}. Use that, or give the reason in the note for the verifier."
            )
            yield check("older_cea_data", "warning" if row["note"] else "blocking", message, row)
        if "registered" in row:
            message = f"It is now {with_unit(row)}. At registration: {row['registered']}."
            yield check("differs_from_registration", "warning", message, row)
