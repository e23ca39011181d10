"""Bills as limits on what counts over their days. Figures are worked by hand."""

import pytest

from tests.calc.builders import refused_at
from tests.calc.metered import EXPORT, mwh, reading, series, used_as


@pytest.mark.parametrize(
    ("use", "bill", "expected"),
    [("import", 600, 601), ("import", 20, 30), ("export", 600, 30), ("export", 20, 21), ("baseline", 0, 1)],
)
def test_a_reading_that_runs_past_a_bill_is_divided_by_days(use, bill, expected):
    bills = [reading("04-01", "04-29", bill)]
    assert mwh(use, series(reading("04-01", "04-30", 30), bills=bills)) == expected


@pytest.mark.parametrize(("bill", "expected"), [(100, 260), (600, 720)])
def test_a_bill_is_held_against_the_filled_gap(bill, expected):
    """Ten days at 24 MWh are filled, and the bill has five of them."""
    gap = {"gap_method": "rated", "rated_mw": 1, "bills": [reading("04-01", "04-25", bill)]}
    assert mwh("project", series(reading("04-01", "04-20", 20), **gap)) == expected


def test_overlapping_bills_never_take_the_same_excess_off_twice():
    """The first halves both readings. The second then takes 45 down to 40."""
    readings = reading("04-01", "04-10", 10), reading("04-11", "04-30", 90)
    bills = [reading("04-11", "04-30", 40), reading("04-01", "04-30", 50)]
    assert mwh("export", series(*readings, bills=bills)) == 45


def test_a_bill_lies_inside_the_case_and_is_not_negative():
    bills = [reading("04-01", "05-01", 5), reading("04-01", "04-02", -1)]
    metered = series(reading("04-01", "04-30"), bills=bills)
    assert refused_at(used_as("export", metered)) == [f"{EXPORT}.bills[0]", f"{EXPORT}.bills[1].mwh"]


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        (reading("04-11", "04-30", 0), 10),  # the 10 MWh before the first bill
        (reading("04-01", "04-30", 1000), 25),
        (reading("04-11", "04-25", 0), 15),
    ],
)
def test_a_later_bill_sees_the_days_on_both_sides_of_an_earlier_one(second, expected):
    """A MWh a day. The first bill halves the middle ten days."""
    bills = [reading("04-11", "04-20", 5), second]
    assert mwh("export", series(reading("04-01", "04-30", 30), bills=bills)) == expected


def test_each_bill_is_held_against_only_its_own_days():
    readings = [reading("04-01", "04-05", 5), reading("04-06", "04-25", 20), reading("04-26", "04-30", 50)]
    bills = [reading("04-01", "04-01", 0), reading("04-11", "04-20", 0), reading("04-27", "04-30", 0)]
    assert mwh("export", series(*readings, bills=bills)) == 75 - 1 - 10 - 40


def test_a_bill_for_days_that_read_nothing_counts_once():
    bills = [reading("04-01", "04-30", 60), reading("04-16", "04-30", 40)]
    assert mwh("import", series(reading("04-01", "04-30", 0), bills=bills)) == 70
