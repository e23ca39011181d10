"""Energy as the advance of a cumulative register."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from importers.errors import FileRefused, Problem, Problems
from importers.meters.amounts import never_fall
from importers.meters.cadence import Cadence
from importers.meters.clocks import DAY
from importers.meters.columns import BETWEEN_CELLS, Energy
from importers.meters.dates import Days
from importers.meters.exact import EXACT, ZERO, total
from importers.meters.flows import Flow
from importers.meters.notes import Warnings
from importers.meters.options import is_multiplier
from importers.meters.series import SpanRows
from importers.meters.values import ValueReader
from importers.text import tidy
from phrases import _

# A fall is a rollover only if it leaves an advance that is a small part of the dial, at a usual rate.
_MOST_OF_DIAL = Decimal("0.25")
_MOST_TIMES_USUAL_RATE = 5
_JUMP = 20
_RATES_KEPT = 3
# So many are taken one by one, to learn the usual rate.
_READINGS_FOR_RATE = 3000


class RegisterReading(NamedTuple):
    at: int  # seconds since the calendar began
    row: int
    value: Decimal
    text: str  # the row as it was kept, with the cells beside the value
    meter: str = ""


class Advance(NamedTuple):
    before: RegisterReading
    after: RegisterReading
    amount: Decimal

    @property
    def rate(self) -> float:
        return float(self.amount) / (max(1, self.after.at - self.before.at))


@dataclass(frozen=True)
class Register:
    energy: Energy
    cadence: Cadence
    reader: ValueReader
    multiplier: Decimal | None
    problems: Problems
    notes: Warnings
    changes: list[int]  # rows with a remark that the meter was changed

    @property
    def _noun(self) -> str:
        return self.energy.heading.sought.noun

    def flows(self, stretches: Iterable[SpanRows], *, closes_its_days: bool) -> Iterator[Flow]:
        """`closes_its_days` says that a reading with no time was taken at the end of its date."""
        if self.energy.opening:
            pairs = self._opening_and_closing(stretches)
        else:
            readings = _readings(self._thinned(stretches), closes_its_days)
            pairs = pairwise(self._by_meter(readings) if self.energy.serial else readings)
        return _by_day(self._advances(pairs), self.cadence)

    def _by_meter(self, readings: Iterable[RegisterReading]) -> Iterator[RegisterReading]:
        """Each with its meter, which a blank leaves as it was. One that is replaced cannot come back."""
        assert self.energy.serial
        current, retired = "", set[str]()
        named = (each._replace(meter=self.reader.meter(each.text)) for each in readings)
        for _at, together in groupby(named, attrgetter("at")):
            for reading in sorted(together, key=lambda each: each.meter != current):
                if reading.meter in retired:
                    cell = self.reader.beside(reading.text, self.energy.serial)
                    fault = _("is read again after another meter. Give each meter a file of its own.")
                    raise FileRefused(Problem.in_cell(reading.row, self.energy.serial.name, cell, fault))
                if current and reading.meter not in ("", current):
                    retired.add(current)
                current = reading.meter or current
                yield reading._replace(meter=current)

    def _thinned(self, stretches: Iterable[SpanRows]) -> Iterator[SpanRows]:
        """A day on which one meter only rose advanced by its last reading less its first."""
        seen = 0
        for stretch in stretches:
            seen += len(stretch.values)
            if seen < _READINGS_FOR_RATE or len(stretch.values) < 5 or not self._only_rises(stretch):
                yield stretch
                continue
            inner = {stretch.first_row, stretch.last_row} - {stretch.rows[0], stretch.rows[-1]}
            edges = set(map(stretch.rows.index, inner))
            places = sorted({0, 1, len(stretch.values) - 1} | edges)
            yield stretch.only(places, [stretch.values[place] for place in places])

    def _only_rises(self, stretch: SpanRows) -> bool:
        if self.energy.companions and len({cell.partition(BETWEEN_CELLS)[2] for cell in stretch.cells}) > 1:
            return False
        return never_fall(stretch.values)

    def _opening_and_closing(
        self, stretches: Iterable[SpanRows]
    ) -> Iterator[tuple[RegisterReading, RegisterReading]]:
        heading = self.energy.opening
        assert heading
        closed: RegisterReading | None = None
        for stretch in stretches:
            for closing in _readings([stretch], closes_its_days=not self.cadence.within_days):
                value = self.reader.number(closing.row, heading, self.reader.beside(closing.text, heading))
                if value is None:
                    self.notes.count(
                        _("Blank, so missing and not counted as 0"), _("row {row}").format(row=closing.row)
                    )
                    closed = None
                    continue
                opens = (
                    closing.at - self.cadence.step
                    if self.cadence.within_days
                    else _midnight(stretch.days.first)
                )
                opening = closing._replace(at=opens, value=value)
                if closed and closed.value != value:
                    self._check_opening(closed, opening, heading.name)
                closed = closing
                yield opening, closing

    def _check_opening(self, closed: RegisterReading, opening: RegisterReading, column: str) -> None:
        """A new meter explains any difference, and missing days explain a higher opening."""
        old, new = self.reader.meter(closed.text), self.reader.meter(opening.text)
        is_new_meter = (old and new and old != new) or {closed.row, opening.row} & {*self.changes}
        if is_new_meter or (opening.value > closed.value and opening.at > closed.at):
            self.notes.count(
                _("The opening reading is not the last closing one"),
                _("row {row}").format(row=opening.row),
                of_register=True,
            )
            return
        fault = _("is an opening reading, and the last closing one was {closed}, in row {row}.").format(
            closed=closed.value, row=closed.row
        )
        way_out = _("Correct one of them. If both are right, as after a change of meter, keep row {row}.")
        self.notes.doubts.ask(
            Problem.in_cell(opening.row, column, str(opening.value), fault), way_out, of_register=True
        )

    def _advances(self, pairs: Iterable[tuple[RegisterReading, RegisterReading]]) -> Iterator[Advance]:
        rollovers: list[Advance] = []
        quickest: list[tuple[float, int, int]] = []  # a rate and its rows, the quickest last
        for before, after in pairs:
            if (before.meter and before.meter != after.meter) or self._is_remarked_change(before, after):
                lead = _("The meter changed, so no {what} is counted between").format(what=self._noun)
                self.notes.count(
                    lead, _("rows {row} and {after_row}").format(row=before.row, after_row=after.row)
                )
                continue
            advance = Advance(before, after, EXACT.subtract(after.value, before.value))
            if advance.amount >= 0:
                # A logger that loses its meter writes 0, and then carries on from where it was.
                if (
                    rollovers
                    and rollovers[-1].after.row == before.row
                    and after.value >= rollovers[-1].before.value
                ):
                    self._refuse_fall(rollovers.pop())
                if len(quickest) < _RATES_KEPT or advance.rate > quickest[0][0]:
                    quickest = sorted([*quickest, (advance.rate, before.row, after.row)])[-_RATES_KEPT:]
            else:
                dial = Decimal(10) ** (before.value.adjusted() + 1)
                advance = advance._replace(amount=EXACT.add(advance.amount, dial))
                if after.value < 0 or advance.amount > dial * _MOST_OF_DIAL:
                    self._refuse_fall(advance)
                    continue
                rollovers.append(advance)
            yield self._multiplied(advance) if self.energy.factor else advance
        self._check_jump(quickest)
        fastest = quickest[-1][0] if quickest else 0
        for advance in rollovers:
            if fastest and not _is_at_usual_rate(advance, fastest):
                self._refuse_fall(advance)
            self.notes.count(
                _("The register rolled over past its highest reading"),
                _("row {row}").format(row=advance.after.row),
                of_register=True,
            )

    def _is_remarked_change(self, before: RegisterReading, after: RegisterReading) -> bool:
        if self.energy.opening or after.value >= before.value:
            return False
        first, last = sorted((before.row, after.row))
        return any(first <= row <= last for row in self.changes)

    def _check_jump(self, quickest: list[tuple[float, int, int]]) -> None:
        if len(quickest) == _RATES_KEPT and 0 < quickest[1][0] * _JUMP < quickest[2][0]:
            __, before, row = quickest[2]
            message = _(
                "The register rises over {times} times as fast between rows {before} and {row} as "
                "anywhere else."
            ).format(times=_JUMP, before=before, row=row)
            way_out = _(
                "If the meter was changed, give each meter a file of its own. If a reading is wrong, skip "
                "its row. If the rise is real, keep row {row}."
            )
            self.notes.doubts.ask(Problem(message, row, self.energy.heading.name), way_out, of_register=True)

    def _multiplied(self, advance: Advance) -> Advance:
        assert self.energy.factor
        before, after, amount = advance
        heading = self.energy.factor
        old, new = (tidy(self.reader.beside(each.text, heading)) for each in (before, after))
        if old and new and old != new and self._factor(before) != self._factor(after):
            fault = _("is not the factor before it, {old} in row {row}.").format(old=old, row=before.row)
            way_out = _(
                "Correct one of them. If the new factor holds for all that passed between the two readings, "
                "keep row {row}."
            )
            self.notes.doubts.ask(Problem.in_cell(after.row, heading.name, new, fault), way_out)
        return Advance(before, after, EXACT.multiply(amount, self._factor(after)))

    def _factor(self, reading: RegisterReading) -> Decimal:
        """The row's own multiplying factor, or 1 where the one given for the whole file will be applied."""
        heading = self.energy.factor
        assert heading
        cell = self.reader.beside(reading.text, heading)
        factor = self.reader.number(reading.row, heading, cell)
        if self.multiplier is None and factor is not None and is_multiplier(factor):
            return factor
        if self.multiplier is None:
            fault = _("is not a multiplying factor. Fill it in, or give one for the whole file.")
            self.problems.add(Problem.in_cell(reading.row, heading.name, cell, fault, "multiplier"))
        elif factor not in (None, self.multiplier):
            fault = _(
                "is not the multiplying factor given, {multiplier}. Give none, to use the file's."
            ).format(multiplier=self.multiplier)
            self.problems.add(Problem.in_cell(reading.row, heading.name, cell, fault, "multiplier"))
        return Decimal(1)

    def _refuse_fall(self, advance: Advance) -> None:
        before, after = advance.before, advance.after
        fault = _(
            "is below the reading before it, {before} in row {row}, and is no rollover. Correct it, "
            "or if the meter was changed, give each meter a file of its own."
        ).format(before=before.value, row=before.row)
        self.problems.add(Problem.in_cell(after.row, self.energy.heading.name, str(after.value), fault))


def _is_at_usual_rate(rollover: Advance, fastest: float) -> bool:
    """More is allowed where the register was about to pass its highest reading anyway."""
    to_top = rollover._replace(amount=EXACT.subtract(rollover.amount, rollover.after.value))
    return rollover.rate <= (_JUMP if to_top.rate <= 2 * fastest else _MOST_TIMES_USUAL_RATE) * fastest


def _midnight(day: date) -> int:
    return day.toordinal() * DAY


def _readings(stretches: Iterable[SpanRows], closes_its_days: bool) -> Iterator[RegisterReading]:
    for stretch in stretches:
        base = _midnight(stretch.days.last) + DAY if closes_its_days else _midnight(stretch.days.first)
        yield from map(
            RegisterReading,
            [base + start for start in stretch.starts],
            stretch.rows,
            stretch.values,
            stretch.cells,
        )


def _by_day(advances: Iterable[Advance], cadence: Cadence) -> Iterator[Flow]:
    """An advance is never split. One that runs over several days makes them one span."""
    group: list[Advance] = []
    last_day = 0
    for advance in advances:
        if group and advance.before.at // DAY > last_day:
            yield _flow(group, last_day, cadence)
            group = []
        group.append(advance)
        last_day = _last_day(advance, cadence)
    if group:
        yield _flow(group, last_day, cadence)


def _last_day(advance: Advance, cadence: Cadence) -> int:
    """The first reading of a day closes the day before, unless readings were missed after midnight."""
    day, time = divmod(advance.after.at, DAY)
    closes_day_before = time < cadence.step
    return max(advance.before.at // DAY, day - closes_day_before)


def _flow(group: list[Advance], last_day: int, cadence: Cadence) -> Flow:
    first_day = group[0].before.at // DAY
    rows = [reading.row for advance in group for reading in (advance.before, advance.after)]
    covered = sum(advance.after.at - advance.before.at for advance in group)
    complete = not cadence.within_days or covered > (last_day - first_day + 1) * DAY - cadence.step / 2
    days = Days(date.fromordinal(first_day), date.fromordinal(last_day))
    missing = 0 if complete else round(((last_day - first_day + 1) * DAY - covered) / cadence.step)
    return Flow(
        days, total(advance.amount for advance in group), ZERO, min(rows), max(rows), complete, missing
    )
