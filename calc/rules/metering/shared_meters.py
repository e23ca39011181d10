"""One meter earns once: the serial numbers of a case are compared, once all its quantities are read."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, cast

from calc.checks import RaisedCheck
from calc.meter_sharing import MeterUse, excesses, shares_taken
from calc.metering_policy import Use
from calc.parsing.case import Case
from calc.rules.metering.channel import Channel
from calc.rules.metering.meters import Meter
from calc.rules.metering.pooled_share import share_of
from calc.rules.metering.readings import CountedReading


def _share(channel: Channel, reading: CountedReading) -> Fraction:
    if not (channel.is_high_side or reading.mwh.value):
        return Fraction(0)
    return share_of(cast(Mapping[str, Any], reading.span.field.value))


def note_meters(channel: Channel, readings: Sequence[CountedReading], meters: Sequence[Meter]) -> None:
    read = [(reading.span.inside, _share(channel, reading)) for reading in readings]
    fills_gaps = channel.field["gap_method"].value != "zero"
    for meter in meters:
        if days := meter.in_service.within(channel.case.period):
            use = MeterUse(
                serial=meter.field["serial"].text(),
                name=f"“{channel.field.owner}”",
                total=channel.part_of or channel.field.path,
                in_service=days,
                taken=shares_taken(days, read, fills_gaps=fills_gaps),
                is_high_side=channel.is_high_side,
                is_export=channel.use is Use.EXPORT,
                is_subtracted=channel.is_subtracted,
                unit=channel.unit,
            )
            channel.case.meter_uses[meter.field.path] = use, channel.topic


def check_shared_meters(case: Case) -> None:
    places = {use: (path, topic) for path, (use, topic) in case.meter_uses.items()}
    for excess in excesses(places):
        path, topic = places[excess.uses[-1]]
        case.notes.raise_check(RaisedCheck(excess.check, path, excess.words(), topic))
