"""What a part of a formula gives: a number in a unit, a text, or the answer to a test."""

from dataclasses import dataclass

from calc.units import Unit
from phrases import _

_LONGEST_UNIT = 80


@dataclass(frozen=True, slots=True)
class Quantity:
    unit: Unit | None  # None for 0, which fits any

    @property
    def unit_text(self) -> str:
        text = str(self.unit or 1)
        return text if len(text) <= _LONGEST_UNIT else f"{text[:_LONGEST_UNIT]}…"


@dataclass(frozen=True, slots=True)
class Wording:
    """It is one of a parameter's `choices`, or one of the texts `written` in the formula."""

    choices: frozenset[str] = frozenset()
    written: frozenset[str] = frozenset()


@dataclass(frozen=True, slots=True)
class Test:
    pass


Kind = Quantity | Wording | Test


def in_words(kind: Kind) -> str:
    if isinstance(kind, Wording):
        return _("text")
    if isinstance(kind, Test):
        return _("a test")
    if kind.unit is None or not kind.unit.names:
        return _("a number with no unit")
    return _("a number in {unit}").format(unit=kind.unit_text)
