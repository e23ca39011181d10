"""Whether a project qualifies: the scheme's conditions, and its methodology's.

Each is a parameter, so that it has evidence and a verdict. Nobody is asked for one that can be tested.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from calc.methodology.citing import citation
from calc.methodology.definition import Condition
from calc.parsing.periods import months_have_passed
from calc.questions.asking import day, proof, requirement
from calc.questions.methodology.parameters import ELIGIBILITY, PARAMETER, Parameters, field_of
from calc.questions.model import (
    ROOT,
    Choice,
    ItemKind,
    Node,
    Origin,
    Question,
    QuestionKind,
    Stage,
    StartRules,
)
from phrases import _, joined

CONDITION = "c_"  # before its id, in a field's name
SCHEME = _("Scheme settings")
MET = Choice("met", _("Met"))
NOT_MET = Choice("not_met", _("Not met"))
TESTED = Choice("tested", _("Tested in the calculation"))

_DECLARATIONS = (
    requirement(
        "not_required_by_law",
        _("No law requires the project"),
        SCHEME,
        _("Is the project voluntary, so that no law, rule or court order requires it?"),
        must_be="yes",
        otherwise=_("A project that the law requires earns no credits."),
        evidence=_("The design document's review of the laws that apply"),
        option=True,
    ),
    requirement(
        "not_obligated",
        _("The entity is not obligated"),
        SCHEME,
        _("Is your company a non-obligated entity?"),
        must_be="yes",
        otherwise=_("Only a non-obligated entity can earn offset credits."),
        help=_("It is, unless the government has set it an emission intensity target under the scheme."),
        evidence=_("The company's declaration"),
        option=True,
    ),
)


def condition_field(condition: Condition) -> str:
    return CONDITION + condition.id


def is_condition(field: str) -> bool:
    """Of the fields of a statement of eligibility. The others are figures that decide a condition."""
    return not field.startswith(PARAMETER)


def _day(day: date) -> str:
    return f"{day.day} {day:%b %Y}"


def _against_start(started: date, rules: StartRules) -> Iterator[str]:
    if started < rules.earliest:
        yield _("The project must have started on {earliest} or later.").format(earliest=_day(rules.earliest))
    validated = rules.validated_on
    if validated and months_have_passed(
        started, date.fromordinal(validated.toordinal() - 1), 12 * rules.validation_years
    ):
        yield _("It was validated on {day}, which is more than {years} years after its start.").format(
            day=_day(validated), years=rules.validation_years
        )
    if rules.crediting_start and rules.crediting_start < started:
        yield _("Its crediting period begins on {day}, which is before its start.").format(
            day=_day(rules.crediting_start)
        )


def _start(node: Node) -> Question:
    rules, started = node.setting.start_rules, node["started_on"]
    return day(
        "started_on",
        _("Start date of the project"),
        SCHEME,
        prompt=_("On what date did the project start?"),
        help=_(
            "As the design document states it. It is usually the day of the first large order or contract."
        ),
        option=True,
        objection=joined(" ", _against_start(date.fromisoformat(started), rules))
        if rules and started
        else "",
        **proof(_("The order, contract or other record of that day")),
    )


def _label(condition: Condition) -> str:
    return condition.label or condition.test or condition.id


def _facts(parameters: Parameters, root: Node, symbols: set[str]) -> str:
    """What a test rests on. A verdict on it does not outlive these."""

    def fact(value: Any) -> Any:
        return [each["mwh"] for each in value["readings"]] if isinstance(value, Mapping) else value

    facts = []
    for symbol in sorted(symbols & parameters.by_symbol.keys()):
        if node := parameters.holder(root, symbol):
            facts.append(fact(node[field_of(parameters.by_symbol[symbol])] or node["amount"]))
    if "EG" in symbols:
        supplies = root.parts("generation")
        facts += [fact(supply[field]) for supply in supplies for field in ("export_mwh", "import_mwh")]
    if "EF_grid" in symbols and root["grid_data"]:
        facts.append(str(root["grid_data"]))
    return repr(facts)


def _outcome(
    parameters: Parameters, root: Node, condition: Condition, values: Mapping[str, Any]
) -> tuple[Choice, ...]:
    """Empty while an answer that it needs is still to come."""
    if is_met := parameters.holds(condition.test, values):
        return (MET,)
    if is_met is not None:
        return (replace(NOT_MET, objection=_("The project does not meet this condition.")),)
    needed = (parameters.by_symbol[symbol] for symbol in parameters.behind(condition.test))
    if any(parameter.symbol not in values for parameter in parameters.called_for(root, needed)):
        return ()
    why = _("It cannot be tested with the figures above. Check each of them, and look for a 0.")
    return (replace(NOT_MET, objection=why),)


def _condition(
    parameters: Parameters, root: Node, condition: Condition, values: Mapping[str, Any]
) -> Question:
    field, clause = condition_field(condition), citation(parameters.definition, condition)
    behind = parameters.behind(condition.test, condition.when)
    stage = Stage.PLAN if all(map(parameters.is_of_the_design, behind)) else Stage.PERIOD
    if not condition.test:
        declared = requirement(
            field,
            _label(condition),
            clause,
            _("Is this true of your project? {condition}").format(condition=_label(condition)),
            must_be="yes",
            otherwise=_("The project does not meet this condition."),
            help=condition.help,
            option=stage is Stage.PLAN,
            **proof(condition.evidence.removesuffix(".") or _("A document that shows it")),
        )
        return replace(declared, stage=stage)
    return Question(
        field,
        _label(condition),
        QuestionKind.CHOICE,
        stage,
        clause,
        help=condition.help,
        choices=_outcome(parameters, root, condition, values) if stage is Stage.PLAN else (TESTED,),
        origins=(Origin.WORKED_OUT,),
        evidence=condition.evidence.removesuffix("."),
        afresh=True,
        about=_facts(parameters, root, behind),
        is_worked_out=True,
    )


def _applies(parameters: Parameters, condition: Condition, values: Mapping[str, Any]) -> bool:
    """Figures that make its `when` divide by 0 do not get the project out of it."""
    outcome = parameters.holds(condition.when, values)
    return parameters.behind(condition.when) <= values.keys() if outcome is None else outcome


def _questions(parameters: Parameters | None, node: Node) -> Iterator[Question]:
    yield _start(node)
    yield from _DECLARATIONS
    if parameters is None:
        return
    yield from parameters.questions(node)
    root = node.within(ROOT)
    values = parameters.typed_values(root)
    for condition in parameters.definition.conditions:
        if _applies(parameters, condition, values):
            yield _condition(parameters, root, condition, values)


def eligibility_kind(parameters: Parameters | None) -> ItemKind:
    return ItemKind(
        ELIGIBILITY,
        _("statement of eligibility"),
        _("The project's start date, and the conditions that it must meet to earn credits."),
        "Eligibility",
        lambda node: _questions(parameters, node),
        added_later=True,
        usual_name="Eligibility",
        is_preset=True,
    )
