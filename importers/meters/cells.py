"""A first guess at what a cell holds, for working out a file's layout."""

from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto

from importers.meters.clocks import clock_in, split_stamp
from importers.meters.dates import names_days
from importers.meters.numerals import is_blank, numeral_in
from importers.meters.quantities import ELECTRICITY, Quantity
from importers.text import tidy


class CellContent(Enum):
    NOTHING = auto()
    NUMBER = auto()
    DATE = auto()
    STAMP = auto()  # a date with a time
    TIME = auto()
    TEXT = auto()


WHEN = (CellContent.DATE, CellContent.STAMP, CellContent.TIME)


def content_of(cell: str, sought: Quantity = ELECTRICITY) -> CellContent:
    if is_blank(cell):
        return CellContent.NOTHING
    numeral = numeral_in(cell)
    if numeral and (not numeral.unit or sought.is_unit(numeral.unit)):
        return CellContent.NUMBER
    day, time = split_stamp(text := tidy(cell))
    if ":" not in cell and day in ("", text):
        return CellContent.DATE if names_days(cell) else CellContent.TEXT
    if not clock_in(time):
        return CellContent.TEXT
    if not day:
        return CellContent.TIME
    return CellContent.STAMP if names_days(day) else CellContent.TEXT


def usual_content(contents: Iterable[CellContent]) -> CellContent:
    counts = Counter(content for content in contents if content is not CellContent.NOTHING)
    if counts[CellContent.STAMP]:
        counts[CellContent.STAMP] += counts.pop(CellContent.DATE, 0)
    # On a tie, text is the stray: a note, or a mistyped number.
    return max(
        +counts,
        key=lambda content: (counts[content], content is not CellContent.TEXT),
        default=CellContent.NOTHING,
    )
