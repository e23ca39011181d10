"""The entity's own estimates, which stand in for readings within the allowance for missing data."""

from calc.rules.metering import checks
from calc.rules.metering.allowance import (
    SMALL_USERS,
    Allowance,
    Limits,
    gap_limits,
    require_operating_evidence,
)
from calc.rules.metering.channel import Channel
from calc.rules.metering.schedule import ReadingSpan
from phrases import _

_FIRST_BATCH = {"first_batch": _("a sample of the first batch of devices")}
_HIGH_SIDE = {"previous_years": _("the highest value for the same dates in earlier years"), **_FIRST_BATCH}
_EXPORT = {
    "fuel_input": _("the fuel burnt and the plant's efficiency"),
    "solar_availability": _("solar capacity and its availability"),
    **_FIRST_BATCH,
}
_WAY_OUT = _("Remove this reading, and choose how to fill the gap.")


def admit_estimate(channel: Channel, span: ReadingSpan, allowance: Allowance) -> None:
    field, limits = span.field["estimate"], _limits(channel, span)
    bases = _EXPORT if channel.is_export else _HIGH_SIDE
    basis = field.choice(_("what the estimate is based on"), bases, channel.topic)
    if objection := allowance.claim(span.given, limits):
        raise field.refusal(
            _("The estimate for {given} is not allowed: {objection}. {way_out}").format(
                given=span.given, objection=objection, way_out=_WAY_OUT
            ),
            channel.topic,
        )
    message = _("{inside} was not metered, but estimated from {basis}. Check the working.").format(
        inside=span.inside, basis=bases[basis]
    )
    span.field.flag(checks.GAP_FILLED, message, channel.topic)


def _limits(channel: Channel, span: ReadingSpan) -> Limits:
    if not channel.case.metering.own_estimates:
        reason = _("This methodology does not accept an estimate in place of a reading.")
    elif channel.is_export:
        require_operating_evidence(channel)
        return gap_limits(channel)
    elif not channel.is_high_side:
        reason = _("This quantity cannot be estimated, because more of it would raise the reductions.")
    elif channel.has_small_users:
        return SMALL_USERS
    else:
        reason = _("Consumption may be estimated only for households, communities and small or medium firms.")
    raise span.field["estimate"].refusal(reason + " " + _WAY_OUT, channel.topic)
