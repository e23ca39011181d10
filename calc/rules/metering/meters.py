"""The meters behind a series of readings: their class, their certificates and their days in service."""

from bisect import bisect_right
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import partial

from calc.decimals import brief
from calc.figures import Figure
from calc.parsing.fields import Field
from calc.parsing.measures import FRACTION, Measure
from calc.parsing.periods import Period, months_have_passed, read_period
from calc.parsing.refusals import each, gather
from calc.rules.metering.channel import Channel
from calc.topics import Topic
from phrases import _

_ALWAYS = Period(date.min, date.max)
_IMPLAUSIBLE_ERROR = Fraction("0.1")


@dataclass(frozen=True)
class Calibration:
    field: Field
    day: date
    error: Figure | None  # needed only of a calibration that came late


@dataclass(frozen=True, eq=False)
class Meter:
    field: Field
    in_service: Period
    accuracy_class: Figure
    interval_months: int
    calibrations: list[Calibration]  # in date order

    def is_covered(self, day: date) -> bool:
        done = self._done_by(day)
        return done > 0 and not months_have_passed(self.calibrations[done - 1].day, day, self.interval_months)

    def next_calibrations(self, day: date) -> list[Calibration]:
        """Those of the first test after `day`: several, if it was made at several loads."""
        done = self._done_by(day)
        if done == len(self.calibrations):
            return []
        return self.calibrations[done : self._done_by(self.calibrations[done].day)]

    def _done_by(self, day: date) -> int:
        return bisect_right(self.calibrations, day, key=lambda calibration: calibration.day)


def read_meters(channel: Channel) -> list[Meter] | None:
    """None if the readings come with no meter record."""
    single, several = channel.field["meter"], channel.field["meters"]
    if single.given and several.given:
        raise several.refusal(
            _("Give either one meter or a list of the meters that replaced one another, not both."),
            channel.topic,
        )
    if single.given:
        return [_meter(single, channel.topic, replaced=False)]
    if several.given:
        return each(several.items(), partial(_meter, topic=channel.topic, replaced=True))
    return None


def _meter(field: Field, topic: Topic, *, replaced: bool) -> Meter:
    field = field.part(f"meter {field['serial'].text()}".rstrip())
    accuracy = Measure(_("accuracy class"), "class", "%", topic, limits=("0", "100"), may_be_zero=False)
    in_service, accuracy_class, interval, calibrations = gather(
        lambda: _in_service(field) if replaced else _ALWAYS,
        lambda: field["class"].figure(accuracy),
        lambda: _interval(field["interval_months"], topic),
        lambda: _calibrations(field["calibrations"], topic),
    )
    return Meter(field, in_service, accuracy_class, interval, calibrations)


def _in_service(meter: Field) -> Period:
    if meter["to"].given:
        return read_period(meter["from"], meter["to"])
    return Period(meter["from"].day(_("the meter's first day in service")), date.max)


def _interval(field: Field, topic: Topic) -> int:
    request = _("Enter the time allowed between calibrations as a whole number of months, 1 or more.")
    months = field.number(request, topic)
    if months < 1 or months.denominator != 1:
        raise field.refusal(request, topic)
    return int(months)


def _calibrations(field: Field, topic: Topic) -> list[Calibration]:
    if not field.given:
        raise field.refusal(
            _("List the meter's calibrations. If it has had none, give an empty list."), topic
        )
    calibrations = each(field.items(), lambda item: _calibration(item, topic))
    return sorted(calibrations, key=lambda calibration: calibration.day)


def _calibration(item: Field, topic: Topic) -> Calibration:
    day, error = gather(
        lambda: item["date"].day(_("the day of the calibration")), lambda: _error(item, topic)
    )
    return Calibration(item, day, error and replace(error, label=item.label(f"error found on {day}")))


def _error(calibration: Field, topic: Topic) -> Figure | None:
    field = calibration["error"]
    if not field.given:
        return None
    error = field.figure(Measure(_("error found"), "error", FRACTION, topic, may_be_negative=True))
    if abs(error.value) >= _IMPLAUSIBLE_ERROR:
        raise field.refusal(
            _(
                "The error found must be a fraction smaller than {implausible_error} either way, not "
                "{error}. Enter 0.2% as 0.002."
            ).format(implausible_error=brief(_IMPLAUSIBLE_ERROR), error=brief(error.value)),
            topic,
        )
    return error
