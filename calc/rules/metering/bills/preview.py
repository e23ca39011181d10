"""The engine's own sharing of bills, for pages that show it before any case is complete."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, cast

from calc.decimals import show, trim
from calc.figures import Figure, FigureOrigin
from calc.metering_policy import Use
from calc.parsing.case import Case
from calc.parsing.fields import Field
from calc.parsing.measures import Measure
from calc.parsing.periods import Period
from calc.rules.metering.amounts import INVOICED, stated, without
from calc.rules.metering.bills.among_readings import PLACES
from calc.rules.metering.bills.comparing import Comparison, compare_check_meter
from calc.rules.metering.bills.records import BillKind, read_stretch
from calc.rules.metering.bills.selecting import Json, days_of
from calc.rules.metering.bills.share_out import SharedBill, share_out_bills
from calc.rules.metering.channel import Channel
from calc.rules.metering.main_reading import MainReading
from calc.topics import Topic

FOR_SHARING = (*BillKind, "adjacent_readings", "submitted", "first_period_start")


def mwh_text(mwh: Fraction) -> str:
    return trim(show(mwh, PLACES))


class _UncheckedChannel(Channel):
    """A figure that the engine would refuse must still be shown, so that it can be corrected."""

    def figure(self, field: Field, measure: Measure) -> Figure:
        value = Fraction(cast(str, field.value))
        return Figure(value, "", measure.symbol, measure.unit, measure.topic, FigureOrigin.INPUT)


def _channel(quantity: Json, period: Period, use: Use) -> Channel:
    case = Case({"start": str(period.start), "end": str(period.end), "mwh": quantity})
    return _UncheckedChannel(case.field["mwh"], Topic.PROJECT_CONSUMPTION, case, use)


class BillsPreview:
    def __init__(self, quantity: Json, period: Period, *, is_high_side: bool) -> None:
        """`quantity` is a metered quantity, in the case's own form."""
        self._quantity, self._pick = quantity, max if is_high_side else min
        shared = share_out_bills(_channel(quantity, period, Use.IMPORT if is_high_side else Use.EXPORT))
        self.bills, self._limits = shared.bills, shared.limits
        self._invoiced = {
            reading.days: self._pick(share.value for share in shares)
            for reading, shares in shared.shares.items()
        }
        for reading in (r for r in quantity["readings"] if stated(r, INVOICED) is not None):
            days, own = days_of(reading), Fraction(stated(reading, INVOICED))
            self._invoiced[days] = self._pick(own, self._invoiced.get(days, own))

    def invoiced_mwh(self, reading: Json) -> Any:
        """The most conservative of its own and its shares of the bills that count, or None."""
        own = stated(reading, INVOICED)
        mwh = self._invoiced.get(days_of(reading)) if self._invoiced else None
        return own if mwh is None or (own is not None and Fraction(own) == mwh) else mwh_text(mwh)

    def limits(self) -> list[dict[str, str]]:
        """As a case's `bills`. Of two for the same days, the more conservative is enough."""
        by_days: dict[Period, list[Fraction]] = {}
        for limit in self._limits:
            by_days.setdefault(limit.days, []).append(limit.mwh.value)
        return [
            {"from": str(days.start), "to": str(days.end), "mwh": mwh_text(self._pick(figures))}
            for days, figures in sorted(by_days.items())
        ]

    def as_plain_quantity(self) -> dict[str, Any]:
        """The quantity with `invoiced_mwh` and `bills` in place of its whole bills. It counts the same."""
        quantity = {name: value for name, value in self._quantity.items() if name not in FOR_SHARING}
        readings = [
            {**without(r, INVOICED), "invoiced_mwh": self.invoiced_mwh(r)} for r in quantity["readings"]
        ]
        return {**quantity, "readings": readings, "bills": [*(quantity.get("bills") or ()), *self.limits()]}

    def is_overruled(self, bill: SharedBill) -> bool:
        """Whether another bill limits its days, or is more conservative for one of its readings."""
        comparison = bill.comparison
        others = (other for other in self.bills if other.comparison.kind is not comparison.kind)
        if any(limit.days.within(comparison.days) for other in others for limit in other.limits):
            return True
        figures = {r.days: bill.shares.get(r, r.own).value for r in comparison.readings}
        return any(self._pick(mwh, self._invoiced.get(days, mwh)) != mwh for days, mwh in figures.items())


def preview_check_meter(
    period: Period, main: Sequence[Json], check: Sequence[Json], bills: Sequence[Json]
) -> Iterator[Comparison]:
    if not check:
        return
    channel = _channel({"main": main, "check": check}, period, Use.EXPORT)
    readings = (MainReading(channel, item) for item in channel.field["main"].items())
    checked = (read_stretch(channel, item, "reading", "check") for item in channel.field["check"].items())
    compared = compare_check_meter(checked, readings, list(map(days_of, bills)))
    yield from (comparison for comparison in compared if comparison.days.within(period))
