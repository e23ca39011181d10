"""A stored outcome, arranged for people: the result page and the report both show this."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from calc.questions.drafting import enclosing
from monitoring.models import Outcome, VintageResult
from monitoring.snapshots import Snapshot, rows_by_key
from projects.details import estimate_for
from projects.rows import Row


def _steps(vintage: VintageResult, rows: Mapping[str, Row]) -> Iterator[dict[str, Any]]:
    """The trace, numbered, with each input's parameter. Readings are listed with that parameter instead."""
    steps = [step for step in vintage.result["trace"] if not step.get("reading")]
    numbers = {step["id"]: number for number, step in enumerate(steps, 1)}
    paths = {step["id"]: step["path"] for step in vintage.result["trace"]}
    for step in steps:
        readings = [paths[used] for used in step["inputs"] if used not in numbers]
        path = step["path"] or next(iter(readings), "")
        yield {
            **step,
            "number": numbers[step["id"]],
            "uses": [{"id": used, "number": numbers[used]} for used in step["inputs"] if used in numbers],
            "row": rows.get(vintage.places.get(enclosing(path, vintage.places), "")),
        }


def explain(outcome: Outcome, snapshot: Snapshot) -> dict[str, Any]:
    rows, period = rows_by_key(snapshot), snapshot["period"]
    start, end = date.fromisoformat(period["start"]), date.fromisoformat(period["end"])
    return {
        "outcome": outcome,
        "estimate": estimate_for(snapshot["project"], start, end),
        "vintages": [
            {"label": vintage.vintage, **vintage.result, "steps": list(_steps(vintage, rows))}
            for vintage in outcome.vintages.all()
        ],
    }
