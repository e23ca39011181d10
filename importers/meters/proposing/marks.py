"""Whether a file's 1,234 is a thousand or one."""

import re
from collections.abc import Iterator
from itertools import islice
from statistics import median

from importers.errors import FileRefused, Problem, answer
from importers.meters.cells import CellContent
from importers.meters.grid import Array, Grid
from importers.meters.mapping import Measure
from importers.meters.numerals import COMMA, POINT, mark_shown_by, numeral_in
from importers.meters.proposing.header import Heading
from importers.rows import TYPED
from importers.text import tidy
from phrases import _

_MOST_TO_JUDGE = 2000
_MARKED = re.compile(rf"[.,](?![0-9e+-]*+{TYPED})")
_TELLING = re.compile(rf"[.,](?![0-9]{{3}}(?![0-9.,]))(?![0-9e+-]*+{TYPED})")
_DOTTED_DATE = re.compile(r"\d\d?\.\d\d?\.\d\d")


def decimal_mark(grid: Grid, rows: Array, measure: Measure, headings: list[Heading], separator: str) -> str:
    """The column itself decides if it can, and then the other columns."""
    doubtful: list[tuple[int, str]] = []
    shown: list[str] = []
    for row, cell in islice(_marked(grid, rows, measure), _MOST_TO_JUDGE):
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
    others = [each for each in headings if each.index != measure.column.at]
    shown += [each.mark for each in others if each.holds is CellContent.NUMBER and each.mark]
    commas = sum(COMMA in cell for each in others if each.mark == COMMA for cell in each.samples)
    if set(shown) == {POINT}:
        return POINT
    is_expected = COMMA in cell and (separator == ";" or len(doubtful) == 1 or commas > 1)
    is_usual = separator != COMMA and (commas > 1 or (separator == ";" and len(doubtful) == 1))
    if set(shown) == {COMMA} and (is_expected or is_usual):
        return COMMA
    grouped = _as_large_as_the_rest([cell for _, cell in doubtful], headings[measure.column.at].samples)
    # India writes a decimal point, so that stands unless something in the file speaks against it.
    if COMMA in cell:
        settled = separator == COMMA if grouped is None else grouped and separator != ";"
    else:
        # Semicolons come with decimal commas. Three decimals are usual for MWh, but not for kWh.
        is_small = measure.unit.scale < 1 or not measure.sought.is_electricity
        is_dotted = any(_DOTTED_DATE.match(cell) for each in others for cell in each.samples[:1])
        continental = separator == ";" and (is_small or is_dotted)
        settled = not (grouped or continental)
    if shown or not settled:
        fault = _(
            "may be a whole number or have three decimals. Say if the decimal mark is a point or a comma."
        )
        problem = Problem.in_cell(grid.number(row), measure.column.name, cell, fault)
        point = answer("decimal", "point", _("A point, as in 1,234.5"))
        raise FileRefused(problem.answered_by(point, answer("decimal", "comma", _("A comma, as in 1.234,5"))))
    return POINT


def _marked(grid: Grid, rows: Array, measure: Measure) -> Iterator[tuple[int, str]]:
    """The readings and factors that have a point or a comma, and are text. Those that may tell come first."""
    for pattern in (_TELLING, _MARKED):
        for column in filter(None, (measure.column, measure.opening, measure.factor)):
            for start, page in grid.pages(column.at):
                for place, cell in enumerate(page.split("\n"), start) if pattern.search(page) else ():
                    is_telling = bool(_TELLING.search(cell))
                    if rows[place] and _MARKED.search(cell) and is_telling == (pattern is _TELLING):
                        yield place, cell


def _as_large_as_the_rest(doubtful: list[str], samples: list[str]) -> bool | None:
    """Beside 987, both 1,012 and 1.012 look like a thousand and twelve. None if there is no such number."""
    numerals = filter(None, map(numeral_in, samples))
    rest = [int(each.digits) for each in numerals if each.digits.isdecimal() and int(each.digits)]
    thousands = median(int(re.sub(r"\D", "", cell)) for cell in doubtful)
    # Nearer, by ratio, to the thousands than to a thousandth of them.
    return median(rest) * 30 > thousands if rest else None
