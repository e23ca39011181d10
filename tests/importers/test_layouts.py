"""The same three days, saved in the ways that people and programs save them."""

from decimal import Decimal

import pytest

from tests.importers.files import THREE_DAYS, expect, problem, readings, summary, table, warned

TOTALS = expect("1.207", "0", "2025-04-13", "2025-04-15")
HEADER, *ROWS = THREE_DAYS.splitlines()

SAVED_AGAIN = {
    **{name: THREE_DAYS.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "windows-1252": f"Relevé – été\n{THREE_DAYS}".encode("cp1252"),
    "crlf": THREE_DAYS.replace("\n", "\r\n"),
    "cr": THREE_DAYS.replace("\n", "\r"),
    "no last line end": THREE_DAYS.strip(),
    "semicolons": THREE_DAYS.replace(",", ";"),
    "tabs": THREE_DAYS.replace(",", "\t"),
    "pipes": THREE_DAYS.replace(",", " | "),
    "sep line": "sep=~\n" + THREE_DAYS.replace(",", "~"),
    "sep line with a space": "sep= \n" + table("Date kWh", ROWS).replace(",", " "),
    "trailing separators": table(HEADER, [f"{row}," for row in ROWS]),
    "upper case": THREE_DAYS.upper(),
    "hindi titles": f"मासिक विवरण\nसंयंत्र,सौर एक\n\n{THREE_DAYS}",
    "dated titles": f"Period,01/04/2025,MF,1000\nPrinted,2025-05-02\nSite,North\n{THREE_DAYS}",
    "titles with commas": "Plant, unit, feeder\nTown, district, state\n" + THREE_DAYS.replace(",", ";"),
    "units row": table("Date,Energy\n,kWh", ROWS),
    "groups above": table(f"Details,Values\n{HEADER}", ROWS),
    "numbered columns": table(f"{HEADER}\n1,2", ROWS),
    "month caption": table(f"{HEADER}\nApril 2025,", ROWS),
    "blank rows": table(HEADER, [ROWS[0], "", ",", "   ", *ROWS[1:]]),
    "header repeated": table(HEADER, [ROWS[0], HEADER, *ROWS[1:]]),
    "totals": table(HEADER, [*ROWS[:2], "Sub-total,805", ROWS[2], "कुल,1207", "Total for April 2025,1207"]),
    "signatures": table(HEADER, [*ROWS, "", "Signed by,Shift engineer", "Date:,02/05/2025"]),
    "newest first": table(HEADER, reversed(ROWS)),
    "columns reversed": table("Energy (kWh),Date", [",".join(row.split(",")[::-1]) for row in ROWS]),
    "other columns": table(
        f"S.No.,{HEADER},Hours,Remarks", [f"{n},{row},9.75,ok" for n, row in enumerate(ROWS)]
    ),
    "unit column": table("Date,Value,Unit", [f"{row},kWh" for row in ROWS]),
    "date in parts": table("Year,Month,Day,kWh", [row.replace("-", ",") for row in ROWS]),
}


@pytest.mark.parametrize("way", SAVED_AGAIN)
def test_it_reads_like_the_clean_file(way):
    result = readings(SAVED_AGAIN[way])
    assert summary(result) == TOTALS
    assert result.warnings == []


def test_a_file_with_no_header_needs_only_its_unit():
    content = "\n".join(ROWS)
    assert problem(content).option == "unit"
    assert summary(readings(content, unit="kWh")) == TOTALS


def test_merged_groups_tell_repeated_names_apart():
    content = "Date,Export,,Import,\n,kWh,kVAh,kWh,kVAh\n2025-04-13,410,420,7,8\n"
    assert readings(content, column="Import kWh").net_mwh == Decimal("0.007")
    assert "kVAh" in problem(content, column="Export kVAh").message


def test_a_column_is_found_whatever_its_case_and_spacing():
    assert readings(THREE_DAYS, column=" energy(KWH)").column == "Energy (kWh)"
    assert '"Energy (kWh)"' in problem(THREE_DAYS, column="Export").message


@pytest.mark.parametrize("last", [",402", "today,402", "\n,402"])
def test_a_last_value_with_no_date_is_not_dropped_unasked(last):
    content = table("Date,MWh", ["2025-04-13,410", "2025-04-14,395", last])
    asked = problem(content)
    assert (asked.value, asked.option) == ("402", "skip_row")
    assert readings(content, skip_row=[asked.row]).net_mwh == 805


def test_a_labelled_figure_apart_from_the_readings_is_a_footer():
    for footer in (["", "CUF,19.5"], ["CUF,19.5", "Maximum,410"]):
        assert readings(table("Date,MWh", ["2025-04-13,410", "2025-04-14,395", *footer])).net_mwh == 805


def test_an_unlabelled_total_is_left_out_with_a_warning():
    result = readings(table("Time,kWh", ["2025-04-13 06:00,410", "2025-04-14 06:00,395", ",805"]))
    assert result.net_mwh == Decimal("0.805")
    assert warned(result, "row 4")


@pytest.mark.parametrize("cell", ["", "yesterday", "2025-04-31", "2205-04-14"])
def test_a_value_without_a_good_date_is_refused(cell):
    fault = problem(table(f"{HEADER},Plant", [f"{ROWS[0]},North", f"{cell},395,North", f"{ROWS[2]},North"]))
    assert (fault.row, fault.column, fault.value) == (3, "Date", cell)


def test_a_name_like_a_summary_does_not_excuse_a_bad_date():
    assert problem("Plant,Date,kWh\nMax Solar,2025-04-13,4\nMax Solar,2025-04-31,3\n").row == 3


@pytest.mark.parametrize(("header", "tail"), [(HEADER, ""), (f"{HEADER},Remarks", ",")])
def test_a_number_cut_in_two_by_its_own_comma_is_refused(header, tail):
    rows = [f"{row}{tail}" for row in (*ROWS, "2025-04-16,1,234")]
    assert problem(table(header, rows)).row == 5


def test_a_second_table_in_another_unit_is_refused():
    assert problem(f"{THREE_DAYS}\nDate,Energy (MWh)\n2025-04-16,0.4\n").row == 6
