"""Daily values, whose highest or lowest can fill a short gap."""

from collections.abc import Sequence

from calc.figures import Figure
from calc.rules.metering.channel import Channel
from calc.rules.metering.readings import CountedReading
from phrases import _

HIGHEST, LOWEST = "highest", "lowest"


def daily_values(readings: Sequence[CountedReading]) -> list[Figure]:
    """A longer reading cut to one day is a share of a total, and not a day's own value."""
    return [
        reading.mwh for reading in readings if reading.span.given.days == 1 and not reading.span.is_estimate
    ]


def earlier_extreme(channel: Channel, which: str) -> Figure:
    measure = channel.reading_measure(f"{which} daily value of earlier periods", "earlier")
    return channel.field["earlier_daily"][which].figure(measure)


def daily_extreme(channel: Channel, readings: Sequence[CountedReading]) -> Figure | None:
    """The most conservative daily value of the crediting period so far, if there is one."""
    which = HIGHEST if channel.is_high_side else LOWEST
    values = daily_values(readings)
    if channel.field["earlier_daily"].given:
        _require_order(channel)
        values.append(earlier_extreme(channel, which))
    if not values:
        return None
    return channel.step(f"{which} daily value", "daily", channel.more_conservative(*values))


def _require_order(channel: Channel) -> None:
    field = channel.field["earlier_daily"]
    both = field[LOWEST].given and field[HIGHEST].given
    if both and earlier_extreme(channel, LOWEST).value > earlier_extreme(channel, HIGHEST).value:
        raise field[LOWEST].refusal(
            _("The lowest daily value of earlier periods is above the highest. Check both figures."),
            channel.topic,
        )
