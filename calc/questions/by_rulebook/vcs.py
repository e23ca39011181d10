"""A site under the VCS consultation draft."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from calc.questions import sites
from calc.questions.asking import condition, fact, number, option, per_cent, proof, text
from calc.questions.drafting import Placed, answer, is_yes, share
from calc.questions.model import Choice, Node, Origin, Question, Stage
from calc.questions.needs import ALL_ROLES, NO_BASELINE, Needs, has_baseline
from calc.topics import Topic
from phrases import _

SCENARIOS = {
    "A": Choice("A", _("Scenario A: the grid")),
    "B": Choice("B", _("Scenario B: an on-site or dedicated captive plant")),
    "C": Choice("C", _("Scenario C: a captive plant shared with others")),
    "D": Choice("D", _("Scenario D: a purpose-built low-carbon plant, wheeled through the grid")),
}
NEW_PLANT = Choice(
    "new_plant", _("A plant newly built for the project"), _("All its fuel counts. No baseline source.")
)
PLANT = Choice("plant", _("From the plants' own fuel and output"), _("You report both each period."))
SIMPLIFIED = Choice("simplified", _("A conservative default"), _("1.3 or 0.4 tCO₂/MWh."), Origin.DEFAULT)
DEFAULT_TDL = Choice(
    "default", _("The default"), _("20% for project and leakage, 0 for the baseline."), Origin.DEFAULT
)
ON_SITE = Choice("on_site", _("None: the plant is on the site"))

CLEAN = {
    "solar": _("Solar"),
    "wind": _("Wind"),
    "run_of_river": _("Run-of-river hydro"),
    "nuclear": _("Nuclear"),
}
WITH_FACTOR = {
    "reservoir_hydro": _("Reservoir hydro"),
    "biomass": _("Biomass"),
    "geothermal": _("Geothermal"),
}
CONDITIONS = {
    "ppa_new_plant": (
        "(2)(a)",
        _("Agreement with a new plant"),
        _(
            "Do you have a power purchase agreement with the operator of a new low-carbon plant, or a new "
            "phase?"
        ),
    ),
    "ppa": (
        "(2)(b)",
        _("Agreement before construction"),
        _("Was that agreement signed before building began?"),
    ),
    "ppa_term": ("(2)(c)", _("Term of the agreement"), _("Does it run for the whole crediting period?")),
    "ppa_exclusive": (
        "(2)(e)",
        _("No claims by others"),
        _("Does it forbid anyone else to claim or transfer the reductions?"),
    ),
    "same_country": (
        "(3)",
        _("Plant in the same country"),
        _("Is the plant in the same country as the project?"),
    ),
    "connected": (
        "(4)",
        _("Plant connected to the project"),
        _("Can the grid carry its electricity to the project?"),
    ),
    "additional": (
        "(5)",
        _("Plant beyond obligations"),
        _("Is its capacity beyond any renewable purchase obligation?"),
    ),
    "attributes": (
        "(6)",
        _("Attributes not sold"),
        _("Are certificates for this electricity kept, and never sold?"),
    ),
}
# Earlier submissions answered all of condition 2 under "ppa", and must still give their figure.
# No form accepts a no to the other parts, and no period is submitted without them.
IN_THE_CASE = ("ppa", "same_country", "connected", "additional", "attributes")

GRID_RANKS = (
    Choice(
        "1",
        _("Option 1: worked out by CDM's TOOL07"),
        _("The preferred one. CEA's margins follow that tool."),
    ),
    Choice("2", _("Option 2: a CDM standardized baseline")),
    Choice("3", _("Option 3: approved by the national authority")),
    Choice("4", _("Option 4: the international financial institutions' factor")),
)


def _wheeling(site: Node) -> Iterator[Question]:
    for field, (clause, label, prompt) in CONDITIONS.items():
        yield condition(
            field,
            label,
            f"VCS draft section 4.2{clause}",
            prompt,
            must_be="yes",
            **proof(_("The agreement, or a certificate")),
        )
    covered = _("Of the plant's expected net generation. It must be 50% or more.")
    yield per_cent(
        "ppa_share",
        _("Share under the agreement"),
        Stage.PLAN,
        "VCS draft section 4.2(2)(d)",
        help=covered,
        **proof(_("The agreement")),
    )
    same = _("Use the same name at every site that it supplies.")
    yield text("wheeling_plant", _("Plant that wheels the power"), Topic.WHEELED_ELECTRICITY, help=same)
    types = (Choice(*named) for named in (CLEAN | WITH_FACTOR).items())
    yield option("plant_type", _("Type of plant"), Topic.WHEELED_FACTOR, "", *types)
    if site["plant_type"] in WITH_FACTOR:
        why = {"justification": _("How was it found?"), **proof(_("The study behind it"))}
        yield number(
            "wheeled_ef",
            _("The plant's emission factor"),
            Stage.PERIOD,
            Topic.WHEELED_FACTOR,
            "tCO₂/MWh",
            **why,
        )
    yield number(
        "wheeled_mwh",
        _("Electricity generated for this site"),
        Stage.PERIOD,
        Topic.WHEELED_ELECTRICITY,
        "MWh",
        help=_("This site's share of the plant's net generation."),
        symbol="EG_PBWA",
        origins=(Origin.MEASURED, Origin.INVOICE),
        evidence=_("The wheeling statements"),
    )
    yield number(
        "wheeling_plant_mwh",
        _("Net generation of the whole plant"),
        Stage.PERIOD,
        Topic.WHEELED_ELECTRICITY,
        "MWh",
        help=_("For all its buyers. The sites that it supplies cannot together claim more."),
        origins=(Origin.MEASURED, Origin.INVOICE),
        evidence=_("The plant's meter readings"),
    )


def _grid_rank(site: Node) -> Question:
    is_lower = site["grid_rank"] not in (None, "1")
    return fact(
        "grid_rank",
        _("Rank of the grid factor"),
        Topic.GRID_FACTOR,
        _("The grid factor comes from CEA's database. As which of the draft's options do you use it?"),
        *GRID_RANKS,
        justification=_("Why is no earlier option available?") if is_lower else "",
    )


def questions(site: Node) -> Iterator[Question]:
    scenario, chosen = site["scenario"], site["captive_option"]
    yield condition(
        "excluded",
        _("Excluded activity"),
        "VCS draft section 4.3(1)",
        _("Does the project upgrade a power plant, or switch its fuel?"),
        must_be="no",
    )
    yield sites.scenario(SCENARIOS)
    if scenario == "B":
        yield sites.captive_option(NEW_PLANT, PLANT, SIMPLIFIED)
    if scenario == "C":
        yield condition(
            "takes_heat",
            _("Heat or cooling from the shared plant"),
            "VCS draft section 4.3(2)",
            _("Does the project also take heat or cooling from the shared plant?"),
            must_be="no",
        )
        yield fact(
            "off_grid", _("Off the grid"), "VCS draft section 5.3.3.1", _("Is the shared plant off the grid?")
        )
        yield sites.captive_option(PLANT, SIMPLIFIED)
        if chosen == "plant":
            yield sites.COGENERATION
            yield from [sites.BOILER_EFFICIENCY] if site["cogeneration"] == "yes" else ()
    if scenario and chosen != "new_plant":
        losses = sites.tdl_option(DEFAULT_TDL, *([ON_SITE] if scenario in "BC" else []))
        is_on_site = site["tdl_option"] == ON_SITE.value
        yield replace(losses, **proof(_("A site plan that shows the plant"), if_so=is_on_site))
        yield from sites.tdl_source(site)
    if needs(site).margins:
        yield _grid_rank(site)
    if scenario:
        yield sites.period_scenario(site, SCENARIOS, scenario)
        yield from sites.published_tdl(site, _("The most recent available."))
    if scenario == "D":
        yield from _wheeling(site)


def needs(site: Node) -> Needs:
    scenario, chosen = site["scenario"], site["captive_option"]
    must_meter = scenario == "D" or (scenario == "C" and site["off_grid"] != "yes")
    return Needs(
        roles=("project",) if scenario == "D" else NO_BASELINE if chosen == "new_plant" else ALL_ROLES,
        may_estimate=("baseline",) if must_meter else ALL_ROLES,
        uncertainty=True,
        plants=chosen in ("new_plant", "plant"),
        fuels=True,
        output=chosen == "plant",
        history=chosen == "plant" and has_baseline(site),
        margins=scenario in ("A", "D") or (scenario, chosen) == ("B", "plant"),
    )


def draft_site(site: Node) -> dict[str, Any]:
    if site["scenario"] != "D":
        return {"off_grid": answer(site, "off_grid", is_yes)}
    wheeling = {
        "generated_mwh": answer(site, "wheeled_mwh"),
        "plant_type": answer(site, "plant_type"),
        "ef": answer(site, "wheeled_ef"),
        "ppa_share": answer(site, "ppa_share", share),
        "conditions_met": all(site[field] == "yes" for field in IN_THE_CASE),
    }
    return {"wheeling": Placed((site.id, "wheeled_mwh"), wheeling)}
