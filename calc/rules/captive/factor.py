"""The plants' own factor: every value it can take at a site."""

from collections.abc import Callable
from dataclasses import replace

from calc import checks, rulings
from calc.decimals import brief
from calc.figures import Figure
from calc.reading.entries import require_unique_ids
from calc.reading.refusals import each, gather
from calc.roles import Role
from calc.rules.captive.basis import (
    Basis,
    any_plant_generated,
    history_shows_generation,
    own_period,
    years_before_project,
)
from calc.rules.captive.cogeneration import cogeneration_factors
from calc.rules.captive.plausibility import check_efficiency
from calc.rules.captive.power_only import power_only_factors
from calc.rules.sites import Site
from calc.rules.supply import GRID_FACTOR, Factors
from calc.topics import Topic

_HEAT_OPTIONS = {"allocate": "share the fuel between heat and power", "ignore": "leave the heat out"}


def plant_factors(site: Site, stand_in: Callable[[], Figure] | None = None) -> list[Factors]:
    """`stand_in` gives the factor for sources that idle plants cannot serve. Without it they are refused."""
    if not site.plants:
        message = (
            "Add the site's captive plants, with the fuel they fired and the electricity they generated."
        )
        raise site.field["plants"].refusal(message, Topic.POWER_ONLY_FACTOR)
    _, _, factors = gather(
        lambda: require_unique_ids([plant.field for plant in site.plants]),
        lambda: each(site.plants, lambda plant: plant.current.validate()),
        lambda: _by_period(site, stand_in),
    )
    return factors


def _by_period(site: Site, stand_in: Callable[[], Figure] | None) -> list[Factors]:
    if any_plant_generated(site):
        return _factors(own_period(site))
    if stand_in:
        return _with_stand_in(site, stand_in)
    _, factors = gather(
        lambda: _refuse_sources_without_supply(site),
        lambda: _factors(years_before_project(site)) if Role.BASELINE in site.load.roles else [],
    )
    return factors


def _refuse_sources_without_supply(site: Site) -> None:
    if any(role is not Role.BASELINE for role in site.load.roles):
        raise site.field["plants"].refusal(
            "No plant generated in this period, so none can have supplied this site's project or leakage "
            "sources. Enter the generation, or move those sources to the site that supplied them.",
            Topic.FACTOR_PERIOD,
        )


def _with_stand_in(site: Site, stand_in: Callable[[], Figure]) -> list[Factors]:
    has_history = Role.BASELINE in site.load.roles and history_shows_generation(site)
    own = _factors(years_before_project(site)) if has_history else [Factors(GRID_FACTOR, {})]
    unserved = [role for role in site.load.roles if role not in own[0].ef]
    if not unserved:
        return own
    site.field.notes.rely_on(rulings.IDLE_PLANT)
    message = f"no plant generated, so the grid factor stands in for {' and '.join(unserved)} sources."
    site.field["plants"].flag(checks.PLANT_IDLE, message, Topic.GRID_AND_CAPTIVE)
    standing_in = dict.fromkeys(unserved, stand_in())
    return [replace(factors, ef={**factors.ef, **standing_in}, has_stand_in=True) for factors in own]


def _factors(basis: Basis) -> list[Factors]:
    _, factors = gather(
        basis.validate,
        lambda: cogeneration_factors(basis) if _allocates_heat(basis) else power_only_factors(basis),
    )
    check_efficiency(basis)
    return factors


def _allocates_heat(basis: Basis) -> bool:
    if not any(record.heat for record in basis.records.values()):
        return False
    field, topic = basis.site.field["heat"], Topic.HEAT_OPTION
    if field.choice("how to treat the heat that the plants make", _HEAT_OPTIONS, topic) == "allocate":
        return True
    baseline, project = (basis.site.load.mwh[role] for role in (Role.BASELINE, Role.PROJECT))
    if baseline > 0 and project <= baseline:
        raise field.refusal(
            f"Leaving the heat out would inflate the baseline, since project consumption "
            f"({brief(project)} MWh) is not above baseline consumption ({brief(baseline)} MWh). "
            "Share the fuel between heat and power instead (allocate).",
            topic,
        )
    return False
