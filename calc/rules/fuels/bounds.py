"""The IPCC bounds that a site can be worked out with: one for all its NCVs, and one for all its EFs."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product

from calc import checks
from calc.ipcc import Bound
from calc.rules.fuels.properties import FuelProperty
from calc.topics import Topic
from phrases import _


@dataclass(frozen=True)
class Bounds:
    ncv: Bound
    ef: Bound

    @property
    def labels(self) -> list[str]:
        named = {"NCV": self.ncv, "CO2 factor": self.ef}
        return [f"{bound} IPCC {name}" for name, bound in named.items() if bound is not Bound.CENTRAL]


CENTRAL = Bounds(Bound.CENTRAL, Bound.CENTRAL)


def open_bounds(used: Iterable[FuelProperty]) -> list[Bounds]:
    """Every combination, the uppermost first. A bound stays central only where no value depends on it."""
    from_ipcc = [fuel_property for fuel_property in used if fuel_property.ipcc_fuel]
    for fuel_property in from_ipcc:
        note_if_unconfirmed(fuel_property)
    topics = {fuel_property.topic for fuel_property in from_ipcc}
    ncv, ef = (
        (Bound.UPPER, Bound.LOWER) if topic in topics else (Bound.CENTRAL,)
        for topic in (Topic.FUEL_NCV, Topic.FUEL_EF)
    )
    return [Bounds(*pair) for pair in product(ncv, ef)]


def upper_bounds(used: Iterable[FuelProperty]) -> Bounds:
    """For rules that count only project and leakage emissions, where more is always the cautious side."""
    return open_bounds(used)[0]


def note_if_unconfirmed(used: FuelProperty) -> None:
    if used.topic is Topic.FUEL_EF and used.ipcc_fuel and not used.ipcc_fuel.ef_bounds_confirmed:
        used.field.flag(
            checks.UNCONFIRMED_IPCC_BOUND,
            _(
                "the bounds of this CO2 factor were derived from the fuel's carbon content. Check them "
                "against table 1.4 of the 2006 IPCC Guidelines, volume 2."
            ),
            used.at[Bound.CENTRAL].topic,
        )
