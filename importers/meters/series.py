"""The file's values in order of time, a day or a bill at once, with blanks and repeats taken out."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from decimal import Decimal
from itertools import islice
from operator import lt

from importers.errors import Problem, Problems
from importers.meters.cadence import Cadence
from importers.meters.clocks import DAY, time_of_day
from importers.meters.columns import BETWEEN_CELLS
from importers.meters.dates import Days
from importers.meters.dating import Dated
from importers.meters.notes import Notes
from importers.meters.progress import Report
from importers.meters.scan import Sheaf
from importers.meters.values import ValueReader
from importers.text import excerpt


@dataclass(frozen=True)
class Stretch:
    """The rows of one day or one bill, as parallel lists, which are much quicker than an object a row."""

    days: Days
    rows: list[int]
    starts: list[int]  # seconds from the midnight that starts `days.first`
    lengths: list[int]
    cells: list[str]
    values: list[Decimal]

    def only(self, places: list[int], values: list[Decimal]) -> "Stretch":
        return Stretch(
            self.days,
            [self.rows[place] for place in places],
            [self.starts[place] for place in places],
            [self.lengths[place] for place in places],
            [self.cells[place] for place in places],
            values,
        )


@dataclass
class Series:
    dated: Dated
    cadence: Cadence
    reader: ValueReader
    column: str
    problems: Problems
    notes: Notes
    report: Report
    row_count: int = 0

    def __iter__(self) -> Iterator[Stretch]:
        every = sorted(self._sources().items())
        for done, (days, sources) in enumerate(every):
            self.report(done / len(every))
            stretch = self._gather(days, sources)
            in_order = all(map(lt, stretch.starts, islice(stretch.starts, 1, None)))
            values = self.reader.plain(stretch.cells) if in_order else None
            if values:
                stretch.values.extend(values)
            else:
                stretch = self._sift(stretch)
            if stretch.values:
                self.row_count += len(stretch.values)
                yield stretch

    def _sources(self) -> dict[Days, list[tuple[Sheaf, int]]]:
        """For each day, the sheaves with rows in it, and how many days after their own date it is."""
        offsets = [start // DAY for start in self.cadence.starts]
        any_move = any(offsets)
        sources: dict[Days, list[tuple[Sheaf, int]]] = {}
        for days, sheaves in self.dated.items():
            for sheaf in sheaves:
                for offset in set(map(offsets.__getitem__, sheaf.clocks)) if any_move else {0}:
                    moved = Days(*(day + timedelta(days=offset) for day in days))
                    sources.setdefault(moved, []).append((sheaf, offset))
        return sources

    def _gather(self, days: Days, sources: list[tuple[Sheaf, int]]) -> Stretch:
        stretch = Stretch(days, [], [], [], [], [])
        for sheaf, offset in sources:
            starts = map(self.cadence.starts.__getitem__, sheaf.clocks)
            stretch.starts.extend((start - offset * DAY for start in starts) if offset else starts)
            stretch.lengths.extend(map(self.cadence.lengths.__getitem__, sheaf.clocks))
            stretch.rows.extend(sheaf.rows)
            stretch.cells.extend(sheaf.cells())
        if min(stretch.starts) >= 0 and max(stretch.starts) < DAY:
            return stretch
        return stretch.only([place for place, start in enumerate(stretch.starts) if 0 <= start < DAY], [])

    def _sift(self, stretch: Stretch) -> Stretch:
        """Sorts the rows, and drops those that are blank, faulty or repeated."""
        values = self.reader.each(stretch.rows, stretch.cells)
        kept: list[int] = []
        kept_values: list[Decimal] = []
        for place in sorted(range(len(values)), key=stretch.starts.__getitem__):
            value = values[place]
            if value is None:
                self.notes.count("Blank, so missing and not counted as 0", f"row {stretch.rows[place]}")
            elif kept and stretch.starts[kept[-1]] == stretch.starts[place]:
                self._repeated(stretch, kept[-1], place, same_value=kept_values[-1] == value)
            else:
                kept.append(place)
                kept_values.append(value)
        return stretch.only(kept, kept_values)

    def _repeated(self, stretch: Stretch, one: int, other: int, *, same_value: bool) -> None:
        one, other = sorted((one, other), key=stretch.rows.__getitem__)
        first, second = stretch.rows[one], stretch.rows[other]
        cells = [stretch.cells[place].split(BETWEEN_CELLS) for place in (one, other)]
        if same_value and stretch.lengths[one] == stretch.lengths[other] and cells[0][1:] == cells[1][1:]:
            self.notes.count("Repeated, and counted once", f"row {second} (as row {first})")
            return
        when = (
            f"{stretch.days} {time_of_day(stretch.starts[one])}" if self.cadence.within_days else stretch.days
        )
        earlier, later = (excerpt(each[0]) for each in cells)
        message = (
            f'Rows {first} and {second} are both for {when} and conflict: "{self.column}" is {earlier} '
            f"in row {first} and {later} in row {second}. Keep the right one."
        )
        self.problems.add(Problem(message, second, self.column, later))
