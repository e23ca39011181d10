"""Setting out a table whose times run across, or a special energy meter's dump, with a row for each value."""

import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from importers.delimited import MOST_ROWS
from importers.errors import FileRefused, Problem
from importers.meters.cells import WHEN, content_of
from importers.meters.clocks import DAY, HOUR, MINUTE, time_of_day
from importers.meters.dates import month_named
from importers.meters.grid import Grid, once
from importers.meters.mapping import Shape
from importers.meters.numerals import is_blank
from importers.rows import HEAD_ROWS, Row, in_batches
from importers.text import tidy
from phrases import _

# The meter, its registers at midnight, and the date.
DAY_LINE = re.compile(r"([A-Za-z]\S+)(?: [\d.]+){1,6} (\d\d[-/]\d\d[-/]\d\d(?:\d\d)?)")
# The hour, and for each block a frequency code and a signed energy, either of which may bear a flag.
_BLOCK = re.compile(r" ?\d\d ?[*a-z]{0,2} ?([-+]) ?(\d+\.\d+)(?: ?[*a-z]{1,2})?", re.IGNORECASE)
HOUR_LINE = re.compile(rf"([01]\d|2[0-3])((?:{_BLOCK.pattern})+)", re.IGNORECASE)
_BLOCKS_IN_FIVE_MINUTE_LINES = (12, 48)

Numbered = Iterator[tuple[int, Row]]


def line_at(grid: Grid, place: int) -> str:
    return tidy(" ".join(grid.row(place)))


def is_band(cells: Row) -> bool:
    """Dates, months or times, in place of figures."""
    return bool(cells) and all(content_of(cell) in WHEN or month_named(cell) for cell in cells)


def another_table(row: int) -> FileRefused:
    message = _(
        "Row {row} starts another table, or has more cells than the header. Put each table in a "
        "file of its own, and quotes round numbers that have commas."
    )
    return FileRefused(Problem(message.format(row=row), row))


@once
def set_out(grid: Grid, shape: Shape) -> Grid:
    """Titles stay above the header, and every row keeps the number of the one that it came from."""
    if shape.kind == "down":
        return grid
    if grid.height * len(shape.across) > MOST_ROWS:
        message = _("The file has more than {most:,} values. Split it by date.")
        raise FileRefused(Problem(message.format(most=MOST_ROWS)))
    origins: list[int] = []

    def rows() -> Iterator[Row]:
        for place in range(shape.header_row - 1):
            origins.append(place + 1)
            yield [line_at(grid, place)]
        origins.append(shape.header_row)
        yield list(shape.names)
        for number, row in (_of_dump if shape.kind == "dump" else _of_columns)(grid, shape):
            origins.append(number)
            yield row

    source = rows()
    parts = iter(lambda: list(islice(source, HEAD_ROWS)), [])
    long = Grid(batch for part in parts for batch in in_batches(part))
    long.origins = np.array(origins, np.int32)
    return long


def _of_columns(grid: Grid, shape: Shape) -> Numbered:
    period = [shape.period] if shape.period else []
    header = [grid.cell(shape.header_row - 1, at) for at, __ in shape.across]
    for place in range(shape.header_row, grid.height):
        row = grid.row(place)
        values = [row[at] for at, __ in shape.across]
        if values == header and not period:
            continue
        is_long = any(map(str.strip, row[grid.widths[shape.header_row - 1] :]))
        if values[:28] == header[:28] or is_long or is_band(values[:1]):
            raise another_table(place + 1)
        beside = [row[at] for at in shape.beside] + period
        if not all(map(is_blank, values)):
            for (__, when), value in zip(shape.across, values, strict=True):
                yield place + 1, [*beside, when, value]


def _of_dump(grid: Grid, shape: Shape) -> Numbered:
    day, step = None, 0
    for place in range(shape.header_row, grid.height):
        line = line_at(grid, place)
        if opening := DAY_LINE.fullmatch(line):
            day = opening
        elif day and (hour := HOUR_LINE.fullmatch(line)):
            blocks = _BLOCK.findall(hour[2])
            step = step or (5 if len(blocks) in _BLOCKS_IN_FIVE_MINUTE_LINES else 15) * MINUTE
            for start, (sign, figure) in zip(range(int(hour[1]) * HOUR, 2 * DAY, step), blocks, strict=False):
                times = f"{time_of_day(start)}-{time_of_day(start + step)}"
                yield place + 1, [day[1], day[2], times, sign.strip("+") + figure]
        elif re.search(r"\d\.\d", line):
            message = _("Row {row} is not a whole line of a special energy meter's dump. Correct it.")
            raise FileRefused(Problem(message.format(row=place + 1), place + 1, value=line[:80]))
