"""The “more conservative” choice: of all a site's candidates, the one with the lowest reductions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from calc import rulings
from calc.figures import Expression
from calc.notes import Alternative, Decision
from calc.roles import EmissionRole
from calc.rules.captive.plausibility import check_applied_factors
from calc.rules.charges import PerMwh
from calc.rules.pool import NO_POOL, Trends
from calc.rules.sites import Site
from calc.rules.supply import Candidate, Factors, Supply, candidates
from calc.rules.tdl import NO_LOSSES, Losses
from calc.topics import Topic

Number = TypeVar("Number", Fraction, Expression)


def consumption_emissions(mwh: Number, ef: Number, tdl: Number) -> Number:
    return mwh * ef * (1 + tdl)


def effects_of(site: Site, charge: PerMwh) -> dict[EmissionRole, Fraction]:
    """Each role's part in the reductions, with its sign."""
    # Sources of one role share a factor, so a candidate costs the same however many there are.
    effects = {}
    for role, ef in charge.ef.items():
        tco2 = consumption_emissions(site.load.mwh[role], ef.value, charge.tdl[role].value)
        effects[role] = tco2 if role is EmissionRole.BASELINE else -tco2
    return effects


@dataclass(frozen=True)
class CandidateOutcome:
    """What a candidate would give."""

    candidate: Candidate
    charge: PerMwh
    effects: Mapping[EmissionRole, Fraction]
    reductions: Fraction

    def rivals(self, losers: Sequence["CandidateOutcome"]) -> tuple[Alternative, ...]:
        return tuple(
            Alternative(loser.candidate.label, loser.reductions - self.reductions) for loser in losers
        )


def rank(supply: Supply, trends: Trends) -> list[CandidateOutcome]:
    """The most conservative first: lowest reductions, then highest project and leakage emissions."""
    outcomes = (_outcome(supply, candidate, trends) for candidate in supply.candidates)
    # At equal reductions, a higher baseline means that project and leakage are higher too.
    return sorted(
        outcomes, key=lambda outcome: (outcome.reductions, -outcome.effects.get(EmissionRole.BASELINE, 0))
    )


def choose(supply: Supply, trends: Trends) -> CandidateOutcome:
    ranked = rank(supply, trends)
    if len(ranked) > 1 or supply.from_both:
        _record(supply, ranked)
    return ranked[0]


def choose_for_site(site: Site, captive: Sequence[Factors], losses: Losses) -> CandidateOutcome:
    """Among captive factors that all carry the site's losses, and owe nothing to other sites."""
    outcome = choose(Supply(site, candidates(captive, carries_losses=True), losses), NO_POOL)
    check_applied_factors(site, outcome.candidate.factors)
    return outcome


def _outcome(supply: Supply, candidate: Candidate, trends: Trends) -> CandidateOutcome:
    tdl = supply.losses.rates(trends.tdl) if supply.losses and candidate.carries_losses else NO_LOSSES
    charge = PerMwh(supply.emission_factors(candidate, trends.grid_factor), tdl)
    effects = effects_of(supply.site, charge)
    return CandidateOutcome(candidate, charge, effects, sum(effects.values(), Fraction(0)))


def _record(supply: Supply, ranked: Sequence[CandidateOutcome]) -> None:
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
            losers=chosen.rivals(losers),
            alternatives=(_chosen_per_source(ranked),) if supply.from_both else (),
        )
    )


def _reason(chosen: CandidateOutcome, losers: Sequence[CandidateOutcome]) -> str:
    if not losers:
        return "No plant generated, so it is the only candidate."
    reason = f"Of the {len(losers) + 1} candidates, none gives lower reductions."
    if losers[0].reductions == chosen.reductions:
        reason += " Of those that tie, none gives higher project and leakage emissions."
    return reason


def _chosen_per_source(ranked: Sequence[CandidateOutcome]) -> Alternative:
    chosen = ranked[0]
    worst = sum(min(outcome.effects[role] for outcome in ranked) for role in chosen.effects)
    return Alternative("Choosing for each source on its own", worst - chosen.reductions)
