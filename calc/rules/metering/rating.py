"""The most that a meter can read in an hour. It fills gaps on the high side, and shows up slips of unit."""

from calc import checks
from calc.decimals import brief
from calc.figures import Expression, Figure, conversion
from calc.parsing.measures import Measure
from calc.parsing.periods import HOURS_PER_DAY, Period
from calc.parsing.refusals import Refusal
from calc.rules.capacity import rated_figure
from calc.rules.metering.channel import Channel
from calc.rules.metering.schedule import ReadingSpan
from phrases import _

_PER_HOUR = "rated_per_hour"


def read_rating(channel: Channel) -> Figure | None:
    if channel.is_intensive:
        return None
    field = channel.field[_PER_HOUR]
    if not field.given:
        return rated_figure(channel.field, channel.topic) if channel.is_energy else None
    if channel.is_energy and channel.field["rated_mw"].given:
        raise field.refusal(
            _("Give the rated capacity either in MW or by the hour, not both."), channel.topic
        )
    unit = f"{channel.unit}/h"
    return field.figure(Measure(_("rated capacity"), "rated", unit, channel.topic, may_be_zero=False))


def request_rating(channel: Channel, gap: Period, why: str) -> Refusal:
    if channel.unit == "MWh":
        name, message = "rated_mw", _("Enter the rated capacity in MW, to fill the gap of {gap}.{why}")
    else:
        name, message = _PER_HOUR, _("Enter the rated capacity in {unit}/h, to fill the gap of {gap}.{why}")
    return channel.field[name].refusal(message.format(unit=channel.unit, gap=gap, why=why), channel.topic)


def at_rating(channel: Channel, rated: Figure, days: Period) -> Expression:
    """Running every hour."""
    amount = rated * HOURS_PER_DAY * days.duration
    is_converted = rated.unit == "MW" and channel.unit != "MWh"
    return amount * conversion("MWh", channel.unit) if is_converted else amount


def check_reading(channel: Channel, span: ReadingSpan, read: Figure, rated: Figure) -> None:
    days = span.inside
    most = at_rating(channel, rated, days).value
    if abs(read.value) > most:
        message = _(
            "the reading for {days} is {amount}, but {rated} {unit} can give only {most} in {hours} hours. "
            "Check both figures and their units."
        ).format(
            days=days,
            amount=channel.in_words(read.value),
            rated=brief(rated.value),
            unit=rated.unit,
            most=channel.in_words(most),
            hours=days.hours,
        )
        channel.amount_in(span.field).flag(checks.OUTPUT_EXCEEDS_CAPACITY, message, channel.topic)
