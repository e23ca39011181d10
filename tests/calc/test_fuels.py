from fractions import Fraction

import pytest

from calc import calculate
from calc.ipcc import FUELS, Bound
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
    plant,
    record,
    refused_at,
)

DIESEL = {"fuel": "gas_diesel_oil", "quantity": 250, "unit": "t", "ncv": "ipcc", "ef": "ipcc"}


def burning(*lines, **mwh_by_role):
    return at(captive_site(plant(*lines)), **mwh_by_role or {"project": 1000})


def test_the_table_is_in_gj_per_tonne_and_tonnes_per_gj():
    diesel = FUELS["gas_diesel_oil"]
    assert (diesel.ncv[Bound.CENTRAL], diesel.ef[Bound.CENTRAL]) == (43, Fraction("0.0741"))
    for fuel in FUELS.values():
        assert all(
            values[Bound.LOWER] <= values[Bound.CENTRAL] <= values[Bound.UPPER]
            for values in (fuel.ncv, fuel.ef)
        )


@pytest.mark.parametrize(
    "amount",
    [
        {"quantity": 250, "unit": "t", "density": "830"},
        {"quantity": 250_000, "unit": "kg"},
        {"quantity": "312.5", "unit": "kl", "density": "0.8"},
        {"quantity": "312.5", "unit": "m3", "density": "0.8"},
        {"quantity": 312_500, "unit": "l", "density": "0.0008"},
    ],
)
def test_ipcc_values_are_converted_to_any_unit(amount):
    assert calculate(burning(DIESEL | amount)).project_tco2 == 250 * Fraction("43.3") * Fraction("0.0748")


def test_a_saving_takes_the_lower_bounds_on_both_sides():
    result = calculate(burning(DIESEL, baseline=2000, project=1000))
    assert result.project_tco2 == result.reductions_tco2 == 250 * Fraction("41.4") * Fraction("0.0726")


def test_the_two_bounds_are_chosen_separately():
    """The baseline's bracket is negative at the lower NCV, and the upper EF then costs the project most."""
    site = captive_site(plant(coal(ncv="ipcc", ef="ipcc"), heat_gj=6000), **ALLOCATE)
    made = decision(at(site, baseline=1000, project=500), "more_conservative")
    assert made["chosen"]["label"] == "Captive factor (lower IPCC NCV; upper IPCC CO2 factor)"


def test_a_bound_that_nothing_depends_on_is_not_a_candidate():
    assert len(decision(burning(DIESEL | {"ncv": 43}), "more_conservative")["losers"]) == 1


def test_inputs_are_judged_on_central_values():
    def heating(gj):
        return at(captive_site(plant(coal(ncv="ipcc"), heat_gj=gj), **ALLOCATE), project=1)

    assert calculate(heating(12_900)).project_tco2 > 0
    assert refused_at(heating(12_901)) == ["sites[0].plants[0].heat_gj"]


@pytest.mark.parametrize(
    ("line", "name"),
    [
        (coal(fuel="coal"), "fuel"),
        (coal(fuel="biomass"), "fuel"),
        (coal(ef="0.019"), "ef"),
        (coal(ef="0.501"), "ef"),
        (coal(ef=...), "ef"),
        (coal(ncv="6.63"), "ncv"),
        (coal(ncv="91.6"), "ncv"),
        (coal(unit="kg"), "ncv"),
        (coal(fuel="other_fossil", ncv=0), "ncv"),
        (coal(fuel="other_fossil", ncv="ipcc"), "ncv"),
        (coal(fuel="other_fossil", ef="ipcc"), "ef"),
        (DIESEL | {"unit": "l", "ncv": 36, "density": "0.00083"}, "ncv"),
        (DIESEL | {"unit": "kl"}, "density"),
        (DIESEL | {"unit": "kl", "density": 0}, "density"),
        (DIESEL | {"unit": "m3", "density": "2.01"}, "density"),
        (DIESEL | {"unit": "l", "density": "0.00201"}, "density"),
    ],
)
def test_slips_of_unit_and_missing_values_are_refused(line, name):
    assert refused_at(burning(line)) == [f"sites[0].plants[0].fuels[0].{name}"]


@pytest.mark.parametrize(
    ("line", "outside"),
    [
        (coal(ncv="19.9", ef="0.0997"), False),
        (coal(ncv="19.8"), True),
        (coal(ncv="6.64"), True),
        (DIESEL | {"ncv": "13.8"}, True),
        (coal(ncv="91.5"), True),
        (coal(ef="0.02"), True),
        (coal(ef="0.5"), True),
        (coal(fuel="other_fossil", ncv=100, ef="0.4"), False),
        (DIESEL | {"unit": "kl", "ncv": 36, "density": "0.8"}, True),
        (DIESEL | {"unit": "kl", "ncv": 36}, False),
    ],
)
def test_entered_values_outside_ipccs_range_are_questioned(line, outside):
    assert ("outside_ipcc_range" in checks(burning(line))) is outside


def test_an_unconfirmed_bound_is_noted_only_when_used():
    derived = coal(fuel="anthracite", ncv="ipcc", ef="ipcc")
    assert checks(burning(derived)) == {"unconfirmed_ipcc_bound"}
    assert checks(burning(derived | {"ef": "0.098"})) == set()
    assert checks(burning(DIESEL)) == set()
    assert checks(at(captive_site(plant(gas(), history=record(derived))), baseline=1)) == set()


@pytest.mark.parametrize(
    ("line", "field"),
    [
        (coal(fuel="lignit"), "fuel"),
        (coal(fuel="other_fossil", ncv=0), "ncv"),
        (coal(unit="kg", ncv=20), "ncv"),  # per tonne, where the quantity is in kg
        (coal(fuel="gas_diesel_oil", unit="l", ncv=36, density="0.00083"), "ncv"),  # MJ, not GJ
    ],
)
def test_a_fuel_that_cannot_be_right_is_refused(line, field):
    assert refused_at(at(captive_site(plant(line)), project=1)) == [f"sites[0].plants[0].fuels[0].{field}"]


@pytest.mark.parametrize(
    "line",
    [
        coal(unit="kg", quantity=500_000, ncv="0.02"),
        coal(fuel="gas_diesel_oil", unit="kl", quantity=250, ncv=40),  # with no density to judge it by
        coal(fuel="other_fossil"),
    ],
)
def test_a_stated_calorific_value_is_per_unit_of_the_quantity(line):
    assert factors(at(captive_site(plant(line)), project=1)) == exactly(project="0.9")


def test_ipccs_calorific_value_serves_a_quantity_in_kg():
    def factor(**amount):
        return factors(at(captive_site(plant(coal(ncv="ipcc", **amount))), project=1))

    assert factor(quantity=500_000, unit="kg") == factor(quantity=500, unit="t") == exactly(project="1.3725")


@pytest.mark.parametrize(
    ("field", "allowed", "refused"),
    [("ef", "0.02", "0.0199"), ("ef", "0.5", "0.501"), ("ncv", "91.5", "91.6")],
)
def test_where_a_figure_becomes_a_slip_of_unit(field, allowed, refused):
    def works(value):
        return at(captive_site(plant(coal(**{field: value}))), project=1)

    assert "outside_ipcc_range" in checks(works(allowed))
    assert refused_at(works(refused)) == [f"sites[0].plants[0].fuels[0].{field}"]
