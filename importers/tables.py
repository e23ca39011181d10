"""Opening a table, be it delimited text or a workbook's sheet."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import BinaryIO, NamedTuple

from importers import delimited, markup
from importers.errors import FileRefused, Problem
from importers.filetypes import is_markup, text_encoding
from importers.rows import CellNote, Row, Table, in_batches
from importers.sheets import sheet_table
from importers.text import excerpt, listing, tidy
from importers.workbooks import is_workbook, open_workbook
from phrases import _

__all__ = ["CellNote", "Row", "SeveralSheets", "Table", "open_table", "sheets_holding"]

_START = 4096

# Judges by its first rows whether a sheet holds what is looked for.
Wanted = Callable[[list[Row]], bool]


class SeveralSheets(FileRefused):
    """More than one sheet could be meant."""


class _Book(NamedTuple):
    names: list[str]
    visible: list[str]
    table: Callable[[str], Table]


def _has_cells(head: list[Row]) -> bool:
    return any(cell.strip() for row in head for cell in row)


@contextmanager
def open_table(file: BinaryIO, sheet: str | None = None, wanted: Wanted = _has_cells) -> Iterator[Table]:
    """Reads from the start of the file, and leaves it open and rewound. Text has no sheets to choose from."""
    try:
        with _open_book(file) as book:
            if isinstance(book, str):
                with delimited.open_table(file, encoding=book) as table:
                    yield table
            else:
                yield book.table(
                    _named(book, sheet) if sheet and "" not in book.names else _only(book, wanted)
                )
    finally:
        file.seek(0)


def sheets_holding(file: BinaryIO, wanted: Wanted) -> list[str]:
    """The visible sheets that are wanted. Text has none."""
    try:
        with _open_book(file) as book:
            return list(filter(None, _holding(book, wanted))) if isinstance(book, _Book) else []
    finally:
        file.seek(0)


@contextmanager
def _open_book(file: BinaryIO) -> Iterator[_Book | str]:
    """Delimited text has no sheets, and gives its encoding."""
    file.seek(0)
    start = file.read(_START)
    file.seek(0)
    if is_workbook(start):
        with open_workbook(file) as workbook:
            visible = [sheet.name for sheet in workbook.sheets if sheet.is_visible]
            yield _Book([sheet.name for sheet in workbook.sheets], visible, partial(sheet_table, workbook))
    else:
        encoding = text_encoding(file)
        yield _marked_up(file, encoding) if is_markup(start.decode(encoding, errors="replace")) else encoding


def _marked_up(file: BinaryIO, encoding: str) -> _Book:
    content = file.read(markup.MOST_BYTES + 1)
    if len(content) > markup.MOST_BYTES:
        raise FileRefused(
            Problem(
                _("This is a web page or XML of over {most} MB. Save it as CSV.").format(
                    most=markup.MOST_BYTES >> 20
                )
            )
        )
    sheets = markup.sheets_in(content.decode(encoding, errors="replace"))
    rows = {sheet.name: sheet.rows for sheet in sheets}
    return _Book(
        list(rows),
        [sheet.name for sheet in sheets if sheet.is_visible],
        lambda name: Table.of(in_batches(rows[name]), lambda: 1, sheet=name or None),
    )


def _holding(book: _Book, wanted: Wanted) -> list[str]:
    return [name for name in book.visible if wanted(book.table(name).head)]


def _only(book: _Book, wanted: Wanted) -> str:
    if len(book.visible) == 1 == len(book.names):
        return book.visible[0]
    found = _holding(book, wanted)
    if len(found) > 1:
        message = _("Several sheets could be meant: {found}. Choose one.").format(found=_names(found))
        raise SeveralSheets(Problem(message, option="sheet"))
    # A lone sheet with anything on it is read, so that the refusal says what is wrong with it.
    found = found or _holding(book, _has_cells)
    if len(found) == 1:
        return found[0]
    every = _names(book.names)
    message = _(
        "No visible sheet holds a table that can be read. The sheets are {every}. Choose one."
    ).format(every=every)
    raise FileRefused(Problem(message, option="sheet"))


def _named(book: _Book, wish: str) -> str:
    names = book.names
    if wish in names:
        return wish
    # A position counts the tabs that a person sees.
    known = {str(position): name for position, name in enumerate(book.visible, start=1)}
    known |= {tidy(name).casefold(): name for name in reversed(names)}
    if name := known.get(tidy(wish).casefold()):
        return name
    message = _('No sheet is called "{wish}". Choose from {names}.').format(
        wish=excerpt(wish), names=_names(names)
    )
    raise FileRefused(Problem(message, value=wish, option="sheet"))


def _names(names: list[str]) -> str:
    return listing([f'"{excerpt(name)}"' for name in names], most=20)
