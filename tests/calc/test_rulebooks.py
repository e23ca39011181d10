"""What holds for every rulebook."""

from fractions import Fraction

import pytest

from calc import calculate
from calc.metering_policy import MeteringPolicy
from calc.rulebooks import RULEBOOKS
from tests.calc.builders import ALLOCATE, GRID, at, captive_site, factors, plant, refused_at, shown
from tests.calc.worked import ACCEPTED, load


@pytest.mark.parametrize("name", ACCEPTED)
def test_the_lists_add_up_to_the_totals(name):
    result = shown(load(name))
    lists = ("sources", "site_terms", "generation", "recipients", "other")
    entries = [entry for key in lists for entry in result[key]]
    for role in ("baseline", "project", "leakage"):
        listed = sum(Fraction(entry["tco2"]) for entry in entries if entry.get("role", "baseline") == role)
        assert abs(listed - Fraction(result[f"{role}_tco2"])) <= Fraction(len(entries), 10**6)


def test_drafts_say_so_in_their_names():
    assert RULEBOOKS["vcs-draft-2023"].is_draft and RULEBOOKS["cdm-am00xx"].is_draft
    assert all(book.is_draft == ("(draft)" in book.name) for book in RULEBOOKS.values())


@pytest.mark.parametrize("rulebook", RULEBOOKS)
def test_no_term_is_silently_ignored(rulebook):
    true = next(a_case for a_case in map(load, ACCEPTED) if a_case["rulebook"] == rulebook)
    for section in ("sources", "generation", "other", "cogeneration"):
        assert any(path.startswith(section) for path in refused_at(true | {section: [{"id": "unfinished"}]}))


@pytest.mark.parametrize(
    ("rulebook", "policy"),
    {
        "bm-t-003": MeteringPolicy(daily_methods=True, small_users=True, own_estimates=True),
        "cdm-tool05-v2": MeteringPolicy(daily_methods=True, spaces_high_side_gaps=False),
        **dict.fromkeys(["cdm-eb32-v1", "vcs-draft-2023", "cdm-am00xx"], MeteringPolicy()),
    }.items(),
)
def test_which_tools_fill_gaps_from_daily_values(rulebook, policy):
    assert RULEBOOKS[rulebook].metering == policy


def test_a_plants_heat_may_come_from_steam():
    steam = {"steam": {"tonnes": 1000, "celsius": 350, "mpa": 2}, "returned": []}
    works = at(captive_site(plant(heat_gj=steam), **ALLOCATE), project=1)
    assert factors(works)["project"] == pytest.approx((10_000 - 3137.641) * 0.09 / 1000, abs=1e-6)


@pytest.mark.parametrize("name", [name for name in ACCEPTED if name.startswith("bm-")])
def test_tool05_agrees_with_bm_t_003_wherever_their_options_do(name):
    a_case = load(name)
    for site in a_case.get("sites", []):
        if site.get("captive_option") == "B2":
            site.update(scenario="A", tdl="default")
            a_case["grid"] = GRID
    as_tool05 = calculate(a_case | {"rulebook": "cdm-tool05-v2"})
    assert as_tool05.reductions_tco2 == calculate(a_case).reductions_tco2


def test_a_rulebook_allows_no_estimate_unless_it_says_so():
    assert MeteringPolicy() == MeteringPolicy(daily_methods=False, small_users=False, own_estimates=False)


def test_the_schemes_own_methodology_is_offered_first():
    assert next(iter(RULEBOOKS)) == "bm-t-003"
