"""What a series of readings hands to the next case: its daily extremes, and its last qualifying gap."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from fractions import Fraction

from calc.meter_history import MeterHistory
from calc.parsing.refusals import Refusal
from calc.rules.metering.allowance import earlier_gap
from calc.rules.metering.channel import Channel
from calc.rules.metering.daily import HIGHEST, LOWEST, daily_values, earlier_extreme
from calc.rules.metering.readings import CountedReading


def history_so_far(
    channel: Channel, readings: Sequence[CountedReading], last_gap: date | None
) -> MeterHistory:
    """An earlier value that no rule needed is no ground for refusal, so a faulty one is left behind."""
    daily = [figure.value for figure in daily_values(readings)]
    with suppress(Refusal):
        last_gap = last_gap or earlier_gap(channel)
    return MeterHistory(
        lowest_daily=min(daily + _earlier(channel, LOWEST), default=None),
        highest_daily=max(daily + _earlier(channel, HIGHEST), default=None),
        last_gap=last_gap,
    )


def _earlier(channel: Channel, which: str) -> list[Fraction]:
    try:
        return [earlier_extreme(channel, which).value]
    except Refusal:
        return []
