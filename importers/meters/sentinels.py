"""Numbers such as -9999, which loggers write for "no reading"."""

import re
from collections.abc import Iterable, Iterator

from importers.doubts import Doubts
from importers.errors import Problem
from importers.meters.header import Heading
from importers.meters.numerals import POINT, numeral_in
from importers.meters.row_groups import BETWEEN_ROWS, RowGroup
from phrases import _

_CELL = (
    r"(-9{4,}|9{5,}|-32768|65535|-2147483648|2147483647|4294967295|18446744073709551615)(?:[.,](?:0+|99?))?"
)
_SENTINEL = re.compile(_CELL)
_AMONG_CELLS = re.compile(rf"{BETWEEN_ROWS}{_CELL}(?![\d.,])")
_TIMES_THE_REST = 20


def check_sentinels(row_groups: Iterable[RowGroup], heading: Heading, doubts: Doubts) -> None:
    """Asks about one that is negative, or dwarfs the first rows' values. Any other is a likely reading."""
    found = list(_sentinels(row_groups))
    if not found:
        return
    numerals = (numeral_in(cell) for cell in heading.samples if not _SENTINEL.match(cell))
    rest = [value.copy_abs() for each in numerals if each and (value := each.value(heading.mark or POINT))]
    largest = float(max(rest, default=0))
    for row, cell in sorted(found):
        dwarfs = len(rest) > 1 and abs(float(cell)) > _TIMES_THE_REST * largest
        if dwarfs or cell.startswith("-"):
            fault = _('is what some loggers write for "no reading".')
            way_out = _(
                "If it is a real reading, keep row {row}. If it is not, skip that row, or empty the cell."
            )
            doubts.ask(Problem.in_cell(row, heading.name, cell, fault), way_out)


def _sentinels(row_groups: Iterable[RowGroup]) -> Iterator[tuple[int, str]]:
    for row_group in row_groups:
        text = BETWEEN_ROWS + row_group.text()
        place = counted = 0
        for match in _AMONG_CELLS.finditer(text):
            place += text.count(BETWEEN_ROWS, counted, match.start())
            counted = match.start()
            yield row_group.rows[place], match[1][:40]
