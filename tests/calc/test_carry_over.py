from calc import calculate
from calc.amended_carry_over import less_favourable, uncertified_deficit
from tests.calc.builders import PROOF, at, captive_site, case, checks, coal, gas, mixed_site, plant
from tests.calc.metered import CONSUMPTION, EXPORT, meter, reading, series, used_as


def carried_fuels(site):
    return calculate(at(site, project=1)).carry_over["earlier_fuels"]["works"]["unit 1"]


def test_the_deficit_is_rounded_up():
    short = case(other=[{"id": "flare", "role": "project", "tco2": "1.0000001"}])
    assert calculate(short).carry_over == {"deficit_tco2": "1.000001", "earlier_fuels": {}, "quantities": {}}


def test_types_fired_join_the_earlier_ones():
    earlier = [{"fuel": "lignite", "ef": "ipcc"}, {"fuel": "other_bituminous_coal", "ef": "0.09"}]
    startup = coal(20, fuel="petroleum_coke", startup=True)
    unit = plant(coal(), gas(ef="ipcc"), startup, coal(0, fuel="anthracite"), earlier_fuels=earlier)
    assert carried_fuels(captive_site(unit)) == [*earlier, {"fuel": "natural_gas", "ef": "ipcc"}]


def test_a_type_carries_its_mean_rounded_up():
    unit = plant(gas(2000), gas(1000, ef="0.056"), gas(ef="ipcc"))
    assert [fuel["ef"] for fuel in carried_fuels(captive_site(unit))] == ["0.055333333334", "ipcc"]


def test_fuel_is_carried_from_a_site_that_did_not_need_it_and_raises_no_check():
    site = mixed_site(plant(gas(ef="0.07"), coal(ef=...)), case="C.I", **PROOF)
    assert carried_fuels(site) == [{"fuel": "natural_gas", "ef": "0.07"}]
    assert checks(at(site, project=1)) == set()


def carried_quantities(use, quantity):
    return calculate(used_as(use, quantity)).carry_over["quantities"]


def test_daily_extremes_join_the_earlier_ones_and_the_last_qualifying_gap_replaces_the_earlier():
    days = reading("04-01", "04-01", 10), reading("04-04", "04-04", 20), reading("04-06", "04-30", 900)
    earlier = {"earlier_daily": {"lowest": 4, "highest": 15}, "earlier_gap": "2024-12-01"}
    metered = series(*days, meter=meter(), gap_method="highest_daily", rated_mw=2, **earlier)
    assert carried_quantities("project", metered) == {
        CONSUMPTION: {"earlier_daily": {"lowest": "4", "highest": "20.1"}, "earlier_gap": "2025-04-02"}
    }


def test_what_a_case_did_not_need_is_passed_on():
    earlier = {"earlier_daily": {"lowest": "0", "highest": "15"}, "earlier_gap": "2024-12-01"}
    month = reading("04-01", "04-30")
    net = {"add": [series(month), 5], "subtract": [series(month, **earlier)]}
    assert carried_quantities("project", net) == {f"{CONSUMPTION}.subtract[0]": earlier}


def test_daily_extremes_are_rounded_outwards():
    third = series(reading("04-01", "04-01", 2, share={"own": 1, "all": 3}), gap_method="zero")
    assert carried_quantities("export", third) == {
        EXPORT: {"earlier_daily": {"lowest": "0.666666666666", "highest": "0.666666666667"}}
    }


def test_carry_overs_are_merged_part_by_part():
    one = {"deficit_tco2": "2", "quantities": {"m": {"earlier_daily": {"lowest": "5", "highest": "9"}}}}
    other = {
        "deficit_tco2": "10",
        "quantities": {
            "m": {"earlier_daily": {"lowest": "10", "highest": "11"}, "earlier_gap": "2025-04-02"}
        },
        "earlier_fuels": {"site": {"plant": [{"fuel": "diesel", "ef": "ipcc"}]}},
    }
    history = {"earlier_daily": {"lowest": "5", "highest": "11"}, "earlier_gap": "2025-04-02"}
    assert (merged := less_favourable(one, other)) == other | {"quantities": {"m": history}}
    assert less_favourable(merged, one) == merged == less_favourable(other, one)


def test_uncertified_gains_repay_nothing_and_the_worst_losses_are_owed():
    versions = [[{"reductions_tco2": tonnes} for tonnes in each] for each in (("500", "-3"), ("-1", "-4"))]
    assert uncertified_deficit([{}, {"deficit_tco2": "10"}], versions) == "15.000001"
