import pytest

from calc import calculate
from tests.calc.builders import (
    ALLOCATE,
    at,
    captive_site,
    checks,
    coal,
    decision,
    exactly,
    factors,
    gas,
    idle_plant,
    plant,
    record,
    refused_at,
    rulings,
    shown,
)


def test_plants_are_weighted_by_generation_and_an_idle_plants_fuel_counts():
    site = captive_site(
        plant(), plant(gas(30_000), id="2", generated_mwh=3000), idle_plant(id="3", fuels=[coal()])
    )
    assert calculate(at(site, project=4000)).project_tco2 == 900 + 1650 + 900


def test_history_is_used_only_if_no_plant_generated():
    retired = idle_plant(history=record(gas()))
    assert factors(at(captive_site(retired), baseline=100)) == exactly(baseline="0.55")
    assert factors(at(captive_site(retired, plant(id="new")), baseline=100)) == exactly(baseline="0.9")
    assert decision(at(captive_site(retired), baseline=100), "factor_period")["losers"] == []


@pytest.mark.parametrize(
    ("unit", "mwh", "path"),
    [
        (idle_plant(history=record()), {"baseline": 1, "project": 0}, ""),
        (idle_plant(history=record()), {"leakage": 1}, ""),
        (idle_plant(), {"baseline": 1}, "[0].history"),
        (idle_plant(history=record(generated_mwh=0)), {"baseline": 1}, ""),
        (idle_plant(history=record(fuels=[])), {"baseline": 1}, "[0].history.fuels"),
        (plant(fuels=[]), {"project": 1}, "[0].fuels"),
        (plant(coal(0)), {"project": 1}, "[0].fuels"),
    ],
)
def test_plants_that_give_no_factor_are_refused(unit, mwh, path):
    assert refused_at(at(captive_site(unit), **mwh)) == [f"sites[0].plants{path}"]


@pytest.mark.parametrize(
    "mwh", [{"project": 1}, {"baseline": 0, "project": 0}, {"baseline": 1, "project": 2}]
)
def test_heat_may_be_ignored_where_that_is_conservative(mwh):
    assert factors(at(captive_site(plant(heat_gj=3000), heat="ignore"), **mwh))["project"] * 10 == 9


@pytest.mark.parametrize(
    ("heat", "mwh"),
    [
        (..., {"project": 1}),
        ("ignore", {"baseline": 2, "project": 2}),
        ("ignore", {"baseline": 2, "leakage": 9}),
    ],
)
def test_otherwise_heat_must_be_allocated(heat, mwh):
    assert refused_at(at(captive_site(plant(heat_gj=3000), heat=heat), **mwh)) == ["sites[0].heat"]


def test_only_heat_in_the_factors_period_matters():
    unit = plant(coal(5000), gas(5000), heat_gj=0, history=record(heat_gj=3000))
    works = at(captive_site(unit, heat="allocate"), project=1)
    assert factors(works) == exactly(project="0.725")
    assert "fuel_mix_scope" in rulings(works)


@pytest.mark.parametrize(
    ("efficiency", "baseline", "others"), [("default", "0.45", "0.63"), ("0.75", "0.54", "0.54")]
)
def test_allocation_takes_off_the_boilers_fuel(efficiency, baseline, others):
    site = captive_site(plant(heat_gj=3000), heat="allocate", boiler_efficiency=efficiency)
    works = at(site, baseline=1, project=1, leakage=1)
    assert factors(works) == exactly(baseline=baseline, project=others, leakage=others)


def test_allocation_includes_plants_that_make_no_heat():
    site = captive_site(plant(heat_gj=3000), plant(gas(), id="2"), idle_plant(id="3"), **ALLOCATE)
    assert calculate(at(site, project=2000)).project_tco2 == 630 + 550


@pytest.mark.parametrize("efficiency", [..., 0, "1.01", "measured"])
def test_allocation_needs_a_boiler_efficiency(efficiency):
    site = captive_site(plant(heat_gj=3000), heat="allocate", boiler_efficiency=efficiency)
    assert refused_at(at(site, project=1)) == ["sites[0].boiler_efficiency"]


def test_more_heat_than_fuel_is_refused():
    assert refused_at(at(captive_site(plant(heat_gj=10_001), **ALLOCATE), baseline=1)) == [
        "sites[0].plants[0].heat_gj"
    ]
    assert factors(at(captive_site(plant(heat_gj=10_000), **ALLOCATE), project=1)) == exactly(project=0)


def test_a_negative_bracket_stays_in_the_baselines_sum_which_stops_at_zero():
    hot = plant(heat_gj=6300)
    works = at(captive_site(hot, plant(id="2"), **ALLOCATE), baseline=2000)
    assert calculate(works).baseline_tco2 == 900 - 45
    assert checks(works) == {"heat_exceeds_fuel"}
    assert "negative_bracket" in rulings(works)
    assert calculate(at(captive_site(hot, **ALLOCATE), baseline=2000)).baseline_tco2 == 0


def test_a_negative_bracket_is_refused_for_leakage():
    site = captive_site(plant(heat_gj=6000), plant(id="2"), heat="allocate", boiler_efficiency="0.5")
    assert refused_at(at(site, leakage=1)) == ["sites[0].boiler_efficiency"]


def test_a_plain_site_needs_no_choice_and_no_ruling_of_its_own():
    works = at(captive_site(), project=1)
    assert (shown(works)["decisions"], rulings(works)) == ([], {"round_once"})


def test_a_fraction_of_a_mwh_is_still_generation():
    line = coal(quantity="0.25")  # 5 GJ
    assert factors(at(captive_site(plant(line, generated_mwh="0.5")), project=1)) == exactly(project="0.9")
    idle = idle_plant(history=record(line, generated_mwh="0.5"))
    assert factors(at(captive_site(idle), baseline=1)) == exactly(baseline="0.9")
    unfuelled = plant(id="unit 2", generated_mwh="0.5", fuels=[])
    assert refused_at(at(captive_site(plant(), unfuelled), project=1)) == ["sites[0].plants[1].fuels"]


def test_heat_cannot_be_ignored_for_even_a_small_baseline():
    site = captive_site(plant(heat_gj=1000), heat="ignore")
    assert refused_at(at(site, baseline="0.5")) == ["sites[0].heat"]


def test_a_plants_own_supply_carries_no_losses_and_idle_plants_are_held_to_their_history_alone():
    idle = idle_plant(fuels=[coal(1000)], history=record(gas()))
    works = at(captive_site(idle), baseline=100)
    assert shown(works)["baseline_tco2"] == "55.000000"
    assert "fuel_mix_dirtier" not in checks(works)


def test_the_least_generation_needs_its_fuel():
    works = at(captive_site(plant(), plant(id="unit 2", generated_mwh="0.5", fuels=[])), project=1)
    assert refused_at(works) == ["sites[0].plants[1].fuels"]


def test_one_plant_of_two_fuels_is_enough_for_the_ruling_on_a_mix():
    works = at(captive_site(plant(coal(), gas()), plant(id="unit 2")), project=1)
    assert "fuel_mix_scope" in rulings(works)


def under_b2(captive, **mwh):
    return at(captive_site(captive_option="B2"), **mwh) | {"grid": {"captive": captive}}


@pytest.mark.parametrize(
    ("captive", "role", "is_blocked"),
    [
        ("2.9", "baseline", True),
        ("2", "baseline", False),
        ("2.9", "project", False),
        ("0.09", "project", True),
        ({"low": "0.9", "high": "2.9"}, "baseline", False),
    ],
)
def test_a_stated_captive_factor_must_be_plausible_as_applied(captive, role, is_blocked):
    assert ("implausible_factor" in checks(under_b2(captive, **{role: 100}))) == is_blocked


@pytest.mark.parametrize(
    ("captive", "path"),
    [({"low": "1", "high": "0.9"}, ""), ({"low": "0.9"}, ".high"), ({"low": 1, "high": 4}, ".high")],
)
def test_a_faulty_pair_of_captive_factors_is_refused(captive, path):
    assert refused_at(under_b2(captive, project=1)) == [f"grid.captive{path}"]
