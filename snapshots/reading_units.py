"""How a metered quantity's figures are written, whatever it measures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from calc.metered_units import ELECTRICITY
from calc.questions.model import Question
from common import formats
from phrases import _
from snapshots.schema import StoredParameter
from snapshots.values import is_intensive, overall

PLACES = 3
# A level such as 0.000716 t/Nm³ needs its digits, wherever they begin.
DIGITS_OF_A_LEVEL, MOST_PLACES = 4, 12


@dataclass(frozen=True)
class ReadingUnit:
    name: str = ELECTRICITY  # empty for a plain number
    is_intensive: bool = False

    @property
    def bracketed(self) -> str:
        """To follow a column's heading."""
        return f" ({self.name})" if self.name else ""

    @property
    def heading(self) -> str:
        """Of a column in which each figure stands for several readings."""
        return _("Mean") + self.bracketed if self.is_intensive else self.name or _("Total")

    @property
    def suffix(self) -> str:
        """To follow a figure on a page, on the same line."""
        return f"\xa0{self.name}" if self.name else ""

    def places(self, value: str | Decimal) -> int:
        if not self.is_intensive:
            return PLACES
        leading_zeros = -Decimal(value).adjusted() - 1 if Decimal(value) else 0
        return min(DIGITS_OF_A_LEVEL + max(leading_zeros, 0), MOST_PLACES)

    def number(self, value: str | Decimal) -> str:
        return formats.number(value, self.places(value))

    def amount(self, value: str | Decimal) -> str:
        return f"{self.number(value)} {self.name}".rstrip()

    def overall(self, readings: Sequence[Mapping[str, Any]]) -> Decimal:
        return overall(readings, is_intensive=self.is_intensive)


def reading_unit(of: Question | StoredParameter) -> ReadingUnit:
    if isinstance(of, Question):
        return ReadingUnit(of.unit, of.is_intensive)
    return ReadingUnit(of["unit"], is_intensive(of))
