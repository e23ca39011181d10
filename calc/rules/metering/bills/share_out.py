"""From whole bills to each reading's share of them, and to limits on what counts in the case."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from calc.figures import Figure
from calc.parsing.periods import Period
from calc.parsing.refusals import each, gather, refuse_any
from calc.rules.metering import rulings
from calc.rules.metering.bills.among_periods import Limit, SpreadBill
from calc.rules.metering.bills.among_readings import share_among_readings
from calc.rules.metering.bills.comparing import Comparison, compare
from calc.rules.metering.bills.records import BillKind, read_bills, read_main_meter
from calc.rules.metering.bills.submitted import Submitted, read_submitted
from calc.rules.metering.channel import Channel
from calc.rules.metering.dated_energy import DatedEnergy
from calc.rules.metering.main_reading import MainReading
from phrases import _


@dataclass(frozen=True)
class SharedBill:
    """What one comparison does to the case. It has `shares` only if the bill counts."""

    comparison: Comparison
    shares: Mapping[MainReading, Figure]
    limits: Sequence[Limit]


@dataclass(frozen=True)
class SharedOut:
    bills: Sequence[SharedBill] = ()
    readings: Mapping[str, MainReading] = field(default_factory=dict)  # by path
    shares: Mapping[MainReading, Sequence[Figure]] = field(default_factory=dict)  # at most one of each kind

    @property
    def limits(self) -> list[Limit]:
        return [limit for bill in self.bills for limit in bill.limits]


def share_out_bills(channel: Channel) -> SharedOut:
    if not any(channel.field[kind].items() for kind in BillKind):
        return SharedOut()
    main, by_kind, submitted = gather(
        lambda: read_main_meter(channel),
        lambda: each(BillKind, lambda kind: (kind, read_bills(channel, kind))),
        lambda: read_submitted(channel),
    )
    period, places = channel.case.period, {bill: at for __, bills in by_kind for bill, at in bills.items()}
    comparisons = [comparison for kind, bills in by_kind for comparison in compare(kind, bills, main)]
    outside = _("The bill for {days} lies outside the period, {period}. Remove it or correct its dates.")
    refuse_any(
        places[bill].problem(outside.format(days=bill.days, period=period), channel.topic)
        for comparison in comparisons
        if not comparison.days.within(period)
        for bill in comparison.records
    )
    bills = each(comparisons, lambda comparison: _share_out(channel, comparison, main, submitted))
    shares: dict[MainReading, list[Figure]] = {}
    for reading, share in (pair for bill in bills for pair in bill.shares.items()):
        shares.setdefault(reading, []).append(share)
    return SharedOut(bills, {reading.field.path: reading for reading in main}, shares)


def _share_out(
    channel: Channel, comparison: Comparison, main: Sequence[MainReading], submitted: Submitted
) -> SharedBill:
    counts = comparison.bill_counts(is_high_side=channel.is_high_side)
    shares = share_among_readings(channel, comparison) if counts else {}
    limits = list(_limits(channel, comparison, main, submitted))
    if len(shares) > 1 or (limits and _crosses(comparison.days, channel.case.period)):
        channel.rely_on(rulings.BILL_SHARING)
    return SharedBill(comparison, shares, limits)


def _limits(
    channel: Channel, comparison: Comparison, main: Sequence[MainReading], submitted: Submitted
) -> Iterator[Limit]:
    """A bill for its readings' own days needs none, unless a submitted period left it short."""
    kind, period = comparison.kind, channel.case.period
    assert kind is not None
    if not comparison.has_same_days:
        for bill in (bill for bill in comparison.records if bill.days.within(period)):
            yield SpreadBill(channel, kind, bill, main).limit(submitted)
    elif submitted.vintages and _crosses(comparison.days, period):
        whole = DatedEnergy(comparison.days, comparison.stated)
        if (limit := SpreadBill(channel, kind, whole, main).limit(submitted)).periods:
            yield limit


def _crosses(days: Period, period: Period) -> bool:
    return days.within(period) != days
