"""Holding a main meter's readings against its bills and its check meter.

Where a bill is the more conservative, it counts (BM-T-003 table 12). A check meter never changes a figure.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from fractions import Fraction
from itertools import groupby
from uuid import UUID

from monitoring.metering.stretches import share_of
from monitoring.models import Reading, Series
from reference.vintages import length

# Bills state whole kWh, so a smaller difference is only their rounding.
ONE_KWH = Fraction(1, 1000)
PLACES = 9


class Fit(StrEnum):
    SAME_DAYS = "same_days"
    DAYS_MISSING = "days_missing"  # the main meter lacks some of the days
    OTHER_DAYS = "other_days"  # a reading runs past the edge of what it is held against


def own_share(reading: Reading) -> Fraction:
    """In MWh. It is the whole reading, unless the meter is pooled."""
    return Fraction(reading.mwh) * share_of(reading.particulars)


def _days(readings: Iterable[Reading]) -> set[int]:
    return {day for r in readings for day in range(r.first_day.toordinal(), r.last_day.toordinal() + 1)}


@dataclass
class Comparison:
    """Records of another series, and the main meter's readings that overlap them."""

    series: str
    others: list[Reading] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    is_pooled: bool = False

    @property
    def first_day(self) -> date:
        return self.others[0].first_day

    @property
    def last_day(self) -> date:
        return self.others[-1].last_day

    @property
    def days_missing(self) -> int:
        return len(_days(self.others) - _days(self.readings))

    @property
    def fit(self) -> Fit:
        if _days(self.readings) - _days(self.others):
            return Fit.OTHER_DAYS
        return Fit.DAYS_MISSING if self.days_missing else Fit.SAME_DAYS

    def own(self, reading: Reading) -> Fraction:
        return own_share(reading) if self.is_pooled else Fraction(reading.mwh)

    @property
    def metered(self) -> Fraction:
        """An invoice is for the owner's share. The rest read the whole of a pooled meter."""
        is_invoice = self.series == Series.INVOICE
        return sum((self.own(r) if is_invoice else Fraction(r.mwh) for r in self.readings), Fraction(0))

    @property
    def stated(self) -> Fraction:
        return sum((Fraction(other.mwh) for other in self.others), Fraction(0))

    def bill_counts(self, *, is_high_side: bool) -> bool:
        """In place of its readings. A bill for other days than theirs is a limit instead."""
        if self.series == Series.CHECK or self.fit != Fit.SAME_DAYS:
            return False
        return self.stated > self.metered if is_high_side else self.stated < self.metered


def compare(
    readings: Sequence[Reading], others: Sequence[Reading], *, is_pooled: bool = False
) -> Iterator[Comparison]:
    """Each smallest run of days that splits neither a reading nor one of the others."""
    current, reach = None, date.min
    for record in sorted([*readings, *others], key=lambda record: record.first_day) if others else ():
        if current is None or record.first_day > reach:
            if current and current.others:
                yield current
            current = Comparison(others[0].series, is_pooled=is_pooled)
        (current.readings if record.series == Series.MAIN else current.others).append(record)
        reach = max(reach, record.last_day)
    if current and current.others:
        yield current


def by_bill(comparisons: Iterable[Comparison], bills: Sequence[Reading]) -> Iterator[Comparison]:
    """The days on which two meters can be compared, added up for each bill, or else each month."""

    def stretch(comparison: Comparison) -> object:
        day = comparison.last_day
        bill = next((bill.id for bill in bills if bill.first_day <= day <= bill.last_day), None)
        return bill or (day.year, day.month)

    for _, group in groupby(comparisons, stretch):
        found = list(group)
        parts = [part for part in found if part.fit == Fit.SAME_DAYS] or found
        others, readings = [o for p in parts for o in p.others], [r for p in parts for r in p.readings]
        yield Comparison(Series.CHECK, others, readings)


def rounded(mwh: Fraction, *, up: bool) -> Fraction:
    return Fraction((math.ceil if up else math.floor)(mwh * 10**PLACES), 10**PLACES)


def billed(comparison: Comparison, *, is_high_side: bool) -> dict[UUID, Fraction]:
    """The bill's figure for each reading: its difference from the meter is shared in proportion."""
    readings, metered = comparison.readings, comparison.metered
    own = [comparison.own(reading) for reading in readings]
    whole = sum(own, Fraction(0))
    total = comparison.stated * (whole / metered if metered else 1)
    weights = own if whole else [Fraction(length(r.first_day, r.last_day)) for r in readings]
    parts = [rounded(total * weight / sum(weights), up=not is_high_side) for weight in weights]
    # The largest part takes up the rounding, so that the parts make the bill exactly.
    parts[weights.index(max(weights))] += rounded(total, up=is_high_side) - sum(parts)
    return {reading.id: max(part, Fraction(0)) for reading, part in zip(readings, parts, strict=True)}
