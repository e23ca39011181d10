"""Meter files as workbooks, with cells of a spreadsheet's own types."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from io import BytesIO

import openpyxl
import pytest

from importers.meters import excerpt, survey
from tests.importers.files import as_file, offered, problem, readings, warned

DAYS = [["Date", "kWh"], [date(2025, 4, 1), 410], [date(2025, 4, 2), 395.5], [date(2025, 4, 3), 402]]


def workbook(hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def test_the_one_visible_sheet_with_readings_is_read():
    content = workbook(Cover=[["Report"], ["Printed", date(2025, 5, 2)]], Old=DAYS, Data=DAYS, hidden=["Old"])
    result = readings(content)
    assert (result.sheet, result.net_mwh, result.row_count) == ("Data", Decimal("1.2075"), 3)
    assert survey(as_file(content)).sheets == ["Data"]


def test_several_sheets_are_asked_about():
    content = workbook(Main=DAYS, Check=DAYS[:2])
    assert problem(content).option == problem(content, sheet="Other").option == "sheet"
    assert readings(content, sheet="CHECK").sheet == readings(content, sheet="2").sheet == "Check"
    found = survey(as_file(content))
    assert (found.columns, found.sheets, found.sheet) == ([], ["Main", "Check"], None)
    assert survey(as_file(content), "main").columns[0].samples == ["410", "395.5", "402"]


def test_a_name_comes_before_a_position():
    assert readings(workbook(**{"2": DAYS, "1": DAYS}), sheet="1").sheet == "1"


def test_the_noise_of_binary_fractions_is_dropped():
    start = datetime(2025, 4, 1)
    rows = [[start + timedelta(minutes=15 * n, milliseconds=-bool(n % 2)), 0.1 + 0.2] for n in range(96)]
    (day,) = readings(workbook(Data=[["Time", "MWh"], *rows])).spans
    assert (day.positive_mwh, day.complete) == (Decimal("28.8"), True)


def test_times_may_run_to_24_00():
    rows = [[date(2025, 4, 1), time(hour) if hour < 24 else timedelta(days=1), 2] for hour in range(1, 25)]
    (day,) = readings(workbook(Data=[["Date", "Time", "MW"], *rows])).spans
    assert (day.positive_mwh, day.complete) == (48, True)


def test_a_number_keeps_its_point_beside_text_with_decimal_commas():
    rows = [[date(2025, 4, 1), 1.234], [date(2025, 4, 2), "2,5"], [date(2025, 4, 3), "1,125"]]
    assert readings(workbook(Data=[["Date", "MWh"], *rows])).net_mwh == Decimal("4.859")


@pytest.mark.parametrize("cell", ["#N/A", None])
def test_an_error_or_an_empty_cell_is_missing(cell):
    result = readings(workbook(Data=[*DAYS[:2], [date(2025, 4, 2), cell], DAYS[3]]))
    assert result.net_mwh == Decimal("0.812")
    assert warned(result, "row 3")


def formatted(heading, number_format, *values):
    book, file = openpyxl.Workbook(), BytesIO()
    book.active.append(["Date", heading])
    for day, value in enumerate(values, 1):
        book.active.append([date(2025, 4, day), value])
        book.active.cell(day + 1, 2).number_format = number_format
    book.save(file)
    return file.getvalue()


def test_a_format_that_scales_is_asked_about_whatever_other_factor_is_given():
    content = formatted("MWh", "#,##0.000,", 12500, 11000)
    assert offered(problem(content)) == [("multiplier", "0.001"), ("multiplier", "1")]
    assert readings(content, multiplier=Decimal("0.001")).net_mwh == Decimal("23.5")
    assert problem(content, multiplier=Decimal(40)).option == "keep_row"


def test_a_format_that_names_a_unit_is_asked_about_unless_the_heading_agrees():
    assert readings(formatted("kWh", '0 "kWh"', 500)).net_mwh == Decimal("0.5")
    content = formatted("MWh", '0 "kWh"', 500)
    assert offered(problem(content)) == [("unit", "MWh"), ("unit", "kWh")]
    assert readings(content, unit="kWh").net_mwh == Decimal("0.5")


def test_a_formula_never_calculated_is_asked_about_and_then_missing():
    content = formatted("MWh", "0", 410, "=B2*2", 402)
    assert problem(content).row == 3
    assert readings(content, keep_row=[3]).net_mwh == readings(content, skip_row=[3]).net_mwh == 812


def test_day_numbers_count_from_1904_where_the_workbook_does():
    book, file = openpyxl.Workbook(), BytesIO()
    book.epoch = openpyxl.utils.datetime.CALENDAR_MAC_1904
    for row in (["Date", "MWh"], [44298, 5], [date(2025, 4, 14), 3]):
        book.active.append(row)
    book.save(file)
    assert [span.first_day for span in readings(file.getvalue()).spans] == [
        date(2025, 4, 13),
        date(2025, 4, 14),
    ]


def test_an_excerpt_has_the_sheets_own_row_numbers():
    file = as_file(workbook(Data=[[], ["Title"], *DAYS]))
    assert excerpt(file, 5, 5).rows == [(5, ["2025-04-02", "395.5"])]
    start = excerpt(file, 0, 0, most=1)
    assert (start.headings, start.rows, start.is_cut) == (["Date", "kWh"], [(4, ["2025-04-01", "410"])], True)
