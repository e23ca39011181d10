"""Shares a bill among the readings that have just its days."""

from calc.figures import Expression, Figure, not_below_zero, rounded_down, rounded_up, total
from calc.rules.metering.bills.comparing import Comparison
from calc.rules.metering.bills.records import BillKind
from calc.rules.metering.channel import Channel
from calc.rules.metering.main_reading import MainReading
from calc.rules.metering.pooled_share import owners_part

# A submission stores each share as a decimal, and later periods build on exactly that figure.
PLACES = 9


def rounded_conservatively(channel: Channel, mwh: Expression) -> Expression:
    return rounded_up(mwh, PLACES) if channel.is_high_side else rounded_down(mwh, PLACES)


def share_among_readings(channel: Channel, comparison: Comparison) -> dict[MainReading, Figure]:
    """In proportion to what each read, or by days if none read anything."""
    assert comparison.kind is not None
    readings, days, noun = comparison.readings, comparison.days, comparison.kind.noun
    read = channel.step(f"read on the days of the {noun}, {days}", "metered", total(r.own for r in readings))
    bill = comparison.stated
    if comparison.kind is BillKind.JOINT and comparison.metered.value and any(r.share for r in readings):
        bill = owners_part(bill, read, comparison.metered)
    if not isinstance(bill, Figure):
        bill = channel.step(f"{noun} to share among its readings, {days}", "bill", bill)

    def share(reading: MainReading, mwh: Expression) -> Figure:
        return channel.reading_step(f"reading's share of the {noun}, {reading.days}", mwh, "invoice")

    weights = {r: r.own if read.value else r.days.duration for r in readings}
    whole = read if read.value else days.duration
    largest = max(readings, key=lambda reading: weights[reading].value)
    favourably = rounded_down if channel.is_high_side else rounded_up
    shares = {
        r: share(r, favourably(bill * weights[r] / whole, PLACES)) for r in readings if r is not largest
    }
    # The largest takes up the rounding, so that the shares make the bill exactly.
    rest = rounded_conservatively(channel, bill)
    return shares | {
        largest: share(largest, not_below_zero(rest - total(shares.values())) if shares else rest)
    }
