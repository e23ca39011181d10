"""Finding the header among title rows, and what each column holds."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from importers.errors import FileRefused, Problem
from importers.meters import vocabulary
from importers.meters.cells import WHEN, CellContent, content_of, usual_content
from importers.meters.labels import names_and_labels
from importers.meters.numerals import mark_shown_by
from importers.meters.pivot_tables import refuse_pivot_table
from importers.meters.quantities import ELECTRICITY, Quantity
from importers.rows import Row
from importers.text import tidy
from phrases import _

MOST_COLUMNS = 5000
# Enough to tell what a column holds, and few enough to be quick on a file with hundreds of columns.
_CELLS_TO_JUDGE = 12_000
_LEAST_ROWS_TO_JUDGE = 30


class RowFilter(NamedTuple):
    """The rows that have one label, in a table with several rows for each time."""

    columns: tuple[int, ...]
    label: tuple[str, ...]
    when: tuple[int, ...]  # the columns of dates and times
    zones: tuple[str, ...] = ()  # with no label: those whose rows are to be added
    total: str = ""  # the label of the rows that the zones should add up to


@dataclass(frozen=True)
class Heading:
    index: int
    name: str  # unique in the file
    label: str  # all that the header says of the column, a row of units included
    holds: CellContent
    samples: list[str]
    mark: str | None  # the decimal mark that its first rows show, if they are text
    sought: Quantity  # by which its words are read
    row_filter: RowFilter | None = None


@dataclass(frozen=True)
class Header:
    headings: list[Heading]
    rows: int  # how many rows, titles included, come before the data
    width: int  # cells in the header, with any empty ones at its end
    usual_width: int  # cells in most rows of data
    titles: list[str]  # the rows above the header, each as one text
    data: list[Row]  # the first rows below it


def find_header(head: list[Row], sought: Quantity = ELECTRICITY) -> Header:
    widest = max(map(len, head), default=0)
    if not any(tidy(cell) for row in head for cell in row):
        raise FileRefused(Problem(_("The file is empty.")))
    if widest > MOST_COLUMNS:
        raise FileRefused(
            Problem(
                _("The file has more than {most:,} columns. Keep only those needed.").format(
                    most=MOST_COLUMNS
                )
            )
        )
    rows = [[tidy(cell) for cell in row] + [""] * (widest - len(row)) for row in head]
    judged = rows[: max(_LEAST_ROWS_TO_JUDGE, _CELLS_TO_JUDGE // widest)]
    contents = [[content_of(cell, sought) for cell in row] for row in judged]
    refuse_pivot_table(judged)
    data = _data_rows(contents)
    label_rows = _label_rows(rows, contents[: data[0]], sought)
    start = label_rows[-1] + 1 if label_rows else 0
    names, labels = names_and_labels([rows[number] for number in label_rows], widest, sought)
    below = [rows[number] for number in data] + rows[len(judged) :]
    headings = [
        Heading(
            index,
            name,
            labels[index],
            usual_content(contents[number][index] for number in data),
            [row[index] for row in below if row[index]],
            mark_shown_by(head[n][index] for n in data if contents[n][index] is CellContent.NUMBER),
            sought,
        )
        for index, name in enumerate(names)
    ]
    usual_width = Counter(len(head[number]) for number in data).most_common(1)[0][0]
    width = max((len(head[number]) for number in label_rows), default=usual_width)
    above = rows[: label_rows[-1] if label_rows else data[0]]
    titles = [" ".join(filter(None, row)) for row in above if any(row)]
    return Header(headings, start, width, usual_width, titles, rows[start:])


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


def _data_rows(contents: list[list[CellContent]]) -> list[int]:
    """Rows shaped like most of those that have a date or a time. `Printed,1 May 2025` is not one."""
    filled = [number for number, row in enumerate(contents) if len(row) - row.count(CellContent.NOTHING) > 1]
    numeric = [number for number in filled if CellContent.NUMBER in contents[number]]
    dated = [number for number, row in enumerate(contents) if any(content in WHEN for content in row)]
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
        raise FileRefused(Problem(message))
    return data


def _starts_as_usual(row: list[CellContent], usual: list[CellContent]) -> bool:
    index = next(index for index, content in enumerate(row) if content is not CellContent.NOTHING)
    return row[index] is not CellContent.TEXT or usual[index] is CellContent.TEXT
