"""From the terms of the ledger to reductions and credits."""

from dataclasses import dataclass

from calc import rulings
from calc.figures import Figure, default, derive, not_below_zero, rounded_down, total
from calc.ledger import Ledger
from calc.notes import Notes
from calc.reading.case import Case
from calc.reading.measures import Measure
from calc.roles import EMISSIONS_TOPIC, Role
from calc.topics import Topic
from phrases import _

_DEFICIT = Measure(_("deficit brought forward"), "deficit", "tCO2", Topic.CREDITS)
_NO_DEFICIT = default("Deficit brought forward: none", "deficit", "0", "tCO2", Topic.CREDITS)
_SYMBOLS = {Role.BASELINE: "BE", Role.PROJECT: "PE", Role.LEAKAGE: "LE"}


@dataclass(frozen=True)
class Totals:
    baseline: Figure
    project: Figure
    leakage: Figure
    reductions: Figure
    deficit_brought_forward: Figure
    credits: Figure
    deficit: Figure


def deficit_brought_forward(case: Case) -> Figure:
    field = case.field["deficit_tco2"]
    return field.figure(_DEFICIT) if field.present else _NO_DEFICIT


def add_up(ledger: Ledger, brought_forward: Figure, notes: Notes) -> Totals:
    baseline, project, leakage = (_emissions(ledger, role) for role in Role)
    reductions = derive("Emission reductions", "ER", baseline - project - leakage, "tCO2", Topic.REDUCTIONS)
    whole_tonnes = rounded_down(not_below_zero(reductions - brought_forward))
    shortfall = not_below_zero(brought_forward - reductions)
    notes.rely_on(rulings.ROUND_ONCE)
    return Totals(
        baseline,
        project,
        leakage,
        reductions,
        brought_forward,
        credits=derive("Credits", "credits", whole_tonnes, "credits", Topic.CREDITS),
        deficit=derive("Deficit carried forward", "deficit", shortfall, "tCO2", Topic.CREDITS),
    )


def _emissions(ledger: Ledger, role: Role) -> Figure:
    terms, topic = ledger.emissions(role), EMISSIONS_TOPIC[role]
    if any(term.topic is not topic for term in terms):
        topic = Topic.REDUCTIONS  # the role's own equation covers consumption alone
    return derive(f"{role.capitalize()} emissions", _SYMBOLS[role], total(terms), "tCO2", topic)
