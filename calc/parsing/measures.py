"""A kind of number that a case can state: its name, unit and sensible range."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from calc.decimals import brief
from calc.topics import Topic
from phrases import _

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

    @cached_property
    def request(self) -> str:
        if self.unit == FRACTION:
            return _("Enter the {name}, as a fraction.").format(name=self.name)
        return _("Enter the {name}, in {unit}.").format(name=self.name, unit=self.unit)

    def objection(self, value: Fraction) -> str | None:
        if value < 0 and not self.may_be_negative:
            return _("The {name} cannot be negative. Check the sign.").format(name=self.name)
        if value == 0 and not self.may_be_zero:
            return _("The {name} must be above 0.").format(name=self.name)
        if self.limits and not Fraction(self.limits[0]) <= value <= Fraction(self.limits[1]):
            least, most = self.limits
            most += "" if self.unit == FRACTION else f" {self.unit}"
            fault = _("The {name} must be between {least} and {most}, not {value}.")
            fault = fault.format(name=self.name, least=least, most=most, value=brief(value))
            return fault + " " + self.advice if self.advice else fault
        return None
