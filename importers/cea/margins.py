"""Reading a block's figures, and refusing whatever leaves a doubt."""

from decimal import Decimal

from importers.cea import labels
from importers.cea.blocks import MarginBlock, counts, rows_of
from importers.cea.editions import MARGIN_NAMES, MARGINS, Year, checked_years, faults_of
from importers.cea.grids import CellGrid
from phrases import _


def years_in(grid: CellGrid, block: MarginBlock) -> tuple[Year, ...]:
    rows = {margin: _row_of(grid, block, margin) for margin in MARGINS}
    years = []
    for column in block.columns:
        heading = grid.at(block.year_row, column)
        if name := labels.year_named(heading):
            year = Year(name, *(_figure(grid, rows[margin], column, margin, name) for margin in MARGINS))
            for margin, fault in faults_of(year):
                raise grid.refusal(rows[margin], column, _("{fault} See {cell}."), fault=fault)
            years.append(year)
        elif _may_be_a_year(grid, block, column, rows["combined_margin"]):
            fault = _("A column of margins is not headed by a financial year such as 2024-25. See {cell}.")
            raise grid.refusal(block.year_row, column, fault)
    return checked_years(years)


def _row_of(grid: CellGrid, block: MarginBlock, margin: str) -> int:
    name = MARGIN_NAMES[margin]
    rows = [
        row
        for row in rows_of(grid, block)
        if labels.margin_named(grid.at(row, block.label_column)) == margin and counts(grid, block, row)
    ]
    if not rows:
        fault = _("The block at {cell} has no row for the {margin}.")
        raise grid.refusal(block.top, block.label_column, fault, margin=name)
    first, *others = (grid.row(row)[block.columns.start : block.columns.stop] for row in rows)
    if any(other != first for other in others):
        fault = _("The {margin} is given in row {first}, and differently at {cell}.")
        raise grid.refusal(rows[-1], block.label_column, fault, margin=name, first=rows[0] + 1)
    return rows[0]


def _figure(grid: CellGrid, row: int, column: int, margin: str, year: str) -> Decimal:
    number = labels.number_in(grid.at(row, column))
    if number is None:
        fault = _("The {margin} for {year} is missing or is not a number. See {cell}.")
        raise grid.refusal(row, column, fault, margin=MARGIN_NAMES[margin], year=year)
    return number


def _may_be_a_year(grid: CellGrid, block: MarginBlock, column: int, row: int) -> bool:
    """Leaving such a column out would lose a year unnoticed. One headed `Average` is something else."""
    heading = grid.at(block.year_row, column)
    is_named = bool(
        {"average", "avg", "mean", "change", "note", "notes"} & set(labels.plain(heading).split())
    )
    return labels.number_in(grid.at(row, column)) is not None and not is_named
