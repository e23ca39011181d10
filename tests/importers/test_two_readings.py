"""Files that could be read in two ways, and their like that can be read in only one."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from tests.importers.files import clock, daily, days_of, offered, problem, readings, table

MONTHS = "Oct,Nov,Dec,Jan,Feb,Mar"
HOURS = [f"2025-04-13 {hour:02}:00,{5 + hour % 3}" for hour in range(24)]
WEEKS = [f"{date(2025, 4, 13) + timedelta(7 * n)},{50 - n % 2}" for n in range(4)]


def labelled(heading, labels):
    return daily(f"{heading},MWh", *(f"{label},{5 + n % 2}" for n, label in enumerate(labels)))


def numbered(prefix, count):
    names = ",".join(f"{prefix}{number:02}" for number in range(1, count + 1))
    return f"Date,{names},Total\n2025-04-13{',2' * count},{2 * count}\n"


@pytest.mark.parametrize(
    ("heading", "labels", "first"),
    [("Meter", [71, 72] * 3, 15), ("WTG", [1, 1, 1, 1, 1, 2], 27), ("Status", ["Actual", "Budget"], 5)],
)
def test_a_label_that_changes_is_asked_about(heading, labels, first):
    content = labelled(heading, labels)
    assert problem(content).option == "where"
    assert readings(content, where=[f"{heading}={labels[0]}"]).net_mwh == first


@pytest.mark.parametrize(
    ("heading", "labels"),
    [("Supervisor", "PQ"), ("Washed", "YN"), ("Source", ["SCADA", "Manual"]), ("Outside", ["Clear", "Fog"])],
)
def test_a_remark_that_changes_is_not(heading, labels):
    assert readings(labelled(heading, list(labels) * 3)).net_mwh == 33


@pytest.mark.parametrize("prefix", ["T", "V", "Block#", "Period "])
def test_a_day_of_numbered_columns_is_read_as_blocks(prefix):
    assert readings(numbered(prefix, 96), unit="MW").net_mwh == 48


@pytest.mark.parametrize(("prefix", "count"), [("T", 24), ("Inv ", 96), ("T10", 30)])
def test_numbered_machines_are_no_times(prefix, count):
    assert problem(numbered(prefix, count), unit="MWh").option == "column"


@pytest.mark.parametrize(("prefix", "count"), [("T", 24), ("T", 96)])
def test_one_column_is_read_by_its_name(prefix, count):
    assert readings(numbered(prefix, count), unit="MWh", column="Total").net_mwh == 2 * count


@pytest.mark.parametrize("rows", [1, 5])
@pytest.mark.parametrize("later", ["Jul-25,Aug-25,Sep-25", "Jul-25,Aug-25,"])
def test_a_second_band_is_never_dropped(rows, later):
    body = [f"WTG {n},5,4,6" for n in range(rows)]
    content = table("Plant,Apr-25,May-25,Jun-25", [*body, f"Plant,{later}", *body])
    assert "starts another table" in problem(content, unit="MWh", sum=True).message


@pytest.mark.parametrize("name", ["Jul-25*", "Julyy", ""])
def test_an_unread_column_of_figures_is_asked_about(name):
    content = f"Sl No,Item,Apr-25,May-25,Jun-25,{name},Total\n1,Export (MWh),5,4,6,3,18\n"
    assert offered(problem(content)) == [("keep_row", "1")]
    assert readings(content, keep_row=[1]).net_mwh == 15


@pytest.mark.parametrize("head", ["Year,{}\n2025", "For FY 2026\nPlant,{}\nHill", "Plant,{}\nHill"])
def test_months_that_pass_new_year_need_their_first_date(head):
    content = head.format(MONTHS) + ",5,4,6,3,5,4\n"
    assert problem(content, unit="MWh").option == "date"
    result = readings(content, unit="MWh", date=date(2025, 10, 1))
    assert (str(result.first_day), str(result.last_day)) == ("2025-10-01", "2026-03-31")
    assert not result.warnings


def test_january_under_december_of_the_same_year_is_asked_about():
    assert problem("Year,Month,MWh\n2025,Nov,5\n2025,Dec,4\n2025,Jan,6\n").row == 4


def test_power_in_a_title_holds():
    content = "All values in MW\n" + numbered("Block ", 96)
    assert readings(content).net_mwh == 48
    assert problem(content, unit="MWh").option == "unit"


@pytest.mark.parametrize(
    "unit", ["(Thous. kWh)", "(10³ kWh)", "(0.01 kWh)", "(kWh) x 40", "kWh/10", "[Mil kWh]"]
)
def test_a_scale_beside_the_unit_is_asked_about(unit):
    content = daily(f"Energy {unit}", 5, 4)
    assert problem(content).option == "multiplier"
    assert readings(content, multiplier=Decimal(1000)).net_mwh == 9


@pytest.mark.parametrize(
    "heading",
    ["Cement Mill (MWh)", "Net (Meter 2, MWh)", "Net (MWh, 33 kV)", "Net (MWh/15 min)", "Net (in MWh)"],
)
def test_other_words_beside_the_unit_are_not(heading):
    assert readings(daily(f'"{heading}"', 5, 4)).net_mwh == 9


@pytest.mark.parametrize(("unit", "quantity"), [("MWh", None), ("t", "t")])
def test_a_daily_average_is_for_each_day_of_its_month(unit, quantity):
    content = f"Month,Daily average ({unit})\nApr-2025,2\nMay-2025,1\n"
    assert offered(problem(content, quantity=quantity)) == [("unit", f"{unit}/day")]
    assert readings(content, quantity=quantity, unit=f"{unit}/day").net_mwh == 91


@pytest.mark.parametrize("heading", ["TimeUTC", "UTCTime", "timestamputc", "Time (Greenwich)"])
def test_utc_in_a_heading_is_taken(heading):
    assert readings(table(f"{heading},MWh", HOURS)).last_day == date(2025, 4, 14)


@pytest.mark.parametrize(
    "rows", [["UTC,", *HOURS], [*HOURS, "Coordinated Universal Time"], [*HOURS, "", "All times are CET"]]
)
def test_a_zone_among_the_notes_is_asked_about(rows):
    assert problem(table("Time,MWh", rows)).option == "zone"


def test_a_weeks_row_is_asked_about():
    content = table("Date,MWh", WEEKS)
    assert offered(problem(content)) == [("step_minutes", "10080"), ("step_minutes", "1440")]
    assert problem(content, step_minutes=10080).option == "stamps"
    assert days_of(readings(content, step_minutes=1440))[0] == ("04-13", "04-13")
    assert days_of(readings(content, step_minutes=10080, stamps="start"))[0] == ("04-13", "04-19")
    assert days_of(readings(table("Week ending,MWh", WEEKS), step_minutes=10080))[0] == ("04-07", "04-13")


@pytest.mark.parametrize("months", [["2025-05-01,5", "2025-06-01,4"], ["2025-05-31,5"]])
def test_months_after_days_are_asked_about(months):
    days = [f"2025-04-{day},{4 + day % 2}" for day in range(25, 31)]
    assert "step changes" in problem(table("Date,MWh", days + months)).message


def test_one_days_machines_take_the_date_given():
    content = "WTG,MWh\nA1,5\nA2,4\n"
    assert problem(content).option == "date"
    assert readings(content, date=date(2025, 4, 13), sum=True).net_mwh == 9


def test_days_down_are_read_with_months_across():
    result = readings(
        table("Day,Apr-25,May-25", [f"{day},2,1" for day in range(1, 31)] + ["31,,1"]), unit="MWh"
    )
    assert (result.net_mwh, len(result.spans)) == (91, 61)


@pytest.mark.parametrize(
    ("heading", "time"),
    [
        ("HHMM", lambda n: clock(n).replace(":", "")),
        ("Period", lambda n: n + 1),
        ("Hour,Block", lambda n: f"{n // 4 + 1},{n + 1}"),
    ],
)
def test_the_column_that_places_a_row_in_its_day_is_found(heading, time):
    assert readings(table(f"Date,{heading},MW", [f"2025-04-13,{time(n)},2" for n in range(96)])).net_mwh == 48
