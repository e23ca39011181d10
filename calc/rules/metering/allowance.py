"""The allowance for missing data: how long a gap may be, and how soon after the last, to be estimated."""

from dataclasses import dataclass
from datetime import date

from calc.parsing.periods import Period, months_have_passed
from calc.rules.metering import rulings
from calc.rules.metering.channel import Channel
from phrases import _


@dataclass(frozen=True)
class Limits:
    days: int
    months_apart: int


SMALL_USERS = Limits(days=30, months_apart=6)
_USUAL = Limits(days=7, months_apart=3)
_UNSPACED = Limits(days=7, months_apart=0)


def gap_limits(channel: Channel) -> Limits:
    if channel.is_high_side:
        return _USUAL if channel.case.metering.spaces_high_side_gaps else _UNSPACED
    return SMALL_USERS if channel.has_small_users else _USUAL


class Allowance:
    """Gaps and estimates draw on it in date order. `last_used` is the start of the latest in this case."""

    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self.last_used: date | None = None

    def claim(self, missing: Period, limits: Limits) -> str | None:
        """Use the allowance for these days, or say why they do not qualify."""
        channel = self._channel
        channel.rely_on(rulings.GAP_ALLOWANCE)
        if missing.days > limits.days:
            return _("it lasts {days} days, and the limit is {limits_days}").format(
                days=missing.days, limits_days=limits.days
            )
        start = max(missing.start, channel.case.period.start)
        if limits.months_apart and (last := self.last_used or earlier_gap(channel)):
            if last == missing.start:
                return None  # an estimate that crosses from the last case, where it already qualified
            if not months_have_passed(last, start, limits.months_apart):
                return _("it starts within {months_apart} months of the gap estimated from {last}").format(
                    months_apart=limits.months_apart, last=last
                )
        self.last_used = start
        return None


def earlier_gap(channel: Channel) -> date | None:
    field, start = channel.field["earlier_gap"], channel.case.period.start
    if not field.given:
        return None
    day = field.day(_("the first day of the last gap that was estimated"))
    if day >= start:
        raise field.refusal(
            _(
                "The earlier gap must have begun before this period, which starts on {start}. Correct "
                "the date."
            ).format(start=start),
            channel.topic,
        )
    return day


def require_operating_evidence(channel: Channel) -> None:
    field = channel.field["operating_evidence"]
    if not any(reference.text().strip() for reference in field.items()):
        raise field.refusal(
            _(
                "Add evidence that the plant was running on the days with no reading, such as its SCADA "
                "log. Without it, those days can only count as 0."
            ),
            channel.topic,
        )
