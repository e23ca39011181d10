"""Noticing a table whose times or dates run across, any one column of which would pass for the whole."""

import re
from collections import Counter
from itertools import islice, pairwise

from importers.errors import FileRefused, Problem
from importers.meters.cells import WHEN, CellContent, content_of
from importers.meters.clocks import block_in, clock_in
from importers.rows import Row
from importers.text import excerpt
from phrases import _

_ROWS_TO_JUDGE = 30
_DATES = (CellContent.DATE, CellContent.STAMP)
_FEWEST_WHEN, _FEWEST_NUMBERED = 3, 24
_BESIDE_NUMBER = re.compile(
    r"^(?:(?:time ?)?block|blk|tb|b|slot|hour|hr|he|h|day|d|ip|interval|[km]wh?)[ _-]*|[ _(]*[km]wh?\)?$"
)


class PivotTableRefused(FileRefused):
    """The table holds readings, in a layout that is not read."""


def refuse_pivot_table(rows: list[Row]) -> None:
    for number, (row, below) in enumerate(pairwise(islice(rows, _ROWS_TO_JUDGE)), start=1):
        if len(row) >= _FEWEST_WHEN and (across := _times_across(row, below) or _numbers_across(row)):
            first, last = excerpt(across[0]), excerpt(across[-1])
            message = _(
                'Row {number} has a column for each time or date, from "{first}" to "{last}". Give '
                "each reading a row of its own, with its date, its time and its value, or give only "
                "daily totals."
            ).format(number=number, first=first, last=last)
            raise PivotTableRefused(Problem(message, number, value=first))


def _times_across(row: Row, below: Row) -> Row:
    contents = [content_of(cell) for cell in row]
    if CellContent.NUMBER in contents:
        return []
    pairs = zip(row, contents, below, strict=True)
    across = [
        cell for cell, content, under in pairs if content in WHEN and content_of(under) is CellContent.NUMBER
    ]
    return across if len(across) >= _FEWEST_WHEN else []


def _numbers_across(row: Row) -> Row:
    """Blocks, hours or days of the month. A form's own numbering of its columns starts in the first."""
    if (
        len(row) < _FEWEST_NUMBERED
        or row[0].strip("()") == "1"
        or any(content_of(cell) in _DATES for cell in row)
    ):
        return []
    bare = [_BESIDE_NUMBER.sub("", cell.casefold()) for cell in row]
    for read in (block_in, clock_in):
        found = [(cell, clock.start) for cell, clock in zip(row, map(read, bare), strict=True) if clock]
        steps = Counter(later - earlier for (_, earlier), (_, later) in pairwise(found) if later > earlier)
        # A few steps may be lost at noon and midnight.
        if max(steps.values(), default=0) + 4 >= _FEWEST_NUMBERED:
            return [cell for cell, _ in found]
    return []
