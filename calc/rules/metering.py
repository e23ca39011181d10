"""Quantities of electricity: a stated total, or meter readings that cover every day of the case."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date

from calc.figures import Figure, derive, total
from calc.metering_policy import Use
from calc.reading.case import Case
from calc.reading.fields import Field
from calc.reading.measures import Measure
from calc.reading.periods import Period, read_period
from calc.reading.refusals import Problem, each, gather, refuse_any
from calc.rules.capacity import check_output, rated_capacity
from calc.topics import Topic

# These would change the figure, so they are refused and never ignored.
_UNSUPPORTED_DERIVATIONS = {
    "add": "add several meters together",
    "subtract": "subtract one meter from another",
    "mwh_per_unit": "work consumption out from production",
    "units": "work consumption out from production",
    "max_units": "work consumption out from production",
}
_UNSUPPORTED_ON_METER = {"meter": "allow for calibration", "meters": "allow for calibration"}
_UNSUPPORTED_ON_READING = {
    "share": "share out a pooled meter",
    "invoiced_mwh": "compare a reading with its invoice",
    "estimate": "accept an estimated reading",
}


@dataclass(frozen=True)
class _Reading:
    field: Field
    period: Period
    mwh: Figure


def read_quantity(field: Field, measure: Measure, case: Case, use: Use) -> Figure:
    if not field.is_group:
        return field.figure(measure)
    _refuse_unsupported(field, _UNSUPPORTED_DERIVATIONS, measure.topic)
    _, rated, readings = gather(
        lambda: _refuse_unsupported(field, _UNSUPPORTED_ON_METER, measure.topic),
        lambda: rated_capacity(field),
        lambda: _readings(field["readings"], measure, case),
    )
    if rated is not None:
        for reading in readings:
            what = f"the reading for {reading.period}"
            check_output(reading.field["mwh"], what, reading.mwh.value, rated, reading.period)
    metered = total(reading.mwh for reading in readings)
    return derive(field.label(measure.name), measure.symbol, metered, "MWh", measure.topic)


def _readings(field: Field, measure: Measure, case: Case) -> list[_Reading]:
    items = field.items()
    if not items:
        raise field.refusal(f"Add at least one meter reading of the {measure.name}.", measure.topic)
    single = Measure("meter reading", "reading", "MWh", measure.topic)
    readings, _ = gather(
        lambda: each(items, lambda item: _reading(item, single)),
        lambda: refuse_any(_coverage_problems(field, items, case.period, measure.topic)),
    )
    return sorted(readings, key=lambda reading: reading.period)


def _reading(item: Field, measure: Measure) -> _Reading:
    period, mwh, _ = gather(
        lambda: _dates(item),
        lambda: item["mwh"].figure(measure),
        lambda: _refuse_unsupported(item, _UNSUPPORTED_ON_READING, measure.topic),
    )
    return _Reading(item, period, replace(mwh, label=item.label(f"reading, {period}"), is_reading=True))


def _dates(item: Field) -> Period:
    return read_period(item["from"], item["to"])


def _coverage_problems(field: Field, items: Sequence[Field], case: Period, topic: Topic) -> Iterator[Problem]:
    # Days are counted as ordinals, since the day after 9999-12-31 is not a date.
    next_day = case.start.toordinal()
    for period, item in sorted(zip(each(items, _dates), items, strict=True), key=lambda pair: pair[0]):
        this = f"The reading for {period}"
        if period.end < case.start or period.start > case.end:
            yield item.problem(
                f"{this} lies outside the period, {case}. Remove it or correct its dates.", topic
            )
            continue
        if period.start < case.start or period.end > case.end:
            yield item.problem(
                f"{this} crosses the edge of the period, {case}, and this version cannot apportion it. "
                "Give a reading for the days inside the period.",
                topic,
            )
        first_day = max(period.start, case.start).toordinal()
        if first_day < next_day:
            yield item.problem(
                f"{this} overlaps another. Correct the dates so that each day is read once.", topic
            )
        elif first_day > next_day:
            yield _gap(field, next_day, first_day - 1, topic)
        next_day = max(next_day, period.end.toordinal() + 1)
    if next_day <= case.end.toordinal():
        yield _gap(field, next_day, case.end.toordinal(), topic)


def _gap(field: Field, first_day: int, last_day: int, topic: Topic) -> Problem:
    gap = Period(date.fromordinal(first_day), date.fromordinal(last_day))
    return field.problem(f"There is no reading for {gap}. Add one: this version cannot fill gaps.", topic)


def _refuse_unsupported(field: Field, unsupported: Mapping[str, str], topic: Topic) -> None:
    refuse_any(
        field[name].problem(
            f"This version cannot {what}. Work the quantity out, and enter that instead.", topic
        )
        for name, what in unsupported.items()
        if field[name].given
    )
