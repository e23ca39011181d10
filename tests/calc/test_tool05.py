from fractions import Fraction

import pytest

from calc import calculate
from tests.calc import builders
from tests.calc.builders import (
    GRID,
    PROOF,
    captive_site,
    checks,
    coal,
    decision,
    exactly,
    factors,
    faults,
    grid_site,
    idle_plant,
    losses,
    mixed_site,
    plant,
    refused_at,
    rulings,
    shown,
    sources,
)

TOOL05 = {"rulebook": "cdm-tool05-v2", "grid": GRID | {"hydro_share": "0.1"}}
A2 = grid_site(grid_option="A2")


def at(site, **mwh_by_role):
    return builders.at(site, **mwh_by_role) | TOOL05


def beside(a_case, site, **mwh_by_role):
    more = sources(site["id"], **mwh_by_role)
    return a_case | {"sites": [*a_case["sites"], site], "sources": a_case["sources"] + more}


def factors_at(a_case, site):
    return {
        entry["role"]: Fraction(entry["ef"]) for entry in shown(a_case)["sources"] if entry["site"] == site
    }


@pytest.mark.parametrize(
    ("leakage", "baseline_ef", "project_ef"), [(41, "1.3", "1.3"), (40, "0.4", "1.3"), (39, "0.4", "0.4")]
)
def test_a2_compares_project_and_leakage_with_the_baseline(leakage, baseline_ef, project_ef):
    works = at(A2, baseline=100, project=60, leakage=leakage)
    assert factors(works) == exactly(baseline=baseline_ef, project=project_ef, leakage=project_ef)
    assert ("grid_default_by_role" in rulings(works)) == (leakage == 40)


@pytest.mark.parametrize(("hydro", "low"), [("0.499", "0.4"), ("0.5", "0.25")])
def test_a2_is_lower_on_a_hydro_grid(hydro, low):
    assert factors(at(A2, baseline=1) | {"grid": {"hydro_share": hydro}}) == exactly(baseline=low)


def test_a2_needs_the_hydro_share_only_for_the_low_factor():
    assert factors(at(A2, project=0) | {"grid": {}}) == exactly(project="1.3")
    assert refused_at(at(A2, baseline=1) | {"grid": {"hydro_share": "1.01"}}) == ["grid.hydro_share"]


def test_a_missing_hydro_share_is_listed_with_other_faults():
    works = at(grid_site(grid_option="A2", tdl=...), baseline=1) | {"grid": {}}
    assert refused_at(works) == ["grid.hydro_share", "sites[0].tdl"]


def test_a2_is_settled_over_the_whole_pool():
    works = beside(at(A2, baseline=100, project=10), A2 | {"id": "mill"}, project=200)
    assert factors_at(works, "works") == exactly(baseline="1.3", project="1.3")


def test_a2_goes_by_role_beside_a_site_on_the_combined_margin():
    works = beside(at(A2, baseline=100, project=200), grid_site(id="mill"), project=1)
    assert factors_at(works, "works") == exactly(baseline="0.4", project="1.3")
    assert losses(works) == exactly(baseline="0.2", project="0.2")
    assert "grid_default_by_role" in rulings(works)


def test_a2_ignores_the_tdl_option_and_sites_outside_the_pool():
    works = at(A2 | {"tdl": "default_by_role"}, baseline=100, project=10)
    works = beside(beside(works, captive_site(id="island"), project=500), grid_site(id="empty"))
    assert factors_at(works, "works") == exactly(baseline="0.4", project="0.4")


def test_a2_stands_in_for_idle_plants():
    works = at(mixed_site(idle_plant(), grid_option="A2"), baseline=10, project=10)
    assert factors(works) == exactly(baseline="0.4", project="1.3")
    assert "plant_idle" in checks(works)


def test_a2_competes_with_the_captive_factor():
    assert factors(at(mixed_site(grid_option="A2"), project=10)) == exactly(project="1.3")
    assert factors(at(mixed_site(grid_option="A2"), baseline=10)) == exactly(baseline="0.4")


def doubted(gj):
    return mixed_site(plant(coal(gj)), id="mill", case="C.II", case_doubted=True, grid_option="A2", **PROOF)


def tipping_the_pool(gj):
    """The doubted site turns the pool from falling to rising, and so lifts the other's baseline."""
    return beside(at(A2, baseline=100), doubted(gj), baseline=500, project=601)


def test_a_fallen_claim_that_lifts_another_sites_default_is_blocked_if_it_pays():
    assert "doubt_pays" in checks(tipping_the_pool(14_440))
    assert "doubt_pays" not in checks(tipping_the_pool(4000))


def test_leaving_out_the_hydro_share_does_not_silence_that_check():
    assert "doubt_unassessed" in checks(tipping_the_pool(14_440) | {"grid": {}})


def test_a_doubted_site_alone_needs_no_hydro_share_while_its_consumption_rises():
    assert "doubt_pays" not in checks(at(doubted(10_000), baseline=500, project=601) | {"grid": {}})


@pytest.mark.parametrize(
    ("project", "baseline_ef", "project_ef"), [(101, "1.3", "1.3"), (100, "0.4", "1.3"), (99, "0.4", "0.4")]
)
def test_b2_compares_the_project_alone_with_the_baseline(project, baseline_ef, project_ef):
    works = at(captive_site(captive_option="B2", plants=...), baseline=100, project=project, leakage=50)
    assert factors(works) == exactly(baseline=baseline_ef, project=project_ef, leakage="1.3")
    assert set(losses(works).values()) == {0}


def test_b1_is_the_plants_own_factor():
    assert factors(at(captive_site(), project=1)) == exactly(project="0.9")
    assert "consumption_exceeds_generation" in checks(at(captive_site(), project=1001))


def test_b3_books_all_the_fuel_at_upper_bounds():
    site = captive_site(
        plant(coal(ncv="ipcc", ef="ipcc")), plant(id="2", generated_mwh=...), captive_option="B3"
    )
    assert calculate(at(site, project=1)).project_tco2 == 500 * Fraction("30.5") * Fraction("0.0997") + 900


@pytest.mark.parametrize(
    ("roles", "booked_to"), [(["project", "leakage"], "project"), (["leakage"], "leakage")]
)
def test_a_whole_site_is_booked_once_and_its_mwh_ignored(roles, booked_to):
    result = shown(at(captive_site(captive_option="B3"), **dict.fromkeys(roles, "unknown")))
    (term,) = result["site_terms"]
    assert (term["id"], term["role"], term["tco2"]) == ("works", booked_to, "900.000000")
    assert (result[f"{booked_to}_tco2"], result["reductions_tco2"]) == ("900.000000", "-900.000000")
    assert {(s["mwh"], s["ef"], s["tdl"], s["tco2"]) for s in result["sources"]} == {
        (None, None, None, "0.000000")
    }


def test_a_whole_site_with_no_source_books_nothing():
    assert shown(at(captive_site(captive_option="B3")))["site_terms"] == []


def test_b3_warns_of_plants_that_fired_nothing():
    assert "no_fuel" in checks(at(captive_site(idle_plant(), captive_option="B3"), project=1))


@pytest.mark.parametrize(("end", "days"), [("2023-06-12", 73), ("2024-03-30", 365), ("2024-03-31", 365)])
def test_b4_is_scaled_to_at_most_a_year(end, days):
    site = captive_site({"id": "1", "rated_mw": 2}, {"id": "2", "rated_mw": 1}, captive_option="B4")
    works = at(site, project=None) | {"start": "2023-04-01", "end": end}
    assert calculate(works).project_tco2 == Fraction(11400 * 3 * days, 365)
    assert ("capacity_by_days" in rulings(works)) == (end != "2024-03-30")


@pytest.mark.parametrize(
    ("site", "role", "path"),
    [
        (captive_site(captive_option="B3"), "baseline", "captive_option"),
        (mixed_site(captive_option="B3"), "project", "captive_option"),
        (mixed_site(captive_option="B4", case="C.II", **PROOF), "project", "captive_option"),
        (captive_site(plant(fuels=[]), captive_option="B3"), "project", "plants[0].fuels"),
        (captive_site({"id": "1"}, captive_option="B3"), "project", "plants[0].fuels"),
        (captive_site(captive_option="B4"), "project", "plants[0].rated_mw"),
        (captive_site(captive_option="B4", plants=[]), "project", "plants"),
        (captive_site(plant(), plant(), captive_option="B3"), "project", "plants[1].id"),
        (grid_site(captive_renewable=True), "project", "captive_renewable"),
        (grid_site(grid_option="A3"), "project", "grid_option"),
    ],
)
def test_a_faulty_site_is_refused(site, role, path):
    assert refused_at(at(site, **{role: 1})) == [f"sites[0].{path}"]


def test_it_cites_its_own_paragraphs():
    assert decision(at(A2, project=1), "default_grid_factor")["clause"] == "TOOL05 para 20"
    (fault,) = faults(at(captive_site(captive_option="B3"), baseline=1))
    assert fault.clause == "TOOL05 para 32"


def test_a_plant_listed_twice_is_refused_under_a_default_factor_too():
    site = {"id": "works", "scenario": "B", "captive_option": "B2", "plants": [{"id": "set"}, {"id": "set"}]}
    assert refused_at(at(site, project=1)) == ["sites[0].plants[1].id"]
