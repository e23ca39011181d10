"""How a site is supplied: the emission factors that are open to it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from calc import rulings
from calc.decimals import brief
from calc.figures import Figure
from calc.roles import EmissionRole
from calc.rules.sites import Site
from calc.rules.sources import Trend
from calc.rules.tdl import Losses

GRID_FACTOR = "Grid factor"

# A site's grid factor for a role. A default one depends on the trend of the whole grid pool.
GridFactor = Callable[[EmissionRole, Trend], Figure]


@dataclass(frozen=True)
class Factors:
    """One emission factor for each role at the site: in `ef`, or the grid's for those in `from_grid`.

    `from_plants` lists the roles whose factor comes from the plants' own data, and `plant_mwh` is the
    generation behind it.
    """

    label: str
    ef: Mapping[EmissionRole, Figure]
    from_plants: tuple[EmissionRole, ...] = ()
    plant_mwh: Fraction = Fraction(0)
    from_grid: tuple[EmissionRole, ...] = ()


@dataclass(frozen=True)
class Candidate:
    label: str
    factors: Factors
    carries_losses: bool


@dataclass(frozen=True, eq=False)
class Supply:
    site: Site
    candidates: Sequence[Candidate]
    losses: Losses | None = None
    grid: GridFactor | None = None
    from_both: bool = False
    had_claim_stood: "Supply | None" = None

    def emission_factors(self, candidate: Candidate, pool_trend: Trend) -> Mapping[EmissionRole, Figure]:
        factors = candidate.factors
        if self.grid is None:
            return factors.ef
        return {**factors.ef, **{role: self.grid(role, pool_trend) for role in factors.from_grid}}


def in_words(ef: Mapping[EmissionRole, Figure]) -> str:
    return ", ".join(f"{brief(factor.value)} tCO2/MWh for {role} sources" for role, factor in ef.items())


def fixed(factor: Figure) -> GridFactor:
    return lambda _role, _trend: factor


def same_for_all(site: Site, label: str, factor: Figure) -> Factors:
    return Factors(label, dict.fromkeys(site.load.roles, factor))


def candidates(captive: Sequence[Factors], *, carries_losses: bool) -> list[Candidate]:
    return [Candidate(factors.label, factors, carries_losses) for factors in captive]


def grid_supply(site: Site, grid: GridFactor, losses: Losses) -> Supply:
    factors = Factors(GRID_FACTOR, {}, from_grid=site.load.roles)
    return Supply(site, candidates([factors], carries_losses=True), losses, grid)


def captive_supply(site: Site, captive: Sequence[Factors]) -> Supply:
    return Supply(site, candidates(captive, carries_losses=False))


def with_captive(grid: Supply, captive: Sequence[Factors], *, carries_losses: bool) -> Supply:
    # Where the grid factor stands in for every role, the captive candidate would only repeat it.
    distinct = candidates([factors for factors in captive if factors.ef], carries_losses=carries_losses)
    return replace(grid, candidates=[*grid.candidates, *distinct], from_both=True)


def keeping_fallen_claim(supply: Supply, captive: Sequence[Factors]) -> Supply:
    """Adds what a claim of captive supply alone would have given, so that its fall earns nothing."""
    supply.site.field.notes.rely_on(rulings.FALLEN_CLAIM)
    as_claimed = [
        Candidate(f"{factors.label}, with no TDL as claimed", factors, carries_losses=False)
        for factors in captive
    ]
    # A stand-in means that the claim, had it stood, would have been refused: there is nothing to compare.
    could_stand = not any(factors.from_grid for factors in captive)
    return replace(
        supply,
        candidates=[*supply.candidates, *as_claimed],
        had_claim_stood=captive_supply(supply.site, captive) if could_stand else None,
    )
