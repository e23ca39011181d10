"""Cumulative registers."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from importers.doubts import row_numbers
from tests.importers.files import (
    JOINT_READING,
    REGISTER,
    clock,
    days_of,
    offered,
    problem,
    problems,
    readings,
    table,
    warned,
)

ROW_ANSWERS = ("keep_row", "new_meter_row", "skip_row")


def at_midnights(*values, heading="MWh"):
    return table(f"Time,{heading}", [f"2025-04-{day} 00:00,{value}" for day, value in enumerate(values, 13)])


def test_a_rollover_is_bridged_and_midnight_closes_the_day_before():
    result = readings(REGISTER, kind="register")
    assert [(span.first_day.day, str(span.positive_mwh)) for span in result.spans] == [
        (28, "0.4895"),
        (29, "0.4925"),
        (30, "0.4875"),
    ]
    assert warned(result, "rolled over")


def test_the_multiplier_scales_the_advance():
    assert readings(REGISTER, kind="register", multiplier=Decimal(2000)).net_mwh == 2939


@pytest.mark.parametrize("values", [(5000, 5010, 5005), (5000, 5010, 3), (950000, 950400, 10)])
def test_a_fall_that_is_no_rollover_is_refused_naming_both_rows(values):
    fault = problem(at_midnights(*values), kind="register")
    assert fault.row == 4
    assert "row 3" in fault.message


@pytest.mark.parametrize(
    "content",
    [
        REGISTER,
        REGISTER.replace("Cumulative active import", "Import"),
        at_midnights(50000, 50410, 50805),
        at_midnights(50000, 50010),
        at_midnights(12040, 25110, 37530),
        table(
            "Date,MWh",
            (f"{date(2025, 4, 1) + timedelta(n)},{100 + 7 * n - 9 * (n % 20 == 19)}" for n in range(90)),
        ),
        at_midnights(10, 400, 800, 1150, 1600, 2000),
        at_midnights(5000, 5400, 0, 6200, 6600, 7000, 7400),
        at_midnights(10, 400, heading="Meter reading (kWh)"),
    ],
)
def test_what_may_be_a_register_is_asked_about(content):
    assert problem(content).option == "kind"


def test_the_answer_interval_is_believed():
    result = readings(at_midnights(50000, 50410, 50805), kind="interval")
    assert (result.net_mwh, result.warnings) == (151215, [])


def test_a_short_steep_rise_is_added_up_but_not_silently():
    assert warned(readings(at_midnights(100, 200, 300)), "cumulative register")


def test_an_advance_over_a_missed_reading_is_not_split():
    result = readings(at_midnights(100, 110, "", 135), kind="register")
    assert days_of(result) == [("04-13", "04-13"), ("04-14", "04-15")]
    assert result.net_mwh == 35


def test_readings_through_the_day_make_days_and_the_unfinished_one_is_flagged():
    rows = [f"2025-04-{13 + block // 96},{clock(block % 96)},{1000 + block}" for block in range(120)]
    result = readings(table("Date,Time,MWh", rows), kind="register")
    assert [(span.positive_mwh, span.complete) for span in result.spans] == [(96, True), (23, False)]


@pytest.mark.parametrize(
    "dates",
    [
        ("2025-04-01", "2025-05-01", "2025-06-01"),
        ("2025-03-31", "2025-04-30", "2025-05-31"),
        ("Mar-25", "Apr-25", "May-25"),
        ("2025-04-01 10:30", "2025-05-01 09:15", "2025-06-01 11:00"),
        ("2025-03-31 24:00", "2025-04-30 23:59", "2025-05-31 24:00"),
    ],
)
def test_monthly_readings_make_months(dates):
    content = table("Date,MWh", [f"{day},{100 * n}" for n, day in enumerate(dates)])
    assert days_of(readings(content, kind="register")) == [("04-01", "04-30"), ("05-01", "05-31")]


def test_opening_closing_and_factor_columns_give_each_bill():
    options = {"column": "Closing", "unit": "kWh", "kind": "register"}
    assert readings(JOINT_READING, **options).spans == readings(JOINT_READING).spans
    assert readings(JOINT_READING, **options, multiplier=Decimal(60000)).net_mwh == 3789


@pytest.mark.parametrize("opening", [14, 16])
def test_an_opening_reading_that_is_not_the_last_closing_one_is_asked_about(opening):
    content = f"Month,Previous MWh,Present MWh\nApr-25,10,12\nMay-25,12,15\nJun-25,{opening},19\n"
    asked = problem(content, kind="register")
    assert (asked.row, asked.option) == (4, "keep_row")
    assert readings(content, kind="register", keep_row=[4]).net_mwh == 24 - opening


def test_a_missing_month_explains_only_a_higher_opening_reading():
    content = "Month,Previous MWh,Present MWh\nApr-25,10,12\nJun-25,{},19\n"
    assert readings(content.format(15), kind="register").net_mwh == 6
    assert problem(content.format(11), kind="register").row == 3


def test_a_factor_that_contradicts_the_file_is_refused():
    content = "Month,Previous kWh,Present kWh,MF\nApr-25,10,12,40\n"
    assert problem(content, kind="register", multiplier=Decimal(4)).option == "multiplier"


def test_nothing_is_counted_across_a_change_of_meter():
    content = at_midnights("100,A1", "110,A1", "7000,B2", "7005,B2", heading="MWh,Meter No.")
    result = readings(content, kind="register")
    assert result.net_mwh == 15
    assert warned(result, "rows 3 and 4")


def test_one_reading_is_not_enough():
    assert "fewer than two" in problem(at_midnights(100), kind="register").message


def test_a_fall_beside_a_remark_of_a_new_meter_is_no_rollover():
    rows = ["2025-04-13,9100,", "2025-04-14,9200,", "2025-04-15,0,Meter replaced", "2025-04-16,500,"]
    result = readings(table("Date,MWh,Remarks", rows), kind="register")
    assert result.net_mwh == 600
    assert warned(result, "meter changed")


def test_a_register_about_to_roll_over_may_do_so_faster_than_usual():
    rows = ["2025-04-13,999990", "2025-04-14,999995", "2025-04-15,45"]
    assert readings(table("Date,MWh", rows), kind="register").net_mwh == 55


def test_a_stray_zero_near_the_top_of_the_dial_is_no_rollover():
    rows = ["2025-04-13,9700", "2025-04-14,9800", "2025-04-15,0", "2025-04-16,9900"]
    assert problem(table("Date,MWh", rows), kind="register").row == 4


def test_a_few_small_whole_numbers_that_rise_are_added_with_a_warning():
    content = table("Date,MWh", ["2025-04-13,410", "2025-04-14,420", "2025-04-15,430"])
    assert readings(content).net_mwh == 1260
    assert warned(readings(content), "mostly rises")
    assert problem(content.replace("MWh", "Reading (MWh)")).option == "kind"


@pytest.mark.parametrize("top", [0, 990000])
def test_a_fall_that_may_be_a_new_meter_or_a_rollover_is_asked_about(top):
    content = at_midnights(top + 7200, top + 8200, top + 9200, 1000, 2000)
    assert offered(problem(content, kind="register")) == [(each, "5") for each in ROW_ANSWERS]
    assert readings(content, kind="register", keep_row=[5]).net_mwh == 4800
    assert readings(content, kind="register", new_meter_row=[5]).net_mwh == 3000


@pytest.mark.parametrize(
    ("values", "wrong"),
    [((500, 510, 9520, 530, 540), "4"), ((500, 0, 0, 530, 540), "3, 4"), ((0, 0, 500, 530, 540), "2, 3")],
)
def test_the_wrong_readings_are_those_offered_to_be_skipped(values, wrong):
    content = at_midnights(*values, 550, 560, 570, 580)
    assert offered(problem(content, kind="register"))[0] == ("skip_row", wrong)
    assert readings(content, kind="register", skip_row=row_numbers(wrong)).net_mwh == 80


def test_two_jumps_do_not_hide_each_other():
    values = [5000 + 10 * n + 9000 * (n > 5) + 8000 * (n > 9) for n in range(14)]
    assert [each.row for each in problems(at_midnights(*values), kind="register")] == [8, 12]


def counter(*days):
    rows = [
        f"2025-04-{day} {4 * n:02}:00,{value}"
        for day, values in enumerate(days, 13)
        for n, value in enumerate(values)
    ]
    return table("Time,Yield today (MWh)", rows)


@pytest.mark.parametrize(
    "second", [(0, 0, 2, 5, 7, 7), (9, 0, 2, 5, 7, 7), (9, 9, 2, 5, 7, 7), (0, 0, 2, 5, 7, 0)]
)
def test_a_daily_counter_is_reset_at_midnight_at_dawn_or_at_dusk(second):
    result = readings(counter((0, 0, 3, 6, 9, 9), second), kind="daily-register")
    assert [(span.positive_mwh, span.complete) for span in result.spans] == [(9, True), (7, True)]


def test_a_daily_counter_that_falls_in_the_day_is_asked_about():
    content = counter((0, 3, 6, 1, 2, 2))
    assert problem(content, kind="daily-register").row == 5
    assert readings(content, kind="daily-register", keep_row=[5]).net_mwh == 6
    assert readings(content, kind="daily-register", new_meter_row=[5]).net_mwh == 8


def test_a_daily_counter_that_is_stuck_counts_once():
    result = readings(counter((0, 0, 3, 6, 9, 9), (9,) * 6, (9, 0, 2, 5, 7, 7)), kind="daily-register")
    assert [(span.first_day.day, span.positive_mwh) for span in result.spans] == [(13, 9), (15, 7)]
