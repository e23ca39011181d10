"""Looking at a meter file without totalling it."""

from functools import partial
from itertools import islice
from typing import BinaryIO

from importers.errors import FileRefused
from importers.meters import vocabulary
from importers.meters.columns import candidates, no_energy_in, unit_of, weights_among
from importers.meters.cumulative import looks_like_register
from importers.meters.header import Heading, find_header
from importers.meters.layout import holds_readings, value_columns
from importers.meters.numerals import is_blank
from importers.meters.quantities import quantity_in
from importers.meters.results import Direction, EnergyColumn, Excerpt, Survey
from importers.meters.timing import find_timing
from importers.tables import open_table, sheets_holding
from importers.text import tidy

SAMPLES = 3


def survey(
    file: BinaryIO, sheet: str | None = None, quantity: str | None = None, intensive: bool = False
) -> Survey:
    """The columns that could hold what is sought, as in `Options`, judged from the first rows."""
    sought = quantity_in(quantity, intensive)
    wanted = partial(holds_readings, sought=sought)
    sheets = sheets_holding(file, wanted)
    if not sheet and len(sheets) > 1:
        return Survey([], sheets, None)
    with open_table(file, sheet or next(iter(sheets), None), wanted) as table:
        header = find_header(table.head, sought)
    headings = value_columns(header, find_timing(header.headings))
    columns = [_column(heading, headings) for heading in candidates(headings)]
    if not columns:
        raise FileRefused(no_energy_in(headings, sought))
    weights = [heading.name for heading in weights_among(headings)] if intensive else []
    return Survey(columns, sheets, table.sheet, weights)


def excerpt(
    file: BinaryIO,
    first_row: int,
    last_row: int,
    *,
    sheet: str | None = None,
    most: int = 300,
    quantity: str | None = None,
    intensive: bool = False,
) -> Excerpt:
    """The file's own cells. A `first_row` of 0 starts under the header, and a `last_row` of 0 is the end."""
    sought = quantity_in(quantity, intensive)
    with open_table(file, sheet, partial(holds_readings, sought=sought)) as table:
        header = find_header(table.head, sought)
        first = first_row if first_row > 0 else header.rows + 1
        count = min(most + 1, max(0, last_row - first + 1)) if last_row > 0 else most + 1
        found = list(islice(table.rows_from(first), count))
    names = [heading.name for heading in header.headings]
    rows = [(number, [*map(tidy, row), *[""] * (len(names) - len(row))]) for number, row in found[:most]]
    return Excerpt(names, rows, is_cut=len(found) > most)


def _column(heading: Heading, headings: list[Heading]) -> EnergyColumn:
    unit = unit_of(heading, headings)
    samples = list(islice((cell for cell in heading.samples if not is_blank(cell)), SAMPLES))
    is_register = not (heading.sought.is_intensive or (unit and unit.is_power)) and looks_like_register(
        heading
    )
    return EnergyColumn(heading.name, unit.name if unit else None, samples, _direction(heading), is_register)


def _direction(heading: Heading) -> Direction | None:
    exported, imported = vocabulary.EXPORT.are_in(heading.label), vocabulary.IMPORT.are_in(heading.label)
    if exported == imported or not heading.sought.is_electricity:
        return None
    return "export" if exported else "import"
