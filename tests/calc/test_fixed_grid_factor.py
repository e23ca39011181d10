"""A site's grid factor, fixed in its design document."""

import pytest

from tests.calc.builders import (
    at,
    case,
    exactly,
    exporter,
    factors,
    grid_site,
    idle_plant,
    mixed_site,
    refused_at,
    shown,
    sources,
)

BOTH_TOOLS = pytest.mark.parametrize("rulebook", ["bm-t-003", "cdm-tool05-v2"])


@BOTH_TOOLS
@pytest.mark.parametrize(
    ("site", "applied"),
    [
        (grid_site(grid_ef="0.82"), "0.82"),
        (mixed_site(grid_ef="0.95"), "0.95"),
        (mixed_site(grid_ef="0.82"), "0.9"),
        (mixed_site(idle_plant(), grid_ef="0.82"), "0.82"),
    ],
)
def test_it_stands_for_the_combined_margin_which_is_then_not_needed(rulebook, site, applied):
    assert factors(at(site, project=10) | {"rulebook": rulebook, "grid": {}}) == exactly(project=applied)


def test_it_is_the_design_documents_and_serves_its_own_site_alone():
    result = shown(
        case(
            sites=[grid_site(grid_ef="0.82"), grid_site(id="store")],
            sources=sources(project=1) + sources("store", project=1),
            generation=[exporter()],
        )
    )
    assert [entry["ef"] for entry in result["sources"] + result["generation"]] == [
        "0.820000",
        *["0.700000"] * 2,
    ]
    (step,) = (step for step in result["trace"] if step["path"] == "sites[0].grid_ef")
    assert step["clause"].startswith("Design document")


@pytest.mark.parametrize(
    ("rulebook", "factor"), [("bm-t-003", 820), ("cdm-eb32-v1", "0.82"), ("vcs-draft-2023", "0.82")]
)
def test_a_slip_of_unit_is_refused_and_no_tool_ignores_it(rulebook, factor):
    assert refused_at(at(grid_site(grid_ef=factor), project=1) | {"rulebook": rulebook}) == [
        "sites[0].grid_ef"
    ]
