"""A definition made ready to work out: its symbols resolved, its cycles refused and its units checked."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from difflib import get_close_matches
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter

from calc.formulas import FormulaFault, Node, parse, symbols_in
from calc.formulas.checking import Scope, plan_equation, plan_test
from calc.formulas.kinds import Kind, Quantity, Wording
from calc.formulas.plans import Formula, Plan, placed
from calc.formulas.syntax import FUNCTIONS, KEYWORDS, LONGEST_FORMULA, SYMBOL, Symbol, symbols_at
from calc.methodology.citing import topic_of
from calc.methodology.definition import Definition, Entry, Equation, Parameter
from calc.methodology.parameters import contradictions
from calc.methodology.reading import TERM_UNIT
from calc.parsing.paths import item_path, member_path
from calc.parsing.refusals import UncitedFault
from calc.roles import EmissionRole
from calc.units import Unit, parse_unit
from phrases import _

EG, EF_GRID, DAYS = "EG", "EF_grid", "days"
GIVEN_BY_THE_ENGINE = {EG: "MWh", EF_GRID: "tCO2/MWh", DAYS: "1"}
_RESERVED = frozenset({*GIVEN_BY_THE_ENGINE, *FUNCTIONS, *KEYWORDS})
_MOST_IN_A_CYCLE = 8
_MOST_READ_AFTER_A_FAULT = 100_000  # characters of formulas, so that a huge definition is refused quickly
_MOST_SUGGESTIONS = 20  # each is a search of every symbol


class Program:
    """Whatever is at fault is listed in `faults`, and left out of the rest."""

    def __init__(self, definition: Definition, path: str = "") -> None:
        self.definition, self._path = definition, path
        self.faults: list[UncitedFault] = []
        self.parameters: dict[str, Parameter] = {}
        self.paths: dict[str, str] = {}  # of each symbol's entry
        self.units = {symbol: parse_unit(unit) for symbol, unit in GIVEN_BY_THE_ENGINE.items()}
        self.equations: dict[str, Formula] = {}
        self.terms: list[tuple[EmissionRole, Formula]] = []  # each in tCO2e
        self.tests: dict[str, Formula] = {}  # of the conditions, as written
        self.conditions: dict[str, Formula] = {}  # each holds, too, where it does not apply
        self._unknowns = self._read_after_a_fault = 0
        self._kinds: dict[str, Kind] = {symbol: Quantity(unit) for symbol, unit in self.units.items()}
        self.scope = Scope(self._kinds, [text for each in definition.parameters for text in each.choices])

        self._declare_parameters()
        declared = self._declare_equations()
        self._plan_equations(declared)
        self._plan_terms(declared)
        self._plan_conditions()

    def path_of(self, name: str, index: int) -> str:
        return item_path(member_path(self._path, name), index)

    def plan_test(self, text: str, path: str, entry: Entry, *, faults: list[UncitedFault]) -> Formula | None:
        """None if it is at fault, or uses a symbol that is. Its own fault is added to `faults`."""
        if not self._is_worth_reading(text, faults):
            return None
        try:
            if symbols_in(node := self._resolved(text)) <= self._kinds.keys():
                return self._formula(node, plan_test(node, self.scope), text, path, entry, "test", "1")
        except FormulaFault as fault:
            faults.append(placed(fault, text, path, topic_of(self.definition, entry)))
        return None

    def behind(self, node: Node) -> frozenset[str]:
        own = symbols_in(node)
        return own.union(*(self.equations[symbol].behind for symbol in own & self.equations.keys()))

    def _fault(self, path: str, message: str, entry: Entry) -> None:
        self.faults.append(UncitedFault(path, message, topic_of(self.definition, entry)))

    def _declare_parameters(self) -> None:
        for index, parameter in enumerate(self.definition.parameters):
            path = self.path_of("parameters", index)
            for name, message in contradictions(parameter):
                self._fault(f"{path}.{name}", message, parameter)
            if self._declare(parameter, path):
                self.parameters[parameter.symbol] = parameter
                if parameter.choices:
                    self._kinds[parameter.symbol] = Wording(frozenset(parameter.choices))

    def _declare_equations(self) -> dict[str, Equation]:
        listed = enumerate(self.definition.equations)
        return {
            each.symbol: each
            for index, each in listed
            if self._declare(each, self.path_of("equations", index))
        }

    def _declare(self, entry: Parameter | Equation, path: str) -> bool:
        symbol, unit = entry.symbol, self._unit(entry, f"{path}.unit")
        if not re.fullmatch(SYMBOL, symbol):
            message = _("A symbol starts with a letter from A to Z, and has only such letters, digits and _.")
        elif symbol in _RESERVED:
            message = _("“{symbol}” already has a meaning in every formula. Choose another symbol.")
        elif symbol in self.paths:
            message = _("The symbol “{symbol}” is used twice. Give each parameter and equation its own.")
        else:
            self.paths[symbol] = path
            if unit:
                self.units[symbol], self._kinds[symbol] = unit, Quantity(unit)
            return True
        self._fault(f"{path}.symbol", message.format(symbol=symbol), entry)
        return False

    def _unit(self, entry: Parameter | Equation, path: str) -> Unit | None:
        try:
            return parse_unit(entry.unit, self.definition.units)
        except ValueError as error:
            self._fault(path, error.args[0], entry)
            return None

    def _plan_equations(self, declared: Mapping[str, Equation]) -> None:
        paths = {symbol: f"{self.paths[symbol]}.formula" for symbol in declared}
        nodes = {}
        for symbol, each in declared.items():
            if self._is_worth_reading(each.formula, self.faults):
                with self._placing(each.formula, paths[symbol], each):
                    nodes[symbol] = self._resolved(each.formula)
        uses = {symbol: symbols_in(node) for symbol, node in nodes.items()}
        order, cycle = in_order(uses)
        if cycle:
            used = next(each for each in symbols_at(nodes[cycle[0]]) if each.name == cycle[1])
            message = _("An equation cannot rest on itself, and {cycle}.").format(cycle=cycle_in_words(cycle))
            with self._placing(declared[cycle[0]].formula, paths[cycle[0]], declared[cycle[0]]):
                raise FormulaFault(message, used.start, used.end)
        for symbol in order:
            each, node = declared[symbol], nodes[symbol]
            is_resolved = uses[symbol] | {symbol} <= self._kinds.keys()
            if is_resolved and self._is_worth_reading(each.formula, self.faults):
                with self._placing(each.formula, paths[symbol], each):
                    plan = plan_equation(node, self.scope, self.units[symbol])
                    formula = self._formula(node, plan, each.formula, paths[symbol], each, symbol, each.unit)
                    self.equations[symbol] = formula

    def _plan_terms(self, declared: Mapping[str, Equation]) -> None:
        tonnes = parse_unit(TERM_UNIT)
        for symbol, equation in declared.items():
            if not equation.role or symbol not in self.units:
                continue
            if not self.units[symbol].measures_the_same_as(tonnes):
                message = _(
                    "An equation with a role gives tCO2e, not {unit}. Change its unit, or remove its role."
                )
                self._fault(f"{self.paths[symbol]}.unit", message.format(unit=equation.unit), equation)
            elif term := self.equations.get(symbol):
                if self.units[symbol] != tonnes:
                    plan = plan_equation(Symbol(0, len(term.text), symbol), self.scope, tonnes)
                    term = replace(term, plan=plan, unit=TERM_UNIT, label=f"{term.label}, in {TERM_UNIT}")
                self.terms.append((equation.role, term))

    def _plan_conditions(self) -> None:
        seen = set()
        for index, condition in enumerate(self.definition.conditions):
            path = self.path_of("conditions", index)
            if condition.id in seen:
                message = _("The name “{name}” is used twice in this list. Give each its own.")
                self._fault(f"{path}.id", message.format(name=condition.id), condition)
            seen.add(condition.id)
            if not condition.test:
                continue
            if test := self.plan_test(condition.test, f"{path}.test", condition, faults=self.faults):
                self.tests[condition.id] = test
                if condition.when:  # whose own faults are found on publishing
                    test = self.plan_test(condition.folded_test, test.path, condition, faults=[]) or test
                label = f"Condition (1 if it holds): {condition.label or condition.id}"
                self.conditions[condition.id] = replace(test, label=label)

    def _is_worth_reading(self, text: str, faults: list[UncitedFault]) -> bool:
        if not (self.faults or faults):
            return True
        self._read_after_a_fault += min(len(text), LONGEST_FORMULA)
        return self._read_after_a_fault <= _MOST_READ_AFTER_A_FAULT

    def _resolved(self, text: str) -> Node:
        node = parse(text)
        for used in symbols_at(node):
            if used.name not in self.paths and used.name not in GIVEN_BY_THE_ENGINE:
                raise FormulaFault(self._unknown(used.name), used.start, used.end)
        return node

    def _unknown(self, symbol: str) -> str:
        if symbol in FUNCTIONS:
            return _("This is a function. Put what it works on in brackets after it.")
        known = {name.lower(): name for name in (*self.paths, *GIVEN_BY_THE_ENGINE)}
        self._unknowns += 1
        if self._unknowns <= _MOST_SUGGESTIONS and (
            near := get_close_matches(symbol.lower()[:40], known, n=1)
        ):
            return _("No parameter or equation has this symbol. Did you mean {near}?").format(
                near=known[near[0]]
            )
        return _("No parameter or equation has this symbol. Add one, or correct the spelling.")

    def _formula(
        self, node: Node, plan: Plan, text: str, path: str, entry: Entry, symbol: str, unit: str
    ) -> Formula:
        topic, behind = topic_of(self.definition, entry), self.behind(node)
        return Formula(symbol, entry.label or symbol, text, unit, topic, path, plan, behind)

    @contextmanager
    def _placing(self, text: str, path: str, entry: Entry) -> Iterator[None]:
        try:
            yield
        except FormulaFault as fault:
            self.faults.append(placed(fault, text, path, topic_of(self.definition, entry)))


@lru_cache(maxsize=8)
def program_of(definition: Definition) -> Program:
    """Of a published definition, which is read once and used often. It is shared, so add nothing to it."""
    return Program(definition)


def in_order(uses: Mapping[str, frozenset[str]]) -> tuple[list[str], list[str]]:
    """Each symbol after those that it uses, and any one cycle, which starts and ends with the same symbol."""
    places = {symbol: place for place, symbol in enumerate(uses)}
    graph = {symbol: sorted(used & places.keys()) for symbol, used in uses.items()}
    try:
        return list(TopologicalSorter(graph).static_order()), []
    except CycleError as error:
        ring = error.args[1][:0:-1]
        first = ring.index(min(ring, key=places.__getitem__))
        return list(uses), [*ring[first:], *ring[: first + 1]]


def cycle_in_words(cycle: list[str]) -> str:
    shown = cycle if len(cycle) <= _MOST_IN_A_CYCLE else [*cycle[: _MOST_IN_A_CYCLE - 2], "…", cycle[-1]]
    return _("{first} needs {others}").format(first=shown[0], others=_(", which needs ").join(shown[1:]))
