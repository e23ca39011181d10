import pytest

from calc import calculate
from tests.calc.builders import (
    PROOF,
    at,
    captive_site,
    case,
    checks,
    decision,
    exactly,
    grid_site,
    losses,
    mixed_site,
    refused_at,
    rulings,
    shown,
    sources,
)


@pytest.mark.parametrize(
    ("option", "leakage", "baseline_rate", "other_rate"),
    [
        ("default", 11, "0.2", "0.2"),
        ("default", 9, "0.03", "0.03"),
        ("default", 10, "0.03", "0.2"),
        ("default_by_role", 11, "0.03", "0.2"),
        ("default_by_role", 9, "0.03", "0.2"),
        ({"value": "0.5", "year": 2021}, 9, "0.5", "0.5"),
        ({"value": "0.04", "year": 2026}, 11, "0.04", "0.04"),
    ],
)
def test_each_option(option, leakage, baseline_rate, other_rate):
    works = at(grid_site(tdl=option), baseline=100, project=90, leakage=leakage)
    assert losses(works) == exactly(baseline=baseline_rate, project=other_rate, leakage=other_rate)


@pytest.mark.parametrize(
    ("neighbour", "baseline_rate"),
    [
        (grid_site(), "0.2"),
        (mixed_site(), "0.2"),
        (mixed_site(case="C.I", **PROOF), "0.2"),
        (mixed_site(case="C.II"), "0.2"),
        (mixed_site(case="C.II", **PROOF), "0.03"),
        (captive_site(tdl="default"), "0.03"),
        (grid_site(tdl="default_by_role"), "0.03"),
        (grid_site(tdl={"value": "0.04", "year": 2025}), "0.03"),
    ],
)
def test_the_default_follows_the_whole_pool_only_if_all_of_it_chose_so(neighbour, baseline_rate):
    both = case(
        sites=[grid_site(id="mill"), neighbour], sources=sources("mill", baseline=100) + sources(project=200)
    )
    assert losses(both)["baseline"] == exactly(rate=baseline_rate)["rate"]


def test_a_site_with_no_source_is_not_in_the_pool_but_one_with_0_mwh_is():
    sites, saving = (
        [grid_site(), grid_site(id="shed", tdl="default_by_role")],
        sources(baseline=200, project=100),
    )
    assert calculate(case(sites=sites, sources=saving)).project_tco2 * 10 == 721
    assert calculate(case(sites=sites, sources=saving + sources("shed", project=0))).project_tco2 == 84


def test_a_fall_in_leakage_does_not_tip_the_comparison():
    assert losses(at(grid_site(), baseline=100, project=101, leakage=-50))["baseline"] * 5 == 1


def test_the_default_is_explained_and_a_tie_is_a_ruling():
    tie = at(grid_site(), baseline=100, project=100)
    assert (
        decision(tie, "default_tdl")["chosen"]["label"] == "20% for project and leakage, 3% for the baseline"
    )
    assert "tdl_by_role" in rulings(tie)
    assert "tdl_by_role" not in rulings(at(grid_site(), baseline=100))


@pytest.mark.parametrize(
    ("option", "path"),
    [
        (..., ""),
        ("on_site", ""),
        ("0.04", ""),
        ({"value": "0.04"}, ".year"),
        ({"value": "0.04", "year": 2020}, ".year"),
        ({"value": "0.04", "year": 2027}, ".year"),
        ({"value": "0.04", "year": "2024.5"}, ".year"),
        ({"value": "0.51", "year": 2024}, ".value"),
    ],
)
def test_a_faulty_option_is_refused(option, path):
    assert refused_at(at(grid_site(tdl=option), project=1)) == [f"sites[0].tdl{path}"]


def test_a_published_zero_is_questioned():
    assert checks(at(grid_site(tdl={"value": 0, "year": 2025}), project=1)) == {"zero_tdl"}


@pytest.mark.parametrize(("year", "relied_on"), [(2025, True), (2026, False)])
def test_counting_a_published_figures_age_is_a_ruling(year, relied_on):
    works = at(grid_site(tdl={"value": "0.04", "year": year}), project=1)
    assert ("tdl_age" in rulings(works)) is relied_on


def test_the_ruling_on_a_figures_age_is_cited_only_for_an_older_figure():
    def cited(year):
        return rulings(at(grid_site(tdl={"value": "0.04", "year": year}), project=1))

    assert set(cited(2025)) - set(cited(2026)) == {"tdl_age"}


def test_sources_of_one_role_are_added_up_before_the_comparison():
    """Two project sources of 60 MWh are above the baseline, though neither is alone."""
    works = at(grid_site(), baseline=100, project=60)
    works["sources"].append(works["sources"][1] | {"id": "second line"})
    assert decision(works, "default_tdl")["chosen"]["label"] == "20% for every role"
    assert shown(works)["reductions_tco2"] == "-16.800000"


@pytest.mark.parametrize(
    ("tdl", "reason"),
    [
        ("default", "Over all the sites on the grid"),
        ("default_by_role", "The site chose the defaults by role"),
    ],
)
def test_a_default_is_recorded_with_its_reason(tdl, reason):
    assert decision(at(grid_site(tdl=tdl), project=1), "default_tdl")["reason"].startswith(reason)


def test_a_published_figure_is_not_recorded_as_a_default():
    assert shown(at(grid_site(tdl={"value": "0.04", "year": 2026}), project=1))["decisions"] == []


def test_the_comparison_adds_up_a_sites_sources_of_one_role():
    works = at(grid_site(), baseline=100, project=60)
    works["sources"].append({"id": "second motor", "role": "project", "site": "works", "mwh": 60})
    assert losses(works) == exactly(baseline="0.2", project="0.2")
