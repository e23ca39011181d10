"""Rows that hold numbers and yet are not readings."""

from importers.meters import vocabulary
from importers.meters.cells import WHEN, CellContent, content_of
from importers.meters.header import Heading
from importers.meters.numerals import is_blank
from importers.rows import Row, RowBatch
from importers.text import tidy

_SIGNS_OF_TOTAL = ("otal", "OTAL", "कुल", "योग")


class TotalRows:
    """Finds totals that have a date, and so would pass for readings."""

    def __init__(self, headings: list[Heading], energy: Heading) -> None:
        # Where most rows say Total, or those that were chosen do, it is the name of what is metered.
        chosen = energy.row_filter.columns if energy.row_filter else ()
        self._columns = [
            each.index
            for each in headings
            if each.index not in (energy.index, *chosen) and not _mostly_totals(each, len(energy.samples))
        ]

    def among(self, batch: RowBatch, first: int, start: int) -> set[int]:
        """Their numbers, in a batch whose first row has the number `first`."""
        if not _may_say_total(batch.text()):
            return set()
        columns = (batch.column(index)[start:] for index in self._columns if index < batch.width)
        return {
            number
            for cells in columns
            if _may_say_total(" ".join(cells))
            for number, cell in enumerate(cells, first + start)
            if _may_say_total(cell) and vocabulary.TOTAL.are_all_of(cell)
        }


def _may_say_total(text: str) -> bool:
    # One letter is found far more quickly than a word.
    return any(sign[-1] in text and sign in text for sign in _SIGNS_OF_TOTAL)


def _mostly_totals(heading: Heading, rows: int) -> bool:
    totals = sum(_may_say_total(cell) and vocabulary.TOTAL.are_all_of(cell) for cell in heading.samples)
    return heading.holds is CellContent.TEXT and 2 * totals > rows


def is_summary(row: Row, when: list[Heading]) -> bool:
    """A total or the like, or the 1, 2, 3 with which official forms number their columns."""
    cells = [tidy(cell).strip("()") for cell in row if not is_blank(cell)]
    if len(cells) > 1 and cells == [str(number) for number in range(1, len(cells) + 1)]:
        return True
    in_place_of_date = [row[heading.index] for heading in when]
    if any(map(vocabulary.SUMMARY.are_in, in_place_of_date)):
        return True
    if any(heading.sought.unit_named(row[heading.index]) for heading in when):
        return True
    # A plant may be called Max Solar, so a word elsewhere does not excuse a mistyped date.
    mistyped = any(
        content_of(cell) not in WHEN and any(map(str.isdecimal, cell)) for cell in in_place_of_date
    )
    return not mistyped and any(map(vocabulary.SUMMARY.are_in, cells))
