"""Finding the blocks of margins that include imports.

Each is found from its combined margin's label. Above that lie a row of years, and a heading that says
whether imports are included. Other blocks may lie on any side of it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from importers.cea import labels
from importers.cea.grids import CellGrid
from importers.errors import FileRefused, Problem
from phrases import _

TALLEST = 20
MOST_LABELS = 200
_HEADING_ABOVE_YEARS = 3
_HEADING_LEFT_OF_LABELS = 2


@dataclass(frozen=True)
class MarginBlock:
    label_column: int
    year_row: int
    top: int  # the last row of its heading and years
    columns: range  # right of the labels, up to whatever lies beside it
    imports: str | None  # what its heading says of them


def blocks_including_imports(grid: CellGrid) -> list[MarginBlock]:
    anchors, marks = [], []
    for row, column, text in grid.texts():
        if labels.is_unpublished(text):
            marks.append((row, column))
        elif labels.margin_named(text) == "combined_margin":
            anchors.append((row, column))
    if len(anchors) + len(marks) > MOST_LABELS:
        raise FileRefused(
            Problem(
                _('Sheet "{grid}" names the combined margin too often to tell which.').format(grid=grid.name)
            )
        )
    found = dict.fromkeys(
        block
        for row, column in anchors
        if (block := _block_at(grid, row, column)) and counts(grid, block, row)
    )
    clear, far_below_mark = [], []
    for block in found:
        above = [mark for mark, column in marks if mark <= block.top and column < block.columns.stop]
        if not above:
            clear.append(block)
        elif _marked_section_ends(grid, max(above), anchors, block):
            far_below_mark.append(block)
    return clear or far_below_mark


def counts(grid: CellGrid, block: MarginBlock, row: int) -> bool:
    """Whether a row of the block is published and includes imports. The build margin has none to include."""
    if any(map(labels.is_unpublished, grid.row(row)[: block.columns.stop + 1])):
        return False
    label = grid.at(row, block.label_column)
    if labels.margin_named(label) == "build_margin":
        return True
    return (labels.imports_stated(label) or block.imports) == labels.INCLUDING


def rows_of(grid: CellGrid, block: MarginBlock) -> Iterator[int]:
    for row in range(block.top + 1, block.top + 1 + TALLEST):
        own = grid.row(row)[block.label_column : block.columns.stop]
        if any(map(labels.year_named, own)) or _heading_in(grid, row, block.label_column, block.columns):
            return
        if labels.is_unpublished(grid.at(row, block.label_column)) and not _has_figures(
            grid, row, block.columns
        ):
            return
        yield row


def _block_at(grid: CellGrid, row: int, column: int) -> MarginBlock | None:
    for year_row in range(row - 1, max(row - 1 - TALLEST, -1), -1):
        columns = _columns(grid, year_row, row, column)
        if any(labels.year_named(grid.at(year_row, index)) for index in columns):
            break
    else:
        return None
    for above in range(row - 1, year_row - 1 - _HEADING_ABOVE_YEARS, -1):
        if above < year_row and _has_figures(grid, above, columns):
            break
        if stated := _heading_in(grid, above, column, columns):
            imports = stated.pop() if len(stated) == 1 else labels.UNCLEAR
            return MarginBlock(column, year_row, max(above, year_row), columns, imports)
    return MarginBlock(column, year_row, year_row, columns, None)


def _columns(grid: CellGrid, year_row: int, last_row: int, label_column: int) -> range:
    """They stop at a neighbour's labels: a margin's, or any words after which the years start again."""
    rows = range(year_row, last_row + 1)
    width = max(len(grid.row(year_row)), len(grid.row(last_row)))
    last_year = words_at = None
    for column in range(label_column + 1, width):
        cells = [grid.at(row, column) for row in rows]
        if year := labels.year_named(cells[0]):
            if last_year and words_at and abs(int(year[:4]) - last_year) != 1:
                return range(label_column + 1, words_at)
            last_year, words_at = int(year[:4]), None
        elif any(map(labels.margin_named, cells)):
            return range(label_column + 1, column)
        elif not words_at and any(map(labels.plain, cells)) and labels.number_in(cells[-1]) is None:
            words_at = column
    return range(label_column + 1, words_at or width)


def _heading_in(grid: CellGrid, row: int, label_column: int, columns: range) -> set[str]:
    """What a row says of imports. A row of figures or a footnote is no heading."""
    if _has_figures(grid, row, columns):
        return set()
    cells = grid.row(row)[max(label_column - _HEADING_LEFT_OF_LABELS, 0) : columns.stop]
    headings = [cell for cell in cells if not labels.margin_named(cell) and not _is_footnote(str(cell))]
    return {stated for cell in headings if (stated := labels.imports_stated(cell))}


def _is_footnote(text: str) -> bool:
    """Unlike `(B) Emission factors (incl. imports)`, or `(incl. imports)` on a line of its own."""
    is_marked = text.lstrip().casefold().startswith(("(", "*", "note"))
    words = labels.plain(text)
    return is_marked and len(words) > 30 and not words.startswith("emission factor")


def _has_figures(grid: CellGrid, row: int, columns: range) -> bool:
    return any(labels.number_in(cell) is not None for cell in grid.row(row)[columns.start : columns.stop])


def _marked_section_ends(
    grid: CellGrid, mark: int, anchors: list[tuple[int, int]], block: MarginBlock
) -> bool:
    """Whether a "Not to publish" mark had margins of its own to cover, before this block began."""
    between = (_block_at(grid, row, column) for row, column in anchors if mark < row < block.year_row)
    # A block that excludes imports is only the first half of a pair.
    return any(other is None or other.imports != labels.EXCLUDING for other in between)
