from fractions import Fraction

import pytest

from tests.calc.builders import checks, refused_at, rulings, shown
from tests.calc.metered import EXPORT, meter, mwh, reading, series, used_as

HALVES = reading("04-01", "04-15"), reading("04-16", "04-30")
IN_DATE = ("2025-01-01", 0)


def raised(quantity):
    return [(check["code"], check["path"]) for check in shown(used_as("export", quantity))["checks"]]


@pytest.mark.parametrize(
    ("day", "months", "expected"),
    [
        ("2024-05-01", 12, "200"),
        ("2024-04-30", 12, "199.5"),
        ("2025-03-31", 1, "199.5"),  # April has no 31st, so it falls due on the 30th
        ("2024-04-16", 12, "199.5"),
        ("2024-04-15", 12, "199"),
        ("2025-04-01", 12, "200"),
        ("2025-04-02", 12, "199.5"),
        ("0001-01-01", 10**17, "200"),
    ],
)
def test_a_calibration_covers_its_day_up_to_the_day_before_the_next_is_due(day, months, expected):
    assert mwh("export", series(*HALVES, meter=meter((day, 0), interval_months=months))) == Fraction(expected)


@pytest.mark.parametrize(
    ("use", "error", "expected"),
    [
        ("export", "0.02", "198"),
        ("export", "-0.02", "198"),
        ("import", "-0.02", "202"),
        ("import", 0, "200.5"),
    ],
)
def test_the_larger_of_class_and_error_is_applied_against_the_project(use, error, expected):
    late = series(*HALVES, meter=meter(("2025-04-10", error), ("2024-01-01", "0.09")))
    assert mwh(use, late) == Fraction(expected)
    assert "late_calibration" in rulings(used_as(use, late))


def test_a_reading_takes_the_largest_error_of_its_days():
    twice = meter(("2025-03-05", "0.01"), ("2025-04-20", "0.03"), ("2025-06-01", "0.02"), interval_months=1)
    period = {"start": "2025-03-01", "end": "2025-05-31"}
    assert mwh("export", series(reading("03-01", "05-31"), meter=twice), period) == 97


def test_the_worst_result_of_one_test_counts():
    assert mwh("export", series(*HALVES, meter=meter(("2025-05-01", 0), ("2025-05-01", "0.02")))) == 196


def test_only_days_read_inside_the_case_need_cover():
    metered = series(reading("03-22", "04-10"), apportion="days", gap_method="zero")
    assert mwh("export", metered | {"meter": meter(("2025-04-01", 0))}) == 50
    assert checks(used_as("export", metered | {"meter": meter(("2024-04-11", 0))})) == {
        "apportioned",
        "gap_filled",
    }


@pytest.mark.parametrize(
    ("calibrations", "codes"),
    [
        ([], ["calibration_overdue"]),
        ([("2025-05-09", "0.005")], ["calibration_delayed"]),
        ([("2025-04-09", "-0.006")], ["calibration_delayed", "meter_out_of_class"]),
        ([IN_DATE, ("2025-05-09", "0.006")], ["meter_out_of_class"]),
        ([("2025-03-31", "0.006"), ("2025-05-09", 0), ("2025-06-09", "0.006")], []),
    ],
)
def test_checks_are_raised_once_for_the_meter(calibrations, codes):
    assert raised(series(*HALVES, meter=meter(*calibrations))) == [
        (code, f"{EXPORT}.meter") for code in codes
    ]


def replaced(last_of_old, first_of_new):
    old = meter(serial="A1", **{"from": "2020-01-01", "to": f"2025-{last_of_old}"})
    return [old, meter(("2025-04-01", "0.004"), serial="B2", **{"from": f"2025-{first_of_new}"})]


def test_each_day_looks_only_at_the_meter_in_service():
    metered = series(*HALVES, meters=replaced("04-15", "04-16"))
    assert mwh("export", metered) == Fraction("199.5")
    assert raised(metered) == [("calibration_overdue", f"{EXPORT}.meters[0]")]


def test_days_with_no_reading_need_no_meter():
    metered = series(reading("04-16", "04-30"), meters=replaced("04-05", "04-16"), gap_method="zero")
    assert mwh("export", metered) == 100


@pytest.mark.parametrize(
    ("record", "path"),
    [
        ({"meters": replaced("04-15", "04-17")}, "meters"),
        ({"meters": replaced("04-16", "04-16")}, "meters[1]"),
        ({"meters": []}, "meters"),
        ({"meters": replaced("04-15", "04-16"), "meter": meter()}, "meters"),
        ({"meter": meter(("2025-04-09", "-0.1"))}, "meter.calibrations[0].error"),
        ({"meter": meter(("2025-04-09", None))}, "meter.calibrations[0].error"),
        ({"meter": meter(calibrations=None)}, "meter.calibrations"),
        ({"meter": meter(interval_months="1.5")}, "meter.interval_months"),
        ({"meter": meter(**{"class": 0})}, "meter.class"),
    ],
)
def test_faulty_meter_records_are_refused(record, path):
    assert refused_at(used_as("export", series(*HALVES, **record))) == [f"{EXPORT}.{path}"]


def test_a_timely_calibration_need_not_state_its_error():
    assert mwh("export", series(*HALVES, meter=meter(("2025-01-01", None), ("2025-04-09", None)))) == 200


def test_the_worst_of_a_periods_tests_is_held_against_the_class():
    tested = meter(IN_DATE, ("2025-04-10", "0.001"), ("2025-04-20", "0.006"))
    (check,) = shown(used_as("export", series(*HALVES, meter=tested)))["checks"]
    assert check["code"] == "meter_out_of_class" and "2025-04-20 found an error of 0.6%" in check["message"]


@pytest.mark.parametrize(("use", "moved"), [("export", "lowered by 0.5%"), ("import", "raised by 0.5%")])
def test_the_check_says_which_way_the_readings_moved(use, moved):
    assert moved in shown(used_as(use, series(*HALVES, meter=meter())))["checks"][0]["message"]


@pytest.mark.parametrize(
    ("use", "error", "expected"),
    [
        ("export", "0.05", 195),
        ("baseline", "0.05", 195),
        ("import", "0.05", 200),
        ("export", "-0.05", 200),
        ("import", "-0.05", 205),
        ("project", "-0.05", 205),
    ],
)
def test_a_meter_found_beyond_its_class_is_corrected_only_where_it_gained(use, error, expected):
    assert mwh(use, series(*HALVES, meter=meter(("2025-01-01", 0), ("2025-04-16", error)))) == expected


@pytest.mark.parametrize("use", ["export", "import"])
@pytest.mark.parametrize("error", ["0.005", "-0.005"])
def test_a_timely_test_within_the_class_changes_nothing(use, error):
    metered = series(*HALVES, meter=meter(("2025-01-01", 0), ("2025-04-16", error)))
    assert (mwh(use, metered), checks(used_as(use, metered)) - {"net_import"}) == (200, set())


def test_only_the_next_test_counts_and_of_its_loads_the_worst():
    later = [("2025-06-01", "0.02"), ("2025-06-01", "0.03"), ("2025-06-01", "-0.06"), ("2025-07-01", "0.09")]
    assert mwh("export", series(*HALVES, meter=meter(("2025-01-01", "0.08"), *later))) == 194


def test_a_subtracted_meter_that_read_high_is_corrected_too():
    fast = series(*HALVES, meter=meter(("2025-01-01", 0), ("2025-05-01", "0.05")))
    assert mwh("project", {"add": [500], "subtract": [fast]}) == 310
