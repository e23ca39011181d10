"""An edition's version and month of publication."""

import re
from collections.abc import Iterator
from datetime import date

from importers.cea import labels
from importers.cea.editions import version_in
from importers.cea.grids import CellGrid
from importers.meters.dates import days_in
from importers.workbooks import Cell

# From the cell's start, because the methodology's cell ends with a version of its own.
_VERSION = re.compile(
    r"(?:(?:cea |central electricity authority\W+)?(?:co2 )?(?:baseline )?database\W+)?"
    r"(?:version|ver|edition)(?![a-z])(?: no| number)?[ .:-]*(.*?)\)?"
)
_DATE = re.compile(
    r"(?:date of (?:publication|issue)|(?:publication|release) date|dated?|published)\b[ :-]*(.*)"
)


def versions_in(grid: CellGrid) -> set[str]:
    return {version for value in _stated(grid, _VERSION) if (version := version_in(str(value)))}


def month_in(grid: CellGrid) -> date | None:
    """None unless the sheet gives just one."""
    months = set()
    for value in _stated(grid, _DATE):
        if isinstance(value, date):
            months.add(date(value.year, value.month, 1))
        else:
            readings = (days_in(str(value).removesuffix(".0"), order) for order in ("dmy", "mdy"))
            months |= {days.first.replace(day=1) for days in readings if days}
    return months.pop() if len(months) == 1 else None


def _stated(grid: CellGrid, label: re.Pattern[str]) -> Iterator[Cell]:
    """What follows each such label: in its own cell, to its right, or else below it."""
    for row, column, text in grid.texts():
        if match := label.fullmatch(labels.unmarked(text[:200]).casefold()):
            after = [match[1], *grid.row(row)[column + 1 : column + 12], grid.at(row + 1, column)]
            value = next((cell for cell in after if str(cell).strip(" :")), "")
            yield labels.unmarked(value) if isinstance(value, str) else value
