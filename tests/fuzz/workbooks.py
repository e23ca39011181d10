"""Fuzzes the guards on workbooks: raw bytes, and bytes spliced into a sound file or into one of its parts."""

import io
import sys
import zipfile
from contextlib import suppress
from itertools import islice

import atheris
import openpyxl
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow

with atheris.instrument_imports(include=["importers", "zipfile"]):
    from importers.errors import FileRefused
    from importers.workbooks import open_workbook


def sound_files() -> list[bytes]:
    xlsx, xls, ods = files = io.BytesIO(), io.BytesIO(), io.BytesIO()
    new = openpyxl.Workbook()
    new.active.append(["Date", 1.5])
    new.active.row_dimensions[1].hidden = new.active.column_dimensions["A"].hidden = True
    new.save(xlsx)
    old = xlwt.Workbook()
    old.add_sheet("a").write(1, 1, 1.5)
    old.save(xls)
    document, table, row = OpenDocumentSpreadsheet(), Table(name="a"), TableRow(numberrowsrepeated=1000)
    row.addElement(TableCell(valuetype="float", value=1.5, numbercolumnsrepeated=10))
    table.addElement(row)
    document.spreadsheet.addElement(table)
    document.write(ods)
    return [file.getvalue() for file in files]


XLSX, XLS, ODS = sound_files()
PARTS = [
    (XLSX, "xl/worksheets/sheet1.xml"),
    (XLSX, "xl/workbook.xml"),
    (XLSX, "xl/_rels/workbook.xml.rels"),
    (ODS, "content.xml"),
]


def spliced(content: bytes, data: atheris.FuzzedDataProvider) -> bytes:
    changed = bytearray(content)
    while data.remaining_bytes():
        at = data.ConsumeIntInRange(0, len(changed))
        patch = data.ConsumeBytes(data.ConsumeIntInRange(1, 8))
        changed[at : at + (len(patch) if data.ConsumeBool() else 0)] = patch
    return bytes(changed)


def file_from(data: atheris.FuzzedDataProvider) -> bytes:
    match data.ConsumeIntInRange(0, 3):
        case 0:
            return data.ConsumeBytes(data.remaining_bytes())
        case 1:
            content, target = data.PickValueInList(PARTS)
            with (
                zipfile.ZipFile(io.BytesIO(content)) as old,
                zipfile.ZipFile(file := io.BytesIO(), "w") as new,
            ):
                for name in old.namelist():
                    new.writestr(name, spliced(old.read(name), data) if name == target else old.read(name))
            return file.getvalue()
    return spliced(data.PickValueInList([XLSX, XLS, ODS]), data)


def test_one(raw: bytes) -> None:
    file = io.BytesIO(file_from(atheris.FuzzedDataProvider(raw)))
    with suppress(FileRefused), open_workbook(file) as workbook:
        for sheet in workbook.sheets:
            list(islice(workbook.rows(sheet.name), 100))
            workbook.hidden(sheet.name)


if __name__ == "__main__":
    atheris.Setup(sys.argv, test_one)
    atheris.Fuzz()
