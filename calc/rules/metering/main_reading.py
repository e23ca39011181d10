"""One reading of the main meter, whole: the owner's share of it, its invoice, and how it divides by days."""

from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property

from calc.figures import Expression, Figure
from calc.parsing.fields import Field
from calc.parsing.measures import FRACTION, Measure
from calc.parsing.periods import read_period
from calc.parsing.refusals import gather
from calc.rules.metering.amounts import INVOICED
from calc.rules.metering.channel import Channel
from calc.rules.metering.dated_energy import DatedEnergy
from calc.rules.metering.pooled_share import owners_part
from phrases import _


class MainReading:
    """`mwh` is what the meter read, and `own` the owner's part of that."""

    def __init__(self, channel: Channel, field: Field) -> None:
        self._channel, self.field = channel, field
        metered = channel.reading_measure("meter reading", channel.reading_symbol)
        self.days, mwh = gather(
            lambda: read_period(field["from"], field["to"]),
            lambda: channel.figure(channel.amount_in(field), metered),
        )
        self.mwh = self._named(mwh, "estimate" if field["estimate"].given else "reading")
        self.share = self._share() if field["share"].given else None
        self.own = self.mwh
        if self.share:
            name = f"owner's share of the reading, {self.days}"
            self.own = channel.reading_step(name, owners_part(self.mwh, *self.share))

    def _named(self, figure: Figure, name: str) -> Figure:
        return replace(figure, label=self.field.label(f"{name}, {self.days}"), is_reading=True)

    def _input(self, field: Field, measure: Measure) -> Figure:
        return self._named(self._channel.figure(field, measure), measure.name)

    def _share(self) -> tuple[Figure, Figure]:
        channel, share = self._channel, self.field["share"]
        everyone = replace(
            channel.measure("total of all owners on the pooled meter", "all"), may_be_zero=False
        )
        own, pooled = gather(
            lambda: self._input(share["own"], channel.measure("owner's part of the pooled meter", "own")),
            lambda: self._input(share["all"], everyone),
        )
        if own.value > pooled.value:
            raise share["own"].refusal(
                _("The owner's part cannot be more than the total of all owners. Check both figures."),
                channel.topic,
            )
        return own, pooled

    def fraction(self, field: Field, name: str, symbol: str) -> Figure:
        topic, advice = self._channel.topic, _("Enter 74% as 0.74.")
        return self._input(field, Measure(name, symbol, FRACTION, topic, limits=("0", "1"), advice=advice))

    def against_invoices(self, *shares_of_bills: Figure) -> Figure:
        """The most conservative of the owner's part, `invoiced_mwh`, and its share of each whole bill."""
        channel, invoiced = self._channel, list(shares_of_bills)
        field = channel.amount_in(self.field, INVOICED)
        if field.given:
            invoiced.append(self._input(field, channel.reading_measure("invoiced quantity", "invoice")))
        if not invoiced:
            return self.own
        name = f"{'higher' if channel.is_high_side else 'lower'} of reading and invoice, {self.days}"
        return channel.reading_step(name, channel.more_conservative(self.own, *invoiced))

    def by_profile(self, mwh: Expression) -> list[DatedEnergy]:
        """A figure for this reading's days, in two parts if a daily series says how it divides."""
        if self._profile is None:
            return [DatedEnergy(self.days, mwh)]
        day, early_share = self._profile
        return [
            DatedEnergy(replace(self.days, end=day - timedelta(days=1)), mwh * early_share),
            DatedEnergy(replace(self.days, start=day), mwh * (1 - early_share)),
        ]

    @cached_property
    def _profile(self) -> tuple[date, Figure] | None:
        profile = self.field["profile"]
        if not profile.given:
            return None
        day, early_share = gather(
            lambda: profile["day"].day(_("the first day of the reading's later part")),
            lambda: self.fraction(profile["early_share"], _("share of the reading's earlier part"), "early"),
        )
        if not self.days.start < day <= self.days.end:
            raise profile["day"].refusal(
                _("Enter a day of the reading for {days}, other than its first.").format(days=self.days),
                self._channel.topic,
            )
        return day, early_share
