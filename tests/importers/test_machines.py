"""A row for each turbine, inverter, meter or site."""

from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from tests.importers.files import daily, offered, problem, readings, table, warned

DAYS = [f"{day}/04/2025" for day in range(13, 18)]


def turbines(header="Date,WTG,kWh", row="{day},T{number},{energy}", missing=()):
    """Three of them, which give 606 kWh a day."""
    rows = [
        row.format(day=day, number=number, energy=200 + number, minute=7 * number + int(day[:2]))
        for day in DAYS
        for number in (1, 2, 3)
        if (day, number) not in missing
    ]
    return table(header, rows)


@pytest.mark.parametrize(
    "content",
    [
        turbines(),
        turbines("Date,Turbine,kWh", "{day},{number},{energy}"),
        turbines("Date,Plant ID,kWh", "{day},77,{energy}"),
        turbines("Date,Site,Loc. No.,kWh,GF,Gen Hrs", "{day},Hill,K{number},{energy},1:{minute},17.{minute}"),
        turbines(
            "Date,Inverter,Start Time,Stop Time,kWh", "{day},I{number},06:{minute},18:{minute},{energy}"
        ),
        turbines("Date,kWh,Hrs", "{day},{energy},1{number}:{minute}"),
        table("Date,WTG,kWh", [f"{day * (n == 1)},T{n},{200 + n}" for day in DAYS for n in (1, 2, 3)]),
        turbines() + "".join(f"{day},Plant total,606\n" for day in DAYS),
        "".join(f"WTG {n}\nDate,kWh\n" + "".join(f"{day},{200 + n}\n" for day in DAYS) for n in (1, 2, 3)),
    ],
    ids=range(9),
)
def test_machines_are_added_only_when_asked(content):
    assert ("sum", "yes") in offered(problem(content))
    result = readings(content, sum=True)
    assert [(span.positive_mwh, span.complete) for span in result.spans] == [(Decimal("0.606"), True)] * 5


def test_a_missing_machine_is_named():
    result = readings(turbines(missing={(DAYS[1], 2)}), sum=True)
    assert [span.complete for span in result.spans] == [True, False, True, True, True]
    assert warned(result, "T2 on 2025-04-14")


def test_rows_are_chosen_by_label_and_the_verifier_is_told():
    one = readings(turbines(), where=["wtg=t2"])
    assert one.net_mwh == Decimal("1.01") and "Only the rows with WTG=t2 were chosen." in one.answers
    assert readings(turbines(), where=["WTG=T1", "WTG=T3"], sum=True).net_mwh == Decimal("2.02")
    assert '"T1", "T2" and "T3"' in problem(turbines(), where=["WTG=T9"]).message
    assert {problem(turbines(), where=[each]).option for each in ("Site=T1", "T1")} == {"where"}


def test_a_machines_repeated_row_is_not_added_twice():
    assert readings(turbines() + f"{DAYS[0]},T1,201\n", sum=True).net_mwh == Decimal("3.03")
    assert "conflict" in problem(turbines() + f"{DAYS[0]},T1,7\n", sum=True).message


@pytest.mark.parametrize("labels", [("Main", "Check"), ("Export", "Import")])
def test_what_cannot_be_added_is_not(labels):
    content = table("Date,Meter,MWh", [f"{day},{label},5" for day in DAYS for label in labels])
    assert offered(problem(content, sum=True)) == [("where", f"Meter={label}") for label in labels]


def test_a_total_under_another_name_is_not_added_unasked():
    content = turbines() + "".join(f"{day},Hill farm,606\n" for day in DAYS)
    assert ("skip_row", "17, 18, 19, 20, 21") in offered(problem(content, sum=True))
    result = readings(content, sum=True, skip_row=range(17, 22))
    assert result.net_mwh == Decimal("3.03") and all(span.complete for span in result.spans)


def test_a_skipped_row_settles_a_clash():
    assert readings("Date,MWh\n2025-04-13,5\n2025-04-13,7\n", skip_row=[2]).net_mwh == 7


@pytest.mark.parametrize(
    "content",
    [
        daily("Owner,MWh", "North,5", "North,4", "South,5", "South,3"),
        "Date,MWh\nFeeder 1,\n2025-04-13,9\nFeeder 2,\n2025-04-14,8\n",
    ],
)
def test_a_label_that_changes_is_asked_about_though_no_times_clash(content):
    assert ("sum", "yes") in offered(problem(content))
    assert readings(content, sum=True).net_mwh == 17


def test_a_remark_is_no_label():
    content = daily(
        "Day,Weather,Invoice,MWh", "Sun,Clear,A1,5", "Mon,Clear,A2,4", "Tue,Rain,A3,5", "Wed,Rain,A4,3"
    )
    assert readings(content).net_mwh == 17


@pytest.mark.parametrize(
    "options",
    [
        {"column": "AC_POWER", "unit": "kW"},
        {"column": "DAILY_YIELD", "unit": "kWh", "kind": "daily-register"},
        {"column": "TOTAL_YIELD", "unit": "kWh", "kind": "register"},
    ],
)
def test_an_inverters_power_and_its_two_counters_agree(options):
    rows = []
    for hour in range(48):
        at, hours = datetime(2025, 4, 13) + timedelta(hours=hour), min(12, max(0, hour % 24 - 6))
        for key, power in (("a1", 100), ("b2", 150)):
            counters = f"{power * hours},{90000 + power * (hours + hour // 24 * 12)}"
            rows.append(f"{at:%d-%m-%Y %H:%M},77,{key},{power * (6 <= at.hour < 18)},{counters}")
    content = table("DATE_TIME,PLANT_ID,SOURCE_KEY,AC_POWER,DAILY_YIELD,TOTAL_YIELD", rows)
    assert [span.positive_mwh for span in readings(content, sum=True, **options).spans] == [3, 3]
