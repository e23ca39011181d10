"""Looking at a meter file without totalling it."""

from itertools import islice
from typing import BinaryIO

from importers.errors import FileRefused
from importers.meters import vocabulary
from importers.meters.columns import candidates, no_energy_in, unit_of
from importers.meters.cumulative import looks_like_register
from importers.meters.header import Heading, find_header
from importers.meters.layout import holds_readings, value_columns
from importers.meters.numerals import is_blank
from importers.meters.results import Direction, EnergyColumn, Excerpt, Survey
from importers.meters.timing import find_timing
from importers.tables import open_table, sheets_holding
from importers.text import tidy

SAMPLES = 3


def survey(file: BinaryIO, sheet: str | None = None) -> Survey:
    """The columns that could hold the energy, judged from the first rows."""
    sheets = sheets_holding(file, holds_readings)
    if not sheet and len(sheets) > 1:
        return Survey([], sheets, None)
    with open_table(file, sheet or next(iter(sheets), None), holds_readings) as table:
        header = find_header(table.head)
    headings = value_columns(header, find_timing(header.headings))
    columns = [_column(heading, headings) for heading in candidates(headings)]
    if not columns:
        raise FileRefused(no_energy_in(headings))
    return Survey(columns, sheets, table.sheet)


def excerpt(
    file: BinaryIO, first_row: int, last_row: int, *, sheet: str | None = None, most: int = 300
) -> Excerpt:
    """The file's own cells. A `first_row` of 0 starts under the header, and a `last_row` of 0 is the end."""
    with open_table(file, sheet, holds_readings) as table:
        header = find_header(table.head)
        first = first_row if first_row > 0 else header.rows + 1
        count = min(most + 1, max(0, last_row - first + 1)) if last_row > 0 else most + 1
        found = list(islice(table.rows_from(first), count))
    names = [heading.name for heading in header.headings]
    rows = [(number, [*map(tidy, row), *[""] * (len(names) - len(row))]) for number, row in found[:most]]
    return Excerpt(names, rows, is_cut=len(found) > most)


def _column(heading: Heading, headings: list[Heading]) -> EnergyColumn:
    unit = unit_of(heading, headings)
    samples = list(islice((cell for cell in heading.samples if not is_blank(cell)), SAMPLES))
    is_register = not (unit and unit.is_power) and looks_like_register(heading)
    return EnergyColumn(heading.name, unit.name if unit else None, samples, _direction(heading), is_register)


def _direction(heading: Heading) -> Direction | None:
    exported, imported = vocabulary.EXPORT.are_in(heading.label), vocabulary.IMPORT.are_in(heading.label)
    if exported == imported:
        return None
    return "export" if exported else "import"
