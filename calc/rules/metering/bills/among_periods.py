"""Shares a bill among vintages and periods, as the meter ran. The case's part is a limit on what counts."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from calc.figures import Expression, Figure, constant, not_below_zero, total
from calc.parsing.periods import Period
from calc.rules.metering.bills.among_readings import rounded_conservatively
from calc.rules.metering.bills.records import BillKind
from calc.rules.metering.bills.submitted import Submitted
from calc.rules.metering.channel import Channel
from calc.rules.metering.dated_energy import DatedEnergy, mwh_over, within
from calc.rules.metering.main_reading import MainReading
from calc.rules.metering.pooled_share import owners_part

# A stored result has six places, so a smaller excess is only its rounding.
_ROUNDING = Fraction(1, 100_000)
T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Limit(DatedEnergy):
    """The least that may count on the high side, and the most on the low side."""

    # Submitted periods that counted more favourably than their part of the bill, and what they counted.
    periods: tuple[int, ...] = ()
    submitted: Fraction = Fraction(0)
    left_over: Fraction = Fraction(0)  # what the open days are too few to make up


def nearest_reading(bill: Period, readings: Iterable[tuple[Period, T]]) -> T:
    """Its share stands for a joint reading's, where the meter read nothing on the bill's days."""
    return min(readings, key=lambda reading: abs(reading[0].start - bill.start))[1]


class SpreadBill:
    """A bill, or several that make up the same readings, spread over its days."""

    def __init__(
        self, channel: Channel, kind: BillKind, bill: DatedEnergy, main: Sequence[MainReading]
    ) -> None:
        self._channel, self._noun, self.days = channel, kind.noun, bill.days
        self._readings = [reading for reading in main if reading.days.within(bill.days)]
        self._read = within((part for r in self._readings for part in r.by_profile(r.own)), bill.days)
        self._metered = self._step("read on the days of the", "metered", mwh_over(self._read, bill.days))
        self.mwh = bill.mwh
        if kind is BillKind.JOINT and (share := self._pooled_share(main)):
            self.mwh = self._step("owner's share of the", "bill", owners_part(bill.mwh, *share))

    def _step(self, name: str, symbol: str, mwh: Expression, days: Period | None = None) -> Figure:
        return self._channel.step(f"{name} {self._noun}, {days or self.days}", symbol, mwh)

    def _pooled_share(self, main: Sequence[MainReading]) -> tuple[Figure, Figure] | None:
        if not any(reading.share for reading in main):
            return None
        whole = mwh_over((part for r in self._readings for part in r.by_profile(r.mwh)), self.days)
        if whole.value:
            return self._metered, self._step("read for all owners on the days of the", "all", whole)
        return nearest_reading(self.days, ((reading.days, reading) for reading in main)).share

    @cached_property
    def _usual_day(self) -> Figure:
        days_read = sum(part.days.days for part in self._read)
        name, unit = f"mean of the days read for the {self._noun}, {self.days}", f"{self._channel.unit}/day"
        return self._channel.step(name, "mean", self._metered / constant(days_read or 1, "days"), unit)

    def _weight(self, days: Period, symbol: str = "weight") -> Expression:
        """A day with no reading weighs as the mean of those that have one."""
        read = within(self._read, days)
        unread = days.days - sum(part.days.days for part in read)
        terms = [part.mwh for part in read] + ([self._usual_day * constant(unread, "days")] if unread else [])
        return self._step("weight of these days in the", symbol, total(terms), days)

    @cached_property
    def _whole_weight(self) -> Expression:
        is_all_read = sum(part.days.days for part in self._read) == self.days.days
        return self._metered if is_all_read else self._weight(self.days, "whole_weight")

    def _part(self, days: Period, symbol: str = "part") -> Expression:
        if days == self.days:
            return self.mwh
        if self._metered.value:
            part = self.mwh * self._weight(days) / self._whole_weight
        else:
            part = DatedEnergy(self.days, self.mwh).cut_to(days).mwh
        return self._step("these days' part of the", symbol, part, days)

    def limit(self, submitted: Submitted) -> Limit:
        """What submitted periods counted beyond their part is made up on the open days."""
        channel, days = self._channel, self.days.within(self._channel.case.period)
        assert days is not None
        mine = self._part(days)
        others = {each: shared for each in submitted.vintages if (shared := each.days.within(self.days))}
        counted = total(each.counted_over(shared, self._usual_day) for each, shared in others.items())
        theirs = total(self._part(shared, "submitted_part") for shared in others.values())
        if (theirs - counted if channel.is_high_side else counted - theirs).value < _ROUNDING:
            return Limit(days, self._rounded(mine, days))

        # A first period that was redated has submitted days before its start.
        open_days = [replace(self.days, start=max(self.days.start, submitted.first_period_start))]
        for shared in others.values():
            open_days = [left for run in open_days for left in run.outside(shared)]
        parts = (mine if run == days else self._part(run) for run in open_days)
        open_part = self._step("open days' part of the", "open_part", total(parts))
        rest = self._step("left for the open days of the", "rest", open_part + theirs - counted)
        if open_part.value:
            part = not_below_zero(rest) * mine / open_part
        else:
            part = not_below_zero(rest) * days.duration / constant(sum(run.days for run in open_days), "days")
        mwh = self._rounded(part, days)
        periods = tuple(dict.fromkeys(each.period for each in others))
        return Limit(days, mwh, periods, counted.value, max(-rest.value, Fraction(0)))

    def _rounded(self, mwh: Expression, days: Period) -> Figure:
        return self._step("limit set by the", "bill", rounded_conservatively(self._channel, mwh), days)
