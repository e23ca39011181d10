"""A formula as it was written. A run of + and -, or of * and /, is one node, so the tree stays shallow."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

LONGEST_FORMULA = 2000
MOST_LEVELS = 20
MOST_DIGITS = 1000
FUNCTIONS = ("min", "max", "sum", "if")
KEYWORDS = ("and", "or", "not")
SYMBOL = "[A-Za-z][A-Za-z0-9_]*"

_TOO_MANY_DIGITS: int = 10**MOST_DIGITS


class FormulaFault(Exception):
    """`formula[start:end]` is at fault."""

    def __init__(self, message: str, start: int, end: int) -> None:
        super().__init__(message, start, end)
        self.message, self.start, self.end = message, start, end

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, slots=True)
class Node:
    """It was written as `formula[start:end]`."""

    start: int
    end: int
    levels: int = field(default=0, kw_only=True, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Number(Node):
    text: str
    value: Fraction


@dataclass(frozen=True, slots=True)
class Text(Node):
    text: str  # without its quotation marks


@dataclass(frozen=True, slots=True)
class Symbol(Node):
    name: str


@dataclass(frozen=True, slots=True)
class Compound(Node):
    operands: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class Brackets(Compound):
    """Around one operand."""


@dataclass(frozen=True, slots=True)
class Negation(Compound):
    """A minus sign before one operand."""


@dataclass(frozen=True, slots=True)
class Not(Compound):
    """Before one operand."""


@dataclass(frozen=True, slots=True)
class Call(Compound):
    name: str  # one of FUNCTIONS


@dataclass(frozen=True, slots=True)
class Chain(Compound):
    """Read from the left. There is a sign between each operand and the next."""

    signs: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Sum(Chain):
    """+ and -."""


@dataclass(frozen=True, slots=True)
class Product(Chain):
    """* and /."""


@dataclass(frozen=True, slots=True)
class Comparison(Chain):
    """One of < <= > >= == and !=, between two operands."""


@dataclass(frozen=True, slots=True)
class Junction(Chain):
    """Every sign is `and`, or every sign is `or`."""


def symbols_at(node: Node, *, within_sums: bool = True) -> Iterator[Symbol]:
    """Each use of a symbol, from the left."""
    waiting = [node]
    while waiting:
        node = waiting.pop()
        if isinstance(node, Symbol):
            yield node
        elif isinstance(node, Compound) and (
            within_sums or not (isinstance(node, Call) and node.name == "sum")
        ):
            waiting += reversed(node.operands)


def symbols_in(node: Node) -> frozenset[str]:
    return frozenset(symbol.name for symbol in symbols_at(node))


def has_too_many_digits(value: Fraction) -> bool:
    return abs(value.numerator) >= _TOO_MANY_DIGITS or value.denominator >= _TOO_MANY_DIGITS
