"""Whether a file's 1,234 is a thousand or one."""

import re
from collections.abc import Iterable, Iterator
from itertools import compress, islice
from statistics import median

from importers.errors import FileRefused, Problem
from importers.meters.cells import CellContent
from importers.meters.columns import BETWEEN_CELLS
from importers.meters.layout import Layout
from importers.meters.numerals import COMMA, POINT, mark_shown_by, numeral_in
from importers.meters.row_groups import RowGroup
from importers.rows import TYPED
from importers.text import tidy
from phrases import _

# A later number that does not fit the mark is refused, so looking no further misreads nothing.
_MOST_TO_JUDGE = 2000
_MARKED = re.compile(rf"[.,](?![0-9e+-]*+{TYPED})")
_DOTTED_DATE = re.compile(r"\d\d?\.\d\d?\.\d\d")


def decimal_mark(row_groups: dict[str, RowGroup], layout: Layout, separator: str) -> str:
    """The column itself decides if it can, and then the other columns."""
    doubtful: list[tuple[int, str]] = []
    shown: list[str] = []
    for row, cell in islice(_marked(row_groups.values(), layout), _MOST_TO_JUDGE):
        if mark := mark_shown_by([cell]):
            # One decimal comma may be a slip of the finger, which must not make a thousand of every 1.250.
            if mark == POINT or POINT in cell or shown:
                return shown[0] if shown else mark
            shown.append(mark)
        elif numeral_in(cell):
            doubtful.append((row, tidy(cell)))
    if not doubtful:
        return shown[0] if shown else POINT
    row, cell = next((each for each in doubtful if COMMA in each[1]), doubtful[0])
    others = [each for each in layout.header.headings if each.index != layout.energy.heading.index]
    shown += [each.mark for each in others if each.holds is CellContent.NUMBER and each.mark]
    commas = sum(COMMA in cell for each in others if each.mark == COMMA for cell in each.samples)
    if set(shown) == {POINT}:
        return POINT
    is_expected = COMMA in cell and (separator == ";" or len(doubtful) == 1 or commas > 1)
    is_usual = separator != COMMA and (commas > 1 or (separator == ";" and len(doubtful) == 1))
    if set(shown) == {COMMA} and (is_expected or is_usual):
        return COMMA
    grouped = _as_large_as_the_rest([cell for _, cell in doubtful], layout.energy.heading.samples)
    # India writes a decimal point, so that stands unless something in the file speaks against it.
    if COMMA in cell:
        settled = separator == COMMA if grouped is None else grouped and separator != ";"
    else:
        # Semicolons come with decimal commas. Three decimals are usual for MWh, but not for kWh.
        is_small = layout.unit.scale < 1 or not layout.energy.heading.sought.is_electricity
        continental = separator == ";" and (is_small or any(map(_DOTTED_DATE.match, row_groups)))
        settled = not (grouped or continental)
    if shown or not settled:
        fault = _(
            "may be a whole number or have three decimals. Say if the decimal mark is a point or a comma."
        )
        raise FileRefused(Problem.in_cell(row, layout.energy.heading.name, cell, fault, "decimal"))
    return POINT


def _marked(row_groups: Iterable[RowGroup], layout: Layout) -> Iterator[tuple[int, str]]:
    """The readings and factors that have a point or a comma, and are text."""
    energy = layout.energy
    numeric = [True, *(each in (energy.opening, energy.factor) for each in energy.companions)]
    for row_group in row_groups:
        whole = row_group.text()
        if (POINT in whole or COMMA in whole) and _MARKED.search(whole):
            for row, text in zip(row_group.rows, row_group.cells(), strict=True):
                for cell in filter(_MARKED.search, compress(text.split(BETWEEN_CELLS), numeric)):
                    yield row, cell


def _as_large_as_the_rest(doubtful: list[str], samples: list[str]) -> bool | None:
    """Beside 987, both 1,012 and 1.012 look like a thousand and twelve. None if there is no such number."""
    numerals = filter(None, map(numeral_in, samples))
    rest = [int(each.digits) for each in numerals if each.digits.isdecimal() and int(each.digits)]
    thousands = median(int(re.sub(r"\D", "", cell)) for cell in doubtful)
    # Nearer, by ratio, to the thousands than to a thousandth of them.
    return median(rest) * 30 > thousands if rest else None
