"""A tool's questions, held to what the methodology that calls it allows."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction

from calc.decimals import SHOWN_PLACES, show, trim
from calc.methodology.definition import Definition, GridFactor
from calc.questions import project as whole
from calc.questions.asking import number, option, proof
from calc.questions.drafting import Placed, answer
from calc.questions.generation import fixed_factor
from calc.questions.model import Choice, Circumstances, Node, Origin, Question, Stage
from calc.questions.procedures import UNMONITORED
from calc.questions.sources import PRODUCTION
from calc.rules.sites import FIXED_GRID_FACTOR
from phrases import _

TAKE_A_FIXED_FACTOR = ("bm-t-003", "cdm-tool05-v2")
PAST_UNITS = "past_units"
BEHIND_THE_CAP = ("mwh_per_unit", PAST_UNITS)
_LONGEST_YEAR = 366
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


def source_questions(definition: Definition, source: Node, asked: Iterable[Question]) -> Iterator[Question]:
    is_capped = definition.tools.capped_baseline and source["role"] == "baseline"
    for question in asked:
        if question.field == "role":
            yield _among(question, definition.tools.consumption)
        elif is_capped and question.field == "basis":
            allowed = _("{methodology} allows only what is listed here.").format(methodology=definition.name)
            yield replace(question, choices=(PRODUCTION,), help=allowed)
        elif is_capped and question.field == "mwh_per_unit":
            yield replace(question, option=True)
            yield _past_units(definition, source["unit_name"] or "units")
        elif not (is_capped and question.field == "max_units"):
            yield question


def _past_units(definition: Definition, unit: str) -> Question:
    return number(
        PAST_UNITS,
        _("Mean yearly production before the project ({unit})").format(unit=unit),
        Stage.PLAN,
        definition.name,
        "",
        help=_(
            "Production above this earns no baseline. In a part of a year, the limit is this figure × its "
            "days ÷ 366."
        ),
        origins=(Origin.MEASURED,),
        option=True,
        nonzero=True,
        about=unit,
        **proof(_("The production records for the years before the project")),
    )


def _share_of_a_year(given: Circumstances) -> Fraction:
    """However a year is divided, its parts never come to more than 1."""
    first, after = date.fromisoformat(given.start), date.fromisoformat(given.end) + timedelta(days=1)
    is_whole = (after.year - 1, after.month, after.day) == (first.year, first.month, first.day)
    return Fraction(1) if is_whole else Fraction((after - first).days, _LONGEST_YEAR)


def draft_cap(source: Node, given: Circumstances) -> Placed:
    def rounded_down(yearly: str) -> str:
        scale = 10**SHOWN_PLACES
        return trim(show(Fraction(Fraction(yearly) * _share_of_a_year(given) * scale // 1, scale)))

    return answer(source, PAST_UNITS, rounded_down)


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
