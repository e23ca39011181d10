"""The file's values in order of time, a day or a bill at once, with blanks and repeats taken out."""

import math
from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import compress
from operator import eq, itemgetter
from typing import NamedTuple, TypeVar

from importers.errors import Problem, Problems
from importers.meters.amounts import Scaled
from importers.meters.cadence import Cadence
from importers.meters.clocks import DAY, time_of_day
from importers.meters.columns import BETWEEN_CELLS
from importers.meters.dates import Days
from importers.meters.dating import Dated
from importers.meters.notes import Warnings
from importers.meters.progress import Report
from importers.meters.row_groups import BETWEEN_ROWS, RowGroup
from importers.meters.values import ValueReader
from importers.text import excerpt
from phrases import _

T = TypeVar("T")

_BLANK = _("Blank, so missing and not counted as 0")
_USUAL_BLANKS = frozenset({"", " ", "-", "--", "NA", "N/A", "#N/A", "NaN", "nan", "null", "NULL"})


@dataclass(frozen=True)
class SpanRows:
    """The rows of one day or one bill, as parallel lists, which are much quicker than an object a row."""

    days: Days
    rows: Sequence[int]
    starts: Sequence[int]  # seconds from the midnight that starts `days.first`
    lengths: Sequence[int]
    cells: Sequence[str]
    values: Sequence[Decimal]
    first_row: int
    last_row: int

    def only(self, places: list[int], values: list[Decimal]) -> "SpanRows":
        rows, starts, lengths = (_at(places, each) for each in (self.rows, self.starts, self.lengths))
        cells = _at(places, self.cells)
        return SpanRows(
            self.days, rows, starts, lengths, cells, values, min(rows, default=0), max(rows, default=0)
        )


class _Order(NamedTuple):
    """How to put a day's rows in order of time."""

    places: list[int] | None  # None if they are in order already
    starts: Sequence[int]
    lengths: Sequence[int]
    has_repeats: bool
    is_any: bool = False  # the rows are left as they came


def _at(places: Sequence[int], items: Sequence[T]) -> Sequence[T]:
    return itemgetter(*places)(items) if len(places) > 1 else [items[place] for place in places]


def _without(places: list[int], items: Sequence[T]) -> list[T]:
    kept = list(items)
    for place in reversed(places):
        del kept[place]
    return kept


@dataclass
class TimeSeries:
    dated: Dated
    cadence: Cadence
    reader: ValueReader
    column: str
    problems: Problems
    notes: Warnings
    report: Report
    row_count: int = 0
    of_readings: bool = False  # each row is one reading of a register
    # After so many rows, a whole day is left unsorted, for a reader that only adds it up.
    rows_to_sort: float = math.inf

    def __iter__(self) -> Iterator[SpanRows]:
        every = sorted(self._sources().items())
        # Most days have the same times in the same order.
        order_of = lru_cache(maxsize=4)(self._order)
        whole_day = self._order((array("I", range(len(self.cadence.starts))).tobytes(), 0))
        whole_day = whole_day._replace(places=None, is_any=True)
        for done, (days, sources) in enumerate(every):
            self.report(done / len(every))
            clocks = [(row_group.clocks.tobytes(), offset) for row_group, offset in sources]
            row_groups = [row_group for row_group, _ in sources]
            is_whole = len(row_groups) == 1 and row_groups[0].is_full and not whole_day.has_repeats
            order = whole_day if is_whole and self.row_count > self.rows_to_sort else order_of(*clocks)
            stretch = self._gather(days, row_groups, order)
            if not stretch.values and order is whole_day:
                order = order_of(*clocks)
                if order.places:
                    stretch = self._gather(days, row_groups, order)
            if not stretch.values and not order.has_repeats:
                stretch = self._without_blanks(stretch)
            if order.has_repeats or not stretch.values:
                stretch = self._sift(stretch)
            if stretch.values:
                self.row_count += len(stretch.values)
                yield stretch

    def _sources(self) -> dict[Days, list[tuple[RowGroup, int]]]:
        """For each day, the groups with rows in it, and how many days after their own date it is."""
        offsets = [start // DAY for start in self.cadence.starts]
        any_move = any(offsets)
        offsets_in = lru_cache(maxsize=4)(lambda clocks: set(_at(array("I", clocks), offsets)))
        sources: dict[Days, list[tuple[RowGroup, int]]] = {}
        for days, row_groups in self.dated.items():
            for row_group in row_groups:
                for offset in offsets_in(row_group.clocks.tobytes()) if any_move else {0}:
                    moved = Days(*(day + timedelta(days=offset) for day in days))
                    sources.setdefault(moved, []).append((row_group, offset))
        return sources

    def _order(self, *sources: tuple[bytes, int]) -> _Order:
        starts: list[int] = []
        lengths: list[int] = []
        for packed, offset in sources:
            clocks = array("I", packed).tolist()
            own = _at(clocks, self.cadence.starts)
            starts += [start - offset * DAY for start in own] if offset else own
            lengths += _at(clocks, self.cadence.lengths)
        places = sorted(range(len(starts)), key=starts.__getitem__)
        ordered = _at(places, starts)
        today = slice(bisect_left(ordered, 0), bisect_left(ordered, DAY))
        places, ordered = places[today], ordered[today]
        has_repeats = any(map(eq, ordered, ordered[1:]))
        is_in_order = places == list(range(len(starts)))
        return _Order(None if is_in_order else places, ordered, _at(places, lengths), has_repeats)

    def _gather(self, days: Days, row_groups: list[RowGroup], order: _Order) -> SpanRows:
        """In order of time, and with its values if all are plain."""
        text = BETWEEN_ROWS.join(row_group.text() for row_group in row_groups)
        rows: Sequence[int] = array("I", b"".join(row_group.rows for row_group in row_groups))
        count, first, last = (
            len(rows),
            min(each.rows[0] for each in row_groups),
            max(each.rows[-1] for each in row_groups),
        )
        values = self.reader.plain(text, count)
        # A day that is only added up has no more use for its cells.
        cells: Sequence[str] = [] if values and order.is_any else text.split(BETWEEN_ROWS)
        if order.places:
            rows, cells = _at(order.places, rows), _at(order.places, cells)
            if isinstance(values, Scaled):
                values = Scaled(list(_at(order.places, values.wholes)), values.decimals)
            elif values:
                values = _at(order.places, values)
            if len(rows) < count:
                first, last = min(rows), max(rows)
        return SpanRows(days, rows, order.starts, order.lengths, cells, values, first, last)

    def _without_blanks(self, stretch: SpanRows) -> SpanRows:
        """With its values, if a few blanks were all that kept them from being read at once."""
        blanks = list(compress(range(len(stretch.cells)), map(_USUAL_BLANKS.__contains__, stretch.cells)))
        if not 0 < len(blanks) < len(stretch.cells):
            return stretch
        cells = _without(blanks, stretch.cells)
        if not (values := self.reader.plain(BETWEEN_ROWS.join(cells), len(cells))):
            return stretch
        for place in blanks:
            self.notes.count(_BLANK, _("row {row}").format(row=stretch.rows[place]))
        rows, starts, lengths = (
            _without(blanks, each) for each in (stretch.rows, stretch.starts, stretch.lengths)
        )
        return SpanRows(stretch.days, rows, starts, lengths, cells, values, min(rows), max(rows))

    def _sift(self, stretch: SpanRows) -> SpanRows:
        """Drops the rows that are blank, faulty or repeated."""
        values: Iterable[Decimal | None] = stretch.values
        values = values or map(self.reader.value, stretch.rows, stretch.cells)
        kept: list[int] = []
        kept_values: list[Decimal] = []
        for place, value in enumerate(values):
            if value is None:
                self.notes.count(_BLANK, _("row {row}").format(row=stretch.rows[place]))
            elif (
                kept
                and stretch.starts[kept[-1]] == stretch.starts[place]
                and not self._is_handover(stretch, kept[-1], place)
            ):
                self._repeated(stretch, kept[-1], place, same_value=kept_values[-1] == value)
            else:
                kept.append(place)
                kept_values.append(value)
        return stretch.only(kept, kept_values)

    def _is_handover(self, stretch: SpanRows, one: int, other: int) -> bool:
        """The old meter's last reading and the new one's first may bear the same time."""
        old, new = (self.reader.meter(stretch.cells[place]) for place in (one, other))
        return self.of_readings and bool(old and new and old != new)

    def _repeated(self, stretch: SpanRows, one: int, other: int, *, same_value: bool) -> None:
        one, other = sorted((one, other), key=stretch.rows.__getitem__)
        first, second = stretch.rows[one], stretch.rows[other]
        cells = [stretch.cells[place].split(BETWEEN_CELLS) for place in (one, other)]
        if same_value and stretch.lengths[one] == stretch.lengths[other] and cells[0][1:] == cells[1][1:]:
            self.notes.count(
                _("Repeated, and counted once"),
                _("row {second} (as row {first})").format(second=second, first=first),
            )
            return
        when = (
            f"{stretch.days} {time_of_day(stretch.starts[one])}" if self.cadence.within_days else stretch.days
        )
        earlier, later = (excerpt(each[0]) for each in cells)
        message = _(
            'Rows {first} and {second} are both for {when} and conflict: "{column}" is {earlier} in '
            "row {first} and {later} in row {second}. Keep the right one."
        ).format(first=first, second=second, when=when, column=self.column, earlier=earlier, later=later)
        self.problems.add(Problem(message, second, self.column, later))
