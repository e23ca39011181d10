"""What a sheet shows that its stored numbers do not say."""

import io
from decimal import Decimal

import openpyxl
import pytest
import xlsxwriter
import xlwt
from odf import number, style, table
from odf.opendocument import OpenDocumentSpreadsheet

from importers.tables import CellNote, open_table
from importers.workbooks.number_formats import note_for

THOUSANDTH = Decimal("0.001")
NOTES = [CellNote(2, 1, "scaled", "12.5", None, THOUSANDTH), CellNote(2, 2, "unit", "12,500 kWh", "kWh")]
CODES = {1: "#,##0.000,", 2: '0 "kWh"'}


def found(file):
    with open_table(file) as opened:
        return opened.is_1904, opened.cell_notes


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("#,##0,", "12.5"),
        ("0,.0", "12.5"),
        ('0.00,," MU"', "0.0125 MU"),
        ('0"."000', "12.5"),
        (r"0\.00,", "0.125"),
        ("0%", "1,250,000 %"),
        (r"0.0\ \k\W\h", "12,500 kWh"),
        ('General" MWh"', "12,500 MWh"),
        ('[<1000]0;0.0,"k"', "12.5 k"),
        ("[$kWh-4009] 0", "12,500 kWh"),
        ("[$-4009]0", None),
        ("#,##0.00", None),
        ("0.00E+00", None),
        (r"[>=10000000]##\,##\,##\,##0;[>=100000]##\,##\,##0;##,##0", None),
        ('_(* #,##0_);_(* (#,##0);_(* "-"??_);_(@_)', None),
        ('0;[Red]-0;"Nil"', None),
        ('hh:mm:ss.0 "hrs"', None),
    ],
)
def test_what_a_format_shows(code, shown):
    note = note_for(1, 0, code, 12500)
    assert (note and note.shown) == shown


def test_xlsx_with_formulas_saved_as_zero():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        for row in (1, 2):
            for column, code in CODES.items():
                sheet.write(row, column, 12500, book.add_format({"num_format": code}))
            sheet.write_formula(row, 27, "=B2")
            sheet.write_formula(row, 28, "=B2", None, row - 1)
    assert found(file) == (True, [*NOTES, CellNote(2, 27, "uncalculated")])


def test_xlsx_with_formulas_saved_with_no_value():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append([1, "=A1"])
    book.save(file)
    assert found(file) == (False, [CellNote(1, 1, "uncalculated")])


def test_xls():
    book, file = xlwt.Workbook(), io.BytesIO()
    book.dates_1904 = True
    sheet = book.add_sheet("a")
    for column, code in CODES.items():
        sheet.write(1, column, 12500, xlwt.easyxf(num_format_str=code))
    book.save(file)
    assert found(file) == (True, NOTES)


def test_ods():
    book, file, sheet = OpenDocumentSpreadsheet(), io.BytesIO(), table.Table(name="a")
    scaled, named, row = number.NumberStyle(name="N1"), number.NumberStyle(name="N2"), table.TableRow()
    scaled.addElement(number.Number(displayfactor=1000))
    named.addElement(number.Number())
    named.addElement(number.Text(text=" kWh"))
    row.addElement(table.TableCell())
    for each in (scaled, named):
        name = each.getAttribute("name")
        book.styles.addElement(each)
        book.styles.addElement(style.Style(name=f"c{name}", family="table-cell", datastylename=name))
        row.addElement(table.TableCell(valuetype="float", value=12500, stylename=f"c{name}"))
    sheet.addElement(table.TableRow())
    sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.write(file)
    assert found(file) == (False, NOTES)
