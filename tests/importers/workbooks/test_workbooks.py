import io
import struct
import zipfile
from datetime import date, datetime

import pytest
import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet, OpenDocumentText
from odf.table import Table, TableCell, TableRow

from importers.errors import FileRefused
from importers.workbooks import SheetInfo, is_workbook, limits, open_workbook


def xlsx(**sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd-mm-yyyy hh:mm"}) as book:
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            if name == "hidden":
                sheet.hide()
            for place, value in cells.items():
                sheet.write(place, value)
    return file.getvalue()


def xls(cells):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("a")
    for (row, column), value in cells.items():
        sheet.write(row, column, value)
    book.save(file)
    return file.getvalue()


def ods(*rows):
    """A row is its repeat count, then the value and repeat count of each cell."""
    document, table, file = OpenDocumentSpreadsheet(), Table(name="a"), io.BytesIO()
    for repeats, *cells in rows:
        row = TableRow(numberrowsrepeated=repeats)
        for value, times in cells:
            content = {} if value is None else {"valuetype": "float", "value": value}
            row.addElement(TableCell(numbercolumnsrepeated=times, **content))
        table.addElement(row)
    document.spreadsheet.addElement(table)
    document.write(file)
    return file.getvalue()


def archive(parts, onto=b""):
    file = io.BytesIO(onto)
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as packed:
        for name, content in parts.items():
            packed.writestr(name, content)
    return file.getvalue()


def rows(content):
    with open_workbook(io.BytesIO(content)) as book:
        return list(book.rows(book.sheets[0].name))


def refusal(content):
    with pytest.raises(FileRefused) as caught:
        rows(content)
    return str(caught.value)


@pytest.mark.parametrize(
    "content",
    [
        xlsx(a={"C2": 1, "D3": 2}),
        xls({(1, 2): 1, (2, 3): 2}),
        ods((1, (None, 9)), (1, (None, 2), (1, 1)), (1, (None, 3), (2, 1)), (1_048_573, (None, 16_384))),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_rows_start_at_a1(content):
    assert is_workbook(content[:8])
    assert rows(content) == [["", "", "", ""], ["", "", 1, ""], ["", "", "", 2]]


def test_sheets_heights_and_dates():
    stamp = datetime(2025, 4, 1, 0, 15)
    file = io.BytesIO(xlsx(a={"A1": date(2025, 4, 1), "A2": stamp}, hidden={"B7": "x"}, empty={}))
    with open_workbook(file) as book:
        assert book.sheets == [SheetInfo("a", True), SheetInfo("hidden", False), SheetInfo("empty", True)]
        assert [book.height(sheet.name) for sheet in book.sheets] == [2, 7, 0]
        assert list(book.rows("empty")) == []
        assert list(zip(book.rows("a"), book.rows("a"), strict=True))[1] == ([stamp], [stamp])
    assert file.tell() == 0


@pytest.mark.parametrize(
    "build",
    [
        lambda: xlsx(a={"A1": 1, "XFD1048576": 2}),
        lambda: xlsx(a={"XFD1048576": 2}),
        lambda: xlsx(a={"A1": 1, "CZ1000000": 2}),
        lambda: xls({(0, 0): 1, (65_535, 255): 2}),
        lambda: ods((1_000_000, (1, 90))),
        lambda: ods((1_000_000, (1, 16_000))),
        lambda: ods((1, (1, 1)), (1_000_000, (None, 1)), (1, (None, 1000), (1, 1))),
    ],
    ids=range(7),
)
def test_a_small_file_cannot_ask_for_gigabytes(build):
    assert refusal(build()) == limits.TOO_SPREAD_OUT


def test_rows_repeated_past_the_limit_are_refused_and_never_cut_short():
    assert "10,000,000 rows" in refusal(ods((10_000_005, (1, 1))))
    assert refusal(ods((1_051_200, (1, 1)))) == limits.TOO_MANY_ODS_ROWS
    assert refusal(ods((1, (1, 1)), (2_000_000, (None, 1)), (1, (2, 1)))) == limits.TOO_MANY_ODS_ROWS
    assert rows(ods((1, (1, 1)), (16_777_215, (None, 1024)))) == [[1]]


def test_one_sheet_that_is_too_large_does_not_bar_another():
    with open_workbook(io.BytesIO(xlsx(a={"A1": 1, "XFD1048576": 2}, b={"A1": 3}))) as book:
        with pytest.raises(FileRefused):
            book.height("a")
        assert list(book.rows("b")) == [[3]]


def test_limits_on_size(monkeypatch):
    honest = archive({"xl/padding.xml": bytes(3 * limits.MB)}, onto=xlsx(a={"A1": 1}))
    understated = honest.replace(struct.pack("<I", 3 * limits.MB), struct.pack("<I", 10))
    assert rows(honest) == [[1]]
    monkeypatch.setattr(limits, "MOST_UNPACKED", 2 * limits.MB)
    assert refusal(honest) == refusal(understated) == limits.TOO_LARGE_UNPACKED
    monkeypatch.setattr(limits, "MOST_BYTES", 100)
    assert refusal(honest) == limits.TOO_LARGE


def compound(entry):
    return xls({(0, 0): 1}).replace(
        "Workbook".encode("utf-16-le").ljust(64, b"\0"), entry.encode("utf-16-le").ljust(64, b"\0")
    )


def text_document():
    OpenDocumentText().write(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "an empty file"),
        (b"%PDF-1.7", "a PDF"),
        (b"Date,kWh", "not a workbook"),
        (archive({"readings.csv": "Date,kWh"}), "zip archive"),
        (archive({"word/document.xml": "<a/>"}), "Word document"),
        (text_document(), "text document"),
        (compound("WordDocument"), "Word document"),
        (compound("EncryptedPackage"), "password"),
        (xlsx(a={"A1": 1})[:-200], "cut short"),
        (xls({(0, 0): 1})[:1500], "cut short"),
        (archive({"xl/workbook.xml": "<"}), "damaged"),
    ],
    ids=range(11),
)
def test_other_files_are_refused_with_the_cause(content, cause):
    assert cause in refusal(content)
