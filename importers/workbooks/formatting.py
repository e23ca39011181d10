"""What calamine does not say of a workbook: its first day, its number formats and its formulas' state.

This runs in the loader's process, under its limits.
"""

import io
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element

from importers.workbooks import parts
from importers.workbooks.number_formats import effect_of

_TRUE = ("1", "true")
_BUILT_IN = {"9": "0%", "10": "0.00%"}  # the others neither scale nor name a unit


@dataclass
class Formatting:
    """Rows are counted from 1, and columns from 0."""

    formatted: dict[tuple[int, str], tuple[int, float]] = field(default_factory=dict)  # by column and format
    uncalculated: dict[int, int] = field(default_factory=dict)  # each column's first such row

    def note(self, row: int, column: int, code: str | None, value: str | float | None) -> None:
        if code and value not in (None, "") and effect_of(code):
            with suppress(ValueError):  # text, which shows as it is
                self.formatted.setdefault((column, code), (row, float(value or 0)))


def is_1904(path: str) -> bool:
    if path.endswith(".xls"):
        book = _open_xls(path)
        return bool(book and book.datemode)
    with zipfile.ZipFile(path) as archive:
        if path.endswith(".ods"):
            settings = parts.elements(archive, "content.xml", "null-date", "table-row")
            return next(settings, Element("")).get("date-value", "").startswith("1904")
        settings = parts.elements(archive, "xl/workbook.xml", "workbookPr")
        return any(each.get("date1904") in _TRUE for each in settings)


def formatting_of(path: str, sheet: str) -> Formatting:
    if path.endswith(".xls"):
        return _xls(path, sheet)
    with zipfile.ZipFile(path) as archive:
        if path.endswith(".ods"):
            return _ods(archive, sheet)
        return _xlsx(archive, sheet) if path.endswith(".xlsx") else Formatting()


def _xlsx(archive: zipfile.ZipFile, sheet: str) -> Formatting:
    codes, styles, found = dict(_BUILT_IN), [], Formatting()
    for group in parts.elements(archive, "xl/styles.xml", "numFmts", "cellXfs"):
        if group.tag == "numFmts":
            codes |= {each.get("numFmtId", ""): each.get("formatCode", "") for each in group}
        else:
            styles = [codes.get(each.get("numFmtId", ""), "") for each in group]
    telling = {str(index): code for index, code in enumerate(styles) if effect_of(code)}
    part = parts.sheet_part(archive, sheet)
    if not telling and not parts.holds(archive, part, b"</f>", b":f>"):
        return found
    zeros: dict[int, int] = {}
    calculated = set()
    for row, column, cell in _xlsx_cells(archive, part):
        value, is_number = cell.findtext("v"), cell.get("t", "n") == "n"
        if is_number:
            found.note(row, column, telling.get(cell.get("s", "0")), value)
        if cell.find("f") is None:
            continue
        if (value is None and cell.find("is") is None) or (is_number and not value):
            found.uncalculated.setdefault(column, row)
        elif is_number and value in ("0", "0.0"):
            zeros.setdefault(column, row)
        else:
            calculated.add(column)
    # A program that cannot calculate saves 0 for every formula, and asks the next one to work them out.
    settings = parts.elements(archive, "xl/workbook.xml", "calcPr")
    if any(each.get("fullCalcOnLoad") in _TRUE for each in settings):
        for column in zeros.keys() - calculated:
            found.uncalculated[column] = min(zeros[column], found.uncalculated.get(column, zeros[column]))
    return found


def _xlsx_cells(archive: zipfile.ZipFile, part: str) -> Iterator[tuple[int, int, Element]]:
    number = 0
    for row in parts.elements(archive, part, "row"):
        number, column = int(row.get("r", number + 1)), 0
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789").upper()
            column = sum((ord(each) - 64) * 26**n for n, each in enumerate(letters[::-1])) or column + 1
            yield number, column - 1, cell


def _open_xls(path: str) -> Any:
    """None for a file that calamine can read and xlrd cannot."""
    import xlrd

    with suppress(Exception):
        return xlrd.open_workbook(
            path, io.StringIO(), formatting_info=True, on_demand=True, ignore_workbook_corruption=True
        )


def _xls(path: str, name: str) -> Formatting:
    import xlrd

    book, found = _open_xls(path), Formatting()
    formats = {key: each.format_str or "" for key, each in book.format_map.items()} if book else {}
    styles = [formats.get(each.format_key, "") for each in book.xf_list] if book else []
    if any(map(effect_of, styles)):
        for row, cells in enumerate(book.sheet_by_name(name).get_rows(), start=1):
            for column, cell in enumerate(cells):
                if cell.ctype == xlrd.XL_CELL_NUMBER:
                    found.note(row, column, styles[cell.xf_index], cell.value)
    return found


def _ods(archive: zipfile.ZipFile, sheet: str) -> Formatting:
    telling, found = _ods_formats(archive), Formatting()
    if not telling and not parts.holds(archive, "content.xml", b":formula="):
        return found
    row = 1
    defaults: list[str] = []
    for each in parts.elements(archive, "content.xml", "table-column", "table-row", "table"):
        if each.tag == "table":
            if each.get("name") == sheet:
                break
            row, defaults, found = 1, [], Formatting()
        elif each.tag == "table-column":
            defaults += [each.get("default-cell-style-name", "")] * _repeats(each)
        else:
            column = 0
            for cell in each:
                if "value" in cell.attrib:
                    for place in range(column, column + _repeats(cell)):
                        style = cell.get("style-name") or "".join(defaults[place : place + 1])
                        found.note(row, place, telling.get(style), cell.get("value"))
                elif "formula" in cell.attrib and "value-type" not in cell.attrib and not len(cell):
                    found.uncalculated.setdefault(column, row)
                column += _repeats(cell)
            row += int(each.get("number-rows-repeated", 1))
    return found


def _repeats(element: Element) -> int:
    return min(int(element.get("number-columns-repeated", 1)), parts.MOST_COLUMNS)


def _ods_formats(archive: zipfile.ZipFile) -> dict[str, str]:
    """The cell styles that scale or name a unit, each with its format as Excel would spell it."""
    codes: dict[str, str] = {}
    styles: dict[str, Element] = {}
    for part in ("styles.xml", "content.xml"):
        for each in parts.elements(archive, part, "number-style", "percentage-style", "style", "table-row"):
            if each.tag == "table-row":
                break
            if each.tag == "style":
                styles[each.get("name", "")] = each
            else:
                others = [codes.get(case.get("apply-style-name", ""), "") for case in each.findall("map")]
                codes[each.get("name", "")] = ";".join([*others, _ods_code(each)])
    found = {}
    for name, style in styles.items():
        parent = styles.get(style.get("parent-style-name", ""), style)
        code = codes.get(style.get("data-style-name") or parent.get("data-style-name", ""), "")
        if effect_of(code):
            found[name] = code
    return found


def _ods_code(style: Element) -> str:
    code = ""
    for each in style:
        if each.tag == "text":
            code += (
                "%"
                if style.tag == "percentage-style" and "%" in (each.text or "")
                else f'"{each.text or ""}"'
            )
        elif each.tag == "number":
            code += "0"
            for inner in each:
                code += f'"{inner.text}"' + "0" * min(int(inner.get("position", 0)), 20)
            code += "," * (len(each.get("display-factor", "1")) // 3)
    return code
