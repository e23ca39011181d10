"""A bill's part in one vintage: the least that may count on the high side, and the most on the low side."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from monitoring.metering.other_periods import Counted
from monitoring.metering.stretches import Stretch, over, profiled, share_of, within
from monitoring.models import Reading, Series
from reference.vintages import Vintage, length

# A stored result has six places, so a smaller excess is only its rounding.
ROUNDING = Fraction(1, 100_000)


@dataclass(frozen=True)
class Limit:
    first: date
    last: date
    mwh: Fraction
    # Submitted periods that counted more favourably than their part of the bill, and what they counted.
    periods: tuple[int, ...] = ()
    submitted: Fraction = Fraction(0)
    left_over: Fraction = Fraction(0)  # what the open days are too few to make up


class SpreadBill:
    """A bill, or several that make up the same readings, spread over its days as the meter ran."""

    def __init__(self, bills: Sequence[Reading], main: Sequence[Reading], *, is_pooled: bool) -> None:
        self.first, self.last = bills[0].first_day, bills[-1].last_day
        self.mwh = sum((Fraction(bill.mwh) for bill in bills), Fraction(0))
        self._read = self._stretches(main, is_pooled=is_pooled)
        self._metered = over(self._read, self.first, self.last)
        self._usual_day = self._metered / (_days(self._read) or 1)
        if is_pooled and main and bills[0].series == Series.JOINT:
            whole = over(self._stretches(main, is_pooled=False), self.first, self.last)
            nearest = min(main, key=lambda reading: abs(reading.first_day - self.first))
            self.mwh *= self._metered / whole if whole else share_of(nearest.particulars)

    def _stretches(self, main: Sequence[Reading], *, is_pooled: bool) -> list[Stretch]:
        found = []
        for r in (r for r in main if r.first_day <= self.last and r.last_day >= self.first):
            own = Fraction(r.mwh) * (share_of(r.particulars) if is_pooled else 1)
            found += profiled(r.first_day, r.last_day, own, r.particulars)
        return list(within(found, self.first, self.last))

    def _length(self, start: date, end: date) -> int:
        return length(max(start, self.first), min(end, self.last))

    def _weight(self, start: date, end: date) -> Fraction:
        """A day with no reading weighs as the mean of those that have one."""
        if not self._metered:
            return Fraction(self._length(start, end))
        unread = self._length(start, end) - _days(list(within(self._read, start, end)))
        return over(self._read, start, end) + self._usual_day * unread

    def _part(self, start: date, end: date) -> Fraction:
        return self.mwh * self._weight(start, end) / self._weight(self.first, self.last)

    def limit(self, span: Vintage, submitted: Sequence[Counted], since: date, *, is_high_side: bool) -> Limit:
        """What submitted periods counted beyond their part is made up on the other days from `since`."""
        first, last = max(self.first, span.start), min(self.last, span.end)
        mine = self._part(first, last)
        counted = sum((s.over(self.first, self.last, self._usual_day) for s in submitted), Fraction(0))
        theirs = sum(self._part(s.first, s.last) for s in submitted)
        if (theirs - counted if is_high_side else counted - theirs) < ROUNDING:
            return Limit(first, last, mine)
        open_part = self._part(since, self.last) - theirs
        open_days = self._length(since, self.last) - sum(self._length(s.first, s.last) for s in submitted)
        share = mine / open_part if open_part else Fraction(length(first, last), open_days or 1)
        rest, nothing = open_part + theirs - counted, Fraction(0)
        periods = tuple(dict.fromkeys(s.number for s in submitted))
        return Limit(first, last, max(rest, nothing) * share, periods, counted, max(-rest, nothing))


def _days(stretches: Sequence[Stretch]) -> int:
    return sum(length(stretch.first, stretch.last) for stretch in stretches)
