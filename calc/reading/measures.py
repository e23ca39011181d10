"""A kind of number that a case can state: its name, unit and sensible range."""

from dataclasses import dataclass
from fractions import Fraction

from calc.decimals import brief
from calc.topics import Topic

FRACTION = "fraction"


@dataclass(frozen=True)
class Measure:
    """`advice` names the slip of unit that most often puts a value outside `limits`."""

    name: str
    symbol: str
    unit: str
    topic: Topic
    limits: tuple[str, str] | None = None
    advice: str = ""
    may_be_zero: bool = True
    may_be_negative: bool = False

    @property
    def request(self) -> str:
        unit = "as a fraction" if self.unit == FRACTION else f"in {self.unit}"
        return f"Enter the {self.name}, {unit}."

    def objection(self, value: Fraction) -> str | None:
        if value < 0 and not self.may_be_negative:
            return f"The {self.name} cannot be negative. Check the sign."
        if value == 0 and not self.may_be_zero:
            return f"The {self.name} must be above 0."
        if self.limits and not Fraction(self.limits[0]) <= value <= Fraction(self.limits[1]):
            unit = "" if self.unit == FRACTION else f" {self.unit}"
            allowed = f"between {self.limits[0]} and {self.limits[1]}{unit}"
            return f"The {self.name} must be {allowed}, not {brief(value)}. {self.advice}".rstrip()
        return None
