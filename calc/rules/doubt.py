"""A fallen claim brings its site into the grid pool, and can move other sites' defaults. It must not pay."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache

from calc import checks
from calc.decimals import brief
from calc.reading.refusals import Refusal
from calc.rules.choice import rank
from calc.rules.pool import Pool, Trends
from calc.rules.supply import Supply
from calc.topics import Topic


def check_doubt_does_not_pay(supplies: Sequence[Supply], pool: Pool) -> None:
    as_claimed = {supply: supply.had_claim_stood for supply in supplies if supply.had_claim_stood}
    if not as_claimed:
        return
    try:
        _compare(supplies, as_claimed, pool)
    except Refusal as refusal:
        # The case itself is complete, so it stands. Leaving an input out must not silence the check.
        for problem in refusal.problems:
            message = f"the fall of this claim may have raised the reductions. To find out: {problem.message}"
            for supply in as_claimed:
                supply.site.field["case"].flag(checks.DOUBT_PAYS, message, Topic.CLAIMED_CASE)


def _compare(supplies: Sequence[Supply], as_claimed: Mapping[Supply, Supply], pool: Pool) -> None:
    """Tries each fallen claim standing alone, and if none pays, all of them standing together."""

    # A pool has only a few trends, so caching by them keeps this linear in the sites.
    @cache
    def at_site(supply: Supply, trends: Trends) -> Fraction:
        return rank(supply, trends)[0].reductions

    @cache
    def at_all_sites(trends: Trends) -> Fraction:
        return sum((at_site(supply, trends) for supply in supplies), Fraction(0))

    def gain_from_fall_of(group: Sequence[Supply]) -> Fraction:
        trends = pool.without([supply.site for supply in group]).trends
        change = sum(at_site(as_claimed[supply], trends) - at_site(supply, trends) for supply in group)
        return at_all_sites(pool.trends) - (at_all_sites(trends) + change)

    paying = {supply: gain for supply in as_claimed if (gain := gain_from_fall_of([supply])) > 0}
    for supply, gain in paying.items():
        _flag(supply, gain, "its claim")
    if not paying and (gain := gain_from_fall_of(list(as_claimed))) > 0:
        for supply in as_claimed:
            _flag(supply, gain, "every fallen claim")


def _flag(supply: Supply, gain: Fraction, which: str) -> None:
    supply.site.field["case"].flag(
        checks.DOUBT_PAYS,
        f"the reductions are {brief(gain)} tCO2 higher than if {which} of case C.II had stood, because a "
        "default changed at other sites. Settle the claim, or give those sites figures of their own.",
        Topic.CLAIMED_CASE,
    )
