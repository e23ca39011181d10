"""A tool's questionnaire, with all that lies around the tool: conditions, fuel and equations."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from calc.faults import CaseRefused
from calc.methodology.definition import Definition
from calc.methodology.published import case_section, check_section
from calc.questions.drafting import Place, Placed, answer, enclosing, finish
from calc.questions.meters import meter_kinds
from calc.questions.methodology import own_equations as own
from calc.questions.methodology import tools
from calc.questions.methodology.combustion import (
    COMBUSTION,
    combustion_kind,
    draft_combustion,
    fuel_questions,
)
from calc.questions.methodology.eligibility import condition_field, eligibility_kind
from calc.questions.methodology.parameters import ELIGIBILITY, Parameters
from calc.questions.model import ROOT, Circumstances, ItemKind, Node, Part, Question, Questionnaire
from calc.roles import EmissionRole

_OWN_SECTION = {"code": own.DESIGN, "version": "1"}


def takes_a_methodology(tool: Questionnaire) -> bool:
    """A tool leaves terms to the methodology that calls it. A whole methodology leaves none."""
    return any(kind.id == "other" for kind in tool.kinds)


def with_eligibility(tool: Questionnaire) -> Questionnaire:
    stated = Part(ELIGIBILITY, required=False, single=True)
    root = replace(tool.kind(ROOT), parts=lambda project: (stated, *tool.parts(project)))
    return replace(tool, kinds=(root, eligibility_kind(None), *(k for k in tool.kinds if k.id != ROOT)))


class _Methodology:
    """With no definition, the methodology is only named, and so nothing is ruled out."""

    def __init__(self, tool: Questionnaire, definition: Definition | None) -> None:
        self.tool, self.definition = tool, definition
        self.parameters = Parameters(definition) if definition else None
        self.section = case_section(definition) if definition else _OWN_SECTION
        self.burns = definition.tools.combustion if definition else tuple(EmissionRole)
        self.uses: set[str] = set()
        self.needs_generation = False  # a condition may only limit it, which a project with none meets
        if definition and self.parameters:
            in_equations = self.parameters.behind(*(each.formula for each in definition.equations))
            self.uses = in_equations | self.parameters.behind(*(each.test for each in definition.conditions))
            self.needs_generation = "EG" in in_equations

    def _project_parts(self, project: Node) -> Iterator[Part]:
        yield Part(ELIGIBILITY, required=self.definition is not None, single=True)
        yield from self.parameters.parts(project) if self.parameters else ()
        for part in self.tool.parts(project):
            if part.kind == "other" and self.burns:
                yield Part(COMBUSTION, required=False)
            if self.definition is None or tools.is_called(self.definition, part.kind):
                is_needed = part.kind == "generation" and self.needs_generation
                yield replace(part, required=True) if is_needed else part

    def _questions(self, node: Node) -> Iterable[Question]:
        definition, asked = self.definition, self.tool.kind(node.kind).questions
        match node.kind:
            case "project":
                formulas = " ".join(equation["formula"] or "" for equation in own.equations_of(node))
                uses_margin = "EF_grid" in self.uses or "EF_grid" in formulas
                return tools.project_questions(
                    asked(tools.without_fixed_sites(node)), uses_margin=uses_margin
                )
            case "fuel" if node.parent and node.parent.kind == COMBUSTION:
                return fuel_questions(node)
            case "other" if node.parts(own.EQUATION):
                return (question for question in asked(node) if question.field != "tco2")
            case "generation" if definition:
                return tools.generation_questions(definition, asked(node))
            case "source" if definition:
                return tools.source_questions(definition, node, asked(node))
            case "site" if definition and definition.tools.rulebook in tools.TAKE_A_FIXED_FACTOR:
                return tools.site_questions(definition, node, asked(node))
        return asked(node)

    def _amount_of(self, point: Node) -> Question | None:
        if point.kind == own.VARIABLE:
            return own.amount_of(point)
        return self.parameters.amount_of(point) if self.parameters else None

    def kinds(self) -> Iterator[ItemKind]:
        parts = {
            ROOT: self._project_parts,
            "other": lambda term: (Part(own.EQUATION, required=False, single=True),),
        }
        meters = {kind.id: kind for kind in meter_kinds(self._amount_of)}
        for kind in self.tool.kinds:
            own_parts = parts.get(kind.id, kind.parts)
            yield meters.get(kind.id) or replace(kind, questions=self._questions, parts=own_parts)
        yield eligibility_kind(self.parameters)
        yield from self.parameters.kinds() if self.parameters else ()
        yield from (combustion_kind(self.burns), own.EQUATION_KIND, own.VARIABLE_KIND)

    def _draft_section(self, project: Node) -> dict[str, Any] | None:
        equations, variables = own.equations_of(project), own.variables_of(project)
        if not (self.definition or equations):
            return None
        section: dict[str, Any] = dict(self.section)
        if self.definition and (stated := project.parts(ELIGIBILITY)):
            tested = (condition for condition in self.definition.conditions if condition.test)
            section["conditions"] = [
                Placed((stated[0].id, condition_field(condition)), entry)
                for condition, entry in zip(tested, section.get("conditions", ()), strict=True)
            ]
        if equations:
            section["units"] = sorted({*section.get("units", ()), *own.own_words(variables)})
            section["parameters"] = [*section.get("parameters", ()), *map(own.draft_parameter, variables)]
            section["equations"] = [*section.get("equations", ()), *map(own.draft_equation, equations)]
        return section

    def draft_case(self, project: Node, given: Circumstances) -> dict[str, Any]:
        typed = [child for child in project.children if not child.parts(own.EQUATION)]
        case = self.tool.draft_case(replace(project, children=typed), given)
        for site, drafted in zip(project.parts("site"), case["sites"], strict=True):
            drafted.value["grid_ef"] = answer(site, "grid_ef")
        sources = (source for site in project.parts("site") for source in site.parts("source"))
        for source, drafted in zip(sources, case["sources"], strict=True):
            if source[tools.PAST_UNITS]:
                drafted.value["mwh"].value["max_units"] = tools.draft_cap(source, given)
        values = self.parameters.draft_values(project, given) if self.parameters else {}
        values |= {variable.name: own.draft_value(variable, given) for variable in own.variables_of(project)}
        burning = [
            place for place in map(draft_combustion, project.parts(COMBUSTION)) if place.value["fuels"]
        ]
        return case | {
            "combustion": burning or None,
            "methodology": self._draft_section(project),
            "values": values or None,
        }

    def faults(self, project: Node) -> Iterator[tuple[Place, str]]:
        """Of the entity's own equations, which must be right before there is any figure to try them on."""
        equations = own.equations_of(project)
        if not equations:
            return
        for variable in own.variables_of(project):
            if too_long := own.unit_fault(variable):
                yield (variable.id, "measured_in"), too_long
        section, places = finish({"methodology": self._draft_section(project)})
        try:
            check_section(section["methodology"])
        except CaseRefused as refusal:
            nodes = {node.id: node for node in project.walk()}
            for fault in refusal.faults:
                item, field = places.get(enclosing(fault.path, places), (equations[0].id, ""))
                # What is unanswered is asked for already.
                if not field or nodes[item][field] is not None:
                    yield (item, field), fault.message


def with_methodology(tool: Questionnaire, definition: Definition | None) -> Questionnaire:
    methodology = _Methodology(tool, definition)
    return replace(
        tool, kinds=tuple(methodology.kinds()), draft_case=methodology.draft_case, faults=methodology.faults
    )
