"""A formula once checked: what to work out, in what order, with every conversion of units written in."""

from dataclasses import dataclass

from calc.figures import Operator
from calc.formulas.expressions import Literal
from calc.formulas.syntax import FormulaFault
from calc.parsing.refusals import UncitedFault
from calc.topics import Topic
from phrases import _

_LONGEST_EXCERPT = 60


@dataclass(frozen=True, eq=False, slots=True)
class Plan:
    """It stands for `text[start:end]`. `depth` is that of its working, down to the steps that it uses."""

    start: int
    end: int
    depth: int


@dataclass(frozen=True, eq=False, slots=True)
class Constant(Plan):
    literal: Literal


@dataclass(frozen=True, eq=False, slots=True)
class Lookup(Plan):
    symbol: str


@dataclass(frozen=True, eq=False, slots=True)
class Apply(Plan):
    operator: Operator
    operands: tuple[Plan, ...]


@dataclass(frozen=True, eq=False, slots=True)
class Part(Plan):
    """A step of its own, cut from a long formula so that no step's working is deep."""

    inner: Plan
    unit: str
    number: int


@dataclass(frozen=True, eq=False, slots=True)
class OverReadings(Plan):
    inner: Plan
    unit: str


@dataclass(frozen=True, eq=False)
class Formula:
    """An equation or a test. `behind` holds every symbol that it rests on, through equations too."""

    symbol: str
    label: str
    text: str
    unit: str
    topic: Topic
    path: str
    plan: Plan
    behind: frozenset[str]

    def fault(self, message: str, plan: Plan) -> UncitedFault:
        return placed(FormulaFault(message, plan.start, plan.end), self.text, self.path, self.topic)


def excerpt(text: str, start: int, end: int) -> str:
    shown = " ".join(text[start : min(end, start + _LONGEST_EXCERPT)].split())
    return f"{shown}…" if end - start > _LONGEST_EXCERPT else shown


def placed(fault: FormulaFault, text: str, path: str, topic: Topic) -> UncitedFault:
    message = fault.message
    if shown := excerpt(text, fault.start, fault.end):
        shown = "".join(each if each.isprintable() else f"U+{ord(each):04X}" for each in shown)
        message = _("At character {number}, “{excerpt}”: {message}").format(
            number=fault.start + 1, excerpt=shown, message=message
        )
    return UncitedFault(path, message, topic, (fault.start, fault.end))
