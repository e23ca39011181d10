"""A period's snapshot: all that its result rests on, as JSON that needs nothing else to be read."""

from collections.abc import Mapping
from typing import Any

from monitoring.models import Period
from monitoring.sheet import VintageSheet
from projects.details import details
from projects.rows import Row, with_unit
from projects.sheet import Sheet, outline

FORMAT = 1
Snapshot = Mapping[str, Any]


def _plan_rows(plan: Sheet) -> list[Row]:
    rows = plan.rows()
    for row in rows if plan.registered else ():
        registered = plan.registered.get(row["key"])
        if registered is None:
            row["registered"] = "Not in the registered plan"
        elif (registered["value"], registered["unit"]) != (row["value"], row["unit"]):
            row["registered"] = with_unit(registered)
    return rows


def take_snapshot(period: Period, sheets: list[VintageSheet]) -> dict[str, Any]:
    plan, previous = Sheet(period.project), period.previous
    due = (previous.latest_submission or previous).end if previous else None
    return {
        "format": FORMAT,
        "project": details(period.project) | {"reference": period.project.reference},
        "period": {
            "number": period.number,
            "start": period.start.isoformat(),
            "end": period.end.isoformat(),
            "previous_end": due.isoformat() if due else None,
        },
        "scheme": {
            "version": period.scheme.version,
            "vintage_start_month": period.scheme.vintage_start_month,
        },
        "vintages": [
            {
                "label": sheet.vintage,
                "start": sheet.days[0],
                "end": sheet.days[1],
                "latest_cea": sheet.expected_cea_year,
            }
            for sheet in sheets
        ],
        "items": outline(plan.root),
        "parameters": [row for sheet in sheets for row in sheet.rows()] + _plan_rows(plan),
    }


def rows_by_key(snapshot: Snapshot) -> dict[str, Row]:
    return {row["key"]: row for row in snapshot["parameters"]}
