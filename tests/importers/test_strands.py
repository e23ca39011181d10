"""Several rows for each time, and rows that only look like readings."""

import pytest

from importers.meters import survey
from tests.importers.files import as_file, clock, problem, readings, table, warned

DAYS = ("2025-04-13", "2025-04-14")


def labelled(header, **values):
    return table(header, [f"{day},{label},{value}" for day in DAYS for label, value in values.items()])


@pytest.mark.parametrize("check", [410, 411])
def test_main_and_check_are_offered_apart_and_never_added(check):
    content = labelled("Date,Meter,MWh", Main=410, Check=check)
    assert [column.name for column in survey(as_file(content)).columns] == ["MWh: Main", "MWh: Check"]
    assert problem(content).option == problem(content, column="MWh").option == "where"
    result = readings(content, column="MWh: Check")
    assert (result.net_mwh, result.spans[1].first_row) == (2 * check, 5)


def test_zones_under_a_merged_month_are_not_added_to_their_total():
    content = table("Month,Zone,MWh", ["Apr-25,Peak,10", ",Normal,20", ",Total,30"])
    assert readings(content).net_mwh == readings(content, column="MWh: Total").net_mwh == 30
    assert problem(content.replace("30", "35")).option == "where"


def test_zones_that_are_ranges_of_time_make_a_day():
    content = labelled("Date,Zone,MWh", **{"22:00-06:00": 4, "06:00-22:00": 7, "Total": 11})
    assert readings(content).net_mwh == 22


def test_a_label_can_give_the_unit_and_the_direction():
    content = labelled("Date,Parameter,Value", **{"Export MWh": 9, "Import MWh": 2, "Export kVAh": 9500})
    assert readings(content, column="Value: Export MWh", import_column="Value: Import MWh").net_mwh == 14
    assert "kVAh" in problem(content, column="Value: Export kVAh", unit="kWh").message


def test_a_total_with_no_unit_beside_a_zone_with_one_is_asked_about():
    assert problem("Date,Peak (kWh),Total\n2025-04-13,1,3\n").option == "column"


def test_a_total_that_has_a_date_is_left_out():
    rows = ["2025-04-13,410,", "2025-04-14,395,Total shutdown at noon", "2025-04-15,805,Total"]
    result = readings(table("Date,MWh,Remarks", rows))
    assert result.net_mwh == 805
    assert warned(result, "total: row 4")


def test_total_may_be_the_name_of_what_is_metered():
    assert readings(labelled("Date,Feeder,MWh", Total=4)).net_mwh == 8


@pytest.mark.parametrize(
    "names",
    [
        [clock(block) for block in range(96)],
        [str(block) for block in range(1, 97)],
        [f"Block {block}" for block in range(1, 97)],
        [f"{hour}-{hour + 1}" for hour in range(24)],
        [f"{hour % 12 + 1} {'AM' if hour < 12 else 'PM'}" for hour in range(24)],
        [f"{hour:02}:00 (kWh)" for hour in range(24)],
    ],
    ids=lambda names: names[0],
)
def test_a_column_for_each_time_is_read(names):
    content = table(",".join(["Date", *names]), [day + ",5" * len(names) for day in DAYS])
    spans = readings(content, unit="kWh").spans
    assert [(span.positive_mwh * 1000, span.complete) for span in spans] == [(5 * len(names), True)] * 2


def test_a_column_for_each_inverter_is_no_grid():
    content = table("Date" + "".join(f",Inv {n}" for n in range(1, 31)), [DAYS[0] + ",5" * 30])
    assert readings(content, column="Inv 7", unit="MWh").net_mwh == 5
