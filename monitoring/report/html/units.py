"""Many generating units as one table with a line each, in place of a block of lines for each."""

from collections.abc import Sequence
from typing import Any

from calc.questions.model import Node
from monitoring.report.html.parameters import PrintedParameter

FEWEST = 3


def fold_units(fixed: Sequence[PrintedParameter], plan: Node) -> dict[str, Any]:
    """A unit of which there is more to say keeps its own block."""
    held: dict[str, list[PrintedParameter]] = {node.id: [] for node in plan.walk() if node.kind == "unit"}
    for entry in fixed:
        held.get(entry.row["item"], []).append(entry)
    plain = [lines for lines in held.values() if lines and all(line.is_plain for line in lines)]
    alike = [lines for lines in plain if _fields(lines) == _fields(plain[0])]
    units = alike if len(alike) >= FEWEST else []
    folded = {lines[0].row["item"] for lines in units}
    return {"units": units, "unfolded": [entry for entry in fixed if entry.row["item"] not in folded]}


def _fields(lines: Sequence[PrintedParameter]) -> list[str]:
    return [line.row["field"] for line in lines]
