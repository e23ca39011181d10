from fractions import Fraction

import pytest

from calc import calculate
from tests.calc.builders import at, case, checks, exporter, faults, grid_site, refused_at, shown, sources


def terms(**tco2_by_role):
    return [{"id": role, "role": role, "tco2": tco2} for role, tco2 in tco2_by_role.items()]


def test_reductions_are_baseline_less_project_and_leakage():
    result = calculate(case(other=terms(baseline="100.9", project="30", leakage="7")))
    assert (result.reductions_tco2, result.credits, result.deficit_tco2) == (Fraction("63.9"), 63, 0)


@pytest.mark.parametrize(
    ("brought_forward", "credits", "deficit"),
    [("0.9", 10, "0"), ("0.91", 9, "0"), ("10.9", 0, "0"), ("12", 0, "1.1")],
)
def test_a_deficit_is_repaid_before_rounding_down(brought_forward, credits, deficit):
    result = calculate(case(other=terms(baseline="10.9"), deficit_tco2=brought_forward))
    assert (result.credits, result.deficit_tco2) == (credits, Fraction(deficit))


def test_credits_come_from_the_exact_figure_not_the_shown_one():
    result = shown(case(other=terms(baseline="0.99999999999999999999")))
    assert (result["reductions_tco2"], result["credits"]) == ("1.000000", 0)


@pytest.mark.parametrize(("tco2", "reductions"), [("0.0000005", "-0.000001"), ("0.0000004", "0.000000")])
def test_halves_are_shown_away_from_zero(tco2, reductions):
    assert shown(case(other=terms(project=tco2)))["reductions_tco2"] == reductions


def test_a_source_emits_at_its_factor_plus_losses():
    assert calculate(at(grid_site(), leakage=100)).leakage_tco2 == 84


def test_negative_leakage_counts_as_zero_source_by_source():
    rise, fall = sources(leakage=100)[0], sources(leakage=-400)[0] | {"id": "fall"}
    both = case(sites=[grid_site()], sources=[rise, fall])
    assert calculate(both).leakage_tco2 == 84
    assert checks(both) == {"negative_leakage"}


@pytest.mark.parametrize(
    ("baseline_ef", "tco2"), [("combined_margin", 63), ({"om_weight": "0.75"}, "76.5"), ("3", 270)]
)
def test_net_export_adds_to_the_baseline_with_no_losses(baseline_ef, tco2):
    unit = exporter(import_mwh=10, baseline_ef=baseline_ef)
    assert calculate(case(generation=[unit])).baseline_tco2 == Fraction(tco2)


def test_a_net_import_counts_against_the_baseline():
    importing = case(generation=[exporter(import_mwh=110)])
    assert calculate(importing).baseline_tco2 == -7
    assert checks(importing) == {"net_import"}


def test_a_factor_of_zero_is_questioned():
    assert checks(case(generation=[exporter(baseline_ef=0)])) == {"zero_factor"}


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"import_mwh": ...}, "import_mwh"),
        ({"export_mwh": "-1"}, "export_mwh"),
        ({"recipient": "neighbour"}, "recipient"),
        ({"baseline_ef": ...}, "baseline_ef"),
        ({"baseline_ef": "operating_margin"}, "baseline_ef"),
        ({"baseline_ef": "3.01"}, "baseline_ef"),
        ({"baseline_ef": {"om_weight": "1.01"}}, "baseline_ef.om_weight"),
    ],
)
def test_faulty_generation_is_refused(changes, path):
    assert refused_at(case(generation=[exporter(**changes)])) == [f"generation[0].{path}"]


def test_grid_factors_are_needed_only_where_used():
    weighted = [exporter(baseline_ef={"om_weight": "0.5"})]
    assert refused_at(case(generation=weighted, grid=...)) == ["grid.build_margin", "grid.operating_margin"]
    assert (
        calculate(case(generation=[exporter()], grid={"combined_margin": 1, "captive": 950})).credits == 100
    )


def test_zero_is_neither_a_net_import_nor_negative_leakage():
    assert checks(at(grid_site(), leakage=0) | {"generation": [exporter(import_mwh=100)]}) == set()


def test_an_unknown_word_for_the_baseline_factor_is_answered_with_the_choices():
    (fault,) = faults(case(generation=[exporter(baseline_ef="weighted_average")]))
    assert "combined_margin" in fault.message


def test_a_total_cites_its_own_equation_only_if_that_covers_every_term():
    def clause(a_case):
        result = shown(a_case)
        return next(s["clause"] for s in result["trace"] if s["id"] == result["figures"]["baseline_tco2"])

    works = at(grid_site(), baseline=100)
    assert clause(works) == "BM-T-003 para 13, eq. 2"
    assert (
        clause(works | {"other": [{"id": "methane", "role": "baseline", "tco2": 5}]}) == "Parent methodology"
    )


def test_a_factor_above_three_is_a_slip_of_unit():
    assert refused_at(case(generation=[exporter(baseline_ef="3.01")])) == ["generation[0].baseline_ef"]
