"""Scenarios A, B and C with the three cases of C, as the tools that descend from TOOL05 share them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from calc.ledger import SiteEntry
from calc.parsing.entries import read_id
from calc.parsing.refusals import each, gather
from calc.rules.applicability import refuse_renewables
from calc.rules.captive.plausibility import (
    check_applied_factors,
    check_capacity,
    check_consumption_was_generated,
    check_unused_plants,
)
from calc.rules.charges import Charge, PerMwh
from calc.rules.choice import choose
from calc.rules.claims import CAPTIVE_ONLY, GRID_ONLY, judge_claim, record_claim
from calc.rules.doubt import check_doubt_does_not_pay
from calc.rules.grid_defaults import settle_default_grid_factor
from calc.rules.pool import Pool, record_default_tdl, takes_default_grid_factor
from calc.rules.sites import Site
from calc.rules.supply import (
    Factors,
    GridFactor,
    Supply,
    captive_supply,
    grid_supply,
    keeping_fallen_claim,
    with_captive,
)
from calc.rules.tdl import read_losses

SCENARIOS = {"A": "the grid alone", "B": "off-grid captive plants", "C": "both"}


@dataclass(frozen=True)
class MethodologyOptions:
    """A methodology's own options. `captive_factors` is told if the grid may stand in for idle plants."""

    grid_factor: Callable[[Site], GridFactor]
    captive_factors: Callable[[Site, bool], list[Factors]]


def describe_site(site: Site) -> SiteEntry:
    _, entry = gather(lambda: refuse_renewables(site.field), lambda: _entry(site))
    return entry


def charge_by_scenario(sites: Sequence[Site], options: MethodologyOptions) -> dict[Site, Charge]:
    supplies, pool = gather(
        lambda: each(sites, lambda site: _supply(site, options)), lambda: _pool(sites, options)
    )
    charges: dict[Site, Charge] = {supply.site: _settle(supply, pool) for supply in supplies}
    check_doubt_does_not_pay(supplies, pool)
    return charges


def _entry(site: Site) -> SiteEntry:
    if (scenario := site.scenario(SCENARIOS)) != "C":
        return SiteEntry(read_id(site.field), scenario)
    claim = judge_claim(site.field)
    return SiteEntry(read_id(site.field), scenario, claim.claimed, claim.applied)


def _pool(sites: Sequence[Site], options: MethodologyOptions) -> Pool:
    """Worked out apart from the supplies, so that their faults do not hide a missing share of hydro."""
    entries = each(sites, _entry)
    members = [
        site
        for site, entry in zip(sites, entries, strict=True)
        if entry.scenario != "B" and entry.case != CAPTIVE_ONLY
    ]
    pool = Pool.of(members)

    def settle(site: Site) -> None:
        options.grid_factor(site)  # a methodology that has no default refuses it here
        settle_default_grid_factor(site, pool)

    each(filter(takes_default_grid_factor, members), settle)
    return pool


def _settle(supply: Supply, pool: Pool) -> PerMwh:
    outcome = choose(supply, pool.trends)
    if outcome.candidate.carries_losses:
        record_default_tdl(supply, pool)
    check_applied_factors(supply.site, outcome.candidate.factors, "scenario A or case C.I")
    return outcome.charge


def _supply(site: Site, options: MethodologyOptions) -> Supply:
    if (scenario := site.scenario(SCENARIOS)) != "C":
        return _from_grid(site, options) if scenario == "A" else _from_captive(site, options, off_grid=True)
    claim = judge_claim(site.field)
    record_claim(site.field, claim)
    if claim.applied == GRID_ONLY:
        return _from_grid(site, options)
    if claim.applied == CAPTIVE_ONLY:
        return _from_captive(site, options, off_grid=False)
    return _from_both(site, options, captive_claim_fell=claim.claimed == CAPTIVE_ONLY)


def _from_grid(site: Site, options: MethodologyOptions) -> Supply:
    """Scenario A and case C.I."""
    check_unused_plants(site)
    return _grid_supply(site, options)


def _from_captive(site: Site, options: MethodologyOptions, *, off_grid: bool) -> Supply:
    """Scenario B and case C.II."""
    captive, _ = gather(
        lambda: options.captive_factors(site, False), lambda: check_capacity(site, off_grid=off_grid)
    )
    if off_grid and captive[0].from_plants:
        check_consumption_was_generated(site)
    return captive_supply(site, captive)


def _from_both(site: Site, options: MethodologyOptions, *, captive_claim_fell: bool) -> Supply:
    """Case C.III."""
    grid, captive, _ = gather(
        lambda: _grid_supply(site, options),
        lambda: options.captive_factors(site, True),
        lambda: check_capacity(site, off_grid=False),
    )
    supply = with_captive(grid, captive, carries_losses=True)
    return keeping_fallen_claim(supply, captive) if captive_claim_fell else supply


def _grid_supply(site: Site, options: MethodologyOptions) -> Supply:
    factor, losses = gather(
        lambda: options.grid_factor(site), lambda: read_losses(site.field["tdl"], site.case)
    )
    return grid_supply(site, factor, losses)
