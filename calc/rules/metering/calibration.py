"""Readings are moved by a meter's error if it was out of calibration, or next found beyond its class."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from calc.decimals import brief
from calc.figures import Expression, Figure, conversion, highest, lowest
from calc.parsing.measures import FRACTION
from calc.parsing.periods import in_words, runs
from calc.parsing.refusals import each
from calc.rules.metering import checks, rulings
from calc.rules.metering.channel import Channel
from calc.rules.metering.meters import Calibration, Meter
from calc.rules.metering.readings import CountedReading
from calc.version import Rule
from phrases import _

_PER_CENT = 100


@dataclass(frozen=True)
class _Lapse:
    """Days read by a meter with no valid calibration, up to the next test if there has been one."""

    days: list[date]
    possible_error: Figure
    is_open: bool


def allow_for_calibration(
    channel: Channel, readings: Sequence[CountedReading], meters: Sequence[Meter]
) -> list[CountedReading]:
    read = [day for reading in readings if not reading.span.is_estimate for day in reading.span.inside]
    served = _days_by_meter(channel, read, meters)
    lapses = each(meters, lambda meter: _examine(channel, meter, served[meter]))
    errors = {day: lapse.possible_error for found in lapses for lapse in found for day in lapse.days}
    faults = {day: error for meter in meters for day, error in _found_wrong(channel, meter, served[meter])}
    return [_scaled(channel, reading, errors, faults) for reading in readings]


def _days_by_meter(
    channel: Channel, read: Sequence[date], meters: Sequence[Meter]
) -> dict[Meter, list[date]]:
    served: dict[Meter, list[date]] = {}
    taken: set[date] = set()
    field = channel.field["meters"]
    for meter in meters:
        served[meter] = [day for day in read if day in meter.in_service]
        if shared := [day for day in served[meter] if day in taken]:
            raise meter.field.refusal(
                _(
                    "This meter and another are both in service on {shared}. Correct their dates so "
                    "that each day has one meter."
                ).format(shared=in_words(runs(shared))),
                channel.topic,
            )
        taken.update(served[meter])
    if unserved := [day for day in read if day not in taken]:
        raise field.refusal(
            _(
                "No meter is in service on {unserved}, though there are readings. Add the meter, or "
                "correct the dates in service."
            ).format(unserved=in_words(runs(unserved))),
            channel.topic,
        )
    return served


def _examine(channel: Channel, meter: Meter, days: Sequence[date]) -> list[_Lapse]:
    uncovered = (day for day in days if not meter.is_covered(day))
    lapses = [
        _lapse(channel, meter, list(run), test) for test, run in groupby(uncovered, meter.next_calibrations)
    ]
    _report_lapses(channel, meter, lapses)
    _check_class(channel, meter)
    return lapses


def _lapse(channel: Channel, meter: Meter, days: list[date], next_test: Sequence[Calibration]) -> _Lapse:
    candidates: list[Expression] = [meter.accuracy_class / conversion(FRACTION, "%")]
    for calibration in next_test:
        if calibration.error is None:
            raise calibration.field["error"].refusal(
                _(
                    "Enter the error found on {day}, as a fraction: 0.2% is 0.002. That calibration "
                    "came late, so the readings before it depend on it."
                ).format(day=calibration.day),
                channel.topic,
            )
        candidates += [calibration.error, 0 - calibration.error]  # its size, whichever its sign
    name = f"possible error of the meter, {in_words(runs(days))}"
    return _Lapse(days, channel.step(name, "e", highest(candidates), FRACTION), is_open=not next_test)


def _found_wrong(channel: Channel, meter: Meter, days: Sequence[date]) -> Iterator[tuple[date, Figure]]:
    """Covered days whose next test found the meter beyond its class, in the way that raised reductions."""
    if Rule.METER_BEYOND_CLASS in channel.field.without:
        return
    for test, run in groupby(filter(meter.is_covered, days), meter.next_calibrations):
        # A positive error is a meter that read high.
        gains = [0 - each.error if channel.is_high_side else each.error for each in test if each.error]
        if beyond := [gain for gain in gains if gain.value * _PER_CENT > meter.accuracy_class.value]:
            wrong = list(run)
            name = f"error of the meter found on {test[0].day}, {in_words(runs(wrong))}"
            error = channel.step(name, "e", highest(beyond), FRACTION)
            yield from ((day, error) for day in wrong)


def _scaled(
    channel: Channel, reading: CountedReading, lapses: dict[date, Figure], faults: dict[date, Figure]
) -> CountedReading:
    late, wrong = (
        dict.fromkeys(errors[day] for day in reading.span.inside if day in errors)
        for errors in (lapses, faults)
    )
    if not late and not wrong:
        return reading
    if late:
        channel.rely_on(rulings.LATE_CALIBRATION)
    if wrong:
        channel.rely_on(rulings.BEYOND_CLASS)
    error = highest(late | wrong)
    # A reading below 0 is raised by making it smaller.
    scale = 1 + error if channel.is_high_side == (reading.mwh.value >= 0) else 1 - error
    moved = reading.mwh * scale
    if limit := channel.cautious_limit:
        moved = (lowest if channel.is_high_side else highest)([moved, limit])
    cause = "late calibration" if late else "the error found in the meter"
    name = f"reading {_moved(channel)} for {cause}, {reading.span.inside}"
    return CountedReading(reading.span, channel.reading_step(name, moved))


def _moved(channel: Channel) -> str:
    return "raised" if channel.is_high_side else "lowered"


def _report_lapses(channel: Channel, meter: Meter, lapses: Sequence[_Lapse]) -> None:
    if ended := [lapse for lapse in lapses if not lapse.is_open]:
        message = _describe(channel, ended) + " " + _("Calibrate on time to avoid this.")
        meter.field.flag(checks.CALIBRATION_DELAYED, message, channel.topic)
    if still_open := [lapse for lapse in lapses if lapse.is_open]:
        message = _describe(channel, still_open) + " " + _("Have the meter tested, and add the certificate.")
        meter.field.flag(checks.CALIBRATION_OVERDUE, message, channel.topic)


def _describe(channel: Channel, lapses: Sequence[_Lapse]) -> str:
    days = in_words(runs(day for lapse in lapses for day in lapse.days))
    errors = {lapse.possible_error.value for lapse in lapses}
    amount = f"{'up to ' if len(errors) > 1 else ''}{brief(max(errors) * _PER_CENT)}%"
    return _("no calibration covers {days}, so readings with those days were {moved} by {amount}.").format(
        days=days, moved=_moved(channel), amount=amount
    )


def _check_class(channel: Channel, meter: Meter) -> None:
    period = channel.case.period
    tests = [test for test in meter.calibrations if test.day in period] + meter.next_calibrations(period.end)
    found = [(abs(test.error.value) * _PER_CENT, test.day) for test in tests if test.error]
    if found and max(found)[0] > meter.accuracy_class.value:
        size, day = max(found)
        meter.field.flag(
            checks.METER_OUT_OF_CLASS,
            _(
                "the calibration of {day} found an error of {size}%, beyond the meter's class of "
                "{value}. Where that raised the reductions, the readings since the test before it were "
                "corrected. Have the meter adjusted or replaced."
            ).format(day=day, size=brief(size), value=brief(meter.accuracy_class.value)),
            channel.topic,
        )
