"""How a site is supplied: the emission factors that are open to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from calc import rulings
from calc.figures import Figure
from calc.roles import Role
from calc.rules.sites import Site
from calc.rules.tdl import Losses

GRID_FACTOR = "Grid factor"


@dataclass(frozen=True)
class Factors:
    """One emission factor for each role at the site.

    `from_plants` lists the roles whose factor comes from the plants' own data, and `plant_mwh` is the
    generation behind it. `has_stand_in` says that the grid factor stands in for some role.
    """

    label: str
    ef: Mapping[Role, Figure]
    from_plants: tuple[Role, ...] = ()
    plant_mwh: Fraction = Fraction(0)
    has_stand_in: bool = False


@dataclass(frozen=True)
class Candidate:
    label: str
    factors: Factors
    carries_losses: bool


@dataclass(frozen=True, eq=False)
class Supply:
    """A site with `losses` draws on the grid, and so belongs to the grid pool."""

    site: Site
    candidates: Sequence[Candidate]
    losses: Losses | None = None
    from_both: bool = False
    had_claim_stood: "Supply | None" = None


def same_for_all(site: Site, label: str, factor: Figure) -> Factors:
    return Factors(label, dict.fromkeys(site.load.roles, factor))


def grid_supply(site: Site, grid_factor: Figure, losses: Losses) -> Supply:
    grid = same_for_all(site, GRID_FACTOR, grid_factor)
    return Supply(site, [Candidate(grid.label, grid, carries_losses=True)], losses)


def captive_supply(site: Site, captive: Sequence[Factors]) -> Supply:
    return Supply(site, [Candidate(factors.label, factors, carries_losses=False) for factors in captive])


def supply_from_both(site: Site, grid_factor: Figure, captive: Sequence[Factors], losses: Losses) -> Supply:
    grid = same_for_all(site, GRID_FACTOR, grid_factor)
    # Where the grid factor stands in for every role, the captive candidate would only repeat it.
    distinct = [grid, *(factors for factors in captive if factors.ef != grid.ef)]
    candidates = [Candidate(factors.label, factors, carries_losses=True) for factors in distinct]
    return Supply(site, candidates, losses, from_both=True)


def keeping_fallen_claim(supply: Supply, captive: Sequence[Factors]) -> Supply:
    """Adds what a claim of captive supply alone would have given, so that its fall earns nothing."""
    supply.site.field.notes.rely_on(rulings.FALLEN_CLAIM)
    as_claimed = [
        Candidate(f"{factors.label}, with no TDL as claimed", factors, carries_losses=False)
        for factors in captive
    ]
    # A stand-in means that the claim, had it stood, would have been refused: there is nothing to compare.
    could_stand = not any(factors.has_stand_in for factors in captive)
    return replace(
        supply,
        candidates=[*supply.candidates, *as_claimed],
        had_claim_stood=captive_supply(supply.site, captive) if could_stand else None,
    )
