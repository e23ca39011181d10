"""Some rows of any table, as they stand, for a person to look at."""

from dataclasses import dataclass
from itertools import islice
from typing import BinaryIO

from importers.tables import open_table, sheets_holding
from importers.text import tidy

MOST_COLUMNS, LONGEST_CELL = 60, 200


@dataclass(frozen=True)
class TablePreview:
    sheets: list[str]
    sheet: str | None
    rows: list[tuple[int, list[str]]]  # each with its number; empty ones are left out
    is_cut: bool


def preview_table(file: BinaryIO, sheet: str | None, first_row: int, most: int) -> TablePreview:
    sheets = sheets_holding(file, lambda head: any(map(any, head)))
    with open_table(file, sheet or next(iter(sheets), None)) as table:
        found = list(islice(enumerate(table.rows, start=1), first_row - 1, first_row + most))
    rows = [
        (number, [tidy(cell)[:LONGEST_CELL] for cell in row[:MOST_COLUMNS]]) for number, row in found[:most]
    ]
    width = max((len(row) for _, row in rows), default=0)
    padded = [(number, row + [""] * (width - len(row))) for number, row in rows if any(row)]
    return TablePreview(sheets, table.sheet, padded, is_cut=len(found) > most)
