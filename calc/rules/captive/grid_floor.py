"""An on-site plant's factor, which may not fall below the grid's while the plant runs."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from calc import checks
from calc.decimals import brief
from calc.figures import Figure, derive, highest
from calc.notes import Alternative, Decision
from calc.parsing.refusals import gather
from calc.roles import EmissionRole
from calc.rules.captive.basis import any_plant_generated
from calc.rules.captive.equation import checked
from calc.rules.captive.factor import plant_factors
from calc.rules.captive.power_only import power_only
from calc.rules.charges import PerMwh
from calc.rules.choice import choose_for_site, effects_of
from calc.rules.sites import Site
from calc.rules.supply import GRID_FACTOR, Factors, same_for_all
from calc.rules.tdl import Losses, Rates
from calc.topics import Topic
from phrases import _

_TOPIC = Topic.GRID_FLOOR


def on_site_plant(site: Site, grid_factor: Callable[[], Figure], read_losses: Callable[[], Losses]) -> PerMwh:
    own, floor, losses = gather(
        lambda: plant_factors(site, lambda basis: checked(basis, power_only).at_open_bounds()),
        lambda: grid_factor() if any_plant_generated(site) else None,
        read_losses,
    )
    if floor is None:
        return choose_for_site(site, own, losses).charge
    unfloored = {factors.label: factors for factors in own}
    outcome = choose_for_site(site, [_floored(site, factors, floor) for factors in own], losses)
    _record(site, unfloored[outcome.candidate.label], floor, outcome.charge.tdl)
    return outcome.charge


def _own_factor(factors: Factors) -> Figure:
    """With no heat allocated, every role has the same one."""
    return next(iter(factors.ef.values()))


def _floored(site: Site, factors: Factors, floor: Figure) -> Factors:
    own, label = _own_factor(factors), site.field.label("the higher of the captive and grid factors")
    ef = derive(label, "EF", highest([own, floor]), "tCO2/MWh", _TOPIC)
    from_plants = factors.from_plants if own.value >= floor.value else ()
    return replace(factors, ef=dict.fromkeys(factors.ef, ef), from_plants=from_plants)


def _reductions(site: Site, charge: PerMwh) -> Fraction:
    return sum(effects_of(site, charge).values(), Fraction(0))


def _record(site: Site, captive: Factors, floor: Figure, tdl: Rates) -> None:
    field, own, grid = (
        site.field["captive_option"],
        _own_factor(captive),
        same_for_all(site, GRID_FACTOR, floor),
    )
    is_lifted = floor.value > own.value
    chosen, loser = (grid, captive) if is_lifted else (captive, grid)
    gain = _reductions(site, PerMwh(loser.ef, tdl)) - _reductions(site, PerMwh(chosen.ef, tdl))
    reason = f"The plants' factor is {brief(own.value)} tCO2/MWh, and the grid's is {brief(floor.value)}."
    title, losers = field.label("the higher emission factor"), (Alternative(loser.label, gain),)
    field.notes.record(Decision("higher_factor", field.path, title, chosen.label, reason, _TOPIC, losers))
    if is_lifted and EmissionRole.BASELINE in captive.ef:
        field.flag(
            checks.BASELINE_LIFTED,
            _(
                "the grid factor raises the baseline's from {own} to {floor} tCO2/MWh. Check that the "
                "parent methodology means to credit more than the plants emit."
            ).format(own=brief(own.value), floor=brief(floor.value)),
            _TOPIC,
        )
