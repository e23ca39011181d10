"""Where a table's header is, and what each of its columns holds from its top to its bottom."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from importers.errors import FileRefused, Problem
from importers.meters import vocabulary
from importers.meters.cells import WHEN, CellContent, content_of, usual_content
from importers.meters.grid import Grid
from importers.meters.labels import names_and_labels
from importers.meters.mapping import Column
from importers.meters.numerals import BLANKS, is_blank, mark_shown_by
from importers.meters.quantities import Quantity
from importers.rows import HEAD_ROWS, Row
from importers.text import tidy
from phrases import _

# Enough to tell what a column holds, and few enough to be quick on a file with hundreds of columns.
_CELLS_TO_JUDGE = 9_000
_LEAST_ROWS_TO_JUDGE = 30
_FILLED = re.compile(rf"^(?! *(?:{'|'.join(map(re.escape, sorted(BLANKS)))}) *$).+", re.MULTILINE | re.I)


@dataclass(frozen=True, eq=False)
class Heading:
    index: int
    name: str  # unique in the file
    label: str  # all that the header says of the column, a row of units included
    holds: CellContent
    samples: list[str]  # cells that are not blank: the first ones, and some from all down the file
    mark: str | None  # the decimal mark that they show, if they are text
    sought: Quantity  # by which its words are read

    @property
    def column(self) -> Column:
        return Column(self.index, self.name)


@dataclass(frozen=True)
class Header:
    headings: list[Heading]
    rows: int  # how many rows, titles included, come before the data
    width: int  # cells in the header, with any empty ones at its end
    usual_width: int  # cells in most rows of data
    titles: list[str]  # the rows above the header, each as one text
    depth: int  # rows in the header itself


def find_header(grid: Grid, sought: Quantity, header_row: int | None = None) -> Header:
    """`header_row` is its last row, if that is known."""
    head = range(min(grid.height, HEAD_ROWS + _LEAST_ROWS_TO_JUDGE))
    first = next((place for place in head if any(map(tidy, grid.row(place)))), None)
    if first is None:
        raise FileRefused(Problem(_("The file is empty.")))
    count = max(first, header_row or 0) + max(_LEAST_ROWS_TO_JUDGE, _CELLS_TO_JUDGE // grid.width)
    judged = list(map(grid.row, head[:count]))
    rows = [[tidy(cell) for cell in row] for row in judged]
    contents = [[content_of(cell, sought) for cell in row] for row in judged]
    data = _data_rows(contents, header_row or 0)
    label_rows = _label_rows(rows, contents[: data[0]], sought)
    if header_row is not None and header_row != (label_rows[-1] + 1 if label_rows else 0):
        label_rows = [header_row - 1] if header_row else []
    names, labels = names_and_labels([rows[number] for number in label_rows], grid.width, sought)
    headings = []
    for index, name in enumerate(names):
        later = _later_cells(grid, index, len(judged))
        cells = [judged[number][index] for number in data] + later
        held = [contents[number][index] for number in data] + [content_of(cell, sought) for cell in later]
        numbers = (cell for cell, content in zip(cells, held, strict=True) if content is CellContent.NUMBER)
        samples = [tidy(cell) for cell in cells if not is_blank(cell)]
        headings.append(
            Heading(index, name, labels[index], usual_content(held), samples, mark_shown_by(numbers), sought)
        )
    usual_width = Counter(grid.widths[data].tolist()).most_common(1)[0][0]
    width = max(grid.widths[label_rows].tolist(), default=usual_width)
    above = rows[: label_rows[-1] if label_rows else data[0]]
    titles = [" ".join(filter(None, row)) for row in above if any(row)]
    return Header(
        headings, label_rows[-1] + 1 if label_rows else 0, width, usual_width, titles, len(label_rows)
    )


def _later_cells(grid: Grid, at: int, first: int) -> list[str]:
    """Some that are not blank, from every page that has any."""
    found: list[list[str]] = []
    wanted = max(6, _CELLS_TO_JUDGE // 30 // grid.width)
    for start, page in grid.pages(at) if grid.height > first else ():
        below = "".join(page.split("\n", first - start)[first - start :]) if start < first else page
        if cells := [match[0] for match in islice(_FILLED.finditer(below.strip("\n")), wanted)]:
            found.append(cells)
    each = -(-wanted // max(1, len(found)))
    return [cell for cells in found[:: 1 + len(found) // wanted] for cell in cells[:each]]


def _label_rows(rows: list[Row], above_data: list[list[CellContent]], sought: Quantity) -> list[int]:
    """The row that names the columns, with any row of groups before it and of parts or units after it."""
    texts = [
        number
        for number, contents in enumerate(above_data)
        if set(contents) - {CellContent.NOTHING} == {CellContent.TEXT}
    ]
    full = [number for number in texts if above_data[number].count(CellContent.TEXT) > 1] or texts
    if not full:
        return []
    naming_when = [number for number in full if any(map(vocabulary.WHEN.are_in, rows[number]))]
    main = (naming_when or full)[-1]

    def has_units(number: int) -> bool:
        return number in texts and any(map(sought.is_unit, rows[number]))

    # A lone text in the first column is a title. Further right, it stands over a group of columns.
    over_group = main - 1 in full or (main - 1 in texts and not rows[main - 1][0])
    if main + 1 in full or has_units(main + 1):
        if has_units(main + 2):
            return [main, main + 1, main + 2]
        only_units = all(sought.is_unit(cell) for cell in rows[main + 1] if cell)
        return [main - 1, main, main + 1] if over_group and only_units else [main, main + 1]
    return [main - 1, main] if over_group else [main]


def _data_rows(contents: list[list[CellContent]], first: int) -> list[int]:
    """Rows shaped like most of those that have a date or a time. `Printed,1 May 2025` is not one."""
    below = list(enumerate(contents))[first:]
    filled = [number for number, row in below if len(row) - row.count(CellContent.NOTHING) > 1]
    numeric = [number for number in filled if CellContent.NUMBER in contents[number]]
    dated = [number for number, row in below if any(content in WHEN for content in row)]
    # Block numbers and spreadsheet dates are only numbers, and a column may be blank for a long while.
    both = sorted(set(numeric) & set(dated))
    candidates = both or (numeric if len(numeric) >= len(dated) else dated)
    usual = [usual_content(column) for column in zip(*(contents[n] for n in candidates), strict=True)]
    data = [number for number in candidates if _starts_as_usual(contents[number], usual)]
    if not data or len(usual) < 2:
        message = _(
            "No readings were found. The file needs a header, then rows with a date and a value, "
            "separated by commas, semicolons or tabs."
        )
        raise FileRefused(Problem(message, option="header_row" if first else None))
    return data


def _starts_as_usual(row: list[CellContent], usual: list[CellContent]) -> bool:
    index = next(index for index, content in enumerate(row) if content is not CellContent.NOTHING)
    return row[index] is not CellContent.TEXT or usual[index] is CellContent.TEXT
