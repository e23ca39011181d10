"""Files that would give a wrong total if taken at their word."""

from decimal import Decimal

import pytest

from tests.importers.files import JOINT_READING, days_of, problem, readings, table, warned


@pytest.mark.parametrize(
    ("content", "option"),
    [
        ("Generation (in lakhs)\nDate,Units\n2025-04-13,1.5\n", "multiplier"),
        ("All figures in MU\nDate,Units\n2025-04-13,1.5\n", "unit"),
        ("Consumption in kVAh\nDate,Units\n2025-04-13,1.5\n", "column"),
        ("Month,Previous,Present,MF,Units\nApr-25,10,12,40,2\n", "multiplier"),
        ("Month,MF,Units\nApr-25,40,2\n", "multiplier"),
        ("Date;kWh\n2025-04-13;1.987\n2025-04-14;1.012\n", "decimal"),
        ("Date,kWh\n2025-04-13,987\n2025-04-14,1.012\n", "decimal"),
        ('Date,MWh\n2025-04-13,2\n2025-04-14,"1,012"\n', "decimal"),
        ("Date;kWh\n2025-04-13;987\n2025-04-14;1.012\n", "decimal"),
        ("Date;kWh\n13.04.2025;1.987\n14.04.2025;1.012\n", "decimal"),
        ("Date\tkWh\n2025-04-13\t1.250\n2025-04-14\t1,2\n2025-04-15\t1.100\n", "decimal"),
        ('Date,MWh,Inverters\n2025-04-13,1.207,"1,2"\n', "decimal"),
        ("Month\tkWh\nApr-25\t28,450\n", "decimal"),
        ("Date,Yield (kWh/kWp),Energy\n2025-04-13,4.5,400\n", "unit"),
    ],
)
def test_it_is_asked(content, option):
    assert problem(content).option == option


@pytest.mark.parametrize("separator", ",;\t|~ ")
def test_three_decimals_need_no_question_whatever_the_separator(separator):
    assert readings(
        "Date,MWh\n2025-04-13,1.207\n2025-04-14,1.100\n".replace(",", separator)
    ).net_mwh == Decimal("2.307")


def test_pasted_thousands_are_told_by_their_neighbours():
    assert readings("13/04/2025\t987\n14/04/2025\t1,012\n", unit="MWh").net_mwh == 1999


def test_pasted_blocks_need_no_header():
    assert readings("".join(f"13/04/2025\t{block}\t2\n" for block in range(1, 97)), unit="MW").net_mwh == 48


def test_a_unit_above_or_below_the_names_counts():
    assert readings(",Lakh,\nDate,Units,Hz\n2025-04-13,1.5,50\n").net_mwh == 150
    content = "Date,Main,\n,Export,Import\n,kWh,kVAh\n2025-04-13,1,2\n"
    assert "kVAh" in problem(content, column="Main Import", unit="kWh").message


def test_other_rows_show_that_the_factor_is_included_when_the_first_cannot():
    assert readings(JOINT_READING.replace("1204.35", ""), column="Export (kWh)").net_mwh == 3789


def test_a_factor_is_never_applied_twice_nor_passed_over():
    assert problem(JOINT_READING, multiplier=Decimal(60000)).option == "multiplier"
    assert (
        problem("MF: 2000\nDate,kWh\n2025-04-13,100\n2025-04-14,110\n", kind="register").option
        == "multiplier"
    )


@pytest.mark.parametrize("name", ["M.F.", "Overall MF", "Multiplying Factor (MF)"])
def test_names_of_the_factor(name):
    content = f"Month,Opening reading,Closing reading (MWh),{name}\nApr-25,10,12,40\n"
    assert readings(content, kind="register").net_mwh == 80
    assert problem(content.replace(name, "CT ratio"), kind="register").option == "multiplier"


def test_a_total_that_starts_afresh_each_day_is_not_added_up():
    rows = [f"2025-04-{day} {hour:02}:00,{hour * 5}" for day in range(13, 20) for hour in range(24)]
    assert problem(table("Time,Energy (kWh)", rows)).option == "kind"


def test_old_and_new_meters_may_be_read_at_the_same_time():
    rows = ["2025-04-13,A,100,10", "2025-04-15,B,0,20", "2025-04-15,A,125,10", "2025-04-16,B,7,20"]
    assert readings(table("Date,Meter No,MWh,MF", rows), kind="register").net_mwh == 390
    assert (
        problem(table("Date,Meter No,MWh,MF", [*rows, "2025-04-17,A,130,10"]), kind="register").option
        == "where"
    )


def test_a_leap_in_a_register_is_asked_about():
    rows = [f"2025-04-{day},{value}" for day, value in enumerate((100, 110, 121, 70000, 70010), 13)]
    content = table("Date,MWh", rows)
    assert "rows 4 and 5" in problem(content, kind="register").message
    kept = readings(content, kind="register", keep_row=[5])
    assert kept.net_mwh == 69910 and warned(kept, "than anywhere else. It was confirmed")


def test_a_factor_that_changes_between_two_readings_is_asked_about():
    content = table("Date,MWh,MF", ["2025-04-13,100,10", "2025-04-14,110,10.0", "2025-04-15,120,100"])
    assert problem(content, kind="register").row == 4
    assert readings(content, kind="register", keep_row=[4]).net_mwh == 1100


def test_dates_that_a_spreadsheet_swapped_are_asked_about_and_put_back():
    content = "Date,kWh\n2025-11-04,5\n2025-12-04,4\n13/04/2025,3\n"
    assert problem(content).option == "date_order"
    assert days_of(readings(content, date_order="dmy"))[0] == ("04-11", "04-11")


def test_months_that_a_spreadsheet_made_into_days():
    assert days_of(readings("Date,kWh\n2025-04-01,5\n2025-05-01,4\n"))[-1] == ("05-01", "05-31")
    assert "Apr-25" in problem("Month,kWh\n2026-04-25,5\n2026-05-25,4\n").message


@pytest.mark.parametrize(("header", "when"), [("Timestamp", "45760{}"), ("Date,Time", "45760,0{}")])
def test_times_that_have_lost_their_format(header, when):
    rows = [when.format(f"{block / 96:.6f}"[1:]) + ",4" for block in range(96)]
    assert readings(table(f"{header},MW", rows)).net_mwh == 96


def test_a_repeated_header_with_its_columns_swapped_is_refused():
    content = "Date,Export,Import\n2025-04-13,4,1\nDate,Import,Export\n2025-04-14,1,3\n"
    assert problem(content, column="Export", unit="kWh").row == 3


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_a_file_in_hindi(encoding):
    content = f'{"मासिक विवरण " * 9}\nदिनांक,ऊर्जा (किलोवाट घंटा)\n१३/०४/२०२५,"१,२३,३९५.५"\nकुल योग,८०५\n'
    assert readings(content.encode(encoding)).net_mwh == Decimal("123.3955")


@pytest.mark.parametrize("cell", ["-9999", "-9999.0", "999999", "65535"])
def test_a_loggers_none_among_small_values_is_asked_about(cell):
    content = f"Date,kWh\n2025-04-13,120\n2025-04-14,{cell}\n2025-04-15,100\n"
    for kind in (None, "interval"):
        assert (problem(content, kind=kind).row, problem(content, kind=kind).option) == (3, "keep_row")
    assert readings(content, keep_row=[3]).net_mwh == (220 + Decimal(cell)) / 1000
    assert readings(content, skip_row=[3]).net_mwh == Decimal("0.22")
    assert problem(content, skip_row=[3], keep_row=[3]).option == "skip_row"


def test_a_negative_none_is_asked_about_among_large_values_too():
    assert problem("Date,kWh\n2025-04-13,8120\n2025-04-14,-9999\n2025-04-15,7000\n").row == 3


def test_a_row_is_skipped_in_a_file_that_is_read_in_bulk():
    rows = [f"2025-04-{day} {hour:02}:00,1" for day in range(1, 31) for hour in range(24) if day > 9]
    result = readings(table("Time,MWh", rows), skip_row=[400])
    assert result.net_mwh == len(rows) - 1 and warned(result, "Skipped, as you asked: row 400")


def test_nines_among_values_as_large_are_a_reading():
    assert readings("Date,kWh\n2025-04-13,812000\n2025-04-14,999999\n2025-04-15,700000\n").warnings == []


def test_a_title_may_state_the_unit():
    content = "All figures in MWh\nDate,Generation\n2025-04-13,120\n"
    assert readings(content).net_mwh == 120
    assert problem(content, unit="kWh").option == "unit"
    assert problem(content.replace("Generation", "Crore units")).option == "unit"


def test_a_bill_with_its_readings_and_its_consumption_needs_no_choice():
    content = "Month,Opening (MWh),Closing (MWh),MF,Consumption (MWh)\nApr-25,100,200,10,1000\n"
    assert readings(content).net_mwh == readings(content, kind="register").net_mwh == 1000
