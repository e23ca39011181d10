from calc import calculate
from tests.calc.builders import PROOF, at, captive_site, case, checks, coal, gas, mixed_site, plant


def carried_fuels(site):
    return calculate(at(site, project=1)).carry_over["earlier_fuels"]["works"]["unit 1"]


def test_the_deficit_is_rounded_up():
    short = case(other=[{"id": "flare", "role": "project", "tco2": "1.0000001"}])
    assert calculate(short).carry_over == {"deficit_tco2": "1.000001", "earlier_fuels": {}}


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
