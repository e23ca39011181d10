"""The ledger of any of the electricity tools: consumption, generation and the other texts' terms."""

from dataclasses import replace
from functools import cache

from calc.ledger import Ledger
from calc.methodology.accounting import Generation, account_for_methodology
from calc.parsing.case import Case
from calc.parsing.refusals import gather
from calc.rules.applicability import refuse_waste_energy
from calc.rules.combustion import account_for_combustion
from calc.rules.consumption import ConsumptionRules, account_for_consumption
from calc.rules.generation import account_for_generation
from calc.rules.grid import Grid
from calc.rules.other_terms import account_for_other_terms


def account_for_electricity(case: Case, rules: ConsumptionRules) -> Ledger:
    grid = Grid(case.field["grid"])
    generation = cache(lambda: account_for_generation(case, grid))
    ledger, methodology = gather(
        lambda: _of_the_tools(case, grid, rules, generation),
        lambda: account_for_methodology(case, grid, generation),
    )
    return replace(ledger, methodology=methodology)


def _of_the_tools(case: Case, grid: Grid, rules: ConsumptionRules, units: Generation) -> Ledger:
    consumption, generation, combustion, other, _ = gather(
        lambda: account_for_consumption(case, grid, rules),
        units,
        lambda: account_for_combustion(case),
        lambda: account_for_other_terms(case),
        lambda: refuse_waste_energy(case.field["cogeneration"]),
    )
    return replace(consumption, generation=generation, combustion=combustion, other=other)
