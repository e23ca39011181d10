"""The “more conservative” choice: of all a site's candidates, the one with the lowest reductions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from calc import rulings
from calc.figures import Expression
from calc.notes import Decision, Rival
from calc.roles import Role
from calc.rules.sources import Trend
from calc.rules.supply import Candidate, Supply
from calc.rules.tdl import NO_LOSSES, Rates
from calc.topics import Topic

Number = TypeVar("Number", Fraction, Expression)


def consumption_emissions(mwh: Number, ef: Number, tdl: Number) -> Number:
    return mwh * ef * (1 + tdl)


@dataclass(frozen=True)
class Outcome:
    """What a candidate would give. `effects` is each role's part in the reductions, with its sign."""

    candidate: Candidate
    tdl: Rates
    effects: Mapping[Role, Fraction]
    reductions: Fraction


def rank(supply: Supply, pool_trend: Trend) -> list[Outcome]:
    """The most conservative first: lowest reductions, then highest project and leakage emissions."""
    outcomes = (_outcome(supply, candidate, pool_trend) for candidate in supply.candidates)
    # At equal reductions, a higher baseline means that project and leakage are higher too.
    return sorted(outcomes, key=lambda outcome: (outcome.reductions, -outcome.effects.get(Role.BASELINE, 0)))


def choose(supply: Supply, pool_trend: Trend) -> Outcome:
    ranked = rank(supply, pool_trend)
    if len(ranked) > 1 or supply.from_both:
        _record(supply, ranked)
    return ranked[0]


def _outcome(supply: Supply, candidate: Candidate, pool_trend: Trend) -> Outcome:
    # Sources of one role share a factor, so a candidate costs the same however many there are.
    tdl = supply.losses.rates(pool_trend) if supply.losses and candidate.carries_losses else NO_LOSSES
    effects = {}
    for role, ef in candidate.factors.ef.items():
        tco2 = consumption_emissions(supply.site.load.mwh[role], ef.value, tdl[role].value)
        effects[role] = tco2 if role is Role.BASELINE else -tco2
    return Outcome(candidate, tdl, effects, sum(effects.values(), Fraction(0)))


def _record(supply: Supply, ranked: Sequence[Outcome]) -> None:
    site, (chosen, *losers) = supply.site.field, ranked
    if losers:
        site.notes.rely_on(rulings.MORE_CONSERVATIVE)
    site.notes.record(
        Decision(
            code="more_conservative",
            path=site.path,
            title=site.label("the more conservative emission factor"),
            chosen=chosen.candidate.label,
            reason=_reason(chosen, losers),
            topic=Topic.GRID_AND_CAPTIVE if supply.from_both else Topic.MORE_CONSERVATIVE,
            losers=tuple(
                Rival(loser.candidate.label, loser.reductions - chosen.reductions) for loser in losers
            ),
            alternatives=(_chosen_per_source(ranked),) if supply.from_both else (),
        )
    )


def _reason(chosen: Outcome, losers: Sequence[Outcome]) -> str:
    if not losers:
        return "No plant generated, so it is the only candidate."
    reason = f"Of the {len(losers) + 1} candidates, none gives lower reductions."
    if losers[0].reductions == chosen.reductions:
        reason += " Of those that tie, none gives higher project and leakage emissions."
    return reason


def _chosen_per_source(ranked: Sequence[Outcome]) -> Rival:
    chosen = ranked[0]
    worst = sum(min(outcome.effects[role] for outcome in ranked) for role in chosen.effects)
    return Rival("Choosing for each source on its own", worst - chosen.reductions)
