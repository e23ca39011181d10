"""Bills that are not for a reading's own days limit what counts over theirs, once gaps are filled."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

from calc.figures import Expression, Figure, total
from calc.reading.fields import Field
from calc.reading.periods import Period, read_period
from calc.reading.refusals import each, gather
from calc.rules.metering import rulings
from calc.rules.metering.channel import Channel
from calc.version import Rule
from phrases import _

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Stretch:
    days: Period
    mwh: Expression

    def cut_to(self, days: Period) -> "Stretch":
        return self if days == self.days else Stretch(days, self.mwh * days.days / self.days.days)


def read_bills(channel: Channel) -> list[Stretch]:
    """In date order."""
    bills = each(channel.field["bills"].items(), lambda item: _bill(channel, item))
    return sorted(bills, key=lambda bill: bill.days)


def _bill(channel: Channel, item: Field) -> Stretch:
    days, mwh = gather(
        lambda: read_period(item["from"], item["to"]),
        lambda: item["mwh"].figure(channel.mwh("billed quantity", "bill")),
    )
    if days.within(channel.case.period) != days:
        raise item.refusal(
            _(
                "The bill for {days} runs outside the period, {period}. Give only its days inside the "
                "period, and their part of its quantity."
            ).format(days=days, period=channel.case.period),
            channel.topic,
        )
    return Stretch(days, replace(mwh, label=item.label(f"billed quantity, {days}")))


def _inside(parts: Sequence[Stretch], bill: Stretch) -> list[Stretch]:
    return [part.cut_to(days) for part in parts if (days := part.days.within(bill.days))]


def scaled_as_read(
    channel: Channel, bill: Stretch, uncorrected: Sequence[Stretch], counted: Sequence[Stretch]
) -> Stretch:
    """A bill comes from the same meter, so it takes the allowance for error that its days' readings took."""
    before, after = (total(part.mwh for part in _inside(parts, bill)) for parts in (uncorrected, counted))
    if before.value == after.value or Rule.BILLS_SCALED in channel.field.without:
        return bill
    name = f"bill with the allowance for the meter's error, {bill.days}"
    return Stretch(bill.days, channel.step(name, "bill", bill.mwh * after / before))


def adjustments(channel: Channel, counted: Sequence[Stretch], bills: Sequence[Stretch]) -> Iterator[Figure]:
    """What each bill adds on the high side, or takes off on the low side. Each sees those before it."""
    for bill in bills:
        channel.rely_on(rulings.BILL_LIMITS)
        inside = _inside(counted, bill)
        before = channel.step(
            f"counted before the bill, {bill.days}", "counted", total(p.mwh for p in inside)
        )
        name = (
            f"{'shortfall added' if channel.is_high_side else 'excess taken off'} for the bill, {bill.days}"
        )
        change = channel.step(name, "adjustment", channel.more_conservative(before, bill.mwh) - before)
        yield change
        outside = [part.cut_to(days) for part in counted for days in _outside(part.days, bill.days)]
        if before.value:
            counted = outside + [Stretch(part.days, part.mwh * (1 + change / before)) for part in inside]
        else:
            counted = [*outside, Stretch(bill.days, before + change)]


def _outside(days: Period, bill: Period) -> Iterator[Period]:
    if days.start < bill.start:
        yield Period(days.start, min(days.end, bill.start - _DAY))
    if days.end > bill.end:
        yield Period(max(days.start, bill.end + _DAY), days.end)
