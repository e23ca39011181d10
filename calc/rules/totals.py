"""From the terms of the ledger to reductions and credits."""

from dataclasses import dataclass

from calc import rulings
from calc.figures import Figure, default, derive, not_below_zero, rounded_down, total
from calc.ledger import Ledger
from calc.notes import Notes
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.refusals import gather
from calc.roles import EMISSIONS_TOPIC, EmissionRole
from calc.topics import Topic
from phrases import _

GIVEN_UP, SET_OFF = "credits_given_up", "deficit_set_off"

_GIVEN_UP = Measure(_("credits given up for a later vintage's deficit"), "given_up", "credits", Topic.CREDITS)
_SET_OFF = Measure(_("credits of earlier vintages set off"), "set_off", "credits", Topic.CREDITS)
_DEFICIT = Measure(_("deficit brought forward"), "deficit", "tCO2", Topic.CREDITS)
_NO_DEFICIT = default("Deficit brought forward: none", "deficit", "0", "tCO2", Topic.CREDITS)
_SYMBOLS = {EmissionRole.BASELINE: "BE", EmissionRole.PROJECT: "PE", EmissionRole.LEAKAGE: "LE"}


@dataclass(frozen=True)
class Totals:
    baseline: Figure
    project: Figure
    leakage: Figure
    reductions: Figure
    deficit_brought_forward: Figure
    credits: Figure
    deficit: Figure
    given_up: int
    set_off: int


@dataclass(frozen=True)
class DeficitBalance:
    """What passes between this case and those before and after it."""

    brought_forward: Figure
    given_up: Figure | None
    set_off: Figure | None


def read_balance(case: Case) -> DeficitBalance:
    deficit = case.field["deficit_tco2"]
    return DeficitBalance(
        *gather(
            lambda: deficit.figure(_DEFICIT) if deficit.present else _NO_DEFICIT,
            lambda: _whole_credits(case.field[GIVEN_UP], _GIVEN_UP),
            lambda: _whole_credits(case.field[SET_OFF], _SET_OFF),
        )
    )


def _whole_credits(field: Field, measure: Measure) -> Figure | None:
    if not field.present:
        return None
    figure = field.figure(measure)
    if figure.value.denominator != 1:
        raise field.refusal(_("Enter a whole number of credits."), measure.topic)
    return figure


def add_up(ledger: Ledger, balance: DeficitBalance, notes: Notes) -> Totals:
    baseline, project, leakage = (_emissions(ledger, role) for role in EmissionRole)
    topic = ledger.methodology.topic if ledger.methodology else Topic.REDUCTIONS
    reductions = derive("Emission reductions", "ER", baseline - project - leakage, "tCO2", topic)
    credits = rounded_down(not_below_zero(reductions - balance.brought_forward))
    shortfall = balance.brought_forward - reductions
    notes.rely_on(rulings.ROUND_ONCE)
    if balance.given_up:
        own = derive("Credits before the set-off", "own_credits", credits, "credits", Topic.CREDITS)
        credits = not_below_zero(own - balance.given_up)
    if balance.set_off:
        shortfall -= balance.set_off
    if balance.given_up or balance.set_off:
        notes.rely_on(rulings.SET_OFF)
    return Totals(
        baseline,
        project,
        leakage,
        reductions,
        balance.brought_forward,
        credits=derive("Credits", "credits", credits, "credits", Topic.CREDITS),
        deficit=derive(
            "Deficit carried forward", "deficit", not_below_zero(shortfall), "tCO2", Topic.CREDITS
        ),
        given_up=int(balance.given_up.value) if balance.given_up else 0,
        set_off=int(balance.set_off.value) if balance.set_off else 0,
    )


def _emissions(ledger: Ledger, role: EmissionRole) -> Figure:
    terms, topic = ledger.emissions(role), EMISSIONS_TOPIC[role]
    if ledger.methodology:
        topic = ledger.methodology.topic
    elif any(term.topic is not topic for term in terms):
        topic = Topic.REDUCTIONS  # the role's own equation covers consumption alone
    return derive(f"{role.capitalize()} emissions", _SYMBOLS[role], total(terms), "tCO2", topic)
