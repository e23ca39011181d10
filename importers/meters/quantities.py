"""What is sought in a file, and so which of its units can be read: electricity, or any other quantity."""

from functools import lru_cache

from importers.meters import units
from importers.meters.units import FileUnit
from phrases import _

FRACTION, NUMBER = "fraction", "number"


class Quantity:
    """Electricity, in MWh."""

    is_electricity, is_intensive = True, False
    name, noun = "MWh", _("energy")
    unit_names: tuple[str, ...] = units.UNITS  # those that a person is offered

    def unit_named(self, text: str) -> FileUnit | None:
        """The unit, if the text is the name of one that can be read, and nothing more."""
        return units.unit_named(text)

    def unit_in(self, heading: str) -> FileUnit | None:
        """The one unit that a heading names beyond doubt, if it can be read."""
        return units.unit_in(heading)

    def other_kind_in(self, text: str) -> str:
        """The unit that it names, if that cannot be turned into the one sought."""
        return "kVAh" if units.is_apparent(text) else ""

    def is_unit(self, text: str) -> bool:
        """Of any kind."""
        return bool(self.unit_named(text) or self.other_kind_in(text))

    def has_unit(self, heading: str) -> bool:
        return bool(self.unit_in(heading))

    def hints_at_unit(self, heading: str) -> bool:
        return units.hints_at_unit(heading)

    def is_price_or_share(self, heading: str) -> bool:
        return units.is_price_or_share(heading)

    def is_rate(self, heading: str) -> bool:
        return bool((unit := self.unit_in(heading)) and unit.is_power)

    def is_scaled(self, heading: str) -> bool:
        """Whether a factor is named that is no part of a known unit."""
        return units.has_factor(heading, self.has_unit)

    def why_not(self, other: str) -> str:
        """Follows "is in m³,"."""
        return _("which cannot be turned into {unit}.").format(unit=self.name)


ELECTRICITY = Quantity()


@lru_cache(maxsize=32)
def quantity_in(unit: str | None, intensive: bool = False) -> Quantity:
    """With no unit, electricity. A ValueError if the unit cannot be read."""
    if unit is None:
        return ELECTRICITY
    # It needs the calculation's units, which take longer to load than most files take to read.
    from importers.meters.other_quantities import Amount

    return Amount(unit, is_intensive=intensive)
