"""Holding the main meter's readings against its bills or its check meter (table 12)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from itertools import groupby

from calc.figures import Expression, total
from calc.parsing.periods import Period, days_covered, overlapping, spanning
from calc.rules.metering.bills.records import BillKind
from calc.rules.metering.dated_energy import DatedEnergy
from calc.rules.metering.main_reading import MainReading

# Bills state whole kWh, so a smaller difference is only their rounding.
ONE_KWH = Fraction(1, 1000)


class Agreement(StrEnum):
    AGREES = "agrees"
    DIFFERS = "differs"
    DAYS_MISSING = "days_missing"  # the main meter lacks some of the days
    OTHER_DAYS = "other_days"  # a reading runs past the edge of what it is held against


@dataclass(frozen=True, eq=False)
class Comparison:
    """Bills of one kind, or with no `kind` the check meter's readings, and the readings that overlap them."""

    kind: BillKind | None
    records: Sequence[DatedEnergy]
    readings: Sequence[MainReading]

    @cached_property
    def days(self) -> Period:
        return spanning(record.days for record in self.records)

    @cached_property
    def _all_days(self) -> int:
        return days_covered([each.days for each in self.records] + [each.days for each in self.readings])

    @property
    def days_missing(self) -> int:
        return self._all_days - sum(reading.days.days for reading in self.readings)

    @cached_property
    def _has_other_days(self) -> bool:
        return self._all_days > sum(record.days.days for record in self.records)

    @cached_property
    def has_same_days(self) -> bool:
        return not (self._has_other_days or self.days_missing)

    @cached_property
    def metered(self) -> Expression:
        is_invoice = self.kind is BillKind.INVOICE
        return total(reading.own if is_invoice else reading.mwh for reading in self.readings)

    @cached_property
    def stated(self) -> Expression:
        return total(record.mwh for record in self.records)

    @property
    def difference(self) -> Fraction:
        return self.stated.value - self.metered.value

    def agreement(self, tolerance: Fraction) -> Agreement:
        """`tolerance` is the share by which a check meter may differ from the main one."""
        if not self.has_same_days:
            return Agreement.OTHER_DAYS if self._has_other_days else Agreement.DAYS_MISSING
        size = abs(self.difference)
        differs = size >= ONE_KWH if self.kind else size > max(self.metered.value * tolerance, ONE_KWH)
        return Agreement.DIFFERS if differs else Agreement.AGREES

    def bill_counts(self, *, is_high_side: bool) -> bool:
        """In place of its readings. A bill for other days is a limit instead. A check meter never counts."""
        is_worse = self.difference > 0 if is_high_side else self.difference < 0
        return self.kind is not None and self.has_same_days and is_worse


def compare(
    kind: BillKind | None, records: Iterable[DatedEnergy], readings: Iterable[MainReading]
) -> Iterator[Comparison]:
    """Each smallest run of days that splits neither a reading nor one of the records."""
    both: list[DatedEnergy | MainReading] = [*records, *readings]
    for group in overlapping(both, lambda each: each.days):
        if found := [each for each in group if isinstance(each, DatedEnergy)]:
            yield Comparison(kind, found, [each for each in group if isinstance(each, MainReading)])


def compare_check_meter(
    check: Iterable[DatedEnergy], readings: Iterable[MainReading], bills: Sequence[Period]
) -> Iterator[Comparison]:
    """The days on which the two meters can be compared, added up for each bill, or else each month."""

    def bill_or_month(comparison: Comparison) -> object:
        day = comparison.days.end
        return next((bill for bill in bills if day in bill), (day.year, day.month))

    for _, group in groupby(compare(None, check, readings), bill_or_month):
        found = list(group)
        parts = [part for part in found if part.has_same_days] or found
        yield Comparison(None, [r for p in parts for r in p.records], [r for p in parts for r in p.readings])
