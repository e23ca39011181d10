"""A fallen claim brings its site into the grid pool, which can move other sites' TDL. It must not pay."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from calc import checks
from calc.decimals import brief
from calc.rules.choice import rank
from calc.rules.pool import Pool
from calc.rules.sources import Trend
from calc.rules.supply import Supply
from calc.topics import Topic


def check_doubt_does_not_pay(supplies: Sequence[Supply], pool: Pool) -> None:
    """Tries each fallen claim standing alone, and if none pays, all of them standing together."""
    as_claimed = {supply: supply.had_claim_stood for supply in supplies if supply.had_claim_stood}
    if not as_claimed:
        return

    # A pool has only three trends, so caching by trend keeps this linear in the sites.
    @cache
    def at_site(supply: Supply, trend: Trend) -> Fraction:
        return rank(supply, trend)[0].reductions

    @cache
    def at_all_sites(trend: Trend) -> Fraction:
        return sum((at_site(supply, trend) for supply in supplies), Fraction(0))

    def gain_from_fall_of(group: Sequence[Supply]) -> Fraction:
        trend = pool.without(group).trend
        change = sum(at_site(as_claimed[supply], trend) - at_site(supply, trend) for supply in group)
        return at_all_sites(pool.trend) - (at_all_sites(trend) + change)

    paying = {supply: gain for supply in as_claimed if (gain := gain_from_fall_of([supply])) > 0}
    for supply, gain in paying.items():
        _flag(supply, gain, "its claim")
    if not paying and (gain := gain_from_fall_of(list(as_claimed))) > 0:
        for supply in as_claimed:
            _flag(supply, gain, "every fallen claim")


def _flag(supply: Supply, gain: Fraction, which: str) -> None:
    supply.site.field["case"].flag(
        checks.DOUBT_PAYS,
        f"the reductions are {brief(gain)} tCO2 higher than if {which} of case C.II had stood, because the "
        "default TDL changed at other sites. Settle the claim, or give those sites a TDL of their own.",
        Topic.CLAIMED_CASE,
    )
