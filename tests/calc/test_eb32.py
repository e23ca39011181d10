from fractions import Fraction

import pytest

from calc import calculate
from tests.calc import builders
from tests.calc.builders import (
    captive_site,
    checks,
    coal,
    decision,
    exporter,
    gas,
    grid_site,
    idle_plant,
    plant,
    refused_at,
    rulings,
)


def at(site, **mwh_by_role):
    return builders.at(site, **(mwh_by_role or {"project": 100})) | {"rulebook": "cdm-eb32-v1"}


def off_grid(*plants, **changes):
    return captive_site(*plants, **{"captive_option": "B2"} | changes)


def both(*plants, **changes):
    return captive_site(*plants, **{"scenario": "C", "captive_option": "C1", "tdl": "default"} | changes)


@pytest.mark.parametrize(
    ("site", "tco2"),
    [
        (grid_site(), "84"),
        (grid_site(grid_option="A2"), "156"),
        (grid_site(tdl={"value": "0.1", "year": 2021}), "77"),
        (off_grid(captive_option="B1"), "900"),
        (off_grid(tdl="default"), "90"),
        (off_grid(plant(coal(ncv="ipcc", ef="ipcc"))), "152.0425"),
        (off_grid(plant(heat_gj=4000), heat="ignore"), "90"),
        (off_grid(plant(heat_gj=4000), heat="allocate", boiler_efficiency="0.5"), "54"),
        (off_grid(plant(coal(), gas(startup=True), heat_gj=10_000), heat="allocate"), "72.5"),
        (off_grid(captive_option="B3", plants=...), "130"),
        (off_grid({"id": "1", "rated_mw": 2}, captive_option="B4"), "22800"),
        (both(), "90"),
        (both(plant(coal(9000))), "84"),
        (both(grid_option="A2"), "156"),
        (both(idle_plant()), "84"),
        (both(captive_option="C2", plants=...), "156"),
    ],
)
def test_each_option(site, tco2):
    assert calculate(at(site)).project_tco2 == Fraction(tco2)


@pytest.mark.parametrize("option", ["B1", "B4"])
def test_a_whole_site_needs_no_mwh(option):
    assert calculate(at(off_grid(plant(rated_mw=1), captive_option=option), project=None)).project_tco2 > 0


def test_c1_records_the_lower_factor_and_needs_no_ruling():
    made = decision(at(both()), "higher_factor")
    assert made["losers"] == [{"label": "Grid factor", "reductions_tco2": "-84.000000"}]
    assert rulings(at(both())) == {"round_once"}


@pytest.mark.parametrize(
    ("site", "mwh", "raised"),
    [
        (both(), 100, set()),
        (both(idle_plant()), 100, {"plant_idle"}),
        (both(), 20_001, {"token_generation"}),
        (both(plant(coal(1000))), 20_001, {"implausible_efficiency"}),
        (off_grid(plant(coal(1000))), 100, {"implausible_efficiency", "implausible_factor"}),
        (off_grid(), 1001, {"consumption_exceeds_generation"}),
        (off_grid(plant(rated_mw="0.1")), 100, {"output_exceeds_capacity"}),
    ],
)
def test_checks(site, mwh, raised):
    assert checks(at(site, project=mwh)) == raised


@pytest.mark.parametrize("role", ["baseline", "leakage"])
@pytest.mark.parametrize("site", [grid_site(), off_grid(), off_grid(captive_option="B1"), both()])
def test_only_project_sources_are_counted(site, role):
    assert refused_at(at(site, **{role: 1})) == ["sources[0].role"]


@pytest.mark.parametrize(
    ("site", "path"),
    [
        (grid_site(captive_renewable=True), "captive_renewable"),
        (grid_site(tdl="default_by_role"), "tdl"),
        (grid_site(tdl={"value": "0.1", "year": 2020}), "tdl.year"),
        (off_grid(captive_option="C1"), "captive_option"),
        (both(captive_option="B2"), "captive_option"),
        (off_grid(plant(heat_gj=1)), "heat"),
        (off_grid(plant(heat_gj=10_001), heat="allocate"), "plants[0].heat_gj"),
        (off_grid(idle_plant()), "plants"),
    ],
)
def test_a_faulty_site_is_refused(site, path):
    assert refused_at(at(site)) == [f"sites[0].{path}"]


def test_generation_and_other_terms_are_allowed():
    terms = {"generation": [exporter()], "other": [{"id": "methane", "role": "baseline", "tco2": 30}]}
    assert calculate(at(grid_site()) | terms).reductions_tco2 == 70 + 30 - 84


@pytest.mark.parametrize("option", ["B2", "B3"])
def test_consumption_counts_under_the_options_with_a_factor(option):
    assert refused_at(at(off_grid(captive_option=option), project=None)) == ["sources[0].mwh"]


@pytest.mark.parametrize("site", [off_grid(), off_grid(captive_option="B3"), grid_site(captive_option="B1")])
def test_only_a_site_off_the_grid_under_b1_or_b4_is_booked_whole(site):
    assert calculate(at(site, project=200)).project_tco2 == 2 * calculate(at(site)).project_tco2 > 0
