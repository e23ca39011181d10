"""Rows that hold numbers and yet are no readings, and rows that are out of shape."""

import numpy as np

from importers.cut_numbers import check_uncut
from importers.errors import Problem, Problems, skipping
from importers.meters import vocabulary
from importers.meters.cells import WHEN, CellContent, content_of
from importers.meters.dates import days_in, month_of, names_days
from importers.meters.grid import Array, Grid, filled, found_in
from importers.meters.mapping import Selection, When
from importers.meters.notes import Warnings
from importers.meters.numerals import is_blank
from importers.meters.options import Options
from importers.meters.proposing.header import Header, Heading
from importers.meters.proposing.stacked_tables import StackedTables
from importers.meters.reading.series import chosen_rows
from importers.meters.reading.times import placed, written
from importers.rows import HEAD_ROWS, Row
from importers.text import tidy
from phrases import _

_SIGNS_OF_TOTAL = ("total", "कुल", "योग")
_MOST_FOOTER_ROWS = 20


class OtherRows:
    """Sorts out the rows of a table that are not plain readings."""

    def __init__(
        self, grid: Grid, header: Header, when: When, heading: Heading, selection: Selection
    ) -> None:
        self._grid, self._header, self._when, self._heading = grid, header, when, heading
        self._selection, self._problems = selection, Problems()
        self._chosen = chosen_rows(grid, header.rows, selection) & ~grid.among(selection.skipped)
        self.readings = chosen_rows(grid, header.rows, selection) & placed(grid, when)
        self.totals: list[int] = []  # the places of those that have a date
        self.trailing: list[int] = []  # the places of values with no date, after the last reading

    def left_out(self, notes: Warnings, options: Options, separator: str) -> frozenset[int]:
        self.totals = self._dated_totals()
        valued = [place for place in self.totals if self._has_value(place)]
        notes.rows(
            _("Left out, being labelled as a total"), np.unique(self._grid.numbers(np.array(valued, int)))
        )
        places = np.array(self.totals + self._captions(), int)
        self.readings[places] = False
        if separator == "," and self._header.rows:
            self._check_cut(notes)
        self._check_widths()
        self._judge_undated(notes, options)
        self._problems.refuse_if_any()
        return frozenset(self._grid.numbers(places).tolist())

    def _has_value(self, place: int) -> bool:
        return (
            content_of(self._grid.cell(place, self._heading.index), self._heading.sought)
            is CellContent.NUMBER
        )

    def _dated_totals(self) -> list[int]:
        """Where most rows say Total, or those that were chosen do, it is the name of what is metered."""
        read = {self._heading.column, *self._when.columns, *dict(self._selection.where)}
        totals: set[int] = set()
        for each in self._header.headings:
            if each.column not in read:
                cells = found_in(self._grid, each.index, _SIGNS_OF_TOTAL)
                own = [
                    place
                    for place, cell in cells
                    if self.readings[place] and vocabulary.TOTAL.are_all_of(cell)
                ]
                totals.update(own if 2 * len(own) <= np.count_nonzero(self.readings) else ())
        return sorted(totals)

    def _captions(self) -> list[int]:
        """A row such as "April 2025" above that month's days overlaps nothing."""
        months = written(self._grid, self._when).days.each(
            lambda text: bool((days := days_in(text, "dmy")) and days == month_of(days.first))
        )
        places = np.flatnonzero(months & self.readings).tolist() if self._grid.origins is None else []
        return [place for place in places if is_blank(self._grid.cell(place, self._heading.index))]

    def _check_cut(self, notes: Warnings) -> None:
        grid, at = self._grid, self._heading.index
        if at + 1 < grid.width and all(each.at != at + 1 for each in self._when.columns):
            some = (self.readings, self.readings & filled(grid, at + 1))
            places = sorted({place for rows in some for place in np.flatnonzero(rows)[:HEAD_ROWS].tolist()})
            rows = [(place + 1, grid.row(place)[: grid.widths[place]]) for place in places]
            check_uncut(rows, [each.label for each in self._header.headings], at, notes.doubts)

    def _check_widths(self) -> None:
        """A long row is refused, if an unquoted 1,234 may have been cut in two."""
        grid, header, at = self._grid, self._header, self._heading.index
        is_long = np.zeros(grid.height, bool)
        for beyond in range(header.width, grid.width):
            is_long |= filled(grid, beyond)
        for place in np.flatnonzero(self.readings & (grid.widths > max(header.usual_width, at + 1))).tolist():
            is_long[place] |= grid.cell(place, at + 1).isdecimal()
        fault = _("is in a row with more cells than the header. Put quotes round numbers that have commas.")
        for place in filter(self._has_value, np.flatnonzero(is_long & self.readings & self._chosen).tolist()):
            self._problems.add(grid.problem(place, self._heading.column, fault))

    def _judge_undated(self, notes: Warnings, options: Options) -> None:
        grid, body = self._grid, self._header.rows
        is_placed, stacked = placed(grid, self._when), StackedTables(self._header, self._heading)
        last = grid.height - 1 - int(np.argmax(is_placed[::-1])) if is_placed[body:].any() else grid.height
        footers: list[tuple[int, bool]] = []
        last_summary = 0
        for place in (np.flatnonzero(~is_placed[body:] & (grid.widths[body:] > 0)) + body).tolist():
            row = grid.row(place)
            if not self._has_value(place):
                if any(row):
                    self._check_later_header(place, row)
                    stacked.see(place + 1, row)
            elif self._is_summary(row):
                last_summary = place
            elif self._chosen[place] and not self._is_spare_day(row):
                problem, has_label = self._undated(place)
                # Digits mean a mistyped date. Without any it may be a footer, if no readings follow it.
                if (
                    place < last
                    or any(map(str.isdecimal, problem.value or ""))
                    or len(footers) > _MOST_FOOTER_ROWS
                ):
                    self._problems.add(problem)
                else:
                    footers.append((place, has_label))
        for place, has_label in footers:
            # A footer has a label, such as "CUF", and stands apart from the readings or among the totals.
            if has_label and max(place, last_summary) > last + 1:
                notes.rows(_("Left out, being a footer"), [grid.number(place)])
            else:
                self.trailing.append(place)
        self._problems.refuse_if_any()
        if grid.origins is None:
            stacked.judge(
                {row for row in stacked.neighbours if 0 < row <= grid.height and is_placed[row - 1]},
                notes.doubts,
                is_summed=options.sum,
            )

    def _is_spare_day(self, row: Row) -> bool:
        """Where days run across, a short month may have 0 under the 31st."""
        return self._grid.origins is not None and not row[self._heading.index].strip("0. \x02")

    def _undated(self, place: int) -> tuple[Problem, bool]:
        """With whether it has a label in place of its date."""
        day, time = (
            each.texts[each.codes[place]] if each else "" for each in written(self._grid, self._when)
        )
        if names_days(day):
            columns, text, expected = self._when.times, time, _("a time, a range of times or a block number")
        else:
            columns, text, expected = self._when.days, day, _("a date, a month or a range of dates")
        row, fault = self._grid.number(place), _("is not {expected}. Correct it.").format(expected=expected)
        problem = Problem.in_cell(row, " and ".join(each.name for each in columns), text, fault)
        return problem.answered_by(skipping(row)), any(map(str.isalpha, day + time))

    def _is_summary(self, row: Row) -> bool:
        """A total or the like, or the 1, 2, 3 with which official forms number their columns."""
        cells = [tidy(cell).strip("()") for cell in row if not is_blank(cell)]
        if len(cells) > 1 and cells == [str(number) for number in range(1, len(cells) + 1)]:
            return True
        for_date = [row[each.at] for each in self._when.columns]
        if any(vocabulary.SUMMARY.are_in(cell) or self._heading.sought.unit_named(cell) for cell in for_date):
            return True
        # A plant may be called Max Solar, so a word elsewhere does not excuse a mistyped date.
        mistyped = any(content_of(cell) not in WHEN and any(map(str.isdecimal, cell)) for cell in for_date)
        return not mistyped and any(map(vocabulary.SUMMARY.are_in, cells))

    def _check_later_header(self, place: int, row: Row) -> None:
        """Exports joined end to end repeat their header, and must agree on what the column is."""
        heading, sought = self._heading, self._heading.sought
        cell = row[heading.index]
        text = tidy(cell).casefold()
        is_other = text not in heading.label.casefold() and text not in heading.name.casefold()
        same_dates = any(tidy(row[each.at]) == each.name for each in self._when.columns)
        first, later = sought.unit_in(heading.label), sought.unit_in(cell)
        has_unit = (later or sought.other_kind_in(cell)) and any(map(vocabulary.WHEN.are_in, row))
        is_moved = same_dates and any(text == each.name.casefold() for each in self._header.headings)
        # That m3 is within "Nm3", or Wh within "kWh", does not make it the same.
        changes_unit = first and (has_unit or sought.is_unit(cell)) and not (later and later.equals(first))
        if changes_unit or (is_other and (has_unit or is_moved)):
            fault = _("starts another table. Put each table in a file of its own.")
            self._problems.add(self._grid.problem(place, heading.column, fault))


def changes_of_meter(grid: Grid, header: Header) -> Array:
    """The places of the rows that remark on one."""
    texts = (each.index for each in header.headings if each.holds is not CellContent.STAMP)
    cells = (found for at in texts for found in found_in(grid, at, ("meter", "replaced")))
    places = [place for place, cell in cells if place >= header.rows and vocabulary.METER_CHANGE.are_in(cell)]
    return np.array(places, int)
