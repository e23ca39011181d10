"""Runs a case through its rulebook."""

from collections.abc import Mapping
from typing import Any

from calc.faults import CaseRefused, Fault
from calc.output.statement import Statement
from calc.parsing.case import Case
from calc.parsing.field_names import FieldTree
from calc.parsing.refusals import Refusal, gather
from calc.result import Result
from calc.rulebooks import RULEBOOKS, Rulebook
from calc.rules.carry_over import carry_over
from calc.rules.metering.shared_meters import check_shared_meters
from calc.rules.totals import add_up, read_balance
from calc.version import Rule


def calculate(case: Mapping[str, Any], *, without: frozenset[Rule] = frozenset()) -> Result:
    """Work out a case's reductions and credits, or raise `CaseRefused` with every fault found.

    `without` is for checking what an earlier engine signed.
    """
    try:
        rulebook = _rulebook(Case(case))
    except Refusal as refusal:
        raise CaseRefused(Fault(problem.path, problem.message) for problem in refusal.problems) from None
    reading = Case(case, rulebook.metering, without)
    try:
        _, ledger, balance = gather(
            lambda: reading.validate(rulebook.shape),
            lambda: rulebook.account(reading),
            lambda: read_balance(reading),
        )
    except Refusal as refusal:
        raise CaseRefused(
            Fault(each.path, each.message, rulebook.clauses[each.topic] if each.topic else "", each.place)
            for each in refusal.problems
        ) from None
    check_shared_meters(reading)
    totals = add_up(ledger, balance, reading.notes)
    return Result(
        baseline_tco2=totals.baseline.value,
        project_tco2=totals.project.value,
        leakage_tco2=totals.leakage.value,
        reductions_tco2=totals.reductions.value,
        deficit_tco2=totals.deficit.value,
        credits=int(totals.credits.value),
        carry_over=carry_over(case, totals.deficit.value, reading.meter_histories),
        _statement=Statement(rulebook, reading.period, ledger, totals, reading.notes),
    )


def _rulebook(case: Case) -> Rulebook:
    names = {rulebook.id: rulebook.name for rulebook in RULEBOOKS.values()}
    try:
        return RULEBOOKS[case.field["rulebook"].choice("a methodology that this version supports", names)]
    except Refusal as refusal:
        # No rule can run, but the faults that need no rulebook are still worth listing.
        raise refusal.along_with(lambda: case.validate(_any_rulebooks_fields())) from None


def _any_rulebooks_fields() -> FieldTree:
    return {name: inner for rulebook in RULEBOOKS.values() for name, inner in rulebook.shape.items()}
