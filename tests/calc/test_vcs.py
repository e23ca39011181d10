from fractions import Fraction

import pytest

from calc import calculate
from calc.output.summary import summarise
from tests.calc import builders
from tests.calc.builders import (
    build,
    captive_site,
    checks,
    coal,
    decision,
    exactly,
    factors,
    gas,
    grid_site,
    idle_plant,
    losses,
    plant,
    record,
    refused_at,
    rulings,
    shown,
    sources,
)

PUBLISHED = {"value": "0.25", "year": 2001}
PROXY = {"method": "proxy", "mwh": 10, "r_squared": "0.75"}


def at(site, **mwh_by_role):
    return builders.at(site, **mwh_by_role) | {"rulebook": "vcs-draft-2023"}


def on_site(*plants, **changes):
    return captive_site(*plants, **{"captive_option": "plant", "tdl": "on_site"} | changes)


def shared(*plants, **changes):
    return on_site(*plants, scenario="C", **changes)


def wheeled(**changes):
    wheeling = {"generated_mwh": 60, "plant_type": "wind", "ppa_share": "0.5", "conditions_met": True}
    return grid_site(scenario="D", wheeling=build(wheeling, changes))


def estimated(estimate, role="project", site=None, methane=100_000):
    source = {"id": "fans", "role": role, "site": "works", "estimate": estimate}
    other = [{"id": "methane", "role": "baseline", "tco2": methane}]
    return at(site or grid_site()) | {"sources": [source], "other": other}


def test_the_result_is_labelled():
    result = shown(at(grid_site(), project=1))
    assert (result["is_draft"], result["caveat"]) == (True, "before any uncertainty deduction")
    text = summarise(result, with_trace=False)
    assert all(words in text for words in ("(draft)", "before any uncertainty deduction", "not assessed"))


@pytest.mark.parametrize(("leakage", "margin"), [(39, "1"), (40, "0.7"), (41, "0.7")])
def test_the_margin_follows_consumption(leakage, margin):
    works = at(grid_site(), baseline=100, project=60, leakage=leakage)
    assert set(factors(works).values()) == {Fraction(margin)}
    assert ("one_grid_margin" in rulings(works)) == (leakage == 40)


def test_every_site_counts_towards_the_margin():
    works = at(grid_site(), baseline=100)
    works["sites"].append(on_site(id="new", captive_option="new_plant", tdl=...))
    works["sources"] += sources("new", project=100)
    result = shown(works)
    assert (result["baseline_tco2"], result["project_tco2"]) == ("70.000000", "900.000000")
    assert (result["sources"][1]["mwh"], result["sources"][1]["ef"]) == ("100.000000", None)


def test_no_margin_is_needed_off_the_grid():
    assert factors(at(shared(), project=1) | {"grid": {}}) == exactly(project="0.9")


@pytest.mark.parametrize(
    ("tdl", "baseline", "project"), [("default", 0, "0.2"), ("on_site", 0, 0), (PUBLISHED, "0.25", "0.25")]
)
def test_losses(tdl, baseline, project):
    works = at(on_site(captive_option="simplified", tdl=tdl), baseline=3, project=2, leakage=2)
    assert losses(works) == exactly(baseline=baseline, project=project, leakage=project)
    assert factors(works) == exactly(baseline="0.4", project="0.4", leakage="1.3")


def test_the_grid_is_a_floor_under_an_on_site_plant():
    saving, rising = at(on_site(), baseline=10, project=5), at(on_site(), baseline=5, project=10)
    assert (factors(saving), checks(saving)) == (exactly(baseline=1, project=1), {"baseline_lifted"})
    assert (factors(rising), checks(rising)) == (exactly(baseline="0.9", project="0.9"), set())
    assert decision(saving, "higher_factor")["losers"][0]["reductions_tco2"] == "4.500000"


def test_a_lifted_factor_is_not_the_plants_own():
    assert checks(at(on_site(plant(gas())), project=100_000)) == set()
    assert checks(at(on_site(), project=100_000)) == {"token_generation"}


def test_an_on_site_plant_ignores_heat_and_the_fuel_mix():
    site = on_site(plant(coal(), gas(startup=True), heat_gj=5000), heat="allocate")
    assert factors(at(site, baseline=2, project=1)) == exactly(baseline="1.45", project="1.45")


def test_a_retired_plant_has_no_floor():
    works = at(on_site(idle_plant(history=record(gas()))), baseline=1) | {"grid": {}}
    assert factors(works) == exactly(baseline="0.55")


def test_the_more_conservative_bound_is_used():
    site = on_site(plant(coal(20_000, ef="ipcc")))
    assert factors(at(site, baseline=1)) == exactly(baseline="1.79")
    assert factors(at(site, project=1)) == exactly(project="1.994")


def test_a_shared_plants_baseline_rests_on_history():
    works = at(shared(plant(gas(), history=record())), baseline=1, project=1, leakage=1)
    assert factors(works) == exactly(baseline="0.9", project="0.55", leakage="0.55")


def test_one_bound_serves_both_periods_of_a_shared_plant():
    site = shared(plant(coal(ef="ipcc"), history=record(coal(ef="ipcc"))))
    assert factors(at(site, baseline=2, project=1)) == exactly(baseline="0.895", project="0.895")


def test_a_shared_plant_allocates_heat_at_its_mean_factor():
    site = shared(plant(coal(), gas(), heat_gj=8000), boiler_efficiency="0.8", heat="ignore")
    assert factors(at(site, project=1)) == exactly(project="0.725")


def test_heat_beyond_the_fuel_lowers_only_a_baseline():
    site = shared(plant(heat_gj=6000, history=record(heat_gj=6000)), boiler_efficiency="0.5")
    assert (factors(at(site, baseline=1)), checks(at(site, baseline=1))) == (
        {"baseline": 0},
        {"heat_exceeds_fuel"},
    )
    assert refused_at(at(site, project=1)) == ["sites[0].boiler_efficiency"]


@pytest.mark.parametrize("off_grid", [True, False])
def test_only_an_off_grid_baseline_is_held_to_capacity(off_grid):
    works = at(on_site(plant(rated_mw=1), off_grid=off_grid), baseline=8761)
    assert ("output_exceeds_capacity" in checks(works)) == off_grid


@pytest.mark.parametrize(
    ("changes", "mwh", "tco2"),
    [
        ({}, 100, 42),
        ({}, 50, 0),
        ({}, 0, 0),
        *(({"plant_type": kind, "ef": 1}, 100, 42) for kind in ("solar", "run_of_river", "nuclear")),
        *(
            ({"plant_type": kind, "ef": "0.1"}, 100, 48)
            for kind in ("reservoir_hydro", "biomass", "geothermal")
        ),
        ({"plant_type": "biomass", "ef": "0.5"}, 10, 6),
    ],
)
def test_wheeling(changes, mwh, tco2):
    assert calculate(at(wheeled(**changes), project=mwh)).project_tco2 == tco2


def test_wheeled_power_is_shared_pro_rata():
    works = at(wheeled(), project=75)
    works["sources"].append(works["sources"][0] | {"id": "fans", "mwh": 25})
    assert [source["tco2"] for source in shown(works)["sources"]] == ["31.500000", "10.500000"]
    assert "wheeled_pro_rata" in rulings(works)


@pytest.mark.parametrize(
    ("site", "role", "path"),
    [
        (grid_site(tdl="on_site"), "project", "sites[0].tdl"),
        (grid_site(tdl="default_by_role"), "project", "sites[0].tdl"),
        (grid_site(tdl=PUBLISHED | {"year": 2027}), "project", "sites[0].tdl.year"),
        (on_site(tdl=...), "project", "sites[0].tdl"),
        (on_site(captive_option="new_plant"), "baseline", "sites[0].captive_option"),
        (on_site(idle_plant()), "leakage", "sites[0].plants"),
        (shared(captive_option="new_plant"), "project", "sites[0].captive_option"),
        (shared(), "baseline", "sites[0].plants[0].history"),
        (shared(idle_plant(history=record())), "project", "sites[0].plants"),
        (shared(plant(heat_gj=1), boiler_efficiency="default"), "project", "sites[0].boiler_efficiency"),
        (wheeled() | {"tdl": "on_site"}, "project", "sites[0].tdl"),
        (wheeled(), "baseline", "sources[0].role"),
        (wheeled(), "leakage", "sources[0].role"),
        (wheeled(conditions_met=...), "project", "sites[0].wheeling.conditions_met"),
        (wheeled(ppa_share="0.499"), "project", "sites[0].wheeling.ppa_share"),
        (wheeled(ppa_share=60), "project", "sites[0].wheeling.ppa_share"),
        (wheeled(plant_type="biomass"), "project", "sites[0].wheeling.ef"),
        (wheeled(plant_type="coal"), "project", "sites[0].wheeling.plant_type"),
    ],
)
def test_a_faulty_site_is_refused(site, role, path):
    assert refused_at(at(site, **{role: 1})) == [path]


def test_a_new_plants_sources_state_their_mwh():
    assert refused_at(at(on_site(captive_option="new_plant"), project=None)) == ["sources[0].mwh"]


@pytest.mark.parametrize(
    ("estimate", "role", "mwh"),
    [
        (PROXY, "project", 10),
        (PROXY | {"mwh": -10}, "leakage", 0),
        ({"method": "duty_cycle", "mw": "0.1", "hours": 8760}, "baseline", 876),
        ({"method": "rated", "mw": "0.1"}, "leakage", 876),
        ({"method": "rated", "mw": "0.1"}, "baseline", 0),
    ],
)
def test_estimates(estimate, role, mwh):
    assert Fraction(shown(estimated(estimate, role))["sources"][0]["mwh"]) == mwh


@pytest.mark.parametrize(
    ("estimate", "path"),
    [
        (PROXY | {"r_squared": "0.749"}, "r_squared"),
        (PROXY | {"r_squared": "1.01"}, "r_squared"),
        ({"method": "duty_cycle", "mw": "0.1", "hours": 8761}, "hours"),
        ({"method": "rated"}, "mw"),
        ({"method": "guess"}, "method"),
    ],
)
def test_a_faulty_estimate_is_refused(estimate, path):
    assert refused_at(estimated(estimate)) == [f"sources[0].estimate.{path}"]


def test_a_source_is_metered_or_estimated_but_not_both():
    works = estimated(PROXY)
    works["sources"][0]["mwh"] = 10
    assert refused_at(works) == ["sources[0].estimate"]


def test_wheeled_and_grid_connected_shared_supply_must_be_metered():
    assert refused_at(estimated(PROXY, site=wheeled())) == ["sources[0].estimate"]
    assert refused_at(estimated(PROXY, "leakage", shared())) == ["sources[0].estimate"]
    assert calculate(estimated(PROXY, site=shared(off_grid=True))).project_tco2 == 9
    assert calculate(estimated(PROXY, "baseline", shared(plant(history=record())), 0)).baseline_tco2 == 9


def test_estimates_together_stay_below_a_twentieth_of_the_reductions():
    def two_estimates(methane):
        works = estimated(PROXY, methane=methane) | {"deficit_tco2": 100}
        works["sources"].append(works["sources"][0] | {"id": "pumps", "role": "leakage"})
        return works

    assert refused_at(two_estimates("352.8")) == ["sources[0].estimate", "sources[1].estimate"]
    assert calculate(two_estimates("352.81")).reductions_tco2 == Fraction("336.01")


def test_an_estimate_that_emits_nothing_has_no_limit():
    assert calculate(estimated(PROXY | {"mwh": 0}, methane=0)).reductions_tco2 == 0


def uncertain(site, *stated):
    (source,) = sources(project=1000)
    return at(site) | {"sources": [source | {"id": str(n), "uncertainty": u} for n, u in enumerate(stated)]}


def test_uncertainty_adds_in_quadrature_and_is_not_deducted():
    result = shown(uncertain(grid_site(), *[{"mwh": "0.03", "ef": "0.04"}] * 2))
    each = [{"id": name, "tco2": "42.000000"} for name in "01"]
    assert result["uncertainty"] == {"tco2": "59.396970", "sources": each}
    assert result["project_tco2"] == "1680.000000"


def test_a_published_tdl_is_uncertain_by_a_twentieth_of_its_own_emissions():
    assert (
        shown(uncertain(grid_site(tdl=PUBLISHED), {"mwh": 0, "ef": 0}))["uncertainty"]["tco2"] == "8.750000"
    )


def test_an_absent_uncertainty_is_not_assessed():
    uncertainty = shown(uncertain(grid_site(), {"mwh": 0, "ef": 0}, {"mwh": "0.1"}))["uncertainty"]
    assert [part["tco2"] for part in (uncertainty, *uncertainty["sources"])] == [None, "0.000000", None]


def test_an_uncertainty_is_a_fraction():
    assert refused_at(uncertain(grid_site(), {"ef": 5})) == ["sources[0].uncertainty.ef"]


@pytest.mark.parametrize(
    ("line", "chosen", "gain"), [(coal(), "Captive factor", 20), (gas(), "Grid factor", 15)]
)
def test_the_floors_decision_names_the_higher_factor_and_what_the_other_would_give(line, chosen, gain):
    works = at(on_site(plant(line)), project=100)
    made = decision(works, "higher_factor")
    assert made["chosen"]["label"] == chosen
    assert Fraction(made["losers"][0]["reductions_tco2"]) == calculate(works).reductions_tco2 + gain


def test_a_floor_that_equals_the_plants_factor_lifts_nothing():
    assert "baseline_lifted" not in checks(at(on_site(plant(coal(ef="0.1"))), baseline=100))


def test_a_tdl_for_the_cases_own_year_is_allowed():
    assert losses(at(grid_site(tdl={"value": "0.25", "year": 2026}), project=1)) == exactly(project="0.25")


def test_shared_plants_are_judged_by_the_period_in_which_they_generated_least():
    token = record(coal(quantity="0.5"), generated_mwh=1)
    assert "token_generation" in checks(at(shared(plant(history=token)), baseline=100, project=100))


def test_a_share_of_the_wheeling_plant_is_at_most_one():
    assert refused_at(at(wheeled(ppa_share="1.01"), project=1)) == ["sites[0].wheeling.ppa_share"]


def test_one_margin_for_two_sites_rests_on_our_ruling():
    works = at(grid_site(), project=1)
    assert "one_grid_margin" not in rulings(works)
    works["sites"].append(grid_site(id="shed"))
    works["sources"] += builders.sources("shed", project=1)
    assert "one_grid_margin" in rulings(works)


def test_one_source_takes_its_wheeled_power_with_no_ruling():
    assert "wheeled_pro_rata" not in rulings(at(wheeled(), project=100))
