"""An equation from the design document, in place of a term whose total would be typed."""

import re
from collections.abc import Iterator
from typing import Any

from calc.methodology.definition import Given, Parameter
from calc.questions.asking import option, proof, text
from calc.questions.drafting import Placed, answer, item
from calc.questions.metered_case import draft_metered
from calc.questions.methodology.parameters import metered_question, metered_questions, typed_question
from calc.questions.model import AMOUNT, Choice, Circumstances, ItemKind, Node, Part, Question
from calc.units import is_built_in, parse_unit, printed
from phrases import _

EQUATION, VARIABLE = "equation", "variable"
FIGURE = "figure"  # the field of a variable that is not metered
MEANING_OF_READINGS = ("measured_in", "given")  # a reading is stored as a bare number
DESIGN = "Design document"
LONGEST_UNIT = 20  # what an answer can store
_SYMBOL = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,23}")
_RATE = "rate"
_TONNES = parse_unit("tCO2")

_FORMULA = text(
    "formula",
    _("Equation"),
    DESIGN,
    prompt=_("What is the right-hand side of the equation?"),
    help=_(
        "It must give tCO₂e. Use symbols, numbers, + - * / and brackets, as in (1 - OX) * F_CH4 * GWP. You "
        "can also use min, max, sum and if. Add each symbol afterwards."
    ),
    option=True,
    is_long=True,
    justification=_("Where does the design document state it?"),
    **proof(_("The design document, at the page that states it")),
)
_OF_A_VARIABLE = (
    text("meaning", _("Meaning"), DESIGN, prompt=_("What does this symbol stand for?")),
    text(
        "measured_in",
        _("Unit"),
        DESIGN,
        help=_("Such as tCH4, Nm3 or tCO2e/tCH4. Enter 1 for a fraction or another plain number."),
        option=True,
    ),
    option(
        "given",
        _("Where its value comes from"),
        DESIGN,
        _("Where does its value come from?"),
        Choice(Given.DESIGN, _("The design document fixes it")),
        Choice(Given.MONITORED, _("One figure, entered for each vintage")),
        Choice(Given.METERED, _("Readings that add up"), _("Such as the volume of gas in each month.")),
        Choice(_RATE, _("Readings that do not add up"), _("Such as its methane fraction. Use it in sum().")),
    ),
)
_SIDE = option(
    "side",
    _("Effect on the credits"),
    DESIGN,
    _("What does a higher reading do to the credits?"),
    Choice("low", _("It raises them")),
    Choice("high", _("It lowers them")),
    help=_("Missing readings and late calibrations are then counted on the cautious side."),
)


def own_words(variables: list[Node]) -> list[str]:
    """Any word serves as a unit. A misspelt one then fails the check of the equation's units."""
    names = (name.strip() for each in variables for name in re.split(r"[*/]", each["measured_in"] or "1"))
    return sorted({name for name in names if name and not is_built_in(name)})


def _has_usable_unit(variable: Node) -> bool:
    try:
        parse_unit(variable["measured_in"], own_words([variable]))
    except ValueError:
        return False
    return not unit_fault(variable)


def unit_fault(variable: Node) -> str:
    """The engine names any other fault of a unit."""
    if len(printed(variable["measured_in"] or "")) <= LONGEST_UNIT:
        return ""
    return _("Write this unit in at most {most} characters.").format(most=LONGEST_UNIT)


def parameter_of(variable: Node) -> Parameter | None:
    """None until it is fully described."""
    if not (variable["measured_in"] and variable["given"] and _has_usable_unit(variable)):
        return None
    is_rate = variable["given"] == _RATE
    return Parameter(
        symbol=variable.name,
        label=variable["meaning"] or "",
        unit=variable["measured_in"],
        given=Given.METERED if is_rate else Given(variable["given"]),
        intensive=is_rate,
        max="1" if is_rate and variable["measured_in"] == "1" else None,
        side=variable["side"] or "",
        evidence=_("The record that it comes from"),
    )


def is_emissions(variable: Node) -> bool:
    stated = parameter_of(variable)
    return bool(stated and parse_unit(stated.unit, own_words([variable])).measures_the_same_as(_TONNES))


def amount_of(variable: Node) -> Question | None:
    stated = parameter_of(variable)
    return metered_question(stated, DESIGN) if stated and stated.given is Given.METERED else None


def _variable_questions(variable: Node) -> Iterator[Question]:
    yield from _OF_A_VARIABLE
    if (parameter := parameter_of(variable)) is None:
        return
    if parameter.given is not Given.METERED:
        yield typed_question(parameter, FIGURE, DESIGN)
        return
    yield _SIDE
    if parameter.side:
        yield from metered_questions(parameter, DESIGN, variable)


def is_metered(variable: Node) -> bool:
    return variable["given"] in (Given.METERED, _RATE)


def _variable_parts(variable: Node) -> Iterator[Part]:
    if is_metered(variable):
        yield Part("meter", required=False)


def _symbol_fault(name: str) -> str:
    if _SYMBOL.fullmatch(name):
        return ""
    return _("Start with a letter, and use at most 24 letters, digits and underscores, as in F_CH4.")


EQUATION_KIND = ItemKind(
    EQUATION,
    _("equation from the design document"),
    _("Satyapan then works the term out and traces it, so that you need not type its total."),
    "BE_CH4",
    lambda equation: (_FORMULA,),
    lambda equation: (Part(VARIABLE),),
    name_label=_("Symbol of the result"),
    name_fault=_symbol_fault,
)
VARIABLE_KIND = ItemKind(
    VARIABLE,
    _("symbol"),
    _("A quantity or a constant that the equation uses."),
    "F_CH4",
    _variable_questions,
    _variable_parts,
    name_label=_("Symbol"),
    name_fault=_symbol_fault,
)


def equations_of(root: Node) -> list[Node]:
    return [equation for term in root.parts("other") for equation in term.parts(EQUATION)]


def variables_of(root: Node) -> list[Node]:
    return [variable for equation in equations_of(root) for variable in equation.parts(VARIABLE)]


def draft_equation(equation: Node) -> Placed:
    term = equation.within("other")
    return item(
        equation,
        symbol=equation.name,
        label=term.name,
        formula=answer(equation, "formula"),
        unit="tCO2e",
        role=answer(term, "role"),
        source=DESIGN,
    )


def draft_parameter(variable: Node) -> Placed:
    stated = parameter_of(variable)
    fields: dict[str, Any] = {"label": variable["meaning"], "unit": answer(variable, "measured_in")}
    if stated and stated.given is Given.METERED:
        fields |= {"side": answer(variable, "side"), "intensive": stated.intensive, "max": stated.max}
    return item(variable, symbol=variable.name, source=DESIGN, **fields)


def draft_value(variable: Node, given: Circumstances) -> Placed:
    return draft_metered(variable, AMOUNT, given) if is_metered(variable) else answer(variable, FIGURE)
