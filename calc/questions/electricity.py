"""The questionnaire of a project that consumes or generates electricity. Rulebooks differ in their sites."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from calc.questions import project as whole
from calc.questions.drafting import Placed, answer, is_yes, item, note, references, share
from calc.questions.generation import FROM_CEA, GENERATION, UNIT, draft_generation
from calc.questions.meters import CALIBRATION, METER
from calc.questions.model import Circumstances, ItemKind, Node, Part, Question, Questionnaire
from calc.questions.needs import Needs, NeedsOf
from calc.questions.opening import OPENING, OPENING_PART
from calc.questions.plants import draft_plant, plant_kinds
from calc.questions.procedures import PROCEDURES, UNMONITORED
from calc.questions.sources import SUBMETER, draft_source, source_kind
from phrases import _


def _tdl(site: Node) -> Placed | None:
    if site["tdl_option"] != "published":
        return answer(site, "tdl_option")
    published = {"value": answer(site, "tdl", share), "year": answer(site, "tdl_year", int)}
    return Placed((site.id, "tdl"), published) if site["tdl"] or site["tdl_year"] else None


def _draft_site(site: Node, needs: Needs, given: Circumstances) -> dict[str, Any]:
    """Whatever was not asked has no answer, and so is left out."""
    measured = site["boiler_efficiency"] or site["boiler_option"] == "measured"
    return {
        "id": site.name,
        "scenario": answer(site, "period_scenario"),
        "captive_renewable": answer(site, "captive_renewable", is_yes),
        "case": answer(site, "case"),
        "case_justification": note(site, "case"),
        "case_evidence": references(site, "case"),
        "case_doubted": (site.id, site["case"]) in given.doubts or None,
        "grid_option": answer(site, "grid_option"),
        "tdl": _tdl(site),
        "captive_option": answer(site, "captive_option"),
        "heat": answer(site, "period_heat" if site["period_heat"] else "heat"),
        "boiler_efficiency": answer(site, "boiler_efficiency", share)
        if measured
        else answer(site, "boiler_option"),
        "fuel_mix": answer(site, "fuel_mix"),
        "fuel_mix_justification": note(site, "fuel_mix"),
        "plants": [draft_plant(plant, needs, given) for plant in site.parts("plant") if not needs.idle]
        or None,
    }


def electricity_questionnaire(
    site_questions: Callable[[Node], Iterable[Question]],
    needs_of: NeedsOf,
    own_fields: Callable[[Node], dict[str, Any]] = lambda site: {},
    *,
    allows_unmonitored: bool = False,
) -> Questionnaire:
    def project_questions(project: Node) -> Iterator[Question]:
        needs = [needs_of(site) for site in project.parts("site")]
        from_cea = any(supply["factor_option"] in FROM_CEA for supply in project.parts("generation"))
        if from_cea or any(site.margins for site in needs):
            yield whole.GRID_DATA
        if any(site.hydro_share for site in needs):
            yield whole.HYDRO_SHARE
            yield whole.HYDRO_YEAR

    def draft_case(project: Node, given: Circumstances) -> dict[str, Any]:
        sites = project.parts("site")
        return {
            "grid": whole.draft_grid(project, given.cea_captive),
            "sites": [
                item(site, **_draft_site(site, needs_of(site), given), **own_fields(site)) for site in sites
            ],
            "sources": [draft_source(source, given) for site in sites for source in site.parts("source")],
            "generation": [draft_generation(supply, given) for supply in project.parts("generation")],
            "other": [
                item(term, id=term.name, role=answer(term, "role"), tco2=answer(term, "tco2"))
                for term in project.parts("other")
            ],
        }

    site = ItemKind(
        "site",
        _("site"),
        _("A place where the project, or its baseline, consumes electricity."),
        "Spinning mill",
        site_questions,
        lambda site: [Part("source"), *([Part("plant")] if needs_of(site).plants else [])],
    )
    optional = ("generation", "site", "other", *([UNMONITORED.id] if allows_unmonitored else []))
    parts = (Part(kind, required=False) for kind in optional)
    kinds = (
        site,
        source_kind(needs_of),
        SUBMETER,
        *plant_kinds(needs_of),
        GENERATION,
        UNIT,
        METER,
        CALIBRATION,
    )
    root = whole.project_kind(project_questions, *parts, OPENING_PART)
    return Questionnaire(
        (root, *kinds, whole.OTHER, UNMONITORED, OPENING, PROCEDURES),
        draft_case,
        uses_cea_captive=lambda project: any(needs_of(site).captive_factor for site in project.parts("site")),
    )
