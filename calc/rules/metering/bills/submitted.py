"""What other periods counted on a bill's days, as each was submitted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from calc.figures import Figure
from calc.parsing.case import MAX_DAYS
from calc.parsing.fields import Field
from calc.parsing.periods import Period, read_period, runs
from calc.parsing.refusals import each, gather
from calc.rules.metering.bills.limits import hold_to_limits, read_limits
from calc.rules.metering.bills.records import read_stretch
from calc.rules.metering.channel import Channel
from calc.rules.metering.dated_energy import DatedEnergy, mwh_over, within
from calc.rules.metering.main_reading import MainReading
from calc.rules.metering.schedule import refuse_overlaps
from phrases import _


class SubmittedVintage:
    """Some days of one, before any scaling for calibration: no bill gives that back."""

    def __init__(self, whose: Channel, item: Field) -> None:
        self.period, self.days = gather(lambda: _number(whose, item["period"]), lambda: _days(whose, item))
        self.field = field = item.part(f"period {self.period} as submitted")
        self._channel = channel = replace(whose, field=field)
        readings, gaps, self._limits = gather(
            lambda: each(field["readings"].items(), lambda item: MainReading(channel, item)),
            lambda: each(field["gaps"].items(), lambda item: read_stretch(channel, item, "gap", "gap")),
            lambda: read_limits(channel, self.days),
        )
        places = [(reading.days, reading.field) for reading in readings]
        places += zip((gap.days for gap in gaps), field["gaps"].items(), strict=True)
        refuse_overlaps(channel, places)
        read = [part for reading in readings for part in reading.by_profile(reading.against_invoices())]
        self._known = within([*read, *gaps], self.days)

    def counted_over(self, days: Period, usual_day: Figure) -> Figure:
        """A day whose fill is not known counts as a `usual_day` on the low side, and as 0 on the high."""
        parts = self._known
        if not self._channel.is_high_side:
            known = {day for part in parts for day in part.days}
            unknown = runs(day for day in self.days if day not in known)
            parts = parts + [DatedEnergy(gap, usual_day * gap.duration) for gap in unknown]
        _changes, counted = hold_to_limits(self._channel, parts, self._limits)
        return self._channel.step(f"counted for {days}", "submitted", mwh_over(counted, days))


@dataclass(frozen=True)
class Submitted:
    vintages: Sequence[SubmittedVintage]
    first_period_start: date  # no day before it is open


def read_submitted(channel: Channel) -> Submitted:
    if not (items := channel.field["submitted"].items()):
        return Submitted((), channel.case.period.start)
    vintages, start = gather(
        lambda: each(items, lambda item: SubmittedVintage(channel, item)), lambda: _first_start(channel)
    )
    message = _("The submitted days {given} overlap those of {latest}. Each day belongs to one period.")
    refuse_overlaps(channel, [(vintage.days, vintage.field) for vintage in vintages], message)
    return Submitted(vintages, start)


def _first_start(channel: Channel) -> date:
    field, start = channel.field["first_period_start"], channel.case.period.start
    if (day := field.day(_("the first day of the project's first period"))) > start:
        message = _("The first period cannot start after this one, which starts on {start}.")
        raise field.refusal(message.format(start=start), channel.topic)
    return day


def _number(channel: Channel, field: Field) -> int:
    request = _("Enter the number of the submitted period, such as 1.")
    if (number := field.number(request, channel.topic)) < 1 or number.denominator != 1:
        raise field.refusal(request, channel.topic)
    return int(number)


def _days(channel: Channel, item: Field) -> Period:
    days, own = read_period(item["from"], item["to"]), channel.case.period
    if days.within(own):
        message = _("The submitted days {days} overlap this period, {own}. Each day belongs to one period.")
        raise item.refusal(message.format(days=days, own=own), channel.topic)
    if days.days > MAX_DAYS:
        message = _("A vintage has at most {most} days. List each vintage of a submitted period on its own.")
        raise item["to"].refusal(message.format(most=MAX_DAYS), channel.topic)
    return days
