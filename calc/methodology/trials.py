"""Tries values on a published definition, with no case: for its editor, its worked examples and the forms."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial
from itertools import chain, islice
from typing import Any

from calc import decimals
from calc.faults import MAX_FAULTS, Fault
from calc.formulas import parse
from calc.formulas.evaluation import Budget, Evaluation, TooMuchWork
from calc.formulas.inputs import Unknown
from calc.formulas.plans import Formula
from calc.metering_policy import MeteringPolicy
from calc.methodology.definition import Definition, Entry, Example, Parameter
from calc.methodology.program import DAYS, EF_GRID, EG, GIVEN_BY_THE_ENGINE, Program, program_of
from calc.methodology.values import Values, is_stated
from calc.methodology.working import faults_in_working
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.periods import read_period, spanning
from calc.parsing.refusals import Refusal, UncitedFault
from calc.roles import EmissionRole
from phrases import _

_GIVEN = (
    Parameter(symbol=EG, label=_("net electricity supplied"), unit=GIVEN_BY_THE_ENGINE[EG], min="-1e17"),
    Parameter(symbol=EF_GRID, label=_("the combined margin"), unit=GIVEN_BY_THE_ENGINE[EF_GRID], max="3"),
    Parameter(symbol=DAYS, label=_("the period's days"), min="1", max="366"),
)


@dataclass(frozen=True)
class Tried:
    """An equation's value, or why it has none: the symbols that it `lacks`, or other `faults`."""

    value: Fraction | None
    lacks: tuple[str, ...] = ()
    faults: tuple[Fault, ...] = ()

    @property
    def holds(self) -> bool | None:
        """Of a condition."""
        return None if self.value is None else bool(self.value)


@dataclass(frozen=True)
class Trial:
    """A case with these values would be refused for what it `lacks`, and for its `faults`.

    The totals are in tCO2e, and of the methodology's own terms only. `conditions` has no declarations.
    """

    equations: Mapping[str, Tried]
    conditions: Mapping[str, Tried]
    totals: Mapping[EmissionRole, Fraction | None]
    lacks: tuple[str, ...]
    faults: tuple[Fault, ...]

    @property
    def reductions(self) -> Fraction | None:
        baseline, project, leakage = (self.totals[role] for role in EmissionRole)
        return (
            None if baseline is None or project is None or leakage is None else baseline - project - leakage
        )


def try_values(definition: Definition, values: Mapping[str, Any]) -> Trial:
    """`values` are as in a case, and may hold EG, EF_grid and days. Series cover the days that they span."""
    return _trial(program_of(definition), values, Budget())


def holds(definition: Definition, test: str, values: Mapping[str, Any]) -> bool | None:
    """None while the test, or a value that it needs, is missing or at fault. An empty test holds."""
    if not test.strip():
        return True
    program = program_of(definition)
    if formula := _planned(definition, test):
        with suppress(TooMuchWork):
            outcome = Evaluation(program.equations, _TrialValues(program, values)).outcome(formula)
            return None if isinstance(outcome, Unknown) else bool(outcome.value)
    return None


def depends_on(definition: Definition, formula: str) -> frozenset[str]:
    """The parameters and the engine's symbols behind a formula, in any branch and through equations."""
    program = program_of(definition)
    return program.behind(parse(formula)).difference(program.equations) if formula.strip() else frozenset()


def example_faults(definition: Definition) -> list[Fault]:
    """Why its worked examples do not let it be published."""
    return list(islice(_example_faults(definition), MAX_FAULTS))


class _TrialValues(Values):
    def __init__(self, program: Program, values: Mapping[str, Any]) -> None:
        case = Case({**_days_spanned(values), "values": values}, MeteringPolicy(daily_methods=True))
        given = {parameter.symbol: partial(self.figure, parameter) for parameter in _GIVEN}
        super().__init__(program, case.field["values"], case, given)

    def faults(self) -> Iterator[UncitedFault]:
        paths = {self.field[symbol].path for symbol in GIVEN_BY_THE_ENGINE}
        return (fault for fault in super().faults() if fault.path not in paths)

    def lacking(self, fault: UncitedFault) -> str | None:
        symbol = fault.path.removeprefix("values.")
        is_asked = symbol in self.program.parameters or symbol in GIVEN_BY_THE_ENGINE
        return symbol if is_asked and not is_stated(self.field[symbol]) else None

    def tried(self, faults: tuple[UncitedFault, ...]) -> Tried:
        lacks = dict.fromkeys(symbol for fault in faults if (symbol := self.lacking(fault)))
        others = dict.fromkeys(self._shown(fault) for fault in faults if not self.lacking(fault))
        return Tried(None, tuple(lacks), tuple(others))

    def _shown(self, fault: UncitedFault) -> Fault:
        if fault.path in ("start", "end"):  # of the case that the readings' own dates made
            return Fault("values", _("Give each series readings with real dates, all within 366 days."))
        return cited(fault)


def cited(fault: UncitedFault) -> Fault:
    return Fault(fault.path, fault.message, (fault.topic and fault.topic.citation) or "", fault.place)


def _days_spanned(values: Mapping[str, Any]) -> dict[str, str]:
    periods = []
    for series in values.values():
        if isinstance(series, Mapping):
            field: Field = Case(series).field
            for reading in field["readings"].well_formed_items():
                with suppress(Refusal):
                    periods.append(read_period(reading["from"], reading["to"]))
    return {"start": str((span := spanning(periods)).start), "end": str(span.end)} if periods else {}


@lru_cache(maxsize=1024)
def _planned(definition: Definition, test: str) -> Formula | None:
    return program_of(definition).plan_test(test, "test", Entry(), faults=[])


def _trial(program: Program, stated: Mapping[str, Any], budget: Budget) -> Trial:
    values = _TrialValues(program, stated)
    evaluation = Evaluation(program.equations, values, budget=budget)
    found = chain(values.faults(), faults_in_working(values, evaluation, frozenset(program.parameters)))
    whole = values.tried(tuple(islice(found, MAX_FAULTS)))

    def tried(formula: Formula) -> Tried:
        try:
            outcome = evaluation.outcome(formula)
        except TooMuchWork as error:
            outcome = Unknown((error.fault,))
        return values.tried(outcome.faults) if isinstance(outcome, Unknown) else Tried(outcome.value)

    totals: dict[EmissionRole, Fraction | None] = dict.fromkeys(EmissionRole, Fraction(0))
    for role, term in program.terms:
        so_far, value = totals[role], tried(term).value
        totals[role] = None if so_far is None or value is None else so_far + value
    symbols = (equation.symbol for equation in program.definition.equations)
    return Trial(
        {symbol: tried(program.equations[symbol]) for symbol in symbols},
        {name: tried(test) for name, test in program.conditions.items()},
        totals,
        whole.lacks,
        whole.faults,
    )


def _example_faults(definition: Definition) -> Iterator[Fault]:
    program, budget = program_of(definition), Budget()
    stated = {symbol for example in definition.examples for symbol in example.expected}
    if definition.equations and not definition.examples:
        yield Fault(
            "examples", _("Add a worked example: some values, and what the equations must give for them.")
        )
    elif untested := [term.symbol for __, term in program.terms if term.symbol not in stated]:
        message = _("No worked example says what {symbols} must come to. Add that to one of them.")
        yield Fault("examples", message.format(symbols=", ".join(untested)))
    for index, example in enumerate(definition.examples):
        yield from _differences(example, _trial(program, example.values, budget), f"examples[{index}]")


def _differences(example: Example, trial: Trial, path: str) -> Iterator[Fault]:
    for fault in trial.faults:
        if fault.path.startswith("values"):
            yield Fault(f"{path}.{fault.path}", fault.message, fault.clause)
        else:
            yield Fault(path, f"{fault.path}: " + fault.message, fault.clause)
    asked = [trial.equations[symbol] for symbol in example.expected if symbol in trial.equations]
    for symbol in dict.fromkeys(chain(trial.lacks, *(each.lacks for each in asked))):
        yield Fault(
            f"{path}.values.{symbol}", _("This example needs a value for {symbol}.").format(symbol=symbol)
        )
    for symbol, expected in example.expected.items():
        if message := _missed(symbol, expected, trial):
            yield Fault(f"{path}.expected.{symbol}", message)
    for name in example.fails:
        if name not in trial.conditions:
            yield Fault(f"{path}.fails", _("No condition with a test is named “{name}”.").format(name=name))
    for name, condition in trial.conditions.items():
        if condition.holds is False and name not in example.fails:
            message = _(
                "These values do not meet the condition “{name}”. Correct them, or list it as failed."
            )
            yield Fault(f"{path}.fails", message.format(name=name))
        elif condition.holds and name in example.fails:
            message = _("The condition “{name}” is listed as failed, but these values meet it.")
            yield Fault(f"{path}.fails", message.format(name=name))


def _missed(symbol: str, expected: str, trial: Trial) -> str | None:
    """It must agree to the places written, rounded to the nearest."""
    if (tried := trial.equations.get(symbol)) is None:
        return _("No equation has the symbol {symbol}.").format(symbol=symbol)
    if tried.value is None:
        return next((fault.message for fault in tried.faults if fault not in trial.faults), None)
    places = max(-int(Decimal(expected).as_tuple().exponent), 0)
    if abs(tried.value - decimals.exact(expected)) * 2 * 10**places <= 1:
        return None
    found = decimals.trim(decimals.show(tried.value, max(places, decimals.SHOWN_PLACES)))
    message = _("{symbol} comes to {found}, but the example expects {expected}. Correct one of them.")
    return message.format(symbol=symbol, found=found, expected=expected)
