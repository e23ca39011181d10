"""Flattens figures into a list of steps, each after the steps it is worked out from."""

from collections.abc import Iterator, Mapping
from typing import Any

from calc import decimals
from calc.figures import Expression, Figure, Operation
from calc.formulas.expressions import COMPARISONS, Alias, Chosen, Literal, Skipped, quoted
from calc.output.notation import formula, shown_value, working
from calc.topics import Topic

_COMPARED = frozenset(COMPARISONS.values())


class Trace:
    def __init__(self, clauses: Mapping[Topic, str]) -> None:
        self.steps: list[dict[str, Any]] = []
        self._clauses = clauses
        self._ids: dict[Figure, str] = {}

    def step_id(self, figure: Figure) -> str:
        """The id of a figure's step. The first call adds it, with all that it depends on."""
        waiting = [figure]  # not by recursion, since a chain of equations can be thousands of steps long
        while waiting:
            if waiting[-1] in self._ids:
                waiting.pop()
                continue
            used = dict.fromkeys(_figures_in(waiting[-1].definition))
            if absent := [each for each in used if each not in self._ids]:
                waiting += reversed(absent)
            else:
                self._add(waiting.pop(), [self._ids[each] for each in used])
        return self._ids[figure]

    def _add(self, figure: Figure, inputs: list[str]) -> None:
        definition = figure.definition
        self._ids[figure] = f"s{len(self.steps) + 1}"
        value = shown_value(figure)
        stated = quoted(figure.text) if isinstance(figure, Chosen) else decimals.trim(value)
        self.steps.append(
            {
                "id": self._ids[figure],
                "label": figure.label,
                "symbol": figure.symbol,
                "value": value,
                "unit": figure.unit,
                "clause": self._clauses[figure.topic],
                "origin": figure.origin.value,
                "path": figure.path,
                "reading": figure.is_reading,
                "inputs": inputs,
                "formula": formula(definition) if definition else figure.symbol,
                "working": working(definition) if definition else stated,
                "expression": self._tree(definition) if definition else None,
            }
        )

    def _tree(self, expression: Expression) -> dict[str, Any]:
        if isinstance(expression, Figure):
            return {"step": self._ids[expression]}
        if isinstance(expression, Alias):
            return self._tree(expression.figure)
        if isinstance(expression, Operation):
            tree = {"op": expression.operator.value, "of": list(map(self._tree, expression.operands))}
            return {**tree, "holds": bool(expression.value)} if expression.operator in _COMPARED else tree
        if isinstance(expression, Skipped):
            return {"op": "skipped", "of": []}
        if isinstance(expression, Literal):
            return {"number": expression.digits}
        return {"number": decimals.trim(decimals.show_in_full(expression.value))}


def _figures_in(expression: Expression | None) -> Iterator[Figure]:
    if isinstance(expression, Figure):
        yield expression
    elif isinstance(expression, Alias):
        yield expression.figure
    elif isinstance(expression, Operation):
        for operand in expression.operands:
            yield from _figures_in(operand)
