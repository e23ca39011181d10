"""An equation for the captive factor, ready to be worked out at any of IPCC's bounds."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from calc.parsing.refusals import gather
from calc.rules.captive.basis import Basis
from calc.rules.captive.plausibility import check_efficiency
from calc.rules.fuels.bounds import Bounds, open_bounds, upper_bounds
from calc.rules.fuels.properties import FuelProperty
from calc.rules.supply import Factors


@dataclass(frozen=True)
class Equation:
    """`properties` are the fuel values that it uses, and so say which bounds are open."""

    properties: Sequence[FuelProperty]
    at: Callable[[Bounds], Iterable[Factors]]

    def at_open_bounds(self) -> list[Factors]:
        return [factors for bounds in open_bounds(self.properties) for factors in self.at(bounds)]

    def at_upper_bounds(self) -> list[Factors]:
        return list(self.at(upper_bounds(self.properties)))


def checked(basis: Basis, set_up: Callable[[Basis], Equation]) -> Equation:
    """The equation over a period whose data has been validated, and checked for plausibility."""
    _, equation = gather(basis.validate, lambda: set_up(basis))
    check_efficiency(basis)
    return equation
