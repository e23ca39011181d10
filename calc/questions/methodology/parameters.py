"""A methodology's parameters as questions, and their answers as a case's values."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from functools import cached_property, lru_cache, partial
from typing import Any

from calc.metering_policy import Use
from calc.methodology.citing import citation
from calc.methodology.definition import Definition, Given, Parameter
from calc.methodology.trials import depends_on, holds
from calc.questions.drafting import Placed, answer
from calc.questions.metered_case import draft_metered
from calc.questions.metering import metered_amount, with_metering
from calc.questions.model import (
    AMOUNT,
    ROOT,
    Choice,
    Circumstances,
    ItemKind,
    Node,
    Origin,
    Part,
    Question,
    QuestionKind,
    Stage,
)
from calc.units import printed
from phrases import _

ELIGIBILITY, FIGURES = "eligibility", "figures"
MONITORED_ORIGINS = (Origin.MEASURED, Origin.INVOICE, Origin.ESTIMATE, Origin.PUBLISHED)
PARAMETER = "p_"
LONGEST_NAME = 100


def field_of(parameter: Parameter) -> str:
    """No symbol can then be taken for a field of a tool, which the checks know by name."""
    return PARAMETER + parameter.symbol


def metered_kind(parameter: Parameter) -> str:
    return f"m_{parameter.symbol}"


def typed_question(parameter: Parameter, field: str, clause: str) -> Question:
    is_fixed, evidence = parameter.given is Given.DESIGN, parameter.evidence.removesuffix(".")
    return Question(
        field,
        parameter.label or parameter.symbol,
        QuestionKind.CHOICE if parameter.choices else QuestionKind.NUMBER,
        Stage.PLAN if is_fixed else Stage.PERIOD,
        clause,
        help=parameter.help,
        symbol=parameter.symbol,
        unit="" if parameter.choices else printed(parameter.unit),
        choices=tuple(Choice(each, parameter.choice_labels.get(each, each)) for each in parameter.choices),
        origins=(Origin.STATED,) if is_fixed or parameter.choices else MONITORED_ORIGINS,
        option=is_fixed,
        minimum=Decimal(parameter.min or 0),
        maximum=None if parameter.max is None else Decimal(parameter.max),
        evidence=evidence,
        needs_evidence=is_fixed and bool(evidence),
    )


def metered_question(parameter: Parameter, clause: str) -> Question:
    return metered_amount(
        parameter.label or parameter.symbol,
        parameter.symbol,
        clause,
        parameter.unit,
        evidence=parameter.evidence,
        help=parameter.help,
        intensive=parameter.intensive,
        minimum=parameter.min,
        maximum=parameter.max,
    )


def metered_questions(parameter: Parameter, clause: str, point: Node) -> Iterator[Question]:
    use = Use.PROJECT if parameter.side == "high" else Use.BASELINE
    return with_metering(point, metered_question(parameter, clause), use)


class Parameters:
    """Those that decide whether a project qualifies are asked with its conditions, and the rest apart.

    Each metered one is an item of its own, because readings and meters belong to an item.
    """

    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self.by_symbol = {p.symbol: p for p in definition.parameters if p.value is None}
        self.metered = [p for p in self.by_symbol.values() if p.given is Given.METERED]
        self._typed = {
            p.symbol: typed_question(p, field_of(p), citation(definition, p))
            for p in self.by_symbol.values()
            if p.given is not Given.METERED
        }
        self._behind: dict[str, frozenset[str]] = {"": frozenset()}
        # A form reads its questions hundreds of times, and seldom with other answers.
        self._holds = lru_cache(maxsize=2048)(lambda test, given: holds(definition, test, dict(given)))

    def holds(self, test: str, values: Mapping[str, Any]) -> bool | None:
        return self._holds(test, frozenset((s, values[s]) for s in self.behind(test) if s in values))

    def behind(self, *tests: str) -> set[str]:
        """What a person or the engine gives, and these rest on."""
        for test in tests:
            if test not in self._behind:
                constants = {p.symbol for p in self.definition.parameters if p.value is not None}
                self._behind[test] = depends_on(self.definition, test) - constants
        return {symbol for test in tests for symbol in self._behind[test]}

    def is_of_the_design(self, symbol: str) -> bool:
        return symbol in self.by_symbol and self.by_symbol[symbol].given is Given.DESIGN

    @cached_property
    def _deciding(self) -> set[str]:
        """A test that waits for monitored figures decides nothing at the start."""
        conditions = self.definition.conditions
        tests = (c.test for c in conditions if all(map(self.is_of_the_design, self.behind(c.test))))
        found = self.behind(*tests, *(c.when for c in conditions))
        while more := self.behind(*(self.by_symbol[s].when for s in found & self.by_symbol.keys())) - found:
            found |= more
        return set(filter(self.is_of_the_design, found))

    def kind_of(self, parameter: Parameter) -> str:
        if parameter.given is Given.METERED:
            return metered_kind(parameter)
        return ELIGIBILITY if parameter.symbol in self._deciding else FIGURES

    def holder(self, root: Node, symbol: str) -> Node | None:
        return next(iter(root.parts(self.kind_of(self.by_symbol[symbol]))), None)

    def typed_values(self, root: Node) -> dict[str, Any]:
        held = (node for kind in (ELIGIBILITY, FIGURES) for node in root.parts(kind))
        answers = {field: given.value for node in held for field, given in node.answers.items()}
        return {s: answers[q.field] for s, q in self._typed.items() if answers.get(q.field) is not None}

    def called_for(self, root: Node, parameters: Iterable[Parameter]) -> list[Parameter]:
        values = self.typed_values(root)
        return [p for p in parameters if not p.when or self.holds(p.when, values)]

    def questions(self, node: Node) -> list[Question]:
        own = (p for p in self.by_symbol.values() if self.kind_of(p) == node.kind)
        return [self._typed[p.symbol] for p in self.called_for(node.within(ROOT), own)]

    def parts(self, root: Node) -> Iterator[Part]:
        """The figures' item stays, whatever is asked of it: its own answers may call for more."""
        if any(self.kind_of(p) == FIGURES for p in self.by_symbol.values()):
            yield Part(FIGURES, single=True)
        # Where a monitored answer decides, the plan cannot tell, and must hold the meter for any period.
        of_design = [p for p in self.metered if all(map(self.is_of_the_design, self.behind(p.when)))]
        left_out = {p.symbol for p in of_design} - {p.symbol for p in self.called_for(root, of_design)}
        yield from (Part(self.kind_of(p), single=True) for p in self.metered if p.symbol not in left_out)

    def _metered_questions(self, parameter: Parameter, point: Node) -> Iterator[Question]:
        if self.called_for(point.within(ROOT), [parameter]):
            yield from metered_questions(parameter, citation(self.definition, parameter), point)

    def amount_of(self, point: Node) -> Question | None:
        parameter = next((p for p in self.metered if self.kind_of(p) == point.kind), None)
        return metered_question(parameter, citation(self.definition, parameter)) if parameter else None

    def kinds(self) -> Iterator[ItemKind]:
        name = _("Figures for the methodology")
        about = _("What the methodology's own equations need, besides electricity and fuel.")
        yield ItemKind(
            FIGURES, _("set of figures"), about, name, self.questions, usual_name=name, is_preset=True
        )
        for parameter in self.metered:
            name = (parameter.label or parameter.symbol)[:LONGEST_NAME]
            yield ItemKind(
                self.kind_of(parameter),
                _("measuring point"),
                parameter.help or name,
                name,
                partial(self._metered_questions, parameter),
                lambda point: (Part("meter", required=False),),
                usual_name=name,
                is_preset=True,
            )

    def draft_values(self, root: Node, given: Circumstances) -> dict[str, Placed]:
        return {
            symbol: draft_metered(node, AMOUNT, given)
            if parameter.given is Given.METERED
            else answer(node, field_of(parameter))
            for symbol, parameter in self.by_symbol.items()
            if (node := self.holder(root, symbol))
        }
