"""Opening a table, be it delimited text or a workbook's sheet."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

from importers import delimited
from importers.errors import Problem, Refused
from importers.rows import Row, Table
from importers.sheets import sheet_table
from importers.text import excerpt, listing, tidy
from importers.workbooks import Workbook, is_workbook, open_workbook

__all__ = ["Row", "SeveralSheets", "Table", "open_table", "sheets_holding"]

_START = 4096

# Judges by its first rows whether a sheet holds what is looked for.
Wanted = Callable[[list[Row]], bool]


class SeveralSheets(Refused):
    """More than one sheet could be meant."""


def _has_cells(head: list[Row]) -> bool:
    return any(cell.strip() for row in head for cell in row)


@contextmanager
def open_table(file: BinaryIO, sheet: str | None = None, wanted: Wanted = _has_cells) -> Iterator[Table]:
    """Reads from the start of the file, and leaves it open and rewound. Text has no sheets to choose from."""
    try:
        if _holds_workbook(file):
            with open_workbook(file) as workbook:
                yield sheet_table(workbook, _named(workbook, sheet) if sheet else _only(workbook, wanted))
        else:
            with delimited.open_table(file) as table:
                yield table
    finally:
        file.seek(0)


def sheets_holding(file: BinaryIO, wanted: Wanted) -> list[str]:
    """The visible sheets that are wanted. Text has none."""
    try:
        if not _holds_workbook(file):
            return []
        with open_workbook(file) as workbook:
            return _holding(workbook, wanted)
    finally:
        file.seek(0)


def _holds_workbook(file: BinaryIO) -> bool:
    file.seek(0)
    start = file.read(_START)
    file.seek(0)
    return is_workbook(start)


def _holding(workbook: Workbook, wanted: Wanted) -> list[str]:
    visible = [sheet.name for sheet in workbook.sheets if sheet.is_visible]
    return [name for name in visible if wanted(sheet_table(workbook, name).head)]


def _only(workbook: Workbook, wanted: Wanted) -> str:
    visible = [sheet.name for sheet in workbook.sheets if sheet.is_visible]
    if len(visible) == 1 == len(workbook.sheets):
        return visible[0]
    found = _holding(workbook, wanted)
    if len(found) > 1:
        message = f"Several sheets could be meant: {_names(found)}. Choose one."
        raise SeveralSheets(Problem(message, option="sheet"))
    # A lone sheet with anything on it is read, so that the refusal says what is wrong with it.
    found = found or _holding(workbook, _has_cells)
    if len(found) == 1:
        return found[0]
    every = _names([sheet.name for sheet in workbook.sheets])
    message = f"No visible sheet holds a table that can be read. The sheets are {every}. Choose one."
    raise Refused(Problem(message, option="sheet"))


def _named(workbook: Workbook, wish: str) -> str:
    names = [sheet.name for sheet in workbook.sheets]
    if wish in names:
        return wish
    # A position counts the tabs that a person sees.
    visible = [sheet.name for sheet in workbook.sheets if sheet.is_visible]
    known = {str(position): name for position, name in enumerate(visible, start=1)}
    known |= {tidy(name).casefold(): name for name in reversed(names)}
    if name := known.get(tidy(wish).casefold()):
        return name
    message = f'No sheet is called "{excerpt(wish)}". Choose from {_names(names)}.'
    raise Refused(Problem(message, value=wish, option="sheet"))


def _names(names: list[str]) -> str:
    return listing([f'"{excerpt(name)}"' for name in names], most=20)
