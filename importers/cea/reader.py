"""From a workbook to an edition."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import islice
from typing import BinaryIO

from importers.cea.blocks import blocks_including_imports
from importers.cea.captive import captive_in
from importers.cea.editions import Edition, could_be_published
from importers.cea.grids import CellGrid
from importers.cea.margins import years_in
from importers.cea.publication import month_in, versions_in
from importers.errors import FileRefused, Problem
from importers.text import listing
from importers.workbooks import Workbook, open_workbook
from phrases import _

# Results take some 70 rows. The sheet of plants takes thousands, and is not needed.
MOST_ROWS, MOST_COLUMNS, MOST_SHEETS = 2000, 200, 40
NO_BLOCK = _(
    "No margins including imports were found. CEA's workbook has a visible block headed \"Emission "
    'Factors (tCO2/MWh) (incl. Imports)", with a column for each financial year and rows for the '
    "operating, build and combined margins."
)


def read(file: BinaryIO) -> Edition:
    with open_workbook(file) as workbook:
        names = [sheet.name for sheet in workbook.sheets if sheet.is_visible]
        return edition_in(names[:MOST_SHEETS], cache(lambda name: _visible_cells(workbook, name)))


def edition_in(sheets: Sequence[str], grid_of: Callable[[str], CellGrid]) -> Edition:
    results = [name for name in sheets if "result" in name.casefold()]
    for group in (results, sheets):
        if found := [(grid, b) for grid in map(grid_of, group) for b in blocks_including_imports(grid)]:
            break
    else:
        raise FileRefused(Problem(NO_BLOCK))
    (grid, block), *others = found
    years = years_in(grid, block)
    for other_grid, other in others:
        if years_in(other_grid, other) != years:
            first = grid.place(block.top, block.label_column)
            fault = _("Two blocks include imports, and differ: one at {cell}, the other at {first}.")
            raise other_grid.refusal(other.top, other.label_column, fault, first=first)
    versions = versions_in(grid)
    if not versions:
        versions = {version for name in sheets for version in versions_in(grid_of(name))}
    if len(versions) != 1:
        stated = (
            _("The workbook gives versions {versions}.") if versions else _("The workbook gives no version.")
        )
        advice = _('It needs one, such as 21.0, beside "Version".')
        raise FileRefused(Problem(stated.format(versions=listing(sorted(versions))) + " " + advice))
    month = month_in(grid)
    published = month if month and could_be_published(month, years) else None
    named = {year.financial_year for year in years}
    captive = tuple(year for year in captive_in(grid) if year.financial_year in named)
    return Edition(versions.pop(), published, years, captive)


def _visible_cells(workbook: Workbook, name: str) -> CellGrid:
    rows = [row[:MOST_COLUMNS] for row in islice(workbook.rows(name), MOST_ROWS)]
    hidden = workbook.hidden(name)
    for number, row in enumerate(rows):
        for column in range(len(row)):
            if number in hidden.rows or column in hidden.columns:
                row[column] = ""
    return CellGrid(name, rows)
