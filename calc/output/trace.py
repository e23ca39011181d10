"""Flattens figures into a list of steps, each after the steps it is worked out from."""

from collections.abc import Iterator, Mapping
from typing import Any

from calc import decimals
from calc.figures import Expression, Figure, Operation
from calc.output.notation import formula, shown_value, working
from calc.topics import Topic


class Trace:
    def __init__(self, clauses: Mapping[Topic, str]) -> None:
        self.steps: list[dict[str, Any]] = []
        self._clauses = clauses
        self._ids: dict[Figure, str] = {}

    def step_id(self, figure: Figure) -> str:
        """The id of a figure's step. The first call adds it, with all that it depends on."""
        if figure not in self._ids:
            self._add(figure)
        return self._ids[figure]

    def _add(self, figure: Figure) -> None:
        definition = figure.definition
        inputs = [self.step_id(used) for used in dict.fromkeys(_figures_in(definition))]
        self._ids[figure] = f"s{len(self.steps) + 1}"
        value = shown_value(figure)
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
                "working": working(definition) if definition else decimals.trim(value),
                "expression": self._tree(definition) if definition else None,
            }
        )

    def _tree(self, expression: Expression) -> dict[str, Any]:
        if isinstance(expression, Figure):
            return {"step": self._ids[expression]}
        if isinstance(expression, Operation):
            return {"op": expression.operator.value, "of": [self._tree(term) for term in expression.operands]}
        return {"number": decimals.trim(decimals.show_in_full(expression.value))}


def _figures_in(expression: Expression | None) -> Iterator[Figure]:
    if isinstance(expression, Figure):
        yield expression
    elif isinstance(expression, Operation):
        for operand in expression.operands:
            yield from _figures_in(operand)
