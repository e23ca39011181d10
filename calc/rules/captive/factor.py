"""The plants' own factor: every value it can take at a site, from the period that serves it."""

from collections.abc import Callable
from dataclasses import replace

from calc import checks, rulings
from calc.parsing.refusals import each, gather
from calc.roles import EmissionRole
from calc.rules.captive.basis import (
    Basis,
    any_plant_generated,
    from_plants,
    history_shows_generation,
    own_period,
    refuse_sources_without_supply,
    years_before_project,
)
from calc.rules.sites import Site
from calc.rules.supply import GRID_FACTOR, Factors
from calc.topics import Topic
from phrases import _

# A methodology's way of working the factor out over one period.
Method = Callable[[Basis], list[Factors]]


def plant_factors(site: Site, method: Method, *, grid_stands_in: bool = False) -> list[Factors]:
    """Sources that idle plants cannot serve are refused, unless the grid factor stands in for them."""

    def work() -> list[Factors]:
        _, factors = gather(
            lambda: each(site.plants, lambda plant: plant.current.validate()),
            lambda: _by_period(site, method, grid_stands_in),
        )
        return factors

    return from_plants(site, work, Topic.POWER_ONLY_FACTOR)


def _by_period(site: Site, method: Method, grid_stands_in: bool) -> list[Factors]:
    if any_plant_generated(site):
        return method(own_period(site))
    if grid_stands_in:
        return _with_stand_in(site, method)
    _, factors = gather(
        lambda: refuse_sources_without_supply(site),
        lambda: method(years_before_project(site)) if EmissionRole.BASELINE in site.load.roles else [],
    )
    return factors


def _with_stand_in(site: Site, method: Method) -> list[Factors]:
    has_history = EmissionRole.BASELINE in site.load.roles and history_shows_generation(site)
    own = method(years_before_project(site)) if has_history else [Factors(GRID_FACTOR, {})]
    unserved = tuple(role for role in site.load.roles if role not in own[0].ef)
    if not unserved:
        return own
    site.field.notes.rely_on(rulings.IDLE_PLANT)
    message = _("no plant generated, so the grid factor stands in for {unserved} sources.").format(
        unserved=" and ".join(unserved)
    )
    site.field["plants"].flag(checks.PLANT_IDLE, message, Topic.GRID_AND_CAPTIVE)
    return [replace(factors, from_grid=unserved) for factors in own]
