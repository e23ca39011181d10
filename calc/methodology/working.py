"""Works out a methodology's terms and conditions, and with them only the equations that they need."""

from collections.abc import Iterator
from fractions import Fraction

from calc.decimals import brief
from calc.formulas.evaluation import TOO_MANY_DIGITS, Evaluation, TooMuchWork
from calc.formulas.inputs import Unknown
from calc.formulas.plans import Formula
from calc.formulas.syntax import has_too_many_digits
from calc.methodology.program import Program
from calc.methodology.sides import wrong_sides
from calc.methodology.values import Values
from calc.parsing.refusals import UncitedFault
from calc.roles import EmissionRole
from phrases import _


def needed(program: Program) -> list[Formula]:
    return [*(term for __, term in program.terms), *program.conditions.values()]


def faults_in_working(
    values: Values, evaluation: Evaluation, sided: frozenset[str]
) -> Iterator[UncitedFault]:
    """`sided` are the parameters whose side is to be tested."""
    try:
        for formula in needed(values.program):
            if isinstance(outcome := evaluation.outcome(formula), Unknown):
                yield from outcome.faults
        yield from _faults_of_terms(values.program, evaluation)
        yield from wrong_sides(values, evaluation, sided)
    except TooMuchWork as error:
        yield error.fault


def _faults_of_terms(program: Program, evaluation: Evaluation) -> Iterator[UncitedFault]:
    totals = dict.fromkeys(EmissionRole, Fraction(0))
    for role, term in program.terms:
        if isinstance(figure := evaluation.outcome(term), Unknown):
            continue
        if figure.value < 0 and role is not EmissionRole.BASELINE:
            message = _(
                "{symbol} comes to {value} tCO2e. Project and leakage emissions cannot be negative, since "
                "that would add to the reductions. Check its values, or write max(0, …)."
            )
            yield term.fault(message.format(symbol=term.symbol, value=brief(figure.value)), term.plan)
        totals[role] += figure.value
        if has_too_many_digits(totals[role]):
            yield term.fault(_("Added to the other terms: {fault}").format(fault=TOO_MANY_DIGITS), term.plan)
            return
