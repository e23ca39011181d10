"""Numbers such as -9999, which loggers write for "no reading"."""

import re
from collections.abc import Iterable, Iterator

from importers.errors import Problem, Problems
from importers.meters.header import Heading
from importers.meters.notes import Notes
from importers.meters.numerals import POINT, numeral_in
from importers.meters.sheaves import BETWEEN_ROWS, Sheaf
from phrases import _

_CELL = (
    r"(-9{4,}|9{5,}|-32768|65535|-2147483648|2147483647|4294967295|18446744073709551615)(?:[.,](?:0+|99?))?"
)
_SENTINEL = re.compile(_CELL)
_AMONG_CELLS = re.compile(rf"{BETWEEN_ROWS}{_CELL}(?![\d.,])")
_TIMES_THE_REST = 20


def check_sentinels(sheaves: Iterable[Sheaf], heading: Heading, notes: Notes, *, confirmed: bool) -> None:
    """Asks about one that dwarfs the first rows' values. Any other might be real, and is counted."""
    found = list(_sentinels(sheaves))
    if not found:
        return
    numerals = (numeral_in(cell) for cell in heading.samples if not _SENTINEL.match(cell))
    rest = [value.copy_abs() for each in numerals if each and (value := each.value(heading.mark or POINT))]
    largest = float(max(rest, default=0))
    problems = Problems()
    for row, cell in sorted(found):
        dwarfs = len(rest) > 1 and abs(float(cell)) > _TIMES_THE_REST * largest
        if dwarfs and not confirmed:
            fault = _(
                'is far beyond the other values, and is what some loggers write for "none". Empty '
                "the cell, or if it is real, say that each value is the energy of its interval."
            )
            problems.add(Problem.in_cell(row, heading.name, cell, fault, "kind"))
        elif dwarfs or cell.startswith("-"):
            notes.count(
                _('{cell} is counted as a reading, though some loggers write it for "none"').format(
                    cell=cell
                ),
                _("row {row}").format(row=row),
            )
    problems.refuse_if_any()


def _sentinels(sheaves: Iterable[Sheaf]) -> Iterator[tuple[int, str]]:
    for sheaf in sheaves:
        text = BETWEEN_ROWS + sheaf.text()
        place = counted = 0
        for match in _AMONG_CELLS.finditer(text):
            place += text.count(BETWEEN_ROWS, counted, match.start())
            counted = match.start()
            yield sheaf.rows[place], match[1][:40]
