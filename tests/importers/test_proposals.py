"""A proposal over the file's grid, and the options that overrule it."""

from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from importers.errors import FileRefused
from tests.importers import files
from tests.importers.files import daily, days_of, offered, problem, proposal, readings, table

START = datetime(2025, 4, 13)


def stamped(unit, seconds, value=4):
    return table(f"Time,{unit}", [f"{START + timedelta(seconds=each)},{value}" for each in seconds])


def test_the_grid_shows_each_columns_part():
    found = proposal(files.JOINT_READING, column="Closing", unit="kWh", kind="register")
    assert [each.part for each in found.columns] == [
        "date",
        "last_day",
        "label",
        "opening",
        "value",
        "factor",
        "",
    ]
    assert [each.part for each in found.rows] == ["title"] * 3 + ["header"] + ["reading"] * 4 + [
        "left_out"
    ] * 2
    assert (found.questions, found.readings.net_mwh) == ([], 3789)


def test_a_question_comes_with_its_rows_and_what_is_settled():
    found = proposal(daily("MWh", *[5, 4] * 200, 6000, 5))
    assert (found.readings, offered(found.questions[0])) == (None, [("keep_row", "402"), ("skip_row", "402")])
    assert [(row.number, row.part) for row in found.rows[-2:]] == [(402, "doubtful"), (403, "reading")]
    assert (found.settled["column"], found.settled["date_column"]) == ("MWh", "Date")


def test_only_what_is_no_table_is_refused():
    assert proposal(files.THREE_DAYS, zone="Europe/London").questions[0].option == "zone"
    assert proposal("a,b\nc,d\n").questions
    with pytest.raises(FileRefused):
        proposal(b"%PDF-1.7\n")


@pytest.mark.parametrize(
    "content",
    [
        files.JOINT_READING,
        files.MONTHLY_BILLS,
        "Year,Month,MWh\n2025,April,5\n2025,May,4\n",
        "Plant,Apr-25,May-25,Jun-25\nExport (MWh),5,4,5\n",
        "Date,Main,\n,Export,Import\n,kWh,kVAh\n2025-04-13,1,2\n",
        "# Time zone: UTC\n" + stamped("MW", range(3600, 90000, 3600)),
    ],
    ids=range(6),
)
def test_what_was_settled_reads_the_same_again(content):
    found = proposal(content)
    again = readings(content, **found.settled | {"header_row": int(found.settled["header_row"])})
    assert (again.spans, again.how_read) == (found.readings.spans, found.readings.how_read)


def test_each_option_overrules_its_part():
    content = stamped("MWh", range(0, 86400, 3600))
    assert days_of(readings(content, stamps="end"))[0] == ("04-12", "04-12")
    assert [span.positive_mwh for span in readings(content, zone="UTC").spans] == [76, 20]
    assert readings(content, zone="Asia/Kolkata").spans == readings(content).spans
    assert readings(stamped("MW", [0]), step_minutes=15).net_mwh == 1
    assert readings("Date,Time,MW\n2025-04-13,00:00-01:00,2\n", time_column="none", unit="MW").net_mwh == 48
    assert (
        readings("Date,Run hrs,MW\n2025-04-13,10:00,2\n2025-04-13,10:30,4\n", time_column="Run hrs").net_mwh
        == 3
    )
    assert readings("Day,MWh\n2025-04-01,99\n2025-04-13,5\n", header_row=2, unit="MWh").net_mwh == 5


def test_a_month_takes_its_year_from_the_date_beside_it():
    content = "Read on,Month,MWh\n2025-12-02,November,5\n2026-01-02,December,3\n"
    assert offered(problem(content)) == [("date_column", "Read on"), ("date_column", "Month")]
    assert str(readings(content, date_column="Month").last_day) == "2025-12-31"


def test_stamps_in_utc_give_indian_days_and_months():
    months = "Time,MWh\n2025-03-31T18:30:00Z,5\n2025-04-30T18:30:00Z,3\n"
    assert days_of(readings(months)) == [("04-01", "04-30"), ("05-01", "05-31")]
    late = "Time,MWh\n2025-04-13T23:59:59Z,5\n2025-04-14T23:59:59Z,3\n"
    assert problem(late).option == "stamps"
    assert days_of(readings(late, stamps="end"))[0] == ("04-13", "04-13")


@pytest.mark.parametrize(("unit", "step", "total"), [("MW", 900, 192), ("MWh", 86400, 8)])
def test_stamps_a_few_seconds_early_or_late_keep_their_day(unit, step, total):
    result = readings(stamped(unit, [at + (-4, 7)[at // step % 2] for at in range(0, 2 * 86400, step)]))
    assert [(span.first_day.day, span.positive_mwh * 2, span.complete) for span in result.spans] == [
        (13, total, True),
        (14, total, True),
    ]


def test_power_whose_step_changes_is_read_either_way_as_answered():
    content = stamped("MW", [*range(0, 43200, 3600), *range(43200, 86400, 1800)])
    assert offered(problem(content)) == [("keep_row", "14"), ("step_minutes", "30")]
    assert readings(content, keep_row=[14]).net_mwh == 96
    assert readings(content, step_minutes=30).net_mwh == 72


def test_months_among_days_are_asked_about():
    rows = [f"2025-0{month}-01,5" for month in (1, 2, 3)] + [f"2025-04-0{day},5" for day in range(1, 6)]
    assert "step changes" in problem(table("Date,MWh", rows)).message


def test_a_value_beyond_the_plants_capacity_is_asked_about():
    content = daily("MWh", 50, 130, 52)
    assert problem(content, capacity_mw=Decimal(4)).row == 3
    assert "plant of 4 MW" in readings(content, capacity_mw=Decimal(4), keep_row=[3]).answers[0]
    assert problem(daily("MWh", 50, 180), kind="register", capacity_mw=Decimal(4)).row == 2


def test_a_solar_plants_days_are_not_far_beyond_its_nights():
    rows = [f"2025-04-13 {hour:02}:00,{(900 + hour % 3) if 7 <= hour < 17 else -0.5}" for hour in range(24)]
    assert readings(table("Time,MWh", rows)).warnings == []


@pytest.mark.parametrize("content", [daily("Usage (therms)", 5), daily("Usage,Units", "5,GJ")])
def test_a_unit_of_another_kind_is_refused_whatever_is_answered(content):
    assert "cannot be turned into" in problem(content, unit="kWh").message


def test_a_column_of_units_that_contradicts_the_heading_is_asked_about():
    content = daily("Energy (kWh),Unit", "5,MWh")
    assert offered(problem(content)) == [("unit", "kWh"), ("unit", "MWh")]
    assert [readings(content, unit=unit).net_mwh for unit in ("kWh", "MWh")] == [Decimal("0.005"), 5]


def test_a_daily_rate_is_multiplied_by_its_days():
    assert readings("Month,Energy (MU/day)\nApr-25,2\n", unit="MU/day").net_mwh == 60000
    assert readings(daily("MWh/day", 5, 4), unit="MWh").net_mwh == 9


@pytest.mark.parametrize("values", [(5, 4, 6, 5000, 4000, 6000, 5000), (5000, 4000, 6000, 5, 4, 6)])
def test_a_unit_that_changes_down_the_file_is_asked_about(values):
    assert problem(daily("kWh", *values)).row == 5


@pytest.mark.parametrize(
    "values", [[0] * 5 + [6553.5], [500, 510, 505, 490, 502, -999], [50, 40] * 15 + [400]]
)
def test_a_last_value_unlike_the_rest_is_asked_about(values):
    assert problem(daily("kWh", *values)).row == len(values) + 1


def test_an_hour_beside_its_minute_is_one_time():
    rows = [f"2025,4,13,{block // 4},{block % 4 * 15},4" for block in range(96)]
    assert readings(table("Year,Month,Day,Hour,Minute,MW", rows)).net_mwh == 96


def test_a_zone_that_is_not_known_is_asked_for():
    assert problem(stamped("MWh", [0, 3600]).replace("Time", "Time (CET)")).option == "zone"
