"""Amounts as the advance of a register, be it cumulative or one that starts afresh each day."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from importers.errors import MOST_PROBLEMS, Problems, skipping
from importers.meters.clocks import DAY
from importers.meters.exact import EXACT, ZERO
from importers.meters.grid import Array, Grid, combined
from importers.meters.mapping import Mapping
from importers.meters.notes import Warnings
from importers.meters.options import is_multiplier
from importers.meters.reading.amounts import missing_from, spans_of
from importers.meters.reading.figures import figures, roomy
from importers.meters.reading.series import Series, firsts_of, labels_of
from importers.meters.reading.times import day_at
from importers.meters.results import Span
from phrases import _


class Advances(NamedTuple):
    """From each reading to the next, or from a row's opening reading to its closing one."""

    earlier: Array  # places
    later: Array
    before: Array  # readings, as whole numbers
    after: Array
    starts: Array
    ends: Array
    decimals: int
    is_new_meter: Array


def meters_of(grid: Grid, places: Array, mapping: Mapping) -> Array:
    """A number for each row's meter, which is 0 where none is named."""
    if not mapping.measure.serial:
        return np.zeros(len(places), bool)
    from calc.meter_serials import serial_key  # the calculation is slow to load

    labels, body = labels_of(grid, mapping.measure.serial.at), mapping.shape.body
    # Blanks at the top have the heading for their label.
    is_named = labels.codes[places] != labels.codes[body - 1] if body else True
    return np.where(is_named, combined([labels], serial_key).codes[places].astype(int) + 1, 0)


def advances(grid: Grid, series: Series, mapping: Mapping) -> Advances:
    measure, places, starts = mapping.measure, series.places, series.starts
    found = figures(grid, measure.column.at, measure)
    if measure.opening:
        both = (figures(grid, measure.opening.at, measure), found)
        decimals = max(each.decimals for each in both)
        before, after = (
            each.wholes[places].astype(object) * 10 ** (decimals - each.decimals) for each in both
        )
        ends = starts + series.lengths
        return Advances(places, places, before, after, starts, ends, decimals, np.zeros(len(places), bool))
    readings, meters = roomy(found.wholes[places], 100), meters_of(grid, places, mapping)
    is_new = (meters[1:] != meters[:-1]) & (meters[:-1] != 0)
    if mapping.new_meters:
        numbers = grid.numbers(places)
        is_new |= np.isin(numbers[1:], list(mapping.new_meters)) & (numbers[1:] != numbers[:-1])
    return Advances(
        places[:-1], places[1:], readings[:-1], readings[1:], starts[:-1], starts[1:], found.decimals, is_new
    )


def dial_of(reading: int) -> int:
    """The first whole number that has a digit more."""
    return int(10 ** len(str(abs(int(reading)))))


def of_register(grid: Grid, series: Series, mapping: Mapping, notes: Warnings) -> list[Span]:
    found, problems = advances(grid, series, mapping), Problems()
    amounts, decimals = found.after - found.before, found.decimals
    for at in np.flatnonzero(found.is_new_meter):
        lead = _("The meter changed, so no {what} is counted between").format(
            what=mapping.measure.sought.noun
        )
        rows = {"row": grid.number(found.earlier[at]), "after_row": grid.number(found.later[at])}
        notes.count(lead, _("rows {row} and {after_row}").format(**rows), of_register=False)
    for at in np.flatnonzero((amounts < 0) & ~found.is_new_meter):
        if (row := grid.number(found.later[at])) in mapping.rollovers:
            amounts[at] += dial_of(found.before[at])
            notes.rows(_("The register rolled over past its highest reading"), [row], of_register=True)
        else:
            fault = _("is below the reading before it. Correct it, or skip that row.")
            problems.add(
                grid.problem(found.later[at], mapping.measure.column, fault).answered_by(skipping(row))
            )
    problems.refuse_if_any()
    if mapping.measure.factor:
        factors, more = _factors(grid, found.later, mapping, ~found.is_new_meter)
        amounts, decimals = roomy(amounts, int(factors.max(initial=1))) * factors, decimals + more
    if mapping.measure.opening:
        return spans_of(grid, series, amounts, decimals, mapping.cadence.step)
    counted = ~found.is_new_meter if found.is_new_meter.any() else slice(None)
    parts = [each[counted] for each in (found.earlier, found.later, found.starts, found.ends, amounts)]
    del found  # and with it the readings, which a large file has no room to keep
    return _by_day(grid, parts, decimals, mapping.cadence.step)


def _factors(grid: Grid, places: Array, mapping: Mapping, counted: Array) -> tuple[Array, int]:
    """Each row's own, or 1 where the one given for the whole file will be applied."""
    column, given, problems = mapping.measure.factor, mapping.multiplier, Problems()
    assert column
    found = figures(grid, column.at, mapping.measure)
    wholes = found.wholes[places]
    if given is None:
        wrong = [whole for whole in np.unique(wholes) if not is_multiplier(found.value(whole))]
        is_wrong = np.isin(wholes, wrong)
        fault = _("is not a multiplying factor. Fill it in, or give one for the whole file.")
    else:
        wrong = [whole for whole in np.unique(wholes) if found.value(whole) != given]
        is_wrong = (np.isin(wholes, wrong) & found.present[places]) | found.faulty[places]
        fault = _("is not the multiplying factor given, {multiplier}. Give none, to use the file's.")
    for place in places[is_wrong & counted][:MOST_PROBLEMS]:
        problems.add(grid.problem(place, column, fault.format(multiplier=given), "multiplier"))
    problems.refuse_if_any()
    return (wholes, found.decimals) if given is None else (np.ones(len(places), int), 0)


def _by_day(grid: Grid, parts: list[Array], decimals: int, step: int) -> list[Span]:
    """An advance is never split. One that runs over several days makes them one span."""
    earlier, later, starts, ends, amounts = parts
    if not len(amounts):
        return []
    # Worked in place, since a large file has no room for more arrays of its rows.
    first_days, last_days = np.empty((2, len(starts)), np.int32)
    np.floor_divide(starts, DAY, out=first_days, casting="unsafe")
    # The first reading of a day closes the day before, unless readings were missed after midnight.
    np.floor_divide(ends, DAY, out=last_days, casting="unsafe")
    last_days -= step // DAY
    last_days -= np.remainder(ends, DAY, out=np.empty_like(last_days), casting="unsafe") < step % DAY
    np.maximum(first_days, last_days, out=last_days)
    firsts = np.flatnonzero(np.append(True, first_days[1:] > last_days[:-1]))
    first_days, last_days = first_days[firsts], np.maximum.reduceat(last_days, firsts)
    columns = (
        first_days,
        last_days,
        np.add.reduceat(roomy(amounts, len(amounts)), firsts),
        grid.numbers(np.minimum.reduceat(np.minimum(earlier, later), firsts)),
        grid.numbers(np.maximum.reduceat(np.maximum(earlier, later), firsts)),
        missing_from(
            (last_days - first_days + 1).astype(int),
            np.add.reduceat(ends, firsts) - np.add.reduceat(starts, firsts),
            step,
        ),
    )
    return [
        Span(day_at(first), day_at(last), EXACT.scaleb(whole, -decimals), ZERO, top, bottom, not lack, lack)
        for first, last, whole, top, bottom, lack in zip(*(each.tolist() for each in columns), strict=True)
    ]


def counter_days(grid: Grid, series: Series, mapping: Mapping) -> Iterator[tuple[Series, Array]]:
    """Each day's own readings of a counter that starts afresh each day, with their values.

    A counter may show yesterday's total until it is reset, which may be at midnight or at dawn.
    """
    wholes = figures(grid, mapping.measure.column.at, mapping.measure).wholes[series.places]
    edges = [*firsts_of(series.starts // DAY).tolist(), len(wholes)]
    for number, (start, end) in enumerate(pairwise(edges.copy())):
        differs = np.flatnonzero(wholes[start:end] != wholes[start])
        reset = start + differs[0] if len(differs) else end
        is_midnight = series.starts[start] % DAY == 0
        is_yesterdays = wholes[start] > 0 and start > 0 and wholes[start] == wholes[start - 1]
        is_lower = reset < end and wholes[reset] < wholes[start]
        if (is_lower and (is_midnight or is_yesterdays)) or (reset == end and is_yesterdays):
            edges[number] = reset
        elif is_midnight and wholes[start] > 0 and (end - start == 1 or is_yesterdays):
            edges[number] = start + 1
    for day, (start, end) in zip(np.unique(series.starts // DAY), pairwise(edges), strict=True):
        # What is shown after midnight may close the day before, and no earlier one.
        rows = np.arange(start, end)[series.starts[start:end] // DAY <= day + 1]
        if len(rows) and series.starts[start] // DAY == day:
            yield series.only(rows), wholes[rows]


def of_daily_register(grid: Grid, series: Series, mapping: Mapping) -> list[Span]:
    """A day has its highest reading, and after a restart the highest of each run."""
    decimals, spans = figures(grid, mapping.measure.column.at, mapping.measure).decimals, []
    for day, wholes in counter_days(grid, series, mapping):
        numbers = grid.numbers(day.places)
        runs = np.flatnonzero(np.append(True, np.isin(numbers[1:], list(mapping.new_meters))))
        amount = EXACT.scaleb(max(0, sum(np.maximum.reduceat(wholes, runs).tolist())), -decimals)
        date = day_at(day.starts[0] // DAY)
        lack = int((DAY - day.starts[0] % DAY - (day.starts[-1] - day.starts[0]) - 1) // mapping.cadence.step)
        has_stopped = len(wholes) > 1 and wholes[-1] <= wholes[-2] and wholes.max() > 0
        span = Span(date, date, amount, ZERO, int(numbers.min()), int(numbers.max()), complete=True)
        spans.append(span if has_stopped or lack <= 0 else replace(span, complete=False, missing=lack))
    return spans
