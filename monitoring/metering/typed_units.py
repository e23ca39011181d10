"""The units in which a metered quantity's figures may be typed."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from calc.metered_units import read_unit, typed
from calc.questions.model import Question
from calc.units import printed
from common import formats
from phrases import _

# Within each, a figure converts exactly both ways.
FAMILIES = (("kg", "t"), ("l", "kl", "m3"), ("MJ", "GJ", "TJ"), ("kWh", "MWh", "GWh"), ("W", "kW", "MW"))


@dataclass(frozen=True)
class TypedUnit:
    label: str
    size: Decimal  # in the quantity's own unit

    def stored(self, figure: Decimal) -> Decimal:
        return formats.WIDE.multiply(figure, self.size)

    def shown(self, stored: Decimal) -> str:
        return formats.plain(formats.WIDE.divide(stored, self.size))


OF_ELECTRICITY = {"MWh": TypedUnit("MWh", Decimal(1)), "kWh": TypedUnit(_("kWh (units)"), Decimal("0.001"))}
OF_A_FRACTION = {
    "1": TypedUnit(_("A plain number, such as 0.52"), Decimal(1)),
    "%": TypedUnit(_("A percentage, such as 52"), Decimal("0.01")),
}


def _alike(own: str) -> Iterator[str]:
    yield own
    yield from (name for family in FAMILIES if own in family for name in family if name != own)
    # The mass of a substance, as tH2 is.
    for mass, other in (("kg", "t"), ("t", "kg")):
        name = other + own.removeprefix(mass)
        if own.startswith(mass) and own.isalnum() and read_unit(name).measures_the_same_as(read_unit(own)):
            yield name


def typed_units(question: Question) -> dict[str, TypedUnit]:
    """By their names in the API. The quantity's own comes first."""
    if not question.is_amount:
        return OF_ELECTRICITY
    if question.is_intensive and not question.unit:
        return OF_A_FRACTION
    own = typed(question.unit)
    factors = {name: read_unit(name).factor_to(read_unit(own)) for name in _alike(own)}
    return {
        name: TypedUnit(printed(name), formats.WIDE.divide(factor.numerator, factor.denominator))
        for name, factor in factors.items()
    }


def billed_unit(question: Question) -> str:
    """The one that its bills most likely use."""
    return typed(question.unit) if question.is_amount else "kWh"


def unit_of_bills(question: Question) -> TypedUnit:
    return typed_units(question)[billed_unit(question)]
