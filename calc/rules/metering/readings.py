"""Each reading as it counts for this case: the owner's share, held against the invoice, cut to the period."""

from dataclasses import dataclass, replace

from calc.figures import Figure
from calc.reading.fields import Field
from calc.reading.measures import FRACTION, Measure
from calc.reading.refusals import each, gather
from calc.rules.capacity import check_output, rated_figure
from calc.rules.metering import checks, rulings
from calc.rules.metering.channel import Channel
from calc.rules.metering.schedule import ReadingSpan, Schedule
from phrases import _

_APPORTIONING = {"days": "in proportion to its days", "profile": "by a share taken from a daily log"}


@dataclass(frozen=True)
class Reading:
    span: ReadingSpan
    mwh: Figure


def read_readings(channel: Channel, schedule: Schedule) -> list[Reading]:
    """In date order."""
    readings, _checked, rated = gather(
        lambda: each(schedule.items, lambda item: _reading(channel, schedule, item)),
        lambda: schedule.spans,
        lambda: rated_figure(channel.field, channel.topic),
    )
    readings.sort(key=lambda reading: reading.span.given)
    if rated is not None:
        for reading in readings:
            field, days = reading.span.field["mwh"], reading.span.inside
            check_output(
                field,
                _("the reading for {days}").format(days=days),
                reading.mwh.value,
                rated.value,
                days,
                channel.topic,
            )
    return readings


def _reading(channel: Channel, schedule: Schedule, item: Field) -> Reading:
    metered = channel.mwh("meter reading", "reading")
    span, _ = gather(lambda: schedule.span(item), lambda: item["mwh"].figure(metered))
    mwh = _input(span, item["mwh"], replace(metered, name="estimate" if span.is_estimate else "reading"))
    for adjust in (_own_share, _against_invoice, _cut_to_case):
        mwh = adjust(channel, span, mwh)
    return Reading(span, mwh)


def _input(span: ReadingSpan, field: Field, measure: Measure) -> Figure:
    return replace(field.figure(measure), label=field.label(f"{measure.name}, {span.given}"), is_reading=True)


def _own_share(channel: Channel, span: ReadingSpan, mwh: Figure) -> Figure:
    share = span.field["share"]
    if not share.given:
        return mwh
    everyone = replace(channel.mwh("total of all owners on the pooled meter", "all"), may_be_zero=False)
    own, pooled = gather(
        lambda: _input(span, share["own"], channel.mwh("owner's part of the pooled meter", "own")),
        lambda: _input(span, share["all"], everyone),
    )
    if own.value > pooled.value:
        raise share["own"].refusal(
            _("The owner's part cannot be more than the total of all owners. Check both figures."),
            channel.topic,
        )
    return channel.reading_step(f"owner's share of the reading, {span.given}", mwh * own / pooled)


def _against_invoice(channel: Channel, span: ReadingSpan, mwh: Figure) -> Figure:
    field = span.field["invoiced_mwh"]
    if not field.given:
        return mwh
    invoiced = _input(span, field, channel.mwh("invoiced quantity", "invoice"))
    name = f"{'higher' if channel.is_high_side else 'lower'} of reading and invoice, {span.given}"
    return channel.reading_step(name, channel.more_conservative(mwh, invoiced))


def _cut_to_case(channel: Channel, span: ReadingSpan, mwh: Figure) -> Figure:
    if span.inside == span.given:
        return mwh
    what = _("how to divide the reading for {given}, which crosses the edge of the period").format(
        given=span.given
    )
    method = channel.field["apportion"].choice(what, _APPORTIONING, channel.topic)
    if method == "days":
        inside = mwh * span.inside.days / span.given.days
    else:
        name, advice = _("share of the reading inside the period"), _("Enter 74% as 0.74.")
        share = Measure(name, "share", FRACTION, channel.topic, limits=("0", "1"), advice=advice)
        inside = mwh * _input(span, span.field["inside_share"], share)
    channel.rely_on(rulings.APPORTIONING)
    message = _("the reading for {given} was cut to {inside}, {value}.").format(
        given=span.given, inside=span.inside, value=_APPORTIONING[method]
    )
    span.field.flag(checks.APPORTIONED, message, channel.topic)
    return channel.reading_step(f"reading cut to {span.inside}", inside)
