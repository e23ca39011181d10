"""Rows that hold numbers and yet are not readings."""

from importers.meters import vocabulary
from importers.meters.cells import WHEN, content_of
from importers.meters.header import Heading
from importers.meters.numerals import is_blank
from importers.meters.units import unit_named
from importers.rows import Row
from importers.text import tidy


def is_summary(row: Row, when: list[Heading]) -> bool:
    """A total or the like, or the 1, 2, 3 with which official forms number their columns."""
    cells = [tidy(cell).strip("()") for cell in row if not is_blank(cell)]
    if len(cells) > 1 and cells == [str(number) for number in range(1, len(cells) + 1)]:
        return True
    in_place_of_date = [row[heading.index] for heading in when]
    if any(vocabulary.SUMMARY.are_in(cell) or unit_named(cell) for cell in in_place_of_date):
        return True
    # A plant may be called Max Solar, so a word elsewhere does not excuse a mistyped date.
    mistyped = any(
        content_of(cell) not in WHEN and any(map(str.isdecimal, cell)) for cell in in_place_of_date
    )
    return not mistyped and any(map(vocabulary.SUMMARY.are_in, cells))
