"""Each answer reaches its place in the case, whatever stands beside it."""

import pytest

from calc.questions.drafting import finish
from calc.questions.generation import draft_generation
from calc.questions.heat import draft_heat
from calc.questions.metered_case import draft_metered
from calc.questions.model import ROOT, Answer, Circumstances, Node
from calc.questions.sources import draft_source
from calc.rulebooks import RULEBOOKS
from tests.calc.metered import mwh

APRIL = Circumstances("2025-04-01", "2025-04-30", {})


def node(kind, *children, **answers):
    given = {field: one if isinstance(one, Answer) else Answer(one) for field, one in answers.items()}
    parent = Node(kind, kind, kind.title(), given, children=list(children))
    for child in children:
        child.parent = parent
    return parent


def plain(draft):
    return finish({"draft": draft})[0]["draft"]


def drafted_site(site, given=APRIL):
    [drafted] = plain(RULEBOOKS["bm-t-003"].questionnaire.draft_case(node(ROOT, site), given))["sites"]
    return drafted


def reading(first, last, **more):
    return {"from": f"2025-{first}", "to": f"2025-{last}", "mwh": "100", **more}


def metered(*readings):
    return plain(draft_metered(node("source", mwh={"readings": list(readings)}), "mwh", APRIL))


@pytest.mark.parametrize(("doubted", "falls"), [("C.I", True), ("C.II", None)])
def test_a_claim_carries_its_justification_and_only_its_own_doubt(doubted, falls):
    site = node("site", case=Answer("C.I", note="The plants always run flat out."))
    drafted = drafted_site(site, Circumstances(APRIL.start, APRIL.end, {}, frozenset({("site", doubted)})))
    assert drafted["case_justification"] == "The plants always run flat out."
    assert drafted.get("case_doubted") is falls


@pytest.mark.parametrize(
    ("answers", "efficiency"),
    [
        ({"boiler_efficiency": "85"}, "0.85"),
        ({"boiler_option": "measured"}, None),
        ({"boiler_option": "default"}, "default"),
    ],
)
def test_a_boilers_efficiency_is_its_figure_or_the_default(answers, efficiency):
    assert drafted_site(node("site", **answers)).get("boiler_efficiency") == efficiency


def test_a_plant_keeps_its_rating_beside_its_fuel():
    plant = node("plant", rated_mw="2", generated_mwh="10")
    [drafted] = drafted_site(node("site", plant, scenario="B", period_scenario="B", captive_option="B1"))[
        "plants"
    ]
    assert (drafted["rated_mw"], drafted["generated_mwh"], drafted["fuels"]) == ("2", "10", [])


@pytest.mark.parametrize(("capacities", "rated_mw"), [(["2", "2.5"], "4.5"), (["2", None], None), ([], None)])
def test_export_is_held_to_the_units_capacity_only_if_all_of_it_is_known(capacities, rated_mw):
    units = [node("unit", capacity_mw=capacity) for capacity in capacities]
    supply = node("generation", *units, export_mwh={"readings": []})
    assert plain(draft_generation(supply, APRIL))["export_mwh"].get("rated_mw") == rated_mw


def test_saturated_steam_needs_no_pressure_and_a_flow_of_nothing_no_temperature():
    steam = {"steam_state": "saturated", "steam_tonnes": "50", "steam_celsius": "180"}
    plant = node(
        "plant", makes_heat="steam", condensate_tonnes="0", feed_tonnes="1", feed_celsius="30", **steam
    )
    assert plain(draft_heat(plant)) == {
        "steam": {"tonnes": "50", "celsius": "180", "saturated": "vapour"},
        "returned": [{"tonnes": "1", "celsius": "30", "saturated": "liquid"}],
    }


def test_readings_that_end_on_the_edges_are_not_divided():
    assert "apportion" not in metered(reading("04-01", "04-15"), reading("04-16", "04-30"))


def test_a_reading_over_an_edge_is_divided_by_days():
    quantity = metered(reading("03-22", "04-30"))
    assert (quantity["apportion"], quantity["readings"]) == ("days", [reading("03-22", "04-30")])


def test_a_profile_at_one_edge_leaves_the_other_divided_by_days():
    profiled = reading("03-22", "04-10", profile={"day": "2025-04-01", "early_share": "0.3"})
    quantity = metered(profiled, reading("04-11", "04-25"), reading("04-26", "05-15"))
    assert quantity["apportion"] == "profile"
    assert mwh("export", quantity) == 70 + 100 + 25


def test_one_uncertainty_is_drafted_without_the_other():
    source = node("source", role="project", mwh_uncertainty="2")
    node("site", source)
    assert plain(draft_source(source, APRIL))["uncertainty"] == {"mwh": "0.02"}
