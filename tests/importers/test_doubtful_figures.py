"""Spikes, jumps, counters and totals that are asked about, and honest files like them that are not."""

from datetime import datetime, timedelta
from itertools import accumulate

import pytest

from importers.doubts import row_numbers
from tests.importers.files import daily, offered, problem, problems, readings, table, warned

STEADY = [48, 55, 41, 59, 50, 44, 57, 46] * 6
SUN = [0] * 6 + [3, 120, 380, 610, 790, 900, 940, 880, 760, 570, 330, 90, 2] + [0] * 5
COUNTER = list(accumulate(SUN))


def hourly(values, heading="MWh", hours=1):
    start = datetime(2025, 4, 13)
    return table(
        f"Time,{heading}", [f"{start + timedelta(hours=n * hours)},{v}" for n, v in enumerate(values)]
    )


def sites(**values):
    rows = [f"2025-04-{day},{name},{v}" for name, own in values.items() for day, v in enumerate(own, 13)]
    return table("Date,Site,MWh", rows)


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        (hourly([*STEADY[:10], 300, 700, 2500, 6000, *STEADY[14:]]), [12, 13, 14, 15]),
        (hourly([*STEADY[:10], *[4200] * 14, *STEADY[24:]]), [12]),
        (hourly([48, 55, 5120, 59, 5120, 44, 5120, 46]), [4, 6, 8]),
        (daily("MWh", 412, 655, 901, 8744, 790, 402), [5]),
        ("Month,MWh\nApr-2025,412\nMay-2025,655800\n", [3]),
    ],
)
def test_spikes_are_asked_about_though_many_or_graded(content, rows):
    assert [each.row for each in problems(content)] == rows
    assert warned(readings(content, keep_row=rows), "confirmed")


def test_each_site_is_judged_by_its_own_values():
    assert problem(sites(Roof=[50, 6553, 48, 52], Farm=[7000, 5000, 8000, 6000]), sum=True).row == 3
    assert readings(sites(T1=[50, 3000, 48], T2=[200, 2900, 90]), sum=True).net_mwh == 6288


@pytest.mark.parametrize(
    "values",
    [
        [value or 0.25 for value in SUN],
        [value or 0.25 for value in [*SUN, *SUN, *SUN, 0]],
        [value or 0.25 for value in SUN[:10]],
        [value or -2 for value in SUN * 2],
        [-2] * 60 + [40, 300, 900, 1500, 700, 90] * 5 + [-2] * 6,
    ],
)
def test_sunshine_and_gusts_are_no_spikes(values):
    assert readings(hourly(values)).net_mwh == sum(values)


@pytest.mark.parametrize(
    ("values", "row"),
    [
        ([0, 0, 0, 150000, 150000, 150000], 5),
        ([0, 9000, 10000], 3),
        (accumulate([150000, 1000, 1010, 990, 9000, 1005]), 6),
        ([945000, 965000, 985000, 0, 20000], 5),
        ([945000, 965000, 985000, 900, 20900], 5),
    ],
)
def test_a_registers_leap_or_fall_is_asked_about(values, row):
    assert problem(daily("MWh", *values), kind="register").row == row


def test_a_new_register_may_start_from_0():
    assert readings(daily("MWh", 0, 0, 1200, 2100, 3300), kind="register").net_mwh == 3300


@pytest.mark.parametrize(
    "content",
    [
        hourly(accumulate(SUN * 3, initial=600000)),
        hourly(accumulate(SUN * 3)),
        hourly([600000 + value for value in COUNTER]),
        hourly([*COUNTER, *accumulate(SUN * 2), *COUNTER]),
        daily("MWh", *accumulate(STEADY[:8], initial=600000)),
    ],
)
def test_a_daily_counter_must_start_afresh(content):
    assert offered(problem(content, kind="daily-register"))[0] == ("kind", "register")


@pytest.mark.parametrize("days", [1, 3])
def test_a_daily_counters_last_reading_may_be_a_spike(days):
    values = COUNTER * days
    assert readings(hourly(values), kind="daily-register").net_mwh == sum(SUN) * days
    assert problem(hourly([*values[:-1], 4 * values[-1]]), kind="daily-register").row == len(values) + 1


@pytest.mark.parametrize("kind", [None, "interval"])
@pytest.mark.parametrize(
    "content",
    [
        hourly([300, 900, 1400, 2100] * 2, hours=6),
        hourly([900, 1400] * 3, "Today Yield (MWh)", hours=12),
        hourly(COUNTER[:17]),
    ],
)
def test_a_daily_counter_with_few_readings_is_not_added_up(content, kind):
    assert offered(problem(content, kind=kind))[0] == ("kind", "daily-register")


@pytest.mark.parametrize(
    ("totals", "rows"),
    [
        ({"Substation": [980, 1170, 890]}, [14]),
        ({"Substation": [1000]}, [14]),
        ({"Feeder1": [495, 590, 400], "Feeder2": [490, 595, 490]}, [14, 17]),
    ],
)
def test_a_meter_that_measures_the_machines_less_losses_is_asked_about(totals, rows):
    machines = {"T1": [200, 320, 210], "T2": [300, 280, 200], "T3": [240, 310, 250], "T4": [260, 290, 240]}
    assert [each.row for each in problems(sites(**machines, **totals), sum=True)] == rows


def test_totals_with_no_name_are_offered_to_be_skipped():
    days = [(20, 31, 42, 93), (25, 36, 61), (27, 30, 41, 98), (22, 35, 40, 97)]
    content = table("Date,MWh", [f"2025-04-{day},{v}" for day, own in enumerate(days, 13) for v in own])
    rows = row_numbers(dict(offered(problem(content, sum=True)))["skip_row"])
    assert readings(content, sum=True, skip_row=rows).net_mwh == 349
