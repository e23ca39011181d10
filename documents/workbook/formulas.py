"""The trace's operators as spreadsheet formulas, each with the value to cache for it."""

import operator as arithmetic
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from enum import IntEnum
from math import isinf
from typing import NamedTuple

_SHORTEST_RANGE = 3
_MOST_PLUS_SIGNS = 3


class Binding(IntEnum):
    """How tightly a term holds together. A range is no term at all outside a function."""

    RANGE = 0
    TEST = 1
    SUM = 2
    PRODUCT = 3
    ATOM = 4


class Address(NamedTuple):
    sheet: str
    column: str
    row: int


@dataclass(frozen=True, slots=True)
class Term:
    text: str
    value: Decimal
    binding: Binding = Binding.ATOM
    address: Address | None = None
    is_stated: bool = False  # an input or a number, and so free of any error of arithmetic


@dataclass(frozen=True, slots=True)
class Words:
    """A formula that gives words, and the words to cache for it."""

    text: str
    value: str


INFIX: dict[str, tuple[str, Binding, Callable[[Decimal, Decimal], Decimal]]] = {
    "subtract": ("-", Binding.SUM, arithmetic.sub),
    "multiply": ("*", Binding.PRODUCT, arithmetic.mul),
    "divide": ("/", Binding.PRODUCT, arithmetic.truediv),
}
_FUNCTIONS: dict[str, tuple[str, Callable[[Iterable[Decimal]], Decimal]]] = {
    "add": ("SUM", lambda values: sum(values, Decimal(0))),
    "max": ("MAX", max),
    "min": ("MIN", min),
}
ROUNDINGS = {
    "round": ("ROUND", ROUND_HALF_UP),
    "round_down": ("ROUNDDOWN", ROUND_DOWN),
    "round_up": ("ROUNDUP", ROUND_UP),
}
# A cached value's last digits are noise, which must not carry it over a rounding: 1 ÷ 3 × 3 is 1.
_WITHOUT_NOISE = Context(prec=40)


def cell(sheet: str, column: str, row: int, value: Decimal) -> Term:
    """An empty `sheet` is the one that the formula is on."""
    prefix = f"{sheet}!" if sheet else ""
    return Term(f"{prefix}{column}{row}", value, address=Address(sheet, column, row), is_stated=bool(sheet))


def number(text: str) -> Term:
    value = Decimal(text)
    if isinf(float(value)):  # no spreadsheet reads it, but each gives its own error for this
        return Term(f"(10^{value.adjusted()})", value)
    return Term(f"{float(value):.15G}", value, Binding.SUM if value < 0 else Binding.ATOM, is_stated=True)


def negated(term: Term) -> Term:
    return Term(f"-{_bracketed(term, below=Binding.ATOM)}", -term.value, Binding.SUM)


def infix(operator: str, left: Term, right: Term) -> Term:
    sign, binding, evaluate = INFIX[operator]
    text = _bracketed(left, below=binding) + sign + _bracketed(right, below=binding + 1)
    return Term(text, evaluate(left.value, right.value), binding)


def to_places(operator: str, term: Term, places: Term) -> Term:
    name, mode = ROUNDINGS[operator]
    units = _WITHOUT_NOISE.scaleb(term.value, places.value).to_integral_value(mode)
    return Term(f"{name}({term.text},{places.text})", units.scaleb(-places.value))


def over(operator: str, terms: Sequence[Term]) -> Term:
    """The sum, highest or lowest of any number of terms and ranges."""
    name, evaluate = _FUNCTIONS[operator]
    value = evaluate(term.value for term in terms)
    has_range = any(term.binding is Binding.RANGE for term in terms)
    if operator == "add" and not has_range and len(terms) <= _MOST_PLUS_SIGNS + 1:
        return Term("+".join(term.text for term in terms), value, Binding.SUM)
    return Term(f"{name}({','.join(term.text for term in terms)})", value)


def as_ranges(operator: str, terms: Sequence[Term]) -> list[Term]:
    """The same terms, with each run of cells down a column as one range."""
    runs: list[list[Term]] = []
    for term in terms:
        if runs and _is_below(term, runs[-1][-1]):
            runs[-1].append(term)
        else:
            runs.append([term])
    return [term for run in runs for term in _as_range(operator, run)]


def _is_below(term: Term, above: Term) -> bool:
    return above.address is not None and term.address == above.address._replace(row=above.address.row + 1)


def _as_range(operator: str, run: Sequence[Term]) -> Sequence[Term]:
    last = run[-1].address
    if last is None or len(run) < _SHORTEST_RANGE:
        return run
    _, evaluate = _FUNCTIONS[operator]
    value = evaluate(term.value for term in run)
    return [Term(f"{run[0].text}:{last.column}{last.row}", value, Binding.RANGE)]


def _bracketed(term: Term, below: int) -> str:
    return f"({term.text})" if term.binding < below else term.text
