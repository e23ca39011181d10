"""A table as rows of text, whatever kind of file held it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import chain, groupby, islice
from operator import itemgetter
from typing import Literal, NamedTuple, Protocol

HEAD_ROWS = 300
# Ends a spreadsheet's own number or date, which can be read in only one way. `tidy` drops it.
TYPED = "\x02"

Row = list[str]


class RowBatch(Protocol):
    """Consecutive rows of one width. Whole columns can be worked on far more quickly than rows."""

    height: int
    width: int

    def text(self) -> str:
        """All its cells, to be searched."""

    def row(self, place: int) -> Row: ...

    def column(self, index: int) -> list[str]: ...


class ListedRows:
    def __init__(self, rows: list[Row]) -> None:
        self.height, self.width = len(rows), len(rows[0])
        self._rows = rows

    def text(self) -> str:
        return " ".join(map(" ".join, self._rows))

    def row(self, place: int) -> Row:
        return self._rows[place].copy()

    def column(self, index: int) -> list[str]:
        return list(map(itemgetter(index), self._rows))


def in_batches(rows: Iterable[Row]) -> Iterator[RowBatch]:
    return (ListedRows(list(run)) for _, run in groupby(rows, len))


def rows_of(batches: Iterable[RowBatch]) -> Iterator[Row]:
    return chain.from_iterable(map(batch.row, range(batch.height)) for batch in batches)


class CellNote(NamedTuple):
    """The first cell of a column whose stored number may not be what its sheet shows."""

    row: int  # as a spreadsheet numbers it
    column: int  # an index into the table's rows
    kind: Literal["scaled", "unit", "uncalculated"]
    shown: str = ""  # the number as the sheet shows it, with the format's words
    unit: str | None = None  # the format's words, whatever they are
    factor: Decimal | None = None  # what is shown, over what is stored


@dataclass(frozen=True)
class Table:
    head: list[Row]  # the first rows, from which to work out the layout
    batches: Iterator[RowBatch]  # every row, the head included, numbered from 1 as a spreadsheet would
    share_read: Callable[[], float]
    separator: str = ""
    sheet: str | None = None
    is_1904: bool = False  # whether day numbers count from 1904
    find_notes: Callable[[], list[CellNote]] = list

    @classmethod
    def of(
        cls,
        batches: Iterator[RowBatch],
        share_read: Callable[[], float],
        separator: str = "",
        sheet: str | None = None,
    ) -> "Table":
        first: list[RowBatch] = []
        height = 0
        while height < HEAD_ROWS and (batch := next(batches, None)):
            first.append(batch)
            height += batch.height
        head = list(islice(rows_of(first), HEAD_ROWS))
        return cls(head, chain(first, batches), share_read, separator, sheet)

    @cached_property
    def cell_notes(self) -> list[CellNote]:
        """Found when first asked for, which must be while the table is open."""
        return self.find_notes()

    @property
    def rows(self) -> Iterator[Row]:
        """The batches a row at a time. Either can be gone through only once."""
        return rows_of(self.batches)

    def rows_from(self, first: int) -> Iterator[tuple[int, Row]]:
        """The rows from this number on, each with its number."""
        number = 1
        for batch in self.batches:
            for place in range(max(0, first - number), batch.height):
                yield number + place, batch.row(place)
            number += batch.height
