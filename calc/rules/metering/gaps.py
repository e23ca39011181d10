"""Days with no reading get a value that cannot flatter the reductions."""

from collections.abc import Sequence
from functools import cached_property

from calc.figures import Figure, default
from calc.metering_policy import Use
from calc.parsing.periods import Period, in_words
from calc.rules.metering import checks, rulings
from calc.rules.metering.allowance import Allowance, gap_limits, require_operating_evidence
from calc.rules.metering.channel import Channel
from calc.rules.metering.daily import daily_extreme
from calc.rules.metering.rating import at_rating, read_rating, request_rating
from calc.rules.metering.readings import CountedReading
from phrases import _

_RATED = {"rated": _("rated capacity, running every hour")}
_ZERO = {"zero": _("zero")}
_AT_MOST = {"rated": _("the highest possible value")}
_AT_LEAST = {"zero": _("the lowest possible value")}
_HIGHEST_DAILY = {"highest_daily": _("the highest daily value")}
_LOWEST_DAILY = {"lowest_daily": _("the lowest daily value")}
_DAILY = _HIGHEST_DAILY | _LOWEST_DAILY


def _worst(channel: Channel) -> dict[str, str]:
    if channel.is_intensive:
        return _AT_MOST if channel.is_high_side else _AT_LEAST
    return _RATED if channel.is_high_side else _ZERO


def read_gap_method(channel: Channel, gaps: Sequence[Period]) -> str | None:
    """None if there is nothing to fill."""
    if not gaps:
        return None
    methods = _worst(channel)
    if channel.case.metering.daily_methods and (channel.is_high_side or channel.is_export):
        methods = methods | (_HIGHEST_DAILY if channel.is_high_side else _LOWEST_DAILY)
    what = _("how to fill the days with no reading ({gaps}), or add their readings").format(
        gaps=in_words(gaps)
    )
    method = channel.field["gap_method"].choice(what, methods, channel.topic)
    if method in _LOWEST_DAILY:
        require_operating_evidence(channel)
    if channel.parameter:
        channel.rely_on(rulings.INTENSIVE_GAPS if channel.is_intensive else rulings.SERIES_GAPS)
    elif channel.is_subtracted or channel.use in (Use.BASELINE, Use.IMPORT):
        channel.rely_on(rulings.GAP_SIDES)
    return method


class GapFiller:
    def __init__(
        self, channel: Channel, method: str | None, readings: Sequence[CountedReading], allowance: Allowance
    ) -> None:
        self._channel = channel
        self._method = method
        self._readings = readings
        self._allowance = allowance

    def fill(self, gap: Period) -> Figure:
        """Gaps must come in date order."""
        if self._method not in _DAILY:
            return self._at_worst(gap, "")
        if self._daily is None:
            objection: str | None = _("no reading is for a single day")
        elif not (objection := self._allowance.claim(self._whole(gap), gap_limits(self._channel))):
            filled = self._daily if self._channel.is_intensive else self._daily * gap.days
            mwh = self._channel.step(f"gap, {gap}", "gap", filled)
            return self._reported(gap, mwh, _DAILY[self._method], "")
        why = _("The gap cannot take {method}: {objection}.")
        return self._at_worst(gap, " " + why.format(method=_DAILY[self._method], objection=objection))

    def _whole(self, gap: Period) -> Period:
        """A gap at an edge of the case is as long as it really was, so that cutting it earns nothing."""
        field, case = self._channel.field, self._channel.case.period
        start, end = gap.start, gap.end
        if start == case.start and field["gap_from"].given:
            start = min(
                start, field["gap_from"].day(_("the first day of the gap that was open at the start"))
            )
        if end == case.end and field["gap_to"].given:
            end = max(end, field["gap_to"].day(_("the last day of the gap that was open at the end")))
        return Period(start, end)

    @cached_property
    def _daily(self) -> Figure | None:
        return daily_extreme(self._channel, self._readings)

    @cached_property
    def _rated(self) -> Figure | None:
        return read_rating(self._channel)

    def _at_worst(self, gap: Period, why: str) -> Figure:
        channel, name = self._channel, f"gap, {gap}"
        if channel.cautious_limit:
            mwh = channel.step(name, "gap", channel.cautious_limit)
        elif not channel.is_high_side:
            mwh = default(channel.field.label(name), "gap", "0", channel.unit, channel.topic)
        elif channel.is_intensive:
            message = _(
                "The methodology sets no highest value for this quantity, so the gap of {gap} cannot be "
                "filled. Add a reading for those days.{why}"
            )
            raise channel.field["gap_method"].refusal(message.format(gap=gap, why=why), channel.topic)
        elif self._rated is None:
            raise request_rating(channel, gap, why)
        else:
            mwh = channel.step(name, "gap", at_rating(channel, self._rated, gap))
        (how,) = _worst(channel).values()
        return self._reported(gap, mwh, how, why)

    def _reported(self, gap: Period, mwh: Figure, how: str, why: str) -> Figure:
        message = _("there is no reading for {gap}, so it counts as {amount}, at {how}.{why}").format(
            gap=gap, amount=self._channel.in_words(mwh.value), how=how, why=why
        )
        self._channel.field.flag(checks.GAP_FILLED, message, self._channel.topic)
        return mwh
