"""The factor of plants that a site shares with its neighbours. The baseline's comes from their history."""

from collections.abc import Sequence
from dataclasses import replace

from calc.parsing.refusals import each, gather
from calc.roles import EmissionRole
from calc.rules.captive import boiler
from calc.rules.captive.basis import (
    Basis,
    any_plant_generated,
    from_plants,
    own_period,
    refuse_sources_without_supply,
    years_before_project,
)
from calc.rules.captive.cogeneration import cogeneration
from calc.rules.captive.equation import Equation, checked
from calc.rules.captive.fuel_mix import period_means
from calc.rules.captive.power_only import power_only
from calc.rules.fuels.bounds import open_bounds
from calc.rules.sites import Site
from calc.rules.supply import Factors
from calc.topics import Topic


def shared_plant_factors(site: Site) -> list[Factors]:
    equations = from_plants(site, lambda: _equations(site), Topic.POWER_ONLY_FACTOR)
    # One pair of bounds serves both periods, since the choice is made once for the site.
    return [
        _together([factors for equation in equations for factors in equation.at(bounds)])
        for bounds in open_bounds(used for equation in equations for used in equation.properties)
    ]


def _equations(site: Site) -> list[Equation]:
    periods = dict.fromkeys(
        _history if role is EmissionRole.BASELINE else _this_period for role in site.load.roles
    )
    return each(periods, lambda period: checked(period(site), _equation))


def _history(site: Site) -> Basis:
    return years_before_project(site, "The plants are shared")


def _this_period(site: Site) -> Basis:
    _, generated = gather(
        lambda: each(site.plants, lambda plant: plant.current.validate()), lambda: any_plant_generated(site)
    )
    if not generated:
        refuse_sources_without_supply(site)
    return replace(
        own_period(site), roles=tuple(role for role in site.load.roles if role is not EmissionRole.BASELINE)
    )


def _equation(basis: Basis) -> Equation:
    return cogeneration(basis, boiler.measured, period_means) if basis.has_heat else power_only(basis)


def _together(periods: Sequence[Factors]) -> Factors:
    ef = {role: factor for factors in periods for role, factor in factors.ef.items()}
    return Factors(periods[0].label, ef, tuple(ef), min(factors.plant_mwh for factors in periods))
