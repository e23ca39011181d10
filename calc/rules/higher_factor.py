"""A project's supply from both the grid and captive plants, charged at whichever emits more per MWh."""

from fractions import Fraction

from calc.notes import Decision
from calc.roles import EmissionRole
from calc.rules.captive.plausibility import check_applied_factors
from calc.rules.charges import PerMwh
from calc.rules.choice import CandidateOutcome, consumption_emissions, rank
from calc.rules.pool import NO_POOL
from calc.rules.supply import Supply
from calc.topics import Topic


def higher_factor(supply: Supply) -> PerMwh:
    chosen, *losers = sorted(rank(supply, NO_POOL), key=_per_mwh, reverse=True)
    site = supply.site.field
    site.notes.record(
        Decision(
            code="higher_factor",
            path=site.path,
            title=site.label("the higher emission factor"),
            chosen=chosen.candidate.label,
            reason="It emits no less per MWh, with TDL on the grid alone."
            if losers
            else "No plant generated.",
            topic=Topic.GRID_AND_CAPTIVE,
            losers=chosen.rivals(losers),
        )
    )
    check_applied_factors(supply.site, chosen.candidate.factors)
    return chosen.charge


def _per_mwh(outcome: CandidateOutcome) -> Fraction:
    ef, tdl = outcome.charge.ef, outcome.charge.tdl[EmissionRole.PROJECT]
    return max(consumption_emissions(Fraction(1), factor.value, tdl.value) for factor in ef.values())
