"""Days with no reading, and the entity's own estimates for them."""

from datetime import date, timedelta
from fractions import Fraction

import pytest

from calc import calculate
from calc.parsing.refusals import Refusal
from tests.calc.builders import checks, faults, refused_at, rulings
from tests.calc.metered import CONSUMPTION, EXPORT, YEAR, meter, mwh, reading, series, used_as

HIGHEST = {"gap_method": "highest_daily", "rated_mw": 1}
LOWEST = {"gap_method": "lowest_daily", "operating_evidence": ["SCADA log"]}
SMALL = {"small_users": True}


def year(*missing, **options):
    """2025 at 10 MWh a day. Each of `missing` is (first day, days), and a basis to estimate it at 1 MWh."""
    days = {date(2025, 1, 1) + timedelta(offset) for offset in range(365)}
    estimates = []
    for first, length, *basis in missing:
        run = [date.fromisoformat(f"2025-{first}") + timedelta(offset) for offset in range(length)]
        days -= set(run)
        estimates += [{"from": str(run[0]), "to": str(run[-1]), "mwh": 1, "estimate": name} for name in basis]
    return series(
        *({"from": str(day), "to": str(day), "mwh": 10} for day in sorted(days)), *estimates, **options
    )


def filled(use, *missing, policy=None, **options):
    """The MWh given to the missing days."""
    return mwh(use, year(*missing, **options), YEAR, **policy or {}) - 10 * (
        365 - sum(gap[1] for gap in missing)
    )


def test_gaps_need_a_method_and_are_named():
    (fault,) = faults(used_as("export", series(reading("04-02", "04-10"), reading("04-14", "04-29"))))
    assert fault.path == f"{EXPORT}.gap_method"
    assert "2025-04-01, 2025-04-11 to 2025-04-13, 2025-04-30" in fault.message


@pytest.mark.parametrize(
    ("use", "allowed"),
    [
        ("project", {"rated": 48, "highest_daily": 20}),
        ("leakage", {"rated": 48, "highest_daily": 20}),
        ("import", {"rated": 48, "highest_daily": 20}),
        ("baseline", {"zero": 0}),
        ("export", {"zero": 0, "lowest_daily": 20}),
    ],
)
@pytest.mark.parametrize("method", ["rated", "highest_daily", "zero", "lowest_daily"])
def test_each_side_has_its_own_methods(use, allowed, method):
    options = HIGHEST | LOWEST | {"gap_method": method}
    a_case = used_as(use, year(("03-01", 2), **options), YEAR)
    if method in allowed:
        assert filled(use, ("03-01", 2), **options) == allowed[method]
        assert "gap_filled" in checks(a_case)
        assert ("gap_sides" in rulings(a_case)) is (use in ("import", "baseline"))
    else:
        assert [path.rpartition(".")[2] for path in refused_at(a_case)] == ["gap_method"]


def test_a_meter_subtracted_from_import_is_not_export():
    net = {"add": [5000], "subtract": [year(("03-01", 2), **LOWEST)]}
    assert refused_at(used_as("import", net, YEAR)) == ["generation[0].import_mwh.subtract[0].gap_method"]


@pytest.mark.parametrize(
    ("gaps", "options", "expected"),
    [
        ([("03-01", 7)], {}, 70),
        ([("03-01", 8)], {}, 8 * 24),
        ([("03-01", 8)], SMALL, 8 * 24),
        ([("03-01", 1), ("05-31", 1)], {}, 10 + 24),
        ([("03-01", 7), ("06-01", 1)], {}, 70 + 10),
        ([("03-01", 1), ("05-01", 1), ("06-01", 1)], {}, 10 + 24 + 10),
        ([("03-01", 8), ("04-01", 1)], {}, 8 * 24 + 10),
        ([("02-27", 1)], {"earlier_gap": "2024-11-30"}, 24),
        ([("02-28", 1)], {"earlier_gap": "2024-11-30"}, 10),
        ([("03-01", 1)], {"earlier_daily": {"lowest": 1, "highest": 15}}, 15),
        ([("03-01", 1)], {"earlier_daily": {"lowest": 1, "highest": 5}}, 10),
        ([("03-01", 1), ("03-03", 1)], {"policy": {"spaces_high_side_gaps": False}}, 20),
        ([("03-01", 8)], {"policy": {"spaces_high_side_gaps": False}}, 8 * 24),
    ],
)
def test_which_gaps_take_the_highest_daily_value(gaps, options, expected):
    assert filled("project", *gaps, **HIGHEST, **options) == expected


@pytest.mark.parametrize(
    ("gaps", "options", "expected"),
    [
        ([("03-01", 8)], {}, 0),
        ([("03-01", 30)], SMALL, 300),
        ([("03-01", 31)], SMALL, 0),
        ([("03-01", 1), ("08-31", 2)], SMALL, 10),
        ([("03-01", 1), ("09-01", 2)], SMALL, 30),
        ([("03-01", 8)], SMALL | {"policy": {"small_users": False}}, 0),
        ([("03-01", 1), ("03-03", 1)], {"policy": {"spaces_high_side_gaps": False}}, 10),
        ([("03-01", 2)], {"earlier_daily": {"lowest": 3, "highest": 15}}, 6),
    ],
)
def test_which_gaps_take_the_lowest_daily_value(gaps, options, expected):
    assert filled("export", *gaps, **LOWEST, **options) == expected


def test_daily_values_are_taken_after_calibration():
    metered = series(reading("04-01", "04-01", 10), reading("04-03", "04-30", 0), meter=meter(), **HIGHEST)
    assert mwh("project", metered) == 2 * Fraction("10.05")


def test_a_reading_cut_to_one_day_is_no_daily_value():
    metered = series(reading("03-31", "04-01", 20), reading("04-03", "04-30", 0), apportion="days", **HIGHEST)
    assert mwh("project", metered) == 10 + 24


def test_capacity_is_needed_only_for_a_gap_that_does_not_qualify():
    assert filled("project", ("03-01", 7), gap_method="highest_daily") == 70
    too_long = year(("03-01", 8), gap_method="highest_daily")
    assert refused_at(used_as("project", too_long, YEAR)) == [f"{CONSUMPTION}.rated_mw"]


@pytest.mark.parametrize(
    ("options", "path"),
    [
        ({"operating_evidence": [" "]}, "operating_evidence"),
        ({"earlier_gap": "2025-01-01"}, "earlier_gap"),
        ({"earlier_daily": {"highest": 9}}, "earlier_daily.lowest"),
        ({"earlier_daily": {"lowest": 9, "highest": 8}}, "earlier_daily.lowest"),
    ],
)
def test_faulty_grounds_for_a_daily_value_are_refused(options, path):
    assert refused_at(used_as("export", year(("06-01", 1), **LOWEST | options), YEAR)) == [f"{EXPORT}.{path}"]


@pytest.mark.parametrize(
    ("missing", "policy"),
    [(("03-01", 1), {"daily_methods": False}), (("03-01", 1, "fuel_input"), {"own_estimates": False})],
)
def test_a_rulebook_may_allow_neither_daily_values_nor_estimates(missing, policy):
    with pytest.raises(Refusal):
        filled("export", missing, policy=policy, **LOWEST)


@pytest.mark.parametrize(
    ("use", "missing", "options"),
    [
        ("project", [("03-01", 30, "previous_years"), ("09-01", 1, "first_batch")], SMALL),
        ("export", [("03-01", 7, "fuel_input"), ("06-01", 1, "solar_availability")], LOWEST),
        ("export", [("03-01", 30, "first_batch")], LOWEST | SMALL),
    ],
)
def test_estimates_within_their_limits_stand(use, missing, options):
    assert filled(use, *missing, **options) == len(missing)
    assert "gap_filled" in checks(used_as(use, year(*missing, **options), YEAR))


@pytest.mark.parametrize(
    ("use", "missing", "options", "words"),
    [
        ("project", [("03-01", 1, "previous_years")], {}, "only for households"),
        ("project", [("03-01", 31, "previous_years")], SMALL, "limit is 30"),
        ("project", [("03-01", 1), ("08-31", 1, "first_batch")], HIGHEST | SMALL, "within 6 months"),
        ("project", [("03-01", 1, "fuel_input")], SMALL, "Choose"),
        ("baseline", [("03-01", 1, "first_batch")], LOWEST | SMALL, "cannot be estimated"),
        ("export", [("03-01", 1, "previous_years")], LOWEST, "Choose"),
        ("export", [("03-01", 1, "fuel_input")], {}, "evidence"),
        ("export", [("03-01", 8, "fuel_input")], LOWEST, "limit is 7"),
        ("export", [("01-05", 1, "fuel_input")], LOWEST | {"earlier_gap": "2024-12-01"}, "within 3 months"),
    ],
)
def test_estimates_beyond_their_limits_are_refused(use, missing, options, words):
    (fault,) = faults(used_as(use, year(*missing, **options), YEAR))
    assert words in fault.message


def test_an_estimate_uses_the_allowance_and_is_no_daily_value():
    assert filled("export", ("03-01", 1, "fuel_input"), ("05-31", 1), **LOWEST) == 1
    assert filled("export", ("03-01", 1, "fuel_input"), ("06-01", 1), **LOWEST) == 1 + 10


def test_a_gap_counted_as_zero_leaves_the_allowance():
    assert filled("export", ("03-01", 1), ("03-05", 1, "fuel_input"), **LOWEST | {"gap_method": "zero"}) == 1


def test_an_estimate_is_not_scaled():
    metered = series(
        reading("04-01", "04-25"), reading("04-26", "04-30", 10, estimate="fuel_input"), **LOWEST
    )
    assert mwh("export", metered | {"meter": meter()}) == Fraction("109.5")


def test_an_estimate_across_two_cases_is_one_gap():
    estimate, options = reading("03-30", "04-02", 40, estimate="fuel_input"), LOWEST | {"apportion": "days"}
    march = series(reading("03-01", "03-29"), estimate, **options)
    carried = calculate(used_as("export", march, {"start": "2025-03-01", "end": "2025-03-31"})).carry_over
    april = series(estimate, reading("04-03", "04-30"), **options, **carried["quantities"][EXPORT])
    assert (april["earlier_gap"], mwh("export", april)) == ("2025-03-30", 120)


@pytest.mark.parametrize(
    ("missing", "edges", "filled"),
    [
        (("12-29", 3), {"gap_to": "2026-01-04"}, 30),
        (("12-29", 3), {"gap_to": "2026-01-05"}, 72),
        (("01-01", 3), {"gap_from": "2024-12-28"}, 30),
        (("01-01", 3), {"gap_from": "2024-12-27"}, 72),
        (("06-01", 3), {"gap_from": "2024-01-01", "gap_to": "2026-12-31"}, 30),
    ],
)
def test_a_gap_at_an_edge_is_held_to_the_limit_over_its_whole_length(missing, edges, filled):
    assert mwh("project", year(missing, **HIGHEST, **edges), YEAR) == 3620 + filled


def test_only_a_case_inside_a_stated_gap_may_have_no_reading():
    assert mwh("project", series(**HIGHEST, gap_from="2025-03-20")) == 30 * 24
    assert refused_at(used_as("project", series(**HIGHEST))) == [f"{CONSUMPTION}.readings"]


def test_a_subtracted_meters_gap_rests_on_our_ruling():
    net = {"add": [5000], "subtract": [year(("03-01", 2), gap_method="zero")]}
    assert "gap_sides" in rulings(used_as("project", net, YEAR))


def test_the_highest_daily_value_of_earlier_periods_may_be_given_alone():
    assert filled("project", ("03-01", 1), **HIGHEST, earlier_daily={"highest": 15}) == 15
    assert filled("project", ("03-01", 1), **HIGHEST, earlier_daily={"lowest": 15, "highest": 15}) == 15
