"""Days with no reading get a value that cannot flatter the reductions."""

from collections.abc import Sequence
from functools import cached_property

from calc.decimals import brief
from calc.figures import Figure, default
from calc.metering_policy import Use
from calc.parsing.periods import HOURS_PER_DAY, Period, in_words
from calc.rules.capacity import rated_figure
from calc.rules.metering import checks, rulings
from calc.rules.metering.allowance import Allowance, gap_limits, require_operating_evidence
from calc.rules.metering.channel import Channel
from calc.rules.metering.daily import daily_extreme
from calc.rules.metering.readings import CountedReading
from phrases import _

_RATED = {"rated": _("rated capacity, running every hour")}
_ZERO = {"zero": _("zero")}
_HIGHEST_DAILY = {"highest_daily": _("the highest daily value")}
_LOWEST_DAILY = {"lowest_daily": _("the lowest daily value")}
_DAILY = _HIGHEST_DAILY | _LOWEST_DAILY


def read_gap_method(channel: Channel, gaps: Sequence[Period]) -> str | None:
    """None if there is nothing to fill."""
    if not gaps:
        return None
    methods = _RATED if channel.is_high_side else _ZERO
    if channel.case.metering.daily_methods and (channel.is_high_side or channel.is_export):
        methods = methods | (_HIGHEST_DAILY if channel.is_high_side else _LOWEST_DAILY)
    what = _("how to fill the days with no reading ({gaps}), or add their readings").format(
        gaps=in_words(gaps)
    )
    method = channel.field["gap_method"].choice(what, methods, channel.topic)
    if method in _LOWEST_DAILY:
        require_operating_evidence(channel)
    if channel.is_subtracted or channel.use in (Use.BASELINE, Use.IMPORT):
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
            mwh = self._channel.step(f"gap, {gap}", "gap", self._daily * gap.days)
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
        return rated_figure(self._channel.field, self._channel.topic)

    def _at_worst(self, gap: Period, why: str) -> Figure:
        channel = self._channel
        if not channel.is_high_side:
            nothing = default(channel.field.label(f"gap, {gap}"), "gap", "0", "MWh", channel.topic)
            return self._reported(gap, nothing, _ZERO["zero"], why)
        if self._rated is None:
            raise channel.field["rated_mw"].refusal(
                _("Enter the rated capacity in MW, to fill the gap of {gap}.{why}").format(gap=gap, why=why),
                channel.topic,
            )
        mwh = channel.step(f"gap, {gap}", "gap", self._rated * HOURS_PER_DAY * gap.days)
        return self._reported(gap, mwh, _RATED["rated"], why)

    def _reported(self, gap: Period, mwh: Figure, how: str, why: str) -> Figure:
        message = _("there is no reading for {gap}, so it counts as {mwh} MWh, at {how}.{why}").format(
            gap=gap, mwh=brief(mwh.value), how=how, why=why
        )
        self._channel.field.flag(checks.GAP_FILLED, message, self._channel.topic)
        return mwh
