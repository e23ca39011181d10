"""The captive factor's two figures. CEA prints neither, but prints their terms, each in a row of its own."""

import re
from collections.abc import Iterator
from decimal import Decimal

from importers.cea import labels
from importers.cea.editions import Captive, checked_captive
from importers.cea.grids import CellGrid
from phrases import _

_INJECTED = r"captive (?:power |generation )?inject(?:ed|ion) (?:in|into|to) (?:the )?grid"
_EMITTED = re.compile(
    r"(?:absolute )?(?:co )?emissions? (?:by|from) captive(?: plants| power)?"
    r"(?: inject(?:ed|ion) (?:in|into|to) (?:the )?grid)?(?: (?P<unit>.*))?"
)
_ALL = re.compile(rf"(?:total )?{_INJECTED}(?: (?P<unit>.*))?")
_THERMAL = re.compile(rf"thermal {_INJECTED}(?: (?P<unit>.*))?")
_TONNES = {"tco": 1, "t co": 1, "million tco": 10**6, "mtco": 10**6}
_MWH = {"gwh": 1000, "mu": 1000, "mwh": 1}


def captive_in(grid: CellGrid) -> tuple[Captive, ...]:
    """For each year with captive power. Where no thermal part is given, the two figures are the same."""
    emitted, injected = _by_year(grid, _EMITTED, _TONNES), _by_year(grid, _ALL, _MWH)
    thermal = _by_year(grid, _THERMAL, _MWH) or injected
    return checked_captive(
        Captive(year, tonnes / injected[year], tonnes / thermal[year])
        for year, tonnes in emitted.items()
        if year in injected and year in thermal
    )


def _by_year(grid: CellGrid, label: re.Pattern[str], units: dict[str, int]) -> dict[str, Decimal]:
    found: dict[str, Decimal] = {}
    for row, column, text in grid.texts():
        if not (match := label.fullmatch(labels.plain(text))):
            continue
        for place, year, figure in _figures(grid, row, column):
            if match["unit"] not in units:
                raise grid.refusal(
                    row, column, _("The unit of captive power's figures is not known. See {cell}.")
                )
            if found.setdefault(year, figure * units[match["unit"]]) != figure * units[match["unit"]]:
                fault = _("Captive power's figure for {year} is given twice, and differs. See {cell}.")
                raise grid.refusal(row, place, fault, year=year)
    return found


def _figures(grid: CellGrid, row: int, label_column: int) -> Iterator[tuple[int, str, Decimal]]:
    """Those that are not 0, up to the next block's label, each with the nearest year above it."""
    for column in range(label_column + 1, len(grid.row(row))):
        cell = grid.at(row, column)
        if figure := labels.number_in(cell):
            years = (labels.year_named(grid.at(above, column)) for above in range(row - 1, -1, -1))
            if year := next(filter(None, years), None):
                yield column, year, figure
        elif len(labels.plain(cell)) > len("n a"):
            return
