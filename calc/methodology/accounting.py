"""A case's `methodology` and `values`, as terms of the ledger."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import chain

from calc import checks
from calc.figures import Figure, default, derive, total
from calc.formulas.evaluation import Evaluation, TooMuchWork
from calc.formulas.plans import Formula
from calc.ledger import ConditionEntry, EquationEntry, GenerationEntry, MethodologyLedger, TermEntry
from calc.methodology.citing import topic_of
from calc.methodology.program import DAYS, EF_GRID, EG, Program
from calc.methodology.reading import Reader
from calc.methodology.values import Values
from calc.methodology.working import faults_in_working, needed
from calc.output import notation
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.refusals import refuse_any
from calc.rules.grid import Grid
from calc.topics import Topic
from phrases import _

Generation = Callable[[], Sequence[GenerationEntry]]


def account_for_methodology(case: Case, grid: Grid, generation: Generation) -> MethodologyLedger | None:
    section, stated = case.field["methodology"], case.field["values"]
    if not section.given:
        if stated.given and stated.value != {}:
            raise stated.refusal(_("These values belong to no methodology. Add it, or remove them."))
        return None
    program = read_program(section)
    topic = topic_of(program.definition)
    given = {
        EG: lambda: _net_generation(generation()),
        EF_GRID: lambda: grid.combined_margin,
        DAYS: lambda: default(f"Days, {case.period}", DAYS, str(case.period.days), "1", topic),
    }
    values = Values(program, stated, case, given)
    if not stated.is_group:
        refuse_any(values.faults())
    evaluation = Evaluation(program.equations, values)
    refuse_any(chain(values.faults(), faults_in_working(values, evaluation, values.series)))
    ledger = _ledger(values, evaluation, _with_both_branches(values, evaluation))
    for entry, field in zip(ledger.conditions, section["conditions"].items(), strict=True):
        if not entry.figure.value:
            field.flag(checks.CONDITION_FAILED, _not_met(entry), entry.figure.topic)
    return ledger


def _not_met(entry: ConditionEntry) -> str:
    test = entry.figure.definition
    assert test is not None
    message = _("the condition “{name}” is not met. Its test is {test}, which here is {figures}.")
    return message.format(name=entry.label, test=notation.formula(test), figures=notation.working(test))


def read_program(section: Field) -> Program:
    reader = Reader()
    definition = reader.definition(section)
    for index, condition in enumerate(definition.conditions):
        if not condition.test:
            reader.fault(section["conditions"].items()[index]["test"], _("Enter a test, such as x > 0."))
    program = Program(definition, section.path)
    refuse_any(reader.along_with(program.faults))
    return program


def _net_generation(units: Sequence[GenerationEntry]) -> Figure:
    net = total(unit.export_mwh for unit in units) - total(unit.import_mwh for unit in units)
    return derive("Net electricity supplied by all units", EG, net, "MWh", Topic.SUPPLIED_ELECTRICITY)


def _with_both_branches(values: Values, evaluation: Evaluation) -> Evaluation:
    """The same figures, whose working lets a workbook follow a changed input into a branch not chosen."""
    if evaluation.skipped_a_branch:
        fuller = Evaluation(values.program.equations, values.aside(), needed=evaluation)
        with suppress(TooMuchWork):
            for formula in needed(values.program):
                fuller.outcome(formula)
            return fuller
    return evaluation


def _ledger(values: Values, evaluation: Evaluation, shown: Evaluation) -> MethodologyLedger:
    def figure(formula: Formula) -> Figure:
        found = shown.outcome(formula)
        assert isinstance(found, Figure)
        return found

    program, definition = values.program, values.program.definition
    metered = [
        each for each in program.parameters if each in values.series and each in evaluation.symbols_read
    ]
    return MethodologyLedger(
        definition.code,
        definition.version,
        topic_of(definition),
        terms=[
            TermEntry(term.symbol, role, figure(term), program.equations[term.symbol].label)
            for role, term in program.terms
        ],
        equations=[
            EquationEntry(equation.formula, figure(program.equations[equation.symbol]))
            for equation in definition.equations
            if evaluation.has_worked_out(program.equations[equation.symbol])
        ],
        conditions=[
            ConditionEntry(each.id, each.label or each.id, each.test, figure(program.conditions[each.id]))
            for each in definition.conditions
        ],
        series=[whole for symbol in metered if isinstance(whole := values.value(symbol), Figure)],
    )
