"""A table as rows of text, whatever kind of file held it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

HEAD_ROWS = 300
# Ends a spreadsheet's own number or date, which can be read in only one way. `tidy` drops it.
TYPED = "\x02"

Row = list[str]


@dataclass(frozen=True)
class Table:
    head: list[Row]  # the first rows, from which to work out the layout
    rows: Iterator[Row]  # every row, the head included, numbered from 1 as a spreadsheet would
    share_read: Callable[[], float]
    separator: str = ""
    sheet: str | None = None
