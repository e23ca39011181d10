"""A tool's questions, held to what the methodology that calls it allows."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from calc.methodology.definition import Definition, GridFactor
from calc.questions import project as whole
from calc.questions.asking import option
from calc.questions.generation import fixed_factor
from calc.questions.model import Choice, Node, Origin, Question
from calc.questions.procedures import UNMONITORED
from calc.rules.sites import FIXED_GRID_FACTOR
from phrases import _

TAKE_A_FIXED_FACTOR = ("bm-t-003", "cdm-tool05-v2")
_SITE_FACTORS = (
    Choice(GridFactor.COMBINED_MARGIN, _("CEA's combined margin, each year")),
    Choice(
        GridFactor.FIXED,
        _("One factor, fixed for the crediting period"),
        _("As the design document states it."),
        Origin.STATED,
    ),
)


def _among(question: Question, allowed: Iterable[str]) -> Question:
    choices = tuple(choice for choice in question.choices if choice.value in set(allowed))
    return replace(question, choices=choices, default=choices[0].value if len(choices) == 1 else "")


def is_called(definition: Definition, kind: str) -> bool:
    if kind in ("site", UNMONITORED.id):
        return bool(definition.tools.consumption)
    return kind != "generation" or definition.tools.generation


def generation_questions(definition: Definition, asked: Iterable[Question]) -> Iterator[Question]:
    for question in asked:
        if question.field == "factor_option":
            allowed = _("{methodology} allows only what is listed here.").format(methodology=definition.name)
            question = replace(_among(question, definition.grid_factors), help=allowed)
        yield question


def source_questions(definition: Definition, asked: Iterable[Question]) -> Iterator[Question]:
    for question in asked:
        yield _among(question, definition.tools.consumption) if question.field == "role" else question


def site_questions(definition: Definition, site: Node, asked: Iterable[Question]) -> Iterator[Question]:
    """The grid's factor is asked for beside its losses."""
    for question in asked:
        takes_margin = question.field == "tdl_option" and site["grid_option"] != "A2"
        if takes_margin and GridFactor.FIXED in definition.grid_factors:
            prompt = _("Which emission factor will you use for the grid?")
            choice = option(
                "site_factor", _("Grid factor of the site"), definition.name, prompt, *_SITE_FACTORS
            )
            yield _among(choice, definition.grid_factors)
            if site["site_factor"] == GridFactor.FIXED:
                yield from fixed_factor("grid_ef", _("Grid emission factor"), "EF_grid", FIXED_GRID_FACTOR)
        yield question


def without_fixed_sites(project: Node) -> Node:
    """They need nothing of CEA's."""
    kept = [c for c in project.children if c.kind != "site" or c["site_factor"] != GridFactor.FIXED]
    return replace(project, children=kept)


def project_questions(asked: Iterable[Question], *, uses_margin: bool) -> list[Question]:
    questions = list(asked)
    return [whole.GRID_DATA, *questions] if uses_margin and whole.GRID_DATA not in questions else questions
