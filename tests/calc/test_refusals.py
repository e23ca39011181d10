from decimal import Decimal

import pytest

from calc import calculate
from calc.faults import MAX_FAULTS
from tests.calc.builders import (
    at,
    captive_site,
    case,
    coal,
    exporter,
    faults,
    grid_site,
    idle_plant,
    mixed_site,
    plant,
    record,
    refused_at,
    shown,
    sources,
)


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"format": 2}, "format"),
        ({"format": ...}, "format"),
        ({"rulebook": "acm0002"}, "rulebook"),
        ({"start": "20250401"}, "start"),
        ({"start": "2025-02-30"}, "start"),
        ({"end": "2025-03-31"}, "end"),
        ({"end": "2026-04-02"}, "end"),
        ({"deficit_tco2": "-1"}, "deficit_tco2"),
        ({"deficit_tco2": None}, "deficit_tco2"),
        ({"sources": "pumps"}, "sources"),
        ({"sites": [7]}, "sites[0]"),
        ({"cogeneration": {"scenario": 1}}, "cogeneration"),
        ({"other": [{"id": "methane", "role": "leakage", "tco2": -1}]}, "other[0].tco2"),
        ({"generation": [exporter(), exporter()]}, "generation[1].id"),
        ({"generation": [exporter(id=" ")]}, "generation[0].id"),
        ({"sites": [grid_site(), grid_site()]}, "sites[1].id"),
        ({"sites": [grid_site()], "sources": sources(project=1) * 2}, "sources[1].id"),
        ({"sources": sources("nowhere", project=1)}, "sources[0].site"),
    ],
)
def test_a_faulty_case_is_refused(changes, path):
    assert refused_at(case(**changes)) == [path]


def test_a_case_may_cover_366_days():
    assert calculate(case(end="2026-04-01", generation=[exporter()])).credits == 70


@pytest.mark.parametrize(
    "mwh", [None, "", "-1", True, 1.5, "1,000", "1/2", "१२", "NaN", Decimal("NaN"), "1e999999999", 10**18, []]
)
def test_a_quantity_must_be_an_exact_number_from_zero_up(mwh):
    assert refused_at(at(grid_site(), project=mwh)) == ["sources[0].mwh"]


@pytest.mark.parametrize(
    ("site", "path"),
    [
        (grid_site(scenario="D"), "scenario"),
        (grid_site(captive_renewable=True), "captive_renewable"),
        (grid_site(captive_renewable="no"), "captive_renewable"),
        (grid_site(grid_option="A2"), "grid_option"),
        (mixed_site(grid_option="A2"), "grid_option"),
        (mixed_site(case="C.IV"), "case"),
        (captive_site(captive_option="B3"), "captive_option"),
        (captive_site(captive_option="B4"), "captive_option"),
        (captive_site(captive_option=...), "captive_option"),
        (captive_site(plants=[]), "plants"),
        (captive_site(plant(), plant()), "plants[1].id"),
        (captive_site(plant(rated_mw=0)), "plants[0].rated_mw"),
        (captive_site(plant(generated_mwh=...)), "plants[0].generated_mwh"),
        (captive_site(plant(heat_gj=None)), "plants[0].heat_gj"),
        (captive_site(plant(heat_gj=[])), "plants[0].heat_gj"),
        (captive_site(plant(), idle_plant(id="spare", fuels=...)), "plants[1].fuels"),
    ],
)
def test_a_faulty_site_is_refused(site, path):
    assert refused_at(at(site, project=1)) == [f"sites[0].{path}"]


def test_biomass_is_refused_whichever_factor_is_chosen():
    site = captive_site(plant(history=record(coal(fuel="bagasse"))), captive_option="B2")
    (fault,) = faults(at(site, project=1))
    assert (fault.path, fault.clause) == ("sites[0].plants[0].history.fuels[0].fuel", "BM-T-003 para 7")


def test_an_estimate_cannot_stand_in_for_metering():
    source = {"id": "lamp", "role": "project", "site": "works", "estimate": {"method": "rated", "mw": 1}}
    assert refused_at(case(sites=[grid_site()], sources=[source])) == [
        "sources[0].estimate",
        "sources[0].mwh",
    ]


def test_an_unknown_field_is_refused_with_the_nearest_name_even_where_unused():
    (fault,) = faults(at(grid_site(plants=[plant(heat_gi=5)]), project=1))
    assert fault.path == "sites[0].plants[0].heat_gi"
    assert "“heat_gj”" in fault.message


@pytest.mark.parametrize(
    ("site", "tco2"),
    [
        (grid_site(plants=[plant(coal(ef=94600), rated_mw=0)], captive_option="B4", case="C.II"), 84),
        (captive_site(tdl={"value": "17", "year": 1990}, heat="ignore", fuel_mix="average"), 90),
        (captive_site(plant(coal(ef=94600)), captive_option="B2"), 95),
    ],
)
def test_fields_that_the_options_do_not_use_are_ignored(site, tco2):
    assert calculate(at(site, project=100)).project_tco2 == tco2


def test_one_refusal_lists_every_fault():
    broken = plant(coal(quantity=-1, unit="bag", ef=94600), heat_gj=100)
    everything = case(
        format=...,
        colour="green",
        grid={"combined_margin": 736},
        sites=[grid_site(id="north", tdl={"value": 3, "year": 2001}), captive_site(broken)],
        sources=[*sources("north", project=None), *sources(project=1), *sources("south", consumer=-1)],
        generation=[exporter(import_mwh=...)],
    )
    assert refused_at(everything) == [
        "colour",
        "format",
        "generation[0].import_mwh",
        "grid.combined_margin",
        "sites[0].tdl.value",
        "sites[0].tdl.year",
        "sites[1].heat",
        "sites[1].plants[0].fuels[0].ef",
        "sites[1].plants[0].fuels[0].quantity",
        "sites[1].plants[0].fuels[0].unit",
        "sources[0].mwh",
        "sources[2].mwh",
        "sources[2].role",
        "sources[2].site",
    ]


def test_an_unknown_rulebook_does_not_hide_faults_of_shape():
    assert refused_at(case(rulebook="gold", end=..., sights=[])) == ["end", "rulebook", "sights"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"id": " "}, "Give this entry a name, as text of at most 500 characters."),
        ({"id": 7}, "Give this entry a name, as text of at most 500 characters."),
        (
            {"recipient": "x"},
            "Choose who receives the electricity: the grid (grid) or a consuming facility (facility).",
        ),
        ({"import_mwh": ""}, "Enter the electricity imported, in MWh."),
        ({"baseline_ef": {"om_weight": None}}, "Enter the weight of the operating margin, as a fraction."),
        ({"baseline_ef": {"om_weight": 75}}, "must be between 0 and 1, not 75. Enter 75% as 0.75."),
        ({"baseline_ef": 700}, "must be between 0 and 3 tCO2/MWh, not 700."),
    ],
)
def test_a_refusal_says_what_to_enter(changes, message):
    (fault,) = faults(case(generation=[exporter(**changes)]))
    assert message in fault.message


@pytest.mark.parametrize(
    ("a_case", "path"),
    [
        (
            case(generation=[exporter(baseline_ef={"om_weight": "1.01"})]),
            "generation[0].baseline_ef.om_weight",
        ),
        (at(grid_site(tdl={"value": "0.501", "year": 2026}), baseline=1), "sites[0].tdl.value"),
    ],
)
def test_a_share_just_over_its_limit_is_refused(a_case, path):
    assert refused_at(a_case) == [path]


def test_a_case_covers_a_leap_year_at_most():
    assert shown(case(start="2024-01-01", end="2024-12-31"))["credits"] == 0
    assert refused_at(case(start="2024-01-01", end="2025-01-01")) == ["end"]


def test_a_case_full_of_faults_is_refused_with_the_first_of_them():
    terms = [{"id": f"term {number}", "role": "project", "tco2": -1} for number in range(MAX_FAULTS + 10)]
    assert len(faults(case(other=terms))) == MAX_FAULTS


@pytest.mark.parametrize(
    ("tdl", "mwh", "message"),
    [
        ("default", None, "Enter the electricity consumed, in MWh."),
        ({"year": 2025}, 1, "Enter the published TDL, as a fraction."),
        (
            {"year": 2025, "value": 4},
            1,
            "The published TDL must be between 0 and 0.5, not 4. Enter 3.5% as 0.035.",
        ),
    ],
)
def test_a_fault_names_the_figure_and_its_unit(tdl, mwh, message):
    assert [fault.message for fault in faults(at(grid_site(tdl=tdl), project=mwh))] == [message]
