"""A first guess at what a cell holds, for working out a file's layout."""

from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto

from importers.meters.clocks import clock_in, split_stamp
from importers.meters.dates import names_days
from importers.meters.numerals import is_blank, numeral_in
from importers.meters.units import is_apparent, unit_named
from importers.text import tidy


class Holds(Enum):
    NOTHING = auto()
    NUMBER = auto()
    DATE = auto()
    STAMP = auto()  # a date with a time
    TIME = auto()
    TEXT = auto()


WHEN = (Holds.DATE, Holds.STAMP, Holds.TIME)


def content_of(cell: str) -> Holds:
    if is_blank(cell):
        return Holds.NOTHING
    numeral = numeral_in(cell)
    if numeral and (not numeral.unit or unit_named(numeral.unit) or is_apparent(numeral.unit)):
        return Holds.NUMBER
    day, time = split_stamp(text := tidy(cell))
    if ":" not in cell and day in ("", text):
        return Holds.DATE if names_days(cell) else Holds.TEXT
    if not clock_in(time):
        return Holds.TEXT
    if not day:
        return Holds.TIME
    return Holds.STAMP if names_days(day) else Holds.TEXT


def usual_content(contents: Iterable[Holds]) -> Holds:
    counts = Counter(content for content in contents if content is not Holds.NOTHING)
    if counts[Holds.STAMP]:
        counts[Holds.STAMP] += counts.pop(Holds.DATE, 0)
    # On a tie, text is the stray: a note, or a mistyped number.
    return max(
        +counts, key=lambda content: (counts[content], content is not Holds.TEXT), default=Holds.NOTHING
    )
