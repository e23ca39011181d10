"""Delimited text as a stream of rows, whatever its encoding, separator and line ends."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, islice
from typing import BinaryIO, TextIO

from importers.errors import FileRefused, Problem
from importers.quoting import unquoted
from importers.rows import HEAD_ROWS, Row, RowBatch, Table, in_batches
from phrases import _

MOST_BYTES = 256 * 1024 * 1024
MOST_ROWS = 10_000_000
SEPARATORS = (",", ";", "\t", "|")

_RARE_SEPARATORS = "~^#: "
_BLOCK = 1024 * 1024
_START = 256 * 1024
_ENOUGH_FOR_HABIT = 1000
_FEWEST_ROWS_IN_BLOCK = 16
_BATCH = 64 * 1024  # characters, whose cells still fit in the processor's cache
_END = "\0end\0"
_SEPARATOR_LINE = re.compile(r'"?sep=([^"\r\n\w\0])', re.IGNORECASE)
# A number or a date on its own, as the right separator leaves them.
_LONE_VALUE = re.compile(r"[-+(]?\d[\d., ]*[^,;|\t]*|[^,;|\t\d]*\d[^,;|\t]*")


@contextmanager
def open_table(file: BinaryIO, encoding: str) -> Iterator[Table]:
    """Reads from the start of the file, and leaves it open and rewound."""
    try:
        file.seek(0)
        start = file.read(_START)
        size = max(1, file.seek(0, io.SEEK_END))
        _check_size(file)
        separator = _separator(start.decode(encoding, errors="replace"))
        file.seek(0)
        # Only labels can be spoilt by a stray byte: in a number or a date, the replacement mark is refused.
        text = io.TextIOWrapper(file, encoding=encoding, errors="replace")
        try:
            yield Table.of(_batches(text, separator), lambda: file.tell() / size, separator)
        finally:
            text.detach()
    finally:
        file.seek(0)


def _check_size(file: BinaryIO) -> None:
    if file.seek(0, io.SEEK_END) > MOST_BYTES:
        raise FileRefused(
            Problem(
                _("The file is larger than {most} MB. Split it by date.").format(most=MOST_BYTES // _BLOCK)
            )
        )
    file.seek(0)
    lines = 0
    while block := file.read(_BLOCK):
        ends = block.count(b"\n") or block.count(b"\r")
        if ends < _FEWEST_ROWS_IN_BLOCK and len(block) == _BLOCK:
            raise FileRefused(Problem(_("The file has lines far too long to be rows. Save it as CSV.")))
        lines += ends
        if lines > MOST_ROWS + 1:
            raise FileRefused(
                Problem(_("The file has more than {most:,} rows. Split it by date.").format(most=MOST_ROWS))
            )


def _separator(start: str) -> str:
    if stated := _SEPARATOR_LINE.match(start):
        return stated[1]
    lines = list(islice(io.StringIO(start, newline=""), HEAD_ROWS))
    scores = {separator: _text_in_lone_values(lines, separator) for separator in SEPARATORS}
    if any(scores.values()):
        return max(scores, key=scores.__getitem__)
    # Any other sign may as well be part of a value, so it must cut every line alike, the header too.
    filled = [line.strip() for line in lines[:-1] or lines if line.strip()]
    even = (
        each
        for each in _RARE_SEPARATORS
        if len({line.count(each) or -n for n, line in enumerate(filled)}) == 1
    )
    return next(even, SEPARATORS[0]) if len(filled) > 1 else SEPARATORS[0]


def _text_in_lone_values(lines: list[str], separator: str) -> int:
    """Counting separators would mislead, because commas are also decimal marks and group digits."""
    length = 0
    with suppress(csv.Error):
        for row in _reader(lines, separator):
            if len(row) > 1:
                length += sum(
                    len(cell) for cell in row if len(cell) < 60 and _LONE_VALUE.fullmatch(cell.strip())
                )
    return length


def _reader(lines: Iterable[str], separator: str) -> Iterator[Row]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")


class _Split:
    """Lines with no quotation marks, as one flat list of cells with a line end after each row."""

    def __init__(self, lines: str, separator: str) -> None:
        spaced = lines.replace("\n", f"{separator}\n{separator}")
        self.height = (len(spaced) - len(lines)) // 2
        self.width = lines.count(separator, 0, lines.find("\n")) + 1
        if separator != " " and f"{separator} " in spaced[:_ENOUGH_FOR_HABIT]:
            spaced = re.sub(f"(?<={re.escape(separator)}) +", "", spaced)
        self._cells = spaced.split(separator)
        self._cells.pop()
        self._lines = lines

    def text(self) -> str:
        return self._lines

    def is_even(self) -> bool:
        ends = self.column(self.width)
        return self.width > 1 and len(ends) == ends.count("\n") == self.height

    def row(self, place: int) -> Row:
        start = place * (self.width + 1)
        return self._cells[start : start + self.width]

    def column(self, index: int) -> list[str]:
        return self._cells[index :: self.width + 1]


def _batches(text: TextIO, separator: str) -> Iterator[RowBatch]:
    done = 0
    while lines := text.read(_BATCH) + text.readline():
        lines = lines if lines.endswith("\n") else f"{lines}\n"
        if (bare := unquoted(lines, separator)) and (split := _Split(*bare)).is_even():
            done += split.height
            yield split
        else:
            rows = _parsed(lines.split("\n")[:-1], text, separator, done)
            done += len(rows)
            yield from in_batches(rows)


def _parsed(lines: list[str], rest: TextIO, separator: str, done: int) -> list[Row]:
    """As many rows as there are lines, drawing on the rest of the file where a cell has several."""
    # An unclosed quote silently takes in every later line. Then it takes in this last one too, and shows.
    source = chain([f"{line}\n" for line in lines], iter(rest.readline, ""), [_END])
    rows: list[Row] = []
    try:
        rows.extend(islice(_reader(source, separator), len(lines)))
    except csv.Error:
        raise _unclosed_quote(done + len(rows) + 1) from None
    if rows[-1] == [_END]:
        return rows[:-1]
    if rows[-1] and rows[-1][-1].endswith(_END):
        raise _unclosed_quote(done + len(rows))
    return rows


def _unclosed_quote(row: int) -> FileRefused:
    message = _(
        "Row {row} has a quotation mark that is never closed, or a cell far too long. Correct it."
    ).format(row=row)
    return FileRefused(Problem(message, row))
