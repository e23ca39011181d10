"""A fallen claim brings its site into the grid pool, and can move other sites' defaults. It must not pay."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from calc import checks
from calc.decimals import brief
from calc.parsing.refusals import Refusal
from calc.rules.choice import rank
from calc.rules.pool import Pool, Trends
from calc.rules.supply import Supply
from calc.topics import Topic
from phrases import _


@dataclass(frozen=True)
class _Trial:
    """Some sites' reductions, and how many more would need a share of hydro that the case does not give."""

    reductions: Fraction
    unknown: int


def check_doubt_does_not_pay(supplies: Sequence[Supply], pool: Pool) -> None:
    """Tries each fallen claim standing alone, and if none pays, all of them standing together."""
    as_claimed = {supply: supply.had_claim_stood for supply in supplies if supply.had_claim_stood}
    if not as_claimed:
        return

    # A pool has only a few trends, so caching by them keeps this linear in the sites.
    @cache
    def at_all_sites(trends: Trends) -> _Trial:
        return _trial(supplies, trends)

    def objection(group: Sequence[Supply], which: str) -> tuple[checks.Check, str] | None:
        trends = pool.without([supply.site for supply in group]).trends
        everyone, fallen = at_all_sites(trends), _trial(group, trends)
        if everyone.unknown > fallen.unknown:
            # The case itself is complete, but leaving an input out must not silence the check.
            return checks.DOUBT_UNASSESSED, _(
                "the reductions may be higher than if {which} of case C.II had stood. To find out, enter "
                "the share of hydro power in the grid's generation."
            ).format(which=which)
        standing = _trial((as_claimed[supply] for supply in group), trends)
        had_they_stood = everyone.reductions - fallen.reductions + standing.reductions
        if (gain := at_all_sites(pool.trends).reductions - had_they_stood) <= 0:
            return None
        return checks.DOUBT_PAYS, _(
            "the reductions are {gain} tCO2 higher than if {which} of case C.II had stood, because a "
            "default changed at other sites. Settle the claim, or give those sites figures of their own."
        ).format(gain=brief(gain), which=which)

    objections = {supply: found for supply in as_claimed if (found := objection([supply], _("its claim")))}
    if not objections and (found := objection(list(as_claimed), _("every fallen claim"))):
        objections = dict.fromkeys(as_claimed, found)
    for supply, (check, message) in objections.items():
        supply.site.field["case"].flag(check, message, Topic.CLAIMED_CASE)


def _trial(supplies: Iterable[Supply], trends: Trends) -> _Trial:
    reductions, unknown = Fraction(0), 0
    for supply in supplies:
        try:
            reductions += rank(supply, trends)[0].reductions
        except Refusal:
            unknown += 1
    return _Trial(reductions, unknown)
