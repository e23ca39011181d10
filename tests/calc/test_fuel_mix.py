import pytest

from tests.calc.builders import (
    ALLOCATE,
    at,
    captive_site,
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
)

LIGNITE = {"fuel": "lignite", "ef": "0.11"}


def cogenerator(*fuels, **changes):
    """With 10,000 GJ of fuel, 5,000 go to power: the site's factor is five times the plant's."""
    return plant(*fuels, heat_gj=4000, **changes)


def site(*plants, **changes):
    return captive_site(*plants, heat="allocate", boiler_efficiency="0.8", **changes)


def dual_fuel(**changes):
    return cogenerator(coal(5000), gas(5000), **{"history": record(coal(2000), gas(8000))} | changes)


def test_one_type_takes_its_own_mean_for_all_the_energy_including_start_up_fuel():
    unit = cogenerator(coal(2440, ef="0.098"), coal(7320), gas(240, ncv=48, quantity=5, startup=True))
    assert factors(at(site(unit | {"history": record()}), project=1)) == exactly(project="0.46")


@pytest.mark.parametrize(
    "unit",
    [cogenerator(coal(), gas()), cogenerator(history=record(gas())), cogenerator(earlier_fuels=[LIGNITE])],
)
def test_a_second_type_anywhere_needs_a_fuel_mix_option(unit):
    assert refused_at(at(site(unit), project=1)) == ["sites[0].fuel_mix"]


def test_a_line_of_no_quantity_is_not_a_type():
    assert factors(at(site(cogenerator(coal(), gas(0))), project=1)) == exactly(project="0.45")


def test_start_up_fuels_may_be_3_per_cent_together():
    at_limit = [coal(9700), gas(150, startup=True), gas(150, startup=True)]
    over = [*at_limit, gas(50, startup=True)]
    assert factors(at(site(cogenerator(*at_limit)), project=1)) == exactly(project="0.45")
    assert refused_at(at(site(cogenerator(*over)), project=1)) == ["sites[0].plants[0].fuels"]
    assert refused_at(at(site(cogenerator(history=record(*over))), project=1)) == [
        "sites[0].plants[0].history.fuels"
    ]


def test_start_up_fuel_is_ordinary_fuel_when_no_heat_is_allocated():
    unit = plant(coal(5000), gas(5000, startup=True))
    assert factors(at(captive_site(unit), project=1)) == exactly(project="0.725")


@pytest.mark.parametrize(
    ("leakage", "baseline", "others"), [(11, "0.45", "0.45"), (9, "0.275", "0.275"), (10, "0.275", "0.45")]
)
def test_extremes_follow_the_sites_balance(leakage, baseline, others):
    works = at(site(dual_fuel(), fuel_mix="extremes"), baseline=100, project=90, leakage=leakage)
    assert factors(works) == exactly(baseline=baseline, project=others, leakage=others)
    assert ("extremes_tie" in rulings(works)) is (leakage == 10)


def test_the_highest_looks_at_earlier_fuels_and_not_at_history():
    earlier = cogenerator(gas(), earlier_fuels=[LIGNITE])
    before = cogenerator(gas(), history=record(coal()))
    assert factors(at(site(earlier, fuel_mix="extremes"), project=1)) == exactly(project="0.55")
    assert factors(at(site(before, fuel_mix="extremes"), project=1)) == exactly(project="0.275")


def test_the_lowest_is_a_types_mean_in_history_alone():
    history = record(coal(5000), coal(5000, ef="0.098"), gas(100, startup=True))
    works = at(site(dual_fuel(history=history), fuel_mix="extremes"), baseline=1)
    assert factors(works) == exactly(baseline="0.47")


@pytest.mark.parametrize("mix", ["extremes", "conservative_average"])
def test_options_that_look_back_need_a_history(mix):
    assert refused_at(at(site(dual_fuel(history=...), fuel_mix=mix), baseline=1)) == [
        "sites[0].plants[0].history"
    ]


@pytest.mark.parametrize(("mix", "factor"), [("extremes", "0.275"), ("conservative_average", "0.3625")])
def test_idle_plants_take_their_factor_from_history(mix, factor):
    retired = idle_plant(fuels=[gas(ef="0.03")], history=record(coal(5000), gas(5000), heat_gj=4000))
    assert factors(at(site(retired, fuel_mix=mix), baseline=0)) == exactly(baseline=factor)


def test_the_average_covers_all_lines_and_needs_a_justification():
    unit = cogenerator(coal(5000), gas(4800), gas(200, startup=True))
    justified = site(unit, fuel_mix="average", fuel_mix_justification="Fixed by the state's order.")
    assert factors(at(justified, project=1)) == exactly(project="0.3625")
    assert refused_at(at(site(unit, fuel_mix="average"), project=1)) == ["sites[0].fuel_mix_justification"]


@pytest.mark.parametrize(("role", "factor"), [("baseline", "0.33625"), ("project", "0.40625")])
def test_the_conservative_average_is_chosen_plant_by_plant(role, factor):
    plants = [dual_fuel(), dual_fuel(id="2", history=record(coal()))]
    assert factors(at(site(*plants, fuel_mix="conservative_average"), **{role: 1})) == exactly(
        **{role: factor}
    )


def test_eight_plants_are_searched_in_full_and_nine_refused():
    plants = [dual_fuel(id=f"unit {n}", history=record(coal(ncv="ipcc"), gas(ef="ipcc"))) for n in range(9)]
    eight = at(site(*plants[:8], cogenerator(id="coal only"), fuel_mix="conservative_average"), project=1)
    assert len(decision(eight, "more_conservative")["losers"]) == 2**8 * 4 - 1
    assert refused_at(at(site(*plants, fuel_mix="conservative_average"), project=1)) == ["sites[0].fuel_mix"]


def test_idle_plants_take_the_mix_of_their_history_and_not_of_the_fuel_that_kept_them_warm():
    idle = idle_plant(fuels=[gas(1000)], history=record(coal(5000), gas(5000), heat_gj=600))
    works = at(captive_site(idle, fuel_mix="conservative_average", **ALLOCATE), baseline=100)
    assert factors(works) == exactly(baseline="0.6525")  # (10,000 − 600 / 0.6) GJ × 0.0725 / 1,000 MWh
