"""Runs of whole days."""

from __future__ import annotations

from calendar import monthrange
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import TypeVar

from calc.figures import Constant, constant, conversion
from calc.parsing.fields import Field
from calc.parsing.refusals import gather
from phrases import _

HOURS_PER_DAY = conversion("day", "h")
_MOST_LISTED = 3
T = TypeVar("T")


@dataclass(frozen=True, order=True)
class Period:
    """Both ends are included."""

    start: date
    end: date

    def __str__(self) -> str:
        return f"{self.start}" if self.start == self.end else f"{self.start} to {self.end}"

    def __iter__(self) -> Iterator[date]:
        return map(date.fromordinal, range(self.start.toordinal(), self.end.toordinal() + 1))

    def __contains__(self, day: date) -> bool:
        return self.start <= day <= self.end

    def within(self, other: Period) -> Period | None:
        """The days that the two share, if any."""
        start, end = max(self.start, other.start), min(self.end, other.end)
        return Period(start, end) if start <= end else None

    def outside(self, other: Period) -> Iterator[Period]:
        """Its days before the other's, and those after."""
        if self.start < other.start:
            yield Period(self.start, min(self.end, other.start - timedelta(days=1)))
        if self.end > other.end:
            yield Period(max(self.start, other.end + timedelta(days=1)), self.end)

    @property
    def days(self) -> int:
        return (self.end - self.start).days + 1

    @property
    def duration(self) -> Constant:
        return constant(self.days, "days")

    @property
    def hours(self) -> int:
        return self.days * int(HOURS_PER_DAY.value)


def read_period(first: Field, last: Field) -> Period:
    start, end = gather(lambda: first.day(_("the first day")), lambda: last.day(_("the last day")))
    if end < start:
        raise last.refusal(_("The last day must be on or after the first, {start}.").format(start=start))
    return Period(start, end)


def runs(days: Iterable[date]) -> list[Period]:
    """The longest runs of consecutive days, from days in order."""
    found: list[Period] = []
    for day in days:
        continues = found and (day - found[-1].end).days == 1
        found.append(Period(found.pop().start if continues else day, day))
    return found


def spanning(periods: Iterable[Period]) -> Period:
    """From the first day of any to the last."""
    starts, ends = zip(*((period.start, period.end) for period in periods), strict=True)
    return Period(min(starts), max(ends))


def overlapping(items: Iterable[T], days_of: Callable[[T], Period]) -> list[list[T]]:
    """In date order, in the smallest groups that share no day with one another."""
    groups: list[list[T]] = []
    reach = date.min
    for days, item in sorted(((days_of(item), item) for item in items), key=lambda pair: pair[0].start):
        if not groups or days.start > reach:
            groups.append([])
        groups[-1].append(item)
        reach = max(reach, days.end)
    return groups


def days_covered(periods: Iterable[Period]) -> int:
    return sum(spanning(group).days for group in overlapping(periods, lambda period: period))


def in_words(periods: Sequence[Period]) -> str:
    listed = ", ".join(map(str, periods[:_MOST_LISTED]))
    return f"{listed} and {len(periods) - _MOST_LISTED} more" if len(periods) > _MOST_LISTED else listed


def months_have_passed(since: date, day: date, months: int) -> bool:
    """Whether `day` is at least `months` after `since`. A day that the month lacks becomes its last day."""
    elapsed = (day.year - since.year) * 12 + day.month - since.month
    _, last_day = monthrange(day.year, day.month)
    return (elapsed, day.day) >= (months, min(since.day, last_day))
