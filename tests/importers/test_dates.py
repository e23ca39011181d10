"""Dates, months and bills."""

from datetime import date
from decimal import Decimal

import pytest

from tests.importers.files import (
    AMBIGUOUS_DATES,
    THREE_DAYS,
    days_of,
    problem,
    readings,
    summary,
    table,
    warned,
)

QUARTER = [("04-01", "04-30"), ("05-01", "05-31"), ("06-01", "06-30")]


def bills(header, *periods):
    return table(f"{header},kWh", [f"{period},{900 - 100 * n}" for n, period in enumerate(periods)])


@pytest.mark.parametrize(
    "cell",
    [
        "2025/4/13",
        "13/04/2025",
        "4/13/2025",
        "13.04.25",
        "13-APR-2025",
        "13Apr2025",
        '"Sunday, April 13th, 2025"',
        "13 अप्रैल 2025",
        "20250413",
        "45760",
        "2025-04-13T00:00:00",
        "4/13/2025 12:00:00 AM",
    ],
)
def test_spellings_of_a_date(cell):
    assert readings(bills("Date", cell)).first_day == date(2025, 4, 13)


@pytest.mark.parametrize(
    "content",
    [
        bills("Month", "Apr-25", "May-25", "Jun-25"),
        bills("Period", "April 2025", "MAY 2025", "june 2025"),
        bills("Month", "2025-04", "2025-05", "2025-06"),
        bills("Month", "04/2025", "05/2025", "06/2025"),
        bills("Month", "01/04/2025", "01/05/2025", "01/06/2025"),
        bills("Year,Month", "2025,April", "2025,May", "2025,June"),
        bills("Bill date,Month", "2025-05-04,Apr-25", "2025-06-05,May-25", "2025-07-04,Jun-25"),
        bills("Period", "1/4/25 to 30/4/25", "1/5/25 - 31/5/25", "1/6/25-30/6/25"),
        bills(
            "Start date,End date", "2025-04-01,2025-05-01", "2025-05-01,2025-06-01", "2025-06-01,2025-07-01"
        ),
        bills("From,To", "2025-04-01,2025-05-01", "2025-05-01,2025-05-31", "2025-06-01,2025-06-30"),
        bills("From,To", *(f"2025-0{month}-01 00:00,2025-0{month + 1}-01 00:00" for month in (4, 5, 6))),
        bills("From,To", *(f"2025-{first} 00:00,2025-{last} 00:00" for first, last in QUARTER)),
        bills("From,To", *(f"2025-{first} 00:00,2025-{last} 23:59" for first, last in QUARTER)),
    ],
)
def test_bills_are_kept_whole_and_never_overlap(content):
    result = readings(content)
    assert days_of(result) == QUARTER
    assert result.net_mwh == Decimal("2.4")


def test_dates_that_read_both_ways_are_asked():
    asked = problem(AMBIGUOUS_DATES)
    assert (asked.option, asked.row, asked.value) == ("date_order", 2, "04/01/2025")
    assert readings(AMBIGUOUS_DATES, date_order="dmy").last_day == date(2025, 3, 4)


def test_one_late_date_or_the_heading_settles_the_order():
    assert readings(f"{AMBIGUOUS_DATES}04/13/2025,1\n").first_day == date(2025, 4, 1)
    assert readings(AMBIGUOUS_DATES.replace("Date", "Date (MM/DD/YYYY)")).first_day == date(2025, 4, 1)


def test_orders_are_never_mixed():
    assert problem(bills("Date", "13/04/2025", "14/04/2025", "04/15/2025")).row == 4
    assert problem(bills("Date", "13/04/2025"), date_order="mdy").option == "date_order"


@pytest.mark.parametrize("cells", [("25-04-01", "25-04-02", "25-04-03"), ("Apr-01", "Apr-02", "Apr-03")])
def test_days_are_not_mistaken_for_years(cells):
    assert "four digits" in problem(bills("Date", *cells)).message


def test_overlapping_bills_are_refused_naming_both():
    assert (
        "Rows 2 and 3" in problem(bills("From,To", "2025-04-01,2025-04-30", "2025-04-20,2025-05-31")).message
    )


def test_a_bill_that_ends_before_it_begins_is_refused():
    assert problem(bills("From,To", "2025-04-30,2025-04-01")).row == 2


def test_two_unnamed_date_columns_are_not_guessed_at():
    assert '"From" and "To"' in problem(bills("A,B", "2025-04-01,2025-04-30")).message


def test_an_identical_row_counts_once():
    result = readings(f"{THREE_DAYS}14 Apr 2025,395.0\n")
    assert result.net_mwh == Decimal("1.207")
    assert warned(result, "row 5 (as row 3)")


def test_a_conflicting_row_is_refused_naming_both():
    fault = problem(f"{THREE_DAYS}2025-04-14,593\n")
    assert "395 in row 3 and 593 in row 5" in fault.message
    assert (fault.row, fault.value) == (5, "593")


def test_a_date_given_in_vain_is_mentioned():
    assert warned(readings(THREE_DAYS, date=date(2025, 1, 1)), "not used")


@pytest.mark.parametrize(
    ("content", "days"),
    [
        ("Date,MWh\n13042025,5\n20042025,3\n", ("2025-04-13", "2025-04-20")),
        ("Period,MWh\n1-15 Apr 2025,5\n16 Apr to 15 May 2025,3\n", ("2025-04-01", "2025-05-15")),
        ("Period,MWh\nAug-Oct 2025,5\nNov-Jan 2026,3\n", ("2025-08-01", "2026-01-31")),
        ("Time,MW\n13.04.2025 10.00,10\n13.04.2025 10.30,6\n", ("2025-04-13", "2025-04-13")),
        ("Time,MW\n13-Apr-2025 11 AM,5\n13-Apr-2025 12 PM,3\n", ("2025-04-13", "2025-04-13")),
        ("Time,MW\n2025-04-13T20:00:00-04:00,5\n2025-04-13T21:00:00-04:00,3\n", ("2025-04-14", "2025-04-14")),
        ("From,To,MW\n2025-04-13 23:00,2025-04-14 00:00,8\n", ("2025-04-13", "2025-04-13")),
        (
            "From,To,MW\n2025-04-13 23:00:00,2025-04-14,8\n2025-04-13 22:00:00,2025-04-13 23:00:00,0\n",
            ("2025-04-13",) * 2,
        ),
        ("Month,MWh\n202504,5\n202505,3\n", ("2025-04-01", "2025-05-31")),
        ("Month,MWh\n04/25,5\n05/25,3\nTotal,8\n", ("2025-04-01", "2025-05-31")),
        ("FY,Month,MWh\n2025-26,Dec,5\n2025-26,January,3\n,Total,8\n", ("2025-12-01", "2026-01-31")),
    ],
)
def test_less_usual_dates_and_times(content, days):
    assert summary(readings(content)) == (8, 0, *days)


@pytest.mark.parametrize("values", [(45748, 45100), (202504, 201505), (45748.5, 45100.5)])
def test_energy_is_no_date_though_its_heading_says_day(values):
    content = table("Date,Day generation", [f"2025-04-{day},{each}" for day, each in enumerate(values, 13)])
    assert readings(content, unit="MWh").net_mwh == sum(values)
