"""The one pass over a file's rows. It sorts them by date and keeps them compactly, and interprets little."""

from array import array
from collections.abc import Iterator
from itertools import islice

from importers.errors import Problem, Problems, Refused
from importers.meters import vocabulary
from importers.meters.cells import Holds, content_of
from importers.meters.clocks import Clock
from importers.meters.columns import Energy
from importers.meters.dates import names_days
from importers.meters.header import Header
from importers.meters.notes import Notes
from importers.meters.progress import Report
from importers.meters.summaries import is_summary
from importers.meters.timing import Timing
from importers.meters.units import is_apparent, unit_in
from importers.rows import Row, Table
from importers.text import tidy

MOST_DATES = 100_000
_MOST_FOOTER_ROWS = 20
_ROWS_BETWEEN_PACKING = 100_000
_BETWEEN_ROWS = "\x1e"


class Sheaf:
    """The rows that share one date as written. A million of them take about 20 MB."""

    __slots__ = ("_packed", "clocks", "loose", "rows")

    def __init__(self) -> None:
        self.rows = array("I")
        self.clocks = array("I")  # places in `Scan.clocks`
        self.loose: list[str] = []
        self._packed: list[str] = []

    def pack(self) -> None:
        if self.loose:
            text = _BETWEEN_ROWS.join(self.loose)
            if text.count(_BETWEEN_ROWS) >= len(self.loose):
                text = _BETWEEN_ROWS.join(cell.replace(_BETWEEN_ROWS, " ") for cell in self.loose)
            self._packed.append(text)
            self.loose.clear()

    def text(self) -> str:
        return _BETWEEN_ROWS.join(self._packed)

    def cells(self) -> list[str]:
        return self.text().split(_BETWEEN_ROWS)


class Scan:
    def __init__(self, header: Header, timing: Timing, energy: Energy, notes: Notes) -> None:
        self.sheaves: dict[str, Sheaf] = {}
        self.clocks: list[Clock] = []
        self._clock_places: dict[str, int] = {}
        self._header, self._timing, self._energy, self._notes = header, timing, energy, notes
        self._pick = energy.picker()
        self._problems = Problems()
        self._undated: dict[int, Problem] = {}

    def read(self, table: Table, report: Report) -> None:
        numbered = islice(enumerate(table.rows, start=1), self._header.rows, None)
        while self._read_some(islice(numbered, _ROWS_BETWEEN_PACKING)):
            for sheaf in self.sheaves.values():
                sheaf.pack()
            report(table.share_read())
        self._judge_undated_rows()
        self._problems.refuse_if_any()

    def _read_some(self, numbered: Iterator[tuple[int, Row]]) -> bool:
        # The hot loop: a row whose date and time have both been seen before costs two look-ups.
        sheaves, places, locate, pick = self.sheaves, self._clock_places, self._timing.locate, self._pick
        width = self._safe_width()
        number = 0
        for number, row in numbered:
            if len(row) != width and not self._fit(number, row):
                continue
            day, time = locate(row)
            try:
                sheaf, place = sheaves[day], places[time]
            except KeyError:
                self._read_unfamiliar(number, row, day, time)
                continue
            sheaf.rows.append(number)
            sheaf.clocks.append(place)
            sheaf.loose.append(pick(row))
        return number > 0

    def _safe_width(self) -> int | None:
        """The length at which a row has every cell that is read, and none that the header lacks."""
        read = (self._energy.heading, *self._energy.companions, *self._timing.headings)
        usual = self._header.usual_width
        return usual if max(heading.index for heading in read) < usual <= self._header.width else None

    def _fit(self, number: int, row: Row) -> bool:
        """Pads a short row. A long one is refused if an unquoted 1,234 may have been cut in two."""
        header, heading = self._header, self._energy.heading
        cut = len(row) > max(header.usual_width, heading.index + 1) and row[heading.index + 1].isdecimal()
        spilt = cut or any(cell.strip() for cell in row[header.width :])
        row += [""] * (len(header.headings) - len(row))
        if spilt and self._has_value(row) and not is_summary(row, self._timing.headings):
            fault = "is in a row with more cells than the header. Put quotes round numbers that have commas."
            self._problems.add(Problem.in_cell(number, heading.name, row[heading.index], fault))
            return False
        return True

    def _read_unfamiliar(self, number: int, row: Row, day: str, time: str) -> None:
        place = self._clock_places.get(time)
        clock = self._timing.read_clock(time) if place is None else self.clocks[place]
        sheaf = self._sheaf_of(day, number) if clock else None
        if clock and sheaf:
            if place is None:
                place = self._clock_places[time] = len(self.clocks)
                self.clocks.append(clock)
            sheaf.rows.append(number)
            sheaf.clocks.append(place)
            sheaf.loose.append(self._pick(row))
        elif not self._has_value(row):
            self._check_later_header(number, row)
        elif not is_summary(row, self._timing.headings):
            self._note_undated(number, day, time)

    def _sheaf_of(self, day: str, number: int) -> Sheaf | None:
        if day not in self.sheaves and names_days(day):
            if len(self.sheaves) >= MOST_DATES:
                raise Refused(Problem(f"The file has more than {MOST_DATES:,} different dates."))
            self.sheaves[day] = Sheaf()
        elif self._timing.clock and not day.strip():
            return self._sheaf_above(number)
        return self.sheaves.get(day)

    def _sheaf_above(self, number: int) -> Sheaf | None:
        """A date is often written once, in a cell merged down all its times."""
        newest = next(reversed(self.sheaves.values()), None)
        return newest if newest and newest.rows[-1] == number - 1 else None

    def _has_value(self, row: Row) -> bool:
        return content_of(row[self._energy.heading.index]) is Holds.NUMBER

    def _check_later_header(self, number: int, row: Row) -> None:
        """Exports joined end to end repeat their header, and must agree on what the column is."""
        heading = self._energy.heading
        cell = row[heading.index]
        changed = tidy(cell).casefold() not in heading.label.casefold() and (
            unit_in(cell) or is_apparent(cell)
        )
        if changed and any(map(vocabulary.WHEN.are_in, row)):
            fault = "starts another table. Put each table in a file of its own."
            self._problems.add(Problem.in_cell(number, heading.name, cell, fault))

    def _note_undated(self, number: int, day: str, time: str) -> None:
        days, clock = self._timing.days, self._timing.clock
        if days and not names_days(day):
            source, text, expected = days, day, "a date, a month or a range of dates"
        else:
            assert clock, "a row with a date is always placed, unless it needs a time as well"
            source, text, expected = clock, time, "a time, a range of times or a block number"
        problem = Problem.in_cell(number, source.name, text, f"is not {expected}. Correct it.")
        # Digits mean a mistyped date. Without any it may be a footer, if no readings follow it.
        if any(map(str.isdecimal, text)) or len(self._undated) >= _MOST_FOOTER_ROWS:
            self._problems.extend([*self._undated.values(), problem])
            self._undated.clear()
        else:
            self._undated[number] = problem

    def _judge_undated_rows(self) -> None:
        last = max((sheaf.rows[-1] for sheaf in self.sheaves.values()), default=0)
        for number, problem in self._undated.items():
            if number < last or not last:
                self._problems.add(problem)
            else:
                self._notes.count("Left out, having a value but no date or time", f"row {number}")
