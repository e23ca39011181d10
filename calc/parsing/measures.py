"""A kind of number that a case can state: its name, unit and sensible range."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from calc.decimals import brief
from calc.topics import Topic
from phrases import _

FRACTION = "fraction"
NO_UNIT = "1"


def with_unit(number: str, unit: str) -> str:
    return number if unit in (FRACTION, NO_UNIT) else f"{number} {unit}"


@dataclass(frozen=True)
class Measure:
    """`advice` names the slip of unit that most often puts a value outside `limits`."""

    name: str
    symbol: str
    unit: str
    topic: Topic
    limits: tuple[str | None, str | None] | None = None
    advice: str = ""
    may_be_zero: bool = True
    may_be_negative: bool = False

    @cached_property
    def request(self) -> str:
        if self.unit == FRACTION:
            return _("Enter the {name}, as a fraction.").format(name=self.name)
        if self.unit == NO_UNIT:
            return _("Enter the {name}.").format(name=self.name)
        return _("Enter the {name}, in {unit}.").format(name=self.name, unit=self.unit)

    def objection(self, value: Fraction) -> str | None:
        if value < 0 and not self.may_be_negative:
            return _("The {name} cannot be negative. Check the sign.").format(name=self.name)
        if value == 0 and not self.may_be_zero:
            return _("The {name} must be above 0.").format(name=self.name)
        least, most = self.limits or (None, None)
        if (least is None or Fraction(least) <= value) and (most is None or value <= Fraction(most)):
            return None
        if least is None:
            fault = _("The {name} must be at most {limit}, not {value}.")
        elif most is None:
            fault = _("The {name} must be at least {limit}, not {value}.")
        else:
            fault = _("The {name} must be between {least} and {limit}, not {value}.")
        limit = with_unit(str(least if most is None else most), self.unit)
        fault = fault.format(name=self.name, least=least, limit=limit, value=brief(value))
        return fault + " " + self.advice if self.advice else fault
