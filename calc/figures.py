"""Figures that remember how they were worked out.

Arithmetic on figures builds an expression tree as it computes. The trace is read off that tree, so a
rule cannot produce a number without also producing its working.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache

from calc.step_units import product, quotient, step_unit
from calc.topics import Topic
from calc.units import ONE, Unit


class FigureOrigin(StrEnum):
    INPUT = "input"
    DEFAULT = "default"
    IPCC = "ipcc"
    DERIVED = "derived"


class Operator(StrEnum):
    ADD = "add"
    SUBTRACT = "subtract"
    MULTIPLY = "multiply"
    DIVIDE = "divide"
    MAX = "max"
    MIN = "min"
    FLOOR = "floor"
    # Of a figure that is not negative, to a number of places.
    ROUND = "round"
    ROUND_DOWN = "round_down"
    ROUND_UP = "round_up"
    # Only in a methodology's formulas, which `calc.formulas` checks and works out. A test is 1 or 0.
    NEGATE = "negate"
    LESS = "less"
    AT_MOST = "at_most"
    GREATER = "greater"
    AT_LEAST = "at_least"
    EQUAL = "equal"
    UNEQUAL = "unequal"
    NOT = "not"
    AND = "and"
    OR = "or"
    IF = "if"


def _to_places(whole: Callable[[Fraction], int]) -> Callable[[Sequence[Fraction]], Fraction]:
    return lambda values: Fraction(whole(values[0] * 10 ** int(values[1])), 10 ** int(values[1]))


_EVALUATE: dict[Operator, Callable[[Sequence[Fraction]], Fraction]] = {
    Operator.ADD: lambda values: sum(values[1:], values[0]),
    Operator.SUBTRACT: lambda values: values[0] - values[1],
    Operator.MULTIPLY: lambda values: values[0] * values[1],
    Operator.DIVIDE: lambda values: values[0] / values[1],
    Operator.MAX: max,
    Operator.MIN: min,
    Operator.FLOOR: lambda values: Fraction(math.floor(values[0])),
    Operator.ROUND: _to_places(lambda value: math.floor(value + Fraction(1, 2))),
    Operator.ROUND_DOWN: _to_places(math.floor),
    Operator.ROUND_UP: _to_places(math.ceil),
}


@dataclass(frozen=True, eq=False, slots=True)
class Expression:
    """On its own, a number with no unit, such as the 1 in 1 + TDL. Only 0 fits any unit."""

    value: Fraction

    def __add__(self, other: Expression | int) -> Expression:
        return _apply(Operator.ADD, self, other)

    def __radd__(self, other: int) -> Expression:
        return _apply(Operator.ADD, other, self)

    def __sub__(self, other: Expression | int) -> Expression:
        return _apply(Operator.SUBTRACT, self, other)

    def __rsub__(self, other: int) -> Expression:
        return _apply(Operator.SUBTRACT, other, self)

    def __mul__(self, other: Expression | int) -> Expression:
        return _apply(Operator.MULTIPLY, self, other)

    def __truediv__(self, other: Expression | int) -> Expression:
        return _apply(Operator.DIVIDE, self, other)


@dataclass(frozen=True, eq=False, slots=True)
class Constant(Expression):
    """A constant that has a unit, such as the 24 hours of a day. The trace shows only its number."""

    unit: str


@dataclass(frozen=True, eq=False, slots=True)
class Operation(Expression):
    operator: Operator
    operands: tuple[Expression, ...]


@dataclass(frozen=True, eq=False, slots=True)
class Figure(Expression):
    """A named, cited value: one step of the trace."""

    label: str
    symbol: str
    unit: str
    topic: Topic
    origin: FigureOrigin
    definition: Expression | None = None
    path: str | None = None
    is_reading: bool = False


class UnitMismatch(TypeError):
    """A fault in a rule, never in a case."""


def derive(label: str, symbol: str, definition: Expression, unit: str, topic: Topic) -> Figure:
    """A step, whose working must give `unit` in both kind and size."""
    found, declared = _unit_of(definition, label), step_unit(unit)
    if found is not declared and found is not None and found != declared:
        raise UnitMismatch(f"“{label}” is declared in {unit}, but its working gives {found}.")
    return Figure(definition.value, label, symbol, unit, topic, FigureOrigin.DERIVED, definition)


_ROUNDINGS = frozenset({Operator.FLOOR, Operator.ROUND, Operator.ROUND_DOWN, Operator.ROUND_UP})
_COMBINED = {Operator.MULTIPLY: product, Operator.DIVIDE: quotient}


def _unit_of(term: Expression, label: str) -> Unit | None:
    """None fits any unit."""
    if isinstance(term, (Figure, Constant)):
        return step_unit(term.unit)
    if not isinstance(term, Operation):
        return ONE if term.value else None
    found = _unit_of(term.operands[0], label)
    if combine := _COMBINED.get(term.operator):
        right = _unit_of(term.operands[1], label)
        return None if found is None or right is None else combine(found, right)
    for operand in () if term.operator in _ROUNDINGS else term.operands[1:]:
        unit = _unit_of(operand, label)
        if found is None:
            found = unit
        elif unit is not found and unit is not None and unit != found:
            raise UnitMismatch(f"“{label}” has both {found} and {unit} in one “{term.operator}”.")
    return found


def default(label: str, symbol: str, value: str, unit: str, topic: Topic) -> Figure:
    return Figure(Fraction(value), label, symbol, unit, topic, FigureOrigin.DEFAULT)


def constant(value: int | str, unit: str) -> Constant:
    return Constant(Fraction(value), unit)


@lru_cache(maxsize=64)
def conversion(unit: str, to: str) -> Constant:
    """What a figure in one unit is multiplied by, to be in another. Each is a single name."""
    return Constant(step_unit(unit).factor_to(step_unit(to)), f"{to}/{unit}")


def total(terms: Iterable[Expression]) -> Expression:
    return _combine(Operator.ADD, tuple(terms) or (Expression(Fraction(0)),))


def highest(terms: Iterable[Expression]) -> Expression:
    return _combine(Operator.MAX, tuple(terms))


def lowest(terms: Iterable[Expression]) -> Expression:
    return _combine(Operator.MIN, tuple(terms))


def not_below_zero(term: Expression) -> Expression:
    return _apply(Operator.MAX, term, 0)


def rounded(term: Expression, places: int) -> Expression:
    return _apply(Operator.ROUND, term, places)


def rounded_down(term: Expression, places: int = 0) -> Expression:
    return _apply(Operator.ROUND_DOWN, term, places) if places else _apply(Operator.FLOOR, term)


def rounded_up(term: Expression, places: int) -> Expression:
    return _apply(Operator.ROUND_UP, term, places)


def _combine(operator: Operator, terms: tuple[Expression, ...]) -> Expression:
    return terms[0] if len(terms) == 1 else _apply(operator, *terms)


def _apply(operator: Operator, *terms: Expression | int) -> Operation:
    operands = tuple(Expression(Fraction(term)) if isinstance(term, int) else term for term in terms)
    return Operation(_EVALUATE[operator]([operand.value for operand in operands]), operator, operands)
