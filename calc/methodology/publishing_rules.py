"""What a published methodology must meet besides what a case's must, so that any project can use it."""

from collections.abc import Iterator

from calc.formulas import FormulaFault, parse
from calc.formulas.evaluation import INTENSIVE
from calc.formulas.plans import Formula, placed
from calc.formulas.syntax import symbols_at
from calc.methodology.citing import topic_of
from calc.methodology.definition import Condition, Entry, Equation, Given, GridFactor, HeldAgainst, Parameter
from calc.methodology.program import EF_GRID, EG, Program, cycle_in_words, in_order
from calc.parsing.refusals import UncitedFault
from calc.roles import EmissionRole
from calc.units import parse_unit, printed
from phrases import _

LONGEST_SYMBOL, LONGEST_ID, LONGEST_PRINTED_UNIT = 24, 30, 20
_ENERGY = parse_unit("MWh")


def broken_rules(program: Program) -> list[UncitedFault]:
    rules = _Rules(program)
    rules.check()
    return rules.faults


class _Rules:
    def __init__(self, program: Program) -> None:
        self._program, self._definition = program, program.definition
        self.faults: list[UncitedFault] = []

    def check(self) -> None:
        program, whens = self._program, {}
        for index, parameter in enumerate(self._definition.parameters):
            path = program.path_of("parameters", index)
            self._require_short(parameter, path)
            for name, message in _contradictions(parameter):
                self._fault(f"{path}.{name}", message, parameter)
            if when := self._when(parameter, path, monitored=parameter.given is not Given.DESIGN):
                whens[parameter.symbol] = when
        __, cycle = in_order({symbol: when.behind for symbol, when in whens.items()})
        if cycle:
            message = _("Whether a parameter is asked for cannot rest on itself, and {cycle}.")
            when = whens[cycle[0]]
            self.faults.append(when.fault(message.format(cycle=cycle_in_words(cycle)), when.plan))
        for index, equation in enumerate(self._definition.equations):
            self._require_short(equation, program.path_of("equations", index))
        for index, condition in enumerate(self._definition.conditions):
            self._check_condition(condition, program.path_of("conditions", index))
        for formula in (*program.equations.values(), *program.tests.values()):
            self._check_generation(formula)
            self._check_intensive(formula)
        self._check_tools()

    def _fault(self, path: str, message: str, entry: Entry) -> None:
        self.faults.append(UncitedFault(path, message, topic_of(self._definition, entry)))

    def _check_tools(self) -> None:
        program, definition = self._program, self._definition
        if definition.tools.capped_baseline and EmissionRole.BASELINE not in definition.tools.consumption:
            message = _("This needs the baseline's electricity. Call the tool for that, or clear this.")
            self._fault("tools.capped_baseline", message, Entry())
        needed = (*(term for __, term in program.terms), *program.conditions.values())
        used = {symbol for formula in needed for symbol in formula.behind}
        entries: tuple[Parameter | Equation, ...] = (*definition.parameters, *definition.equations)
        for entry in entries:
            is_declared = entry.symbol in program.paths and entry.symbol in program.units
            if entry.held_against and is_declared and (message := self._cannot_be_held(entry, used)):
                self._fault(f"{program.paths[entry.symbol]}.held_against", message, entry)

    def _cannot_be_held(self, entry: Parameter | Equation, used: set[str]) -> str:
        tools = self._definition.tools
        if not self._program.units[entry.symbol].measures_the_same_as(_ENERGY):
            return _("Only an amount of energy, such as MWh, can be held against the tool's electricity.")
        if isinstance(entry, Parameter) and (
            entry.value is not None or entry.given is Given.DESIGN or entry.intensive or entry.choices
        ):
            return _("Only a total for each vintage can be held against the tool's electricity.")
        if entry.held_against is HeldAgainst.IMPORT and not tools.generation:
            return _("This needs the tool's generation. Call the tool for that, or choose another answer.")
        if entry.held_against is not HeldAgainst.IMPORT and EmissionRole.PROJECT not in tools.consumption:
            return _(
                "This needs the project's electricity. Call the tool for that, or choose another answer."
            )
        if entry.symbol not in used and not self._program.faults:
            return _("No emissions and no condition rest on this, so it would never be compared.")
        return ""

    def _require_short(self, entry: Parameter | Equation, path: str) -> None:
        if len(entry.symbol) > LONGEST_SYMBOL:
            message = _("A symbol has at most {most} characters.")
            self._fault(f"{path}.symbol", message.format(most=LONGEST_SYMBOL), entry)
        if len(printed(entry.unit)) > LONGEST_PRINTED_UNIT:
            message = _("A unit has at most {most} characters.")
            self._fault(f"{path}.unit", message.format(most=LONGEST_PRINTED_UNIT), entry)

    def _check_condition(self, condition: Condition, path: str) -> None:
        if len(condition.id) > LONGEST_ID or not condition.id.isprintable():
            message = _("A condition's short name has at most {most} characters, on one line.")
            self._fault(f"{path}.id", message.format(most=LONGEST_ID), condition)
        if not (condition.test or condition.label):
            message = _("Say what the entity must declare, or enter a test.")
            self._fault(f"{path}.label", message, condition)
        if self._when(condition, path, monitored=True) and condition.id in self._program.tests:
            try:
                parse(condition.folded_test)
            except FormulaFault as fault:
                message = _("Together with the test, this is too long. {fault}").format(fault=fault.message)
                self._fault(f"{path}.when", message, condition)

    def _when(self, entry: Parameter | Condition, path: str, *, monitored: bool) -> Formula | None:
        """It must be answerable from what the entity has entered by the time that the entry is asked for."""
        when = entry.when and self._program.plan_test(entry.when, f"{path}.when", entry, faults=self.faults)
        if not when:
            return None
        known = (Given.DESIGN, Given.MONITORED) if monitored else (Given.DESIGN,)
        for symbol in sorted(when.behind.difference(self._program.equations)):
            used = self._program.parameters.get(symbol)
            if (used and (used.value is not None or used.given in known)) or self._is_faulty_equation(symbol):
                continue
            if monitored:
                message = _(
                    "This cannot rest on {symbol}. Use only constants, and parameters that are not metered."
                )
            else:
                message = _(
                    "This cannot rest on {symbol}. Use only constants, and what the design document fixes."
                )
            self._at(symbol, when, message.format(symbol=symbol))
            return None
        return when

    def _is_faulty_equation(self, symbol: str) -> bool:
        return symbol in self._program.paths and symbol not in self._program.parameters

    def _check_generation(self, formula: Formula) -> None:
        own = {used.name for used in symbols_at(parse(formula.text))}
        if EG in own and not self._definition.tools.generation:
            self._at(EG, formula, _("EG needs the tool's generation. Call the tool for that, or remove EG."))
        is_first = not any(
            {EG, EF_GRID} <= self._program.equations[symbol].behind
            for symbol in own & self._program.equations.keys()
        )
        is_equation = self._program.equations.get(formula.symbol) is formula
        others = set(self._definition.grid_factors) - {GridFactor.COMBINED_MARGIN}
        if others and is_equation and is_first and {EG, EF_GRID} <= formula.behind:
            message = _(
                "{symbol} values EG at the combined margin. Allow no other grid factor, or the tool and the "
                "equation would value the same electricity differently."
            )
            self._fault("grid_factors", message.format(symbol=formula.symbol), Entry())

    def _check_intensive(self, formula: Formula) -> None:
        for used in symbols_at(parse(formula.text), within_sums=False):
            parameter = self._program.parameters.get(used.name)
            if parameter and parameter.intensive and parameter.given is Given.METERED:
                fault = FormulaFault(INTENSIVE, used.start, used.end)
                self.faults.append(placed(fault, formula.text, formula.path, formula.topic))
                return

    def _at(self, symbol: str, formula: Formula, message: str) -> None:
        """At the symbol, or at the equation through which the formula reaches it."""
        used = next(each for each in symbols_at(parse(formula.text)) if symbol in self._program.behind(each))
        fault = FormulaFault(message, used.start, used.end)
        self.faults.append(placed(fault, formula.text, formula.path, formula.topic))


def _contradictions(parameter: Parameter) -> Iterator[tuple[str, str]]:
    if parameter.value is not None and parameter.when:
        yield "when", _("A constant is never asked for. Remove this, or its value.")
    if parameter.given is Given.METERED:
        if parameter.choices or parameter.value is not None:
            yield "given", _("A constant or a choice cannot be metered.")
        elif not parameter.side:
            message = _(
                "Choose its cautious side: high if more of it lowers the reductions, and otherwise low."
            )
            yield "side", message
    for choice in parameter.choice_labels:
        if choice not in parameter.choices:
            yield "choice_labels", _("“{choice}” is not one of its choices.").format(choice=choice[:100])
