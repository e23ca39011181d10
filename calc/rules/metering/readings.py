"""Each reading as it counts for this case: the owner's share, held against the invoice, cut to the period."""

from dataclasses import dataclass
from fractions import Fraction

from calc.figures import Expression, Figure, rounded
from calc.parsing.fields import Field
from calc.parsing.measures import FRACTION
from calc.parsing.refusals import each, gather
from calc.rules.metering import checks, rulings
from calc.rules.metering.bills.share_out import SharedOut
from calc.rules.metering.channel import Channel
from calc.rules.metering.dated_energy import mwh_over
from calc.rules.metering.main_reading import MainReading
from calc.rules.metering.rating import check_reading, read_rating
from calc.rules.metering.schedule import ReadingSpan, Schedule
from phrases import _

_APPORTIONING = {"days": "in proportion to its days", "profile": "by a share taken from a daily log"}
_SHARE_PLACES = 18


@dataclass(frozen=True)
class CountedReading:
    span: ReadingSpan
    mwh: Figure


def read_readings(channel: Channel, schedule: Schedule, shared: SharedOut) -> list[CountedReading]:
    """In date order."""
    readings, _checked, rated = gather(
        lambda: each(schedule.items, lambda item: _reading(channel, schedule, item, shared)),
        lambda: schedule.spans,
        lambda: read_rating(channel),
    )
    readings.sort(key=lambda reading: reading.span.given)
    if rated is not None:
        for reading in readings:
            check_reading(channel, reading.span, reading.mwh, rated)
    return readings


def _reading(channel: Channel, schedule: Schedule, item: Field, shared: SharedOut) -> CountedReading:
    span, read = gather(
        lambda: schedule.span(item), lambda: shared.readings.get(item.path) or MainReading(channel, item)
    )
    mwh = read.against_invoices(*shared.shares.get(read, ()))
    is_whole = span.inside == span.given or channel.is_intensive
    return CountedReading(span, mwh if is_whole else _cut_to_case(channel, span, read, mwh))


def _cut_to_case(channel: Channel, span: ReadingSpan, read: MainReading, mwh: Figure) -> Figure:
    what = _("how to divide the reading for {given}, which crosses the edge of the period").format(
        given=span.given
    )
    method = channel.field["apportion"].choice(what, _APPORTIONING, channel.topic)
    if method == "days":
        inside = mwh * span.inside.duration / span.given.duration
    else:
        inside = mwh * _inside_share(channel, span, read)
    channel.rely_on(rulings.APPORTIONING)
    message = _("the reading for {given} was cut to {inside}, {value}.").format(
        given=span.given, inside=span.inside, value=_APPORTIONING[method]
    )
    span.field.flag(checks.APPORTIONED, message, channel.topic)
    return channel.reading_step(f"reading cut to {span.inside}", inside)


def _inside_share(channel: Channel, span: ReadingSpan, read: MainReading) -> Figure:
    """Each part of a profile is cut by days, so that any set of cases shares one whole."""
    name, stated = _("share of the reading inside the period"), span.field["inside_share"]
    if not any(item["profile"].given for item in channel.field["readings"].well_formed_items()):
        return read.fraction(stated, name, "share")
    if stated.given:
        raise stated.refusal(
            _("Where a reading has a profile, the shares are worked out. Remove this one."), channel.topic
        )
    share = mwh_over(read.by_profile(Expression(Fraction(1))), span.inside)
    return channel.reading_step(f"{name}, {span.given}", rounded(share, _SHARE_PLACES), "share", FRACTION)
