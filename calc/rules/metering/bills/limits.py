"""Bills that are not for a reading's own days limit what counts over theirs, once gaps are filled."""

from collections.abc import Sequence

from calc.figures import Figure
from calc.parsing.fields import Field
from calc.parsing.periods import Period
from calc.parsing.refusals import each
from calc.rules.metering.bills.records import read_stretch
from calc.rules.metering.channel import Channel
from calc.rules.metering.dated_energy import DatedEnergy, mwh_over, within
from calc.version import Rule
from phrases import _


def read_limits(channel: Channel, period: Period) -> list[DatedEnergy]:
    """Those that the case states in `bills`, already shared out."""

    def limit(item: Field) -> DatedEnergy:
        bill = read_stretch(channel, item, "billed quantity", "bill")
        if bill.days.within(period) != bill.days:
            raise item.refusal(
                _(
                    "The bill for {days} runs outside the period, {period}. Give only its days inside the "
                    "period, and their part of its quantity."
                ).format(days=bill.days, period=period),
                channel.topic,
            )
        return bill

    return each(channel.field["bills"].items(), limit)


def scaled_as_read(
    channel: Channel, bill: DatedEnergy, uncorrected: Sequence[DatedEnergy], counted: Sequence[DatedEnergy]
) -> DatedEnergy:
    """A bill comes from the same meter, so it takes the allowance for error that its days' readings took."""
    before, after = (mwh_over(parts, bill.days) for parts in (uncorrected, counted))
    if before.value == after.value or Rule.BILLS_SCALED in channel.field.without:
        return bill
    name = f"bill with the allowance for the meter's error, {bill.days}"
    return DatedEnergy(bill.days, channel.step(name, "bill", bill.mwh * after / before))


def hold_to_limits(
    channel: Channel, counted: Sequence[DatedEnergy], bills: Sequence[DatedEnergy]
) -> tuple[list[Figure], Sequence[DatedEnergy]]:
    """What each bill adds on the high side, or takes off on the low side, and what then counts.

    They are taken in date order, and each sees those before it.
    """
    changes, moved = [], "shortfall added" if channel.is_high_side else "excess taken off"
    for bill in sorted(bills, key=lambda bill: bill.days):
        before = channel.step(
            f"counted before the bill, {bill.days}", "counted", mwh_over(counted, bill.days)
        )
        name = f"{moved} for the bill, {bill.days}"
        change = channel.step(name, "adjustment", channel.more_conservative(before, bill.mwh) - before)
        changes.append(change)
        outside = [part.cut_to(days) for part in counted for days in part.days.outside(bill.days)]
        if before.value:
            inside = within(counted, bill.days)
            counted = outside + [DatedEnergy(part.days, part.mwh * (1 + change / before)) for part in inside]
        else:
            counted = [*outside, DatedEnergy(bill.days, before + change)]
    return changes, counted
