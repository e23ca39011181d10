"""Opening the one table of a file that holds its readings."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import BinaryIO

from importers.errors import FileRefused
from importers.meters.grid import Grid
from importers.meters.options import Options
from importers.meters.proposing.columns import candidates
from importers.meters.proposing.header import find_header
from importers.meters.proposing.shapes import find_shape
from importers.meters.proposing.timing import has_times
from importers.meters.quantities import Quantity
from importers.rows import CellNote, Row, in_batches
from importers.tables import open_table, sheets_holding


@dataclass(frozen=True)
class Sheet:
    grid: Grid
    name: str | None
    separator: str
    is_1904: bool
    notes: list[CellNote]


def open_sheet(
    file: BinaryIO, options: Options, report: Callable[[float], None] = lambda share: None
) -> Sheet:
    with open_table(file, options.sheet, partial(holds_readings, sought=options.sought)) as table:
        grid = Grid(table.batches, lambda: report(table.share_read()))
        return Sheet(grid, table.sheet, table.separator, table.is_1904, table.cell_notes)


def sheets_of(file: BinaryIO, sought: Quantity) -> list[str]:
    return sheets_holding(file, partial(holds_readings, sought=sought))


def holds_readings(head: list[Row], sought: Quantity) -> bool:
    """Whether these first rows have dates or times, and numbers that could be what is sought."""
    with suppress(FileRefused):
        grid = Grid(in_batches(head))
        if find_shape(grid, sought, Options()):
            return True
        headings = find_header(grid, sought).headings
        # A sheet in another unit is read far enough to say so.
        others = [each for each in headings if not sought.is_electricity and sought.has_unit(each.label)]
        has_values = any(each.samples or sought.unit_in(each.label) for each in candidates(headings) + others)
        return has_values and has_times(headings)
    return False
