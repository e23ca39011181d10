"""What the working of a formula holds, besides the figures and operations of any rule."""

from dataclasses import dataclass

from calc.figures import Expression, Figure, Operator

COMPARISONS = {
    "<": Operator.LESS,
    "<=": Operator.AT_MOST,
    ">": Operator.GREATER,
    ">=": Operator.AT_LEAST,
    "==": Operator.EQUAL,
    "!=": Operator.UNEQUAL,
}


@dataclass(frozen=True, eq=False, slots=True)
class Literal(Expression):
    """A number, a text or a conversion of units. `digits` is its value in full, and `text` how it reads."""

    digits: str
    text: str


@dataclass(frozen=True, eq=False, slots=True)
class Alias(Expression):
    """A figure that has another symbol in its own step, such as one reading of a series."""

    figure: Figure
    symbol: str


@dataclass(frozen=True, eq=False, slots=True)
class Skipped(Expression):
    """A branch that was not chosen, and that has no value. `text` is how it was written."""

    text: str


@dataclass(frozen=True, eq=False, slots=True)
class Chosen(Figure):
    """A choice. Its value is its number among the methodology's texts, so that a spreadsheet can test it."""

    text: str = ""


def quoted(text: str) -> str:
    return f"“{text}”"
