"""A line diagram for each site or delivery point: what supplies it, what draws on it, and the meters."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from calc.questions.model import Node, Origin, QuestionKind
from monitoring.report.html.parameters import PrintedParameter
from snapshots.schema import Row

SUPPLIES, LOADS = ("plant", "unit"), ("source", "submeter", "recipient")
PITCH, MOST_BRANCHES, LETTERS = 36, 12, 26
Branch = dict[str, Any]


def _branch(name: str, meter: str | None = None) -> Branch:
    """With no meter, `meter` is None. It is empty for one whose serial number is not on record."""
    lines = textwrap.wrap(name, LETTERS, max_lines=2, placeholder="…")
    serials = textwrap.wrap(meter or "", LETTERS, max_lines=1, placeholder="…")
    return {"lines": lines, "is_metered": meter is not None, "serials": "".join(serials)}


def _meter(node: Node, rows: Sequence[Row]) -> str | None:
    is_metered = any(
        row["kind"] == QuestionKind.METERED or (row["unit"], row["origin"]) == ("MWh", Origin.MEASURED)
        for row in rows
        if row["item"] == node.id and row["vintage"]
    )
    return ", ".join(meter.name for meter in node.parts("meter")) if is_metered else None


def _sides(place: Node, rows: Sequence[Row]) -> tuple[list[Branch], list[Branch]]:
    def branches(kinds: Sequence[str]) -> list[Branch]:
        return [_branch(node.name, _meter(node, rows)) for node in place.walk() if node.kind in kinds]

    supplies, loads = branches(SUPPLIES), branches(LOADS)
    if place.kind == "generation":
        recipient = "The grid" if place["recipient"] in ("grid", None) else "The recipients"
        loads.append(_branch(recipient, _meter(place, rows)))
    if place.kind == "site":
        stated = {r["value"] for r in rows if r["item"] == place.id and r["field"] == "period_scenario"}
        scenarios = stated or {place["scenario"]}
        supplies[:0] = [_branch("Wheeled power")] if "D" in scenarios else []
        supplies[:0] = [_branch("The grid")] if scenarios != {"B"} else []
    return supplies or [_branch(place.name)], loads


def _capped(branches: list[Branch]) -> list[Branch]:
    """So that a diagram fits a page."""
    if len(branches) <= MOST_BRANCHES:
        return branches
    return [*branches[: MOST_BRANCHES - 1], _branch(f"And {len(branches) - MOST_BRANCHES + 1} more")]


def diagrams(plan: Node, entries: Sequence[PrintedParameter]) -> Iterator[dict[str, Any]]:
    rows = [entry.row for entry in entries]
    for place in plan.children:
        supplies, loads = map(_capped, _sides(place, rows))
        if not loads:
            continue
        height = max(len(supplies), len(loads)) * PITCH
        placed = [
            {**branch, "is_load": side is loads, "y": (height + (2 * index + 1 - len(side)) * PITCH) // 2}
            for side in (supplies, loads)
            for index, branch in enumerate(side)
        ]
        yield {"name": place.name, "height": height, "bus_end": height - 8, "branches": placed}
