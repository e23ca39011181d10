"""Lines of fuel, and their sums and means."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from calc.figures import Expression, Figure, derive, total
from calc.ipcc import Bound
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.refusals import gather
from calc.rules.fuels.bounds import CENTRAL, Bounds
from calc.rules.fuels.kinds import fuel_name, named_after_fuel, read_fuel
from calc.rules.fuels.properties import FuelProperty, read_ef, read_ncv
from calc.rules.fuels.units import unit_as_stated
from calc.topics import Topic
from phrases import _


@dataclass(frozen=True, eq=False)
class FuelLine:
    fuel: str
    ncv: FuelProperty
    ef: FuelProperty
    energy: Mapping[Bound, Figure]
    is_startup: bool


@dataclass(frozen=True, eq=False)
class EarlierFuel:
    """A type fired since the project began, but before this case."""

    fuel: str
    ef: FuelProperty


def read_fuel_line(item: Field) -> FuelLine:
    line, topic = named_after_fuel(item), Topic.FUEL_QUANTITY
    fuel, quantity, ncv, ef, is_startup = gather(
        lambda: read_fuel(line),
        lambda: line["quantity"].figure(Measure(_("quantity fired"), "FC", unit_as_stated(line), topic)),
        lambda: read_ncv(line),
        lambda: read_ef(line),
        line["startup"].is_yes,
    )
    energy = {
        bound: derive(line.label("energy"), "E", quantity * ncv.at[bound], "GJ", topic) for bound in Bound
    }
    return FuelLine(fuel, ncv, ef, energy, is_startup)


def read_earlier_fuel(item: Field) -> EarlierFuel:
    line = named_after_fuel(item)
    return EarlierFuel(*gather(lambda: read_fuel(line), lambda: read_ef(line)))


class Firing:
    """Fuel lines taken together. A line of no quantity was not fired, and is left out."""

    def __init__(self, owner: str, lines: Iterable[FuelLine]) -> None:
        self.owner = owner
        self.lines = [line for line in lines if line.energy[Bound.CENTRAL].value > 0]

    @cached_property
    def energy(self) -> dict[Bound, Figure]:
        label = f"{self.owner}: fuel energy"
        return {
            bound: derive(
                label, "E_fuel", total(line.energy[bound] for line in self.lines), "GJ", Topic.FUEL_QUANTITY
            )
            for bound in Bound
        }

    @property
    def central_energy(self) -> Fraction:
        """What refusals and checks are judged on."""
        return self.energy[Bound.CENTRAL].value

    @property
    def central_mean_ef(self) -> Fraction:
        return self.mean_ef(CENTRAL).value

    @cached_property
    def types(self) -> dict[str, "Firing"]:
        """The lines of each fuel type. Start-up fuel is not a type."""
        grouped: dict[str, list[FuelLine]] = {}
        for line in self.lines:
            if not line.is_startup:
                grouped.setdefault(line.fuel, []).append(line)
        return {fuel: Firing(f"{self.owner}, {fuel_name(fuel)}", lines) for fuel, lines in grouped.items()}

    @property
    def properties(self) -> list[FuelProperty]:
        return [used for line in self.lines for used in (line.ncv, line.ef)]

    @property
    def mean_ef_properties(self) -> list[FuelProperty]:
        return [self.lines[0].ef] if len(self.lines) == 1 else self.properties

    def emissions(self, bounds: Bounds) -> Expression:
        return total(line.energy[bounds.ncv] * line.ef.at[bounds.ef] for line in self.lines)

    def mean_ef(self, bounds: Bounds) -> Figure:
        """The CO2 factor, weighted by energy."""
        if len(self.lines) == 1:
            return self.lines[0].ef.at[bounds.ef]
        mean = self.emissions(bounds) / self.energy[bounds.ncv]
        return derive(f"{self.owner}: mean CO2 factor", "EF_mean", mean, "tCO2/GJ", Topic.FUEL_AVERAGE)
