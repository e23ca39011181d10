"""Rows finer than a day."""

import random
from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest

from tests.importers.files import clock, days_of, problem, readings, table, warned

QUARTER_HOUR = timedelta(minutes=15)
STARTS = [datetime(2025, 4, 13) + block * QUARTER_HOUR for block in range(192)]


def block_of(start):
    return start.hour * 4 + start.minute // 15


WAYS = {
    "stamp": ("Timestamp", lambda at: f"{at:%Y-%m-%dT%H:%M:%S}"),
    "indian offset": ("Timestamp", lambda at: f"{at:%Y-%m-%dT%H:%M:%S}+05:30"),
    "utc": ("Timestamp", lambda at: f"{at - timedelta(minutes=330):%Y-%m-%dT%H:%M:%S}.000Z"),
    "utc heading": ("Time (UTC)", lambda at: f"{at - timedelta(minutes=330):%Y-%m-%d %H:%M}"),
    "bare midnight": ("Timestamp", lambda at: f"{at:%d/%m/%Y %H:%M}".removesuffix(" 00:00")),
    "twelve hours": ("Date,Time", lambda at: f"{at:%d-%b-%y},{at:%I:%M %p}"),
    "date with 00:00": ("Date,Time", lambda at: f"{at:%Y-%m-%d} 00:00:00,{at:%H:%M}"),
    "dotted": ("Date,Time", lambda at: f"{at:%Y-%m-%d},{at:%H.%M}"),
    "ends": ("Timestamp", lambda at: f"{at + QUARTER_HOUR:%Y-%m-%d %H:%M}"),
    "24:00": ("Date,Time", lambda at: f"{at:%Y-%m-%d},{clock(block_of(at) + 1)}"),
    "range": ("Date,Slot", lambda at: f"{at:%Y-%m-%d},{at:%H:%M} - {at + QUARTER_HOUR:%H:%M}"),
    "last minute": ("Date,Slot", lambda at: f"{at:%Y-%m-%d},{at:%H:%M}-{at + timedelta(minutes=14):%H:%M}"),
    "two times": ("Date,From,To", lambda at: f"{at:%Y-%m-%d},{at:%H:%M},{clock(block_of(at) + 1)}"),
    "two stamps": ("Start,End", lambda at: f"{at:%Y-%m-%d %H:%M},{at + QUARTER_HOUR:%Y-%m-%d %H:%M}"),
    "block": ("Date,Block No.", lambda at: f"{at:%Y-%m-%d},{block_of(at) + 1}"),
    "merged date": ("Date,Time", lambda at: f"{'' if block_of(at) else at.date()},{at:%H:%M}"),
}


def two_days(way="stamp", unit="MW"):
    """4 MW all through 13 April, and 8 MW through the 14th."""
    header, when = WAYS[way]
    return f"{header},{unit}", [f"{when(at)},{4 if at.day == 13 else 8}" for at in STARTS]


@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_telling_the_time_gives_the_same_whole_days(way):
    header, rows = two_days(way)
    result = readings(table(header, [*rows, "", "Total" + "," * header.count(",") + "1152"]))
    assert [(span.first_day.day, span.positive_mwh, span.complete) for span in result.spans] == [
        (13, 96, True),
        (14, 192, True),
    ]


@pytest.mark.parametrize("way", ["stamp", "ends", "range", "block"])
def test_row_order_changes_nothing(way):
    header, rows = two_days(way)
    random.Random(1).shuffle(rows)
    assert [span.positive_mwh for span in readings(table(header, rows)).spans] == [96, 192]


@pytest.mark.parametrize("way", ["stamp", "24:00", "range", "block"])
@pytest.mark.parametrize("blank", [True, False])
def test_a_day_with_a_missing_interval_is_not_complete(way, blank):
    header, rows = two_days(way)
    rows[100:101] = [rows[100].removesuffix("8")] if blank else []
    result = readings(table(header, rows))
    assert [(span.positive_mwh, span.complete) for span in result.spans] == [(96, True), (190, False)]
    assert warned(result, "intervals missing: 2025-04-14")


def test_a_repeat_does_not_make_up_for_a_missing_interval():
    header, rows = two_days()
    rows[5] = rows[4]
    assert not readings(table(header, rows)).spans[0].complete


def test_a_conflict_names_its_time():
    header, rows = two_days()
    assert "2025-04-13 00:15" in problem(table(header, [*rows, "2025-04-13 00:15,5"])).message


@pytest.mark.parametrize("hours", [range(24), range(1, 25)])
def test_numbered_hours(hours):
    (day,) = readings(table("Date,Hour,MW", [f"2025-04-13,{hour},2" for hour in hours])).spans
    assert (day.positive_mwh, day.complete) == (48, True)


def test_blocks_that_stop_at_48_are_half_hours_only_on_more_than_one_day():
    rows = [f"2025-04-{day},{block},2" for day in (13, 14) for block in range(1, 49)]
    assert readings(table("Date,Block,MW", rows)).net_mwh == 96
    assert "how long" in problem(table("Date,Block,MW", rows[:48])).message
    assert not readings(table("Date,Block,MWh", rows[:48])).spans[0].complete


def test_a_block_past_the_end_of_the_day_is_refused():
    assert problem(table("Date,Block,MWh", [f"2025-04-13,{block},2" for block in range(1, 98)])).value == "97"


def test_thirds_of_an_hour_still_add_up_exactly():
    rows = [f"2025-04-{day} 10:{minute:02},1" for day in (13, 14, 15) for minute in (0, 20)]
    result = readings(table("Time,MW", rows))
    assert result.net_mwh == sum(span.positive_mwh for span in result.spans) == 2


def test_power_at_uneven_times_is_refused_and_energy_is_not():
    rows = [f"2025-04-13 00:{minute},3" for minute in ("00", "15", "30", "37", "45")]
    assert "how long" in problem(table("Time,MW", rows)).message
    assert readings(table("Time,MWh", rows)).net_mwh == 15


def test_ranges_may_differ_in_length_but_not_overlap():
    content = table("Time,MW", ["00:00-06:00,1", "06:00-24:00,2"])
    assert readings(content, date=date(2025, 4, 13)).net_mwh == 42
    assert "rows 2 and 4" in problem(f"{content}05:00-06:00,1\n", date=date(2025, 4, 13)).message


def test_power_for_a_whole_day_must_be_confirmed_as_an_average():
    content = "Date,Demand (kW)\n2025-04-13,500\n"
    assert problem(content).option == "unit"
    assert readings(content, unit="kW").net_mwh == Decimal(12)


def test_one_row_a_day_is_a_whole_day_whatever_its_hour():
    result = readings(table("Date,Time,kWh", ["2025-04-13,08:10,9", "2025-04-14,07:55,8"]))
    assert days_of(result) == [("04-13", "04-13"), ("04-14", "04-14")]
    assert result.warnings == []
