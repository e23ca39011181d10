import pytest

from calc import calculate
from tests.calc.builders import (
    ALLOCATE,
    PROOF,
    at,
    captive_site,
    case,
    checks,
    coal,
    decision,
    exactly,
    factors,
    gas,
    grid_site,
    idle_plant,
    losses,
    mixed_site,
    plant,
    record,
    refused_at,
    rulings,
    shown,
    sources,
)


@pytest.mark.parametrize(
    ("claim", "applied", "tco2", "defaulted"),
    [
        ({"case": "C.I", **PROOF}, "C.I", 84, False),
        ({"case": "C.II", **PROOF}, "C.II", 90, False),
        ({"case": "C.III", "case_doubted": True}, "C.III", 108, False),
        ({"case": ..., **PROOF}, "C.III", 108, True),
        ({"case": "C.I", **PROOF, "case_doubted": True}, "C.III", 108, True),
        ({"case": "C.I", **PROOF, "case_justification": " "}, "C.III", 108, True),
        ({"case": "C.II", **PROOF, "case_evidence": []}, "C.III", 108, True),
        ({"case": "C.II", **PROOF, "case_evidence": [""]}, "C.III", 108, True),
    ],
)
def test_a_claim_stands_only_when_justified_evidenced_and_undoubted(claim, applied, tco2, defaulted):
    works = at(mixed_site(**claim), project=100)
    assert shown(works)["sites"][0]["case"] == applied
    assert calculate(works).project_tco2 == tco2
    assert ("case_defaulted" in checks(works)) is defaulted


@pytest.mark.parametrize(("project", "factor"), [(50, "0.7"), (150, "0.9")])
def test_the_factor_with_the_lower_reductions_serves_the_whole_site(project, factor):
    assert factors(at(mixed_site(), baseline=100, project=project)) == exactly(
        baseline=factor, project=factor
    )


def test_a_tie_goes_to_the_higher_project_emissions():
    site = mixed_site(tdl={"value": "0.1", "year": 2025})
    assert factors(at(site, baseline=100, project=100)) == exactly(baseline="0.9", project="0.9")


def test_losers_and_the_choice_per_source_are_given_for_the_whole_case():
    site = mixed_site(captive_option="B2", tdl={"value": "0.1", "year": 2025})
    methane = [{"id": "methane", "role": "baseline", "tco2": 1000}]
    made = decision(at(site, baseline=200, project=100) | {"other": methane}, "more_conservative")
    assert made["chosen"] == {"label": "Grid factor", "reductions_tco2": "1077.000000"}
    assert made["losers"] == [{"label": "CEA's captive factor", "reductions_tco2": "1104.500000"}]
    assert [other["reductions_tco2"] for other in made["alternatives"]] == ["1049.500000"]


def test_the_grid_stands_in_for_idle_plants_that_have_no_history():
    works = at(mixed_site(idle_plant()), baseline=100, project=50)
    assert factors(works) == exactly(baseline="0.7", project="0.7")
    assert checks(works) == {"plant_idle"}
    assert "idle_plant" in rulings(works)


def test_history_serves_the_baseline_while_the_grid_stands_in_for_the_rest():
    site = mixed_site(idle_plant(history=record(gas())))
    assert factors(at(site, baseline=100, project=50)) == exactly(baseline="0.55", project="0.7")
    assert checks(at(site, baseline=100)) == set()


def test_if_one_history_shows_generation_every_plant_needs_one():
    site = mixed_site(idle_plant(history=record()), idle_plant(id="spare"))
    assert refused_at(at(site, baseline=100)) == ["sites[0].plants[1].history"]


def test_a_standing_claim_of_captive_supply_has_no_stand_in():
    assert refused_at(at(mixed_site(idle_plant(), case="C.II", **PROOF), project=1)) == ["sites[0].plants"]


@pytest.mark.parametrize(("unit", "factor"), [(plant(gas()), "0.55"), (idle_plant(), "0.7")])
def test_a_fallen_claim_of_captive_supply_stays_a_candidate_with_no_losses(unit, factor):
    fallen = at(mixed_site(unit, case="C.II"), baseline=100)
    assert (factors(fallen), losses(fallen)) == (exactly(baseline=factor), exactly(baseline=0))
    assert losses(at(mixed_site(unit, case="C.I"), baseline=100)) == exactly(baseline="0.03")


def test_a_losing_captive_factor_is_still_judged():
    site = mixed_site(plant(heat_gj=7000, generated_mwh=100), **ALLOCATE | {"boiler_efficiency": "0.5"})
    assert refused_at(at(site, project=1)) == ["sites[0].boiler_efficiency"]


def beside_a_mill(*sheds, mill_project):
    """Any saving that joins the pool can cut the losses on the mill's project from 20% to 3%."""
    saving = [source for shed in sheds for source in sources(shed["id"], baseline=1)]
    mill = sources("mill", baseline=1000, project=mill_project)
    return case(sites=[grid_site(id="mill"), *sheds], sources=mill + saving)


def test_doubt_that_pays_through_another_site_is_blocked():
    assert "doubt_pays" in checks(beside_a_mill(mixed_site(case="C.II"), mill_project=1000))
    assert "doubt_pays" not in checks(beside_a_mill(mixed_site(case="C.II"), mill_project=900))
    assert "doubt_pays" not in checks(beside_a_mill(mixed_site(case="C.I"), mill_project=1000))


def test_doubts_that_pay_only_together_are_blocked():
    sheds = [mixed_site(id=name, case="C.II") for name in ("east", "west")]
    assert "doubt_pays" in checks(beside_a_mill(*sheds, mill_project=1000))


def test_doubt_that_changes_nothing_does_not_pay():
    assert checks(at(mixed_site(plant(gas()), case="C.II"), baseline=100)) == {"case_defaulted"}


def test_the_choice_between_supplies_cites_its_own_clause_and_says_when_it_was_a_tie():
    made = decision(at(mixed_site(), project=100), "more_conservative")
    assert (made["clause"], made["reason"]) == (
        "BM-T-003 para 26",
        "Of the 2 candidates, none gives lower reductions.",
    )
    bounds = decision(
        at(captive_site(plant(coal(ef="ipcc"))), baseline=100, project=100), "more_conservative"
    )
    assert bounds["clause"].startswith("BM-T-003 paras 21") and bounds["alternatives"] == []
    assert "none gives lower reductions. Of those that tie" in bounds["reason"]


def test_a_fallen_claim_that_could_not_have_stood_is_not_compared():
    idle = mixed_site(idle_plant(), case="C.II")
    assert checks(at(idle, project=100)) == {"case_defaulted", "plant_idle"}


def test_doubt_that_pays_less_than_a_tonne_is_still_blocked():
    works = beside_a_mill(mixed_site(case="C.II"), mill_project=1)
    works["sources"][0]["mwh"], works["sources"][2]["mwh"] = 1, "0.001"
    assert "doubt_pays" in checks(works)
