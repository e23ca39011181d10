"""The one pass over a file's rows. It sorts them by date and keeps them compactly, and interprets little."""

from array import array
from collections import deque
from collections.abc import Collection, Iterable
from itertools import chain, count, groupby
from operator import ne
from typing import Any

from importers.errors import FileRefused, Problem, Problems
from importers.meters import vocabulary
from importers.meters.cells import CellContent, content_of
from importers.meters.clocks import Clock, split_stamp
from importers.meters.columns import Energy
from importers.meters.dates import names_days
from importers.meters.header import Header
from importers.meters.notes import Warnings
from importers.meters.progress import Report
from importers.meters.row_groups import RowGroup
from importers.meters.stacked_tables import StackedTables
from importers.meters.summaries import TotalRows, is_summary
from importers.meters.timing import Located, Timing
from importers.rows import Row, RowBatch, Table
from importers.text import tidy
from phrases import _

MOST_DATES = 100_000
_MOST_FOOTER_ROWS = 20
_ROWS_BETWEEN_PACKING = 30_000
_SHORTEST_RUN = 8  # rows of one date, below which they are quicker taken singly


class RowScanner:
    def __init__(
        self, header: Header, timing: Timing, energy: Energy, notes: Warnings, skipped: Collection[int]
    ) -> None:
        self.row_groups: dict[str, RowGroup] = {}
        self.clocks: list[Clock] = []
        self.undated: list[tuple[int, str]] = []  # values after the last reading
        self._skipped = frozenset(skipped)
        self._clock_places: dict[str, int] = {}
        self._header, self._timing, self._energy, self._notes = header, timing, energy, notes
        self._times: list[str] = []  # each clock as written
        self._places = array("I")  # 0, 1, 2 and so on, to be sliced
        self._loose: dict[str, list[object]] = {}  # of each row group
        self._above: tuple[RowGroup | None, int] = None, 0  # the last row placed, and where
        read = (energy.heading, *energy.companions, *timing.headings)
        self._least_width = 1 + max(heading.index for heading in read)
        self._total_rows = TotalRows(header.headings, energy.heading)
        self._totals: set[int] = set()  # in the batch at hand
        self._stacked_tables = StackedTables(header, energy.heading)
        self._problems = Problems()
        self._undated: dict[int, tuple[Problem, str, bool]] = {}  # with its value, and whether it has a label
        self._last_summary = 0

    def read(self, table: Table, report: Report) -> None:
        first, packed = 1, 0
        for batch in table.batches:
            start = max(0, self._header.rows + 1 - first)
            self._totals = self._total_rows.among(batch, first, start)
            is_plain = not self._totals and not any(0 <= row - first < batch.height for row in self._skipped)
            if is_plain and batch.height - start >= _SHORTEST_RUN and self._fits(batch):
                self._read_columns(first, batch, start)
            else:
                self._read_rows(first, batch, range(start, batch.height))
            first += batch.height
            if first - packed > _ROWS_BETWEEN_PACKING + 5 * len(self.row_groups):
                packed = first
                self._pack()
            report(table.share_read())
        self._pack()
        for row_group in self.row_groups.values():
            row_group.is_full = row_group.clocks == self._places or len(row_group.clocks) == len(
                self._places
            ) == len(set(row_group.clocks))
        self._judge_undated_rows()
        self._problems.refuse_if_any()
        if near := self._stacked_tables.neighbours:
            read = chain.from_iterable(row_group.rows for row_group in self.row_groups.values())
            self._stacked_tables.judge(near.intersection(read), self._notes.doubts)

    def _pack(self) -> None:
        for row_group in self.row_groups.values():
            row_group.pack()

    def _read_columns(self, first: int, batch: RowBatch, start: int) -> None:
        """Takes the rows whose date and time are plain in bulk. Any other is left to `_read_rows`."""
        cells = self._energy.pick_all(batch)
        if self._timing.stamp:
            start = self._read_usual_stamps(
                first, batch, start, batch.column(self._timing.stamp.index), cells
            )
            if start == batch.height:
                return
        days, times = self._timing.locate_all(batch)
        some = days[start : start + 8 * _SHORTEST_RUN]
        if sum(map(ne, some, some[1:])) * _SHORTEST_RUN > len(some):
            self._read_scattered(first, batch, start, (days, times), cells)
            return
        for day, run in groupby(days[start:]):
            end = start + len(list(run))
            if day not in self.row_groups:
                self._read_rows(first, batch, [start])
                start += 1
            row_group = self.row_groups.get(day) if day.strip() else self._row_group_of(day, first + start)
            if row_group and (places := self._familiar(times[start:end])):
                self._add_run(row_group, first + start, places, cells[start:end])
            else:
                self._read_rows(first, batch, range(start, end))
            start = end

    def _read_usual_stamps(
        self, first: int, batch: RowBatch, start: int, stamps: list[str], cells: list[str]
    ) -> int:
        """Takes rows for as long as each day repeats the first day's times, and says where it stopped.

        To write out the stamps expected and compare them is much quicker than to split each in two.
        """
        while start < batch.height:
            day, time = split_stamp(stamps[start])
            place = self._clock_places.get(time)
            if place is None or not day or not stamps[start].endswith(time):
                break
            times = self._times[place : place + batch.height - start]
            end, lead = start + len(times), stamps[start].removesuffix(time)
            if "\n".join(stamps[start:end]) != lead + f"\n{lead}".join(times):
                break
            if not (row_group := self._row_group_of(day, first + start)):
                break
            self._add_run(
                row_group, first + start, self._places[place : place + len(times)], cells[start:end]
            )
            start = end
        return start

    def _add_run(self, row_group: RowGroup, number: int, places: "array[int]", cells: list[str]) -> None:
        row_group.pack()
        row_group.add(list(range(number, number + len(cells))), places, cells)
        self._above = row_group, number + len(cells) - 1

    def _familiar(self, times: list[str]) -> "array[int] | None":
        """The places of these times, if all have been seen before."""
        try:
            start = self._clock_places[times[0]]
            # Most days repeat the first day's times in the same order.
            if times == self._times[start : start + len(times)]:
                return self._places[start : start + len(times)]
            return array("I", list(map(self._clock_places.__getitem__, times)))
        except LookupError:
            return None

    def _read_scattered(
        self, first: int, batch: RowBatch, start: int, located: Located, cells: list[str]
    ) -> None:
        days, times = located
        lists: list[Any]
        places: list[Any]
        try:
            lists = list(map(self._loose.__getitem__, days))
            places = list(map(self._clock_places.__getitem__, times))
            strange = []
        except KeyError:
            lists, places = list(map(self._loose.get, days)), list(map(self._clock_places.get, times))
            strange = [at for at in range(start, batch.height) if lists[at] is None or places[at] is None]
        for end in (*strange, batch.height):
            if start < end:
                rows = zip(count(first + start), places[start:end], cells[start:end])
                deque(map(list.extend, lists[start:end], rows), maxlen=0)
                self._above = self.row_groups[days[end - 1]], first + end - 1
            if end < batch.height:
                self._read_rows(first, batch, [end])
            start = end + 1

    def _read_rows(self, first: int, batch: RowBatch, places: Iterable[int]) -> None:
        for place in places:
            row = batch.row(place)
            if first + place in self._skipped:
                row = ["" if at == self._energy.heading.index else cell for at, cell in enumerate(row)]
                self._notes.count(_("Skipped, as you asked"), _("row {row}").format(row=first + place))
            if any(row) and self._fit(first + place, row):
                self._read_row(first + place, row)

    def _fits(self, batch: RowBatch) -> bool:
        """Whether its rows have every cell that is read, and nothing in any that the header lacks."""
        beyond = range(self._header.width, batch.width)
        is_usual = self._least_width <= batch.width == self._header.usual_width
        return is_usual and not any(any(batch.column(index)) for index in beyond)

    def _fit(self, number: int, row: Row) -> bool:
        """Pads a short row. A long one is refused if an unquoted 1,234 may have been cut in two."""
        header, heading = self._header, self._energy.heading
        cut = len(row) > max(header.usual_width, heading.index + 1) and row[heading.index + 1].isdecimal()
        spilt = cut or any(cell.strip() for cell in row[header.width :])
        row += [""] * (len(header.headings) - len(row))
        if spilt and self._has_value(row) and not is_summary(row, self._timing.headings):
            fault = _(
                "is in a row with more cells than the header. Put quotes round numbers that have commas."
            )
            self._problems.add(Problem.in_cell(number, heading.name, row[heading.index], fault))
            return False
        return True

    def _read_row(self, number: int, row: Row) -> None:
        day, time = self._timing.locate(row)
        if number in self._totals:
            if self._has_value(row) and names_days(day) and self._timing.read_clock(time):
                self._notes.count(_("Left out, being labelled as a total"), _("row {row}").format(row=number))
            return
        place = self._clock_places.get(time)
        clock = self._timing.read_clock(time) if place is None else self.clocks[place]
        row_group = self._row_group_of(day, number) if clock else None
        if clock and row_group:
            if place is None:
                place = self._clock_places[time] = len(self.clocks)
                self.clocks.append(clock)
                self._times.append(time)
                self._places.append(place)
            row_group.loose += number, place, self._energy.pick(row)
            self._above = row_group, number
        elif not self._has_value(row):
            self._check_later_header(number, row)
            self._stacked_tables.see(number, row)
        elif is_summary(row, self._timing.headings):
            self._last_summary = number
        else:
            self._note_undated(number, row, day, time)

    def _row_group_of(self, day: str, number: int) -> RowGroup | None:
        if day not in self.row_groups and names_days(day):
            if len(self.row_groups) >= MOST_DATES:
                raise FileRefused(
                    Problem(_("The file has more than {most:,} different dates.").format(most=MOST_DATES))
                )
            self.row_groups[day] = RowGroup()
            self._loose[day] = self.row_groups[day].loose
        elif self._timing.clock and not day.strip():
            return self._row_group_above(number)
        return self.row_groups.get(day)

    def _row_group_above(self, number: int) -> RowGroup | None:
        """A date is often written once, in a cell merged down all its times."""
        row_group, row = self._above
        return row_group if row == number - 1 else None

    def _has_value(self, row: Row) -> bool:
        return content_of(row[self._energy.heading.index], self._energy.heading.sought) is CellContent.NUMBER

    def _check_later_header(self, number: int, row: Row) -> None:
        """Exports joined end to end repeat their header, and must agree on what the column is."""
        heading = self._energy.heading
        cell = row[heading.index]
        text = tidy(cell).casefold()
        is_other = text not in heading.label.casefold() and text not in heading.name.casefold()
        same_dates = any(tidy(row[each.index]) == each.name for each in self._timing.headings)
        sought = heading.sought
        names_unit = sought.unit_in(cell) or sought.other_kind_in(cell)
        has_unit = names_unit and any(map(vocabulary.WHEN.are_in, row))
        is_new = is_other and (has_unit or (same_dates and self._is_a_heading(text)))
        if is_new or (not sought.is_electricity and self._changes_unit(cell, is_header=bool(has_unit))):
            fault = _("starts another table. Put each table in a file of its own.")
            self._problems.add(Problem.in_cell(number, heading.name, cell, fault))

    def _changes_unit(self, cell: str, *, is_header: bool) -> bool:
        """In a row of units too. That m3 is within "Nm3" does not make it the same."""
        heading = self._energy.heading
        first, later = heading.sought.unit_in(heading.label), heading.sought.unit_in(cell)
        return bool(
            first and (is_header or heading.sought.is_unit(cell)) and not (later and later.equals(first))
        )

    def _is_a_heading(self, text: str) -> bool:
        return any(text == each.name.casefold() for each in self._header.headings)

    def _note_undated(self, number: int, row: Row, day: str, time: str) -> None:
        days, clock = self._timing.days, self._timing.clock
        if days and not names_days(day):
            source, text, expected = days, day, _("a date, a month or a range of dates")
        else:
            assert clock, "a row with a date is always placed, unless it needs a time as well"
            source, text, expected = clock, time, _("a time, a range of times or a block number")
        problem = Problem.in_cell(
            number, source.name, text, _("is not {expected}. Correct it.").format(expected=expected)
        )
        # Digits mean a mistyped date. Without any it may be a footer, if no readings follow it.
        if any(map(str.isdecimal, text)) or len(self._undated) >= _MOST_FOOTER_ROWS:
            self._problems.extend([*(each[0] for each in self._undated.values()), problem])
            self._undated.clear()
        else:
            self._undated[number] = problem, self._energy.pick(row), any(map(str.isalpha, day + time))

    def _judge_undated_rows(self) -> None:
        last = max((row_group.rows[-1] for row_group in self.row_groups.values()), default=0)
        for number, (problem, value, has_label) in self._undated.items():
            if number < last or not last:
                self._problems.add(problem)
            # A footer has a label, such as "CUF", and stands apart from the readings or among the totals.
            elif has_label and max(number, self._last_summary) > last + 1:
                self._notes.count(_("Left out, being a footer"), _("row {row}").format(row=number))
            else:
                self.undated.append((number, value))
