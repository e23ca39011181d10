"""Zones and shifts, which are added, and labels that only look like them."""

import pytest

from tests.importers.files import problem, readings, table, warned


def zoned(heading, labels, unit="MWh", days=("2025-04-13", "2025-04-14")):
    rows = [f"{day},{label},{10 + place}" for day in days for place, label in enumerate(labels)]
    return table(f"Date,{heading},{unit}", rows)


@pytest.mark.parametrize(
    ("heading", "labels"),
    [
        ("Zone", ["Peak", "Off-peak", "Normal"]),
        ("Period", ["Peak hours", "Solar hours", "Night"]),
        ("TOD", ["T1", "T2", "T3"]),
        ("Shift", ["A", "B", "C"]),
        ("Shift", ["1", "2", "3"]),
    ],
)
def test_zones_are_added(heading, labels):
    content = zoned(heading, labels)
    result = readings(content)
    assert (result.net_mwh, result.row_count) == (66, 6)
    assert all(span.complete for span in result.spans) and warned(result, "added together")
    assert readings(content, column="MWh").net_mwh == 66
    assert readings(content, column=f"MWh: {labels[0]}").net_mwh == 20


@pytest.mark.parametrize(
    "content", [zoned("Zone", ["North", "South"]), zoned("Meter", "AB"), zoned("Shift", "AB", "MW")]
)
def test_other_labels_and_power_are_not_added(content):
    assert problem(content).option == "where"


def test_a_day_that_lacks_a_zone_is_incomplete():
    result = readings(zoned("Shift", "ABC") + "2025-04-15,A,5\n2025-04-15,B,\n")
    assert (result.net_mwh, result.spans[-1].complete, result.spans[-1].missing) == (71, False, 2)


def test_a_zone_that_is_always_blank_is_missing():
    result = readings(zoned("Shift", "ABC").replace(",12\n", ",\n"))
    assert result.net_mwh == 42
    assert warned(result, "Incomplete")


def test_a_zone_given_twice_is_refused():
    assert "Rows 7 and 8" in problem(zoned("Shift", "ABC") + "2025-04-14,C,99\n").message


def test_a_zone_that_first_appears_late_is_not_dropped():
    days = [f"2025-{month:02}-{day:02}" for month in range(1, 7) for day in range(1, 29)]
    assert readings(zoned("Shift", "AB", days=days) + "2025-06-28,C,5\n").net_mwh == 21 * len(days) + 5


def test_rows_marked_export_and_import_are_kept_apart_unless_signed():
    content = "Date,Flow,MWh\n2025-04-13,Export,9\n2025-04-14,Import,2\n"
    assert problem(content).option == "where"
    assert readings(content, column="MWh: Export", import_column="MWh: Import").net_mwh == 7
    assert readings(content.replace(",2\n", ",-2\n")).net_mwh == 7
