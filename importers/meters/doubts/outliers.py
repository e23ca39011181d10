"""Values far beyond the others, beyond the plant's capacity, or beyond what is possible."""

import operator
import re
from decimal import Decimal

import numpy as np

from importers.doubts import Doubts, keeping
from importers.errors import MOST_PROBLEMS, FileRefused, Problem, skipping
from importers.meters.clocks import DAY, HOUR
from importers.meters.dates import Days
from importers.meters.exact import EXACT, MEAN, plain
from importers.meters.grid import Array, Grid
from importers.meters.mapping import Mapping
from importers.meters.options import Options
from importers.meters.quantities import FRACTION
from importers.meters.reading.figures import figures
from importers.meters.reading.series import Series, firsts_of
from importers.meters.results import Span
from phrases import _

_NO_READING = re.compile(r"9{4,}|3276[78]|6553[56]|214748364[78]|4294967295")
_NEGATIVE_NO_READING = ("-999", "-999.9", "-9999", "-9999.9", "-9999.99", "-99999", "-999999", "-32768")
# By the fewest other values that it takes, how many times the largest of them is asked about.
_FAR = ((20, 5), (5, 10), (0, 50))
_FAR_FOR_NO_READING, _ANOTHER_UNIT = 3, 100
_MANY, _FAR_ABOVE_MOST = 100, 30
_FEWEST_STEADY, _STEADY, _FAR_FROM_STEADY = 4, 2, 5
_SAMPLE = 10_000
_AT_ONCE = 100_000  # rows, so that a large file's values are never held twice
_MOST_ASKED_SINGLY, _MOST_SKIPPED_AT_ONCE = 10, 500
_OVERLOAD = Decimal("1.1")
_BEYOND_ANY_METER = 10**10  # MWh, which is more than India generates in a year


def far_beyond(sizes: Array, *, even_of_two: bool = False) -> float:
    """The size above which a few stand far beyond all the others. Zeros say nothing either way."""
    count = int(np.count_nonzero(sizes > 0))
    if np.count_nonzero(sizes > sizes.max(initial=0) / _FAR[0][1]) > max(1, count // 4):
        return np.inf
    sizes = sizes[sizes > 0]
    sizes.sort()
    if count < 3:
        return float(sizes[0]) * _ANOTHER_UNIT if count and even_of_two else np.inf
    # A plant's nights are far below its days, so only a small share can stand out.
    usual = count - max(1, count // 4)
    times = next(times for fewest, times in _FAR if usual >= fewest)
    gaps = sizes[usual:] >= sizes[usual - 1 : -1] * times
    limit = sizes[usual - 1 + gaps.argmax()] if gaps.any() else np.inf
    return float(min(limit, _FAR_ABOVE_MOST * sizes[count * 98 // 100] if count >= _MANY else np.inf))


def far_from_steady(sizes: Array, starts: Array | None = None) -> Array:
    """Where most of a machine's values are steady, the median shows what is usual, however many are not.

    `starts` has their times, if there are several a day.
    """
    sample = sizes[:: 97 if len(sizes) > 10 * _SAMPLE else 1]  # a prime, to meet every time of day
    sample = sample[sample > 0]
    if len(sample) <= _FEWEST_STEADY:
        return np.zeros(len(sizes), bool)
    median = np.partition(sample, (len(sample) - 1) // 2)[(len(sample) - 1) // 2]
    is_high: Array = sizes > _FAR_FROM_STEADY * median
    steady = np.count_nonzero((sample <= _STEADY * median) & (_STEADY * sample >= median))
    usual = np.count_nonzero(sample <= _FAR_FROM_STEADY * median)
    is_far = bool(
        steady >= max(_FEWEST_STEADY, usual * 3 / 4, len(sample) / 2)
        and sizes.max() >= _FAR_FROM_STEADY * sizes.max(where=~is_high, initial=0)
        and (starts is None or not _come_daily(is_high, starts))
    )
    return is_high & is_far


def _come_daily(is_high: Array, starts: Array) -> bool:
    """As sunshine or a working shift does: on most days, and in a short file for several rows together."""
    days, runs = len(firsts_of(starts[is_high] // DAY)), np.count_nonzero(is_high[1:] > is_high[:-1])
    is_on_most = 2 * days * DAY > len(starts) * np.median(np.diff(starts[:_SAMPLE]))
    return bool(is_on_most and (days > 2 or np.count_nonzero(is_high) >= 2 * runs))


def ask_about(grid: Grid, places: Array, mapping: Mapping, fault: str, doubts: Doubts) -> None:
    """Each row by itself, or else the first for them all."""
    places = np.sort(places)
    rows = np.unique(grid.numbers(places)).tolist()
    if len(places) <= _MOST_ASKED_SINGLY:
        for place in places:
            row = grid.number(place)
            problem = grid.problem(place, mapping.measure.column, fault).answered_by(
                keeping(row), skipping(row)
            )
            doubts.ask(problem, _("If it is a real reading, keep row {row}. If it is not, skip that row."))
        return
    fault += " " + _("So are {count:,} more values.").format(count=len(places) - 1)
    answers = keeping(rows[0], _("They are all right")), skipping(*rows[:_MOST_SKIPPED_AT_ONCE])
    way_out = _("Check the unit and the factor. If all are real, keep row {row}. If not, skip their rows.")
    doubts.ask(grid.problem(places[0], mapping.measure.column, fault).answered_by(*answers), way_out)


def _joined(parts: list[Array]) -> Array:
    return parts[0] if len(parts) == 1 else np.concatenate(parts)


def check_values(grid: Grid, every: list[Series], mapping: Mapping, options: Options, doubts: Doubts) -> None:
    """Of rows that each hold their own interval's amount."""
    found, unit = figures(grid, mapping.measure.column.at, mapping.measure), mapping.measure.unit
    places, lengths = (_joined([getattr(each, part) for each in every]) for part in ("places", "lengths"))
    sizes = np.empty(len(places))
    for start in range(0, len(places), _AT_ONCE):
        sizes[start : start + _AT_ONCE] = found.wholes[places[start : start + _AT_ONCE]]
    is_blank = np.zeros(len(sizes), bool)
    for text in _NEGATIVE_NO_READING:
        whole = float(EXACT.scaleb(Decimal(text), found.decimals))
        # Among many real negative values as large, one may be this by chance.
        if (are_so := sizes == whole).any() and np.count_nonzero((sizes < whole / 2) & ~are_so) < _MANY:
            is_blank |= are_so
    for at in (sizes.argmin(), sizes.argmax()) if len(sizes) else ():
        if _NO_READING.fullmatch(str(found.wholes[places[at]]).strip("-0")):
            rest = np.abs(sizes[sizes != sizes[at]])
            is_blank |= (sizes == sizes[at]) & (
                len(rest) > 1 and abs(sizes[at]) > _FAR_FOR_NO_READING * rest.max()
            )
    ask_about(grid, places[is_blank], mapping, _('is what some loggers write for "no reading".'), doubts)
    is_negative = sizes < 0
    np.abs(sizes, out=sizes)
    sizes[is_blank] = 0
    is_amount = not (unit.is_power or options.intensive)
    if options.capacity_mw and options.sought.is_electricity:
        scale = float(unit.converted(mapping.multiplier or Decimal(1))) / 10**found.decimals
        is_over = sizes * scale * (HOUR / lengths if is_amount else 1) > float(
            options.capacity_mw * _OVERLOAD
        )
        fault = _("is more than a plant of {capacity} MW can give in that time.")
        ask_about(grid, places[is_over], mapping, fault.format(capacity=plain(options.capacity_mw)), doubts)
        sizes[is_over] = 0
    if is_amount and lengths.max(initial=0) > DAY:
        sizes /= lengths
    within_days = mapping.cadence.within_days
    is_far = sizes > far_beyond(sizes, even_of_two=not within_days)
    edges = np.cumsum([len(series.places) for series in every[:-1]], dtype=int)
    parts, flags = np.split(sizes, edges), []
    # A small site's spike may be a large site's usual value.
    alone = [own > far_beyond(own) for own in parts] if len(every) > 1 else []
    for series, own, negative in zip(every, parts, np.split(is_negative, edges), strict=True):
        # An idle plant's steady import says nothing of its export.
        steadied = own if negative.all() else np.multiply(own, ~negative, out=None if alone else own)
        flags.append(far_from_steady(steadied, series.starts if within_days else None))
    if 2 * sum(map(np.any, flags)) > len(flags):
        is_far |= np.concatenate(flags)
    if alone:
        is_far |= _not_shared(every, parts, list(map(np.logical_or, alone, flags)))
    ask_about(grid, places[is_far], mapping, _("is far beyond the file's other values."), doubts)


def _not_shared(every: list[Series], parts: list[Array], flags: list[Array]) -> Array:
    """Those flagged that rose far more than the other machines did then, since a gust lifts them all."""
    times = np.unique(np.concatenate([each.starts[far] for each, far in zip(every, flags, strict=True)]))
    if len(times):
        sums, counts, rises = np.zeros(len(times)), np.zeros(len(times)), []
        for series, own, far in zip(every, parts, flags, strict=True):
            is_then = np.isin(series.starts, times) & (own > 0)
            at, rise = np.searchsorted(times, series.starts[is_then]), own[is_then]
            rise = np.log(rise / np.median(own[own > 0])) if len(at) else rise
            sums[at], counts[at] = sums[at] + np.maximum(0, rise), counts[at] + 1
            rises.append((at[far[is_then]], rise[far[is_then]]))
        for far, (at, rise) in zip(flags, rises, strict=True):
            far[far.copy()] = rise - (sums[at] - rise) / np.maximum(1, counts[at] - 1) > np.log(_FAR[0][1])
    return np.concatenate(flags)


def check_spans(spans: list[Span], mapping: Mapping, options: Options, doubts: Doubts) -> None:
    """Registers and sums can give too much as well. Of many such days, the first stands for all."""
    problems = []
    for span in spans:
        days, size = Days(span.first_day, span.last_day), max(span.positive_mwh, span.negative_mwh)
        hours = 24 * ((span.last_day - span.first_day).days + 1)
        is_checked = mapping.kind == "interval" and not mapping.selection.is_summed
        capacity = options.capacity_mw if options.sought.is_electricity and not is_checked else None
        if size > _BEYOND_ANY_METER:
            message = _("The {what} for {days}, from row {row}, is far more than any meter measures.")
        elif capacity and size > capacity * hours * _OVERLOAD:
            message = _(
                "The {what} for {days}, from row {row}, is more than a plant of {capacity} MW can give."
            )
        else:
            continue
        message = message.format(what=options.sought.noun, days=days, row=span.first_row, capacity=capacity)
        problems.append(Problem(message, span.first_row, mapping.measure.column.name))
    for problem in problems[: None if len(problems) <= _MOST_ASKED_SINGLY else 1]:
        doubts.ask(
            problem, _("Check the unit, the factor and the values. If they are right, keep row {row}.")
        )


def check_one_unit(spans: list[Span], mapping: Mapping, doubts: Doubts) -> None:
    """A logger that is set from kWh to Wh leaves every later day far from every earlier one."""
    spans = [span for span in spans if span.positive_mwh and span.complete]
    sizes = np.array(
        [float(span.positive_mwh) / ((span.last_day - span.first_day).days + 1) for span in spans]
    )
    for first, later in ((np.maximum, np.minimum), (np.minimum, np.maximum)):
        ratios = later.accumulate(sizes[::-1])[::-1][1:] / first.accumulate(sizes)[:-1]
        ratios = ratios if first is np.maximum else 1 / ratios
        for at in np.flatnonzero(ratios[1:-1] >= _ANOTHER_UNIT) + 2:
            message = _(
                "From {day}, in row {row}, the figures are over {times} times as large or as small as before."
            )
            message = message.format(day=spans[at].first_day, row=spans[at].first_row, times=_ANOTHER_UNIT)
            way_out = _("If the unit changed, split the file there. If they are right, keep row {row}.")
            doubts.ask(Problem(message, spans[at].first_row, mapping.measure.column.name), way_out)


def check_limits(grid: Grid, series: Series, mapping: Mapping, options: Options) -> None:
    """A level outside its parameter's limits cannot be right."""
    found, unit = figures(grid, mapping.measure.column.at, mapping.measure), mapping.measure.unit
    scale, problems = EXACT.multiply(unit.scale, mapping.multiplier or 1), []
    limits = (
        (options.lowest, operator.lt, _("is below the lowest possible value, {limit}.")),
        (options.highest, operator.gt, _("is above the highest possible value, {limit}.")),
    )
    for limit, is_past, fault in limits:
        if limit is None:
            continue
        own = EXACT.divide(EXACT.multiply(limit, unit.divisor), scale)
        shown = f"{own.normalize(MEAN):f}" + ("" if unit.name == FRACTION else f" {unit.name}")
        past = is_past(found.wholes[series.places].astype(object), EXACT.scaleb(own, found.decimals))
        for place in series.places[past][:MOST_PROBLEMS]:
            said = fault.format(limit=shown) + " "
            if unit.name == FRACTION and own < found.value(found.wholes[place]) <= 100 * own:
                said += _("If the column holds percentages, choose % as its unit.")
                raise FileRefused(grid.problem(place, mapping.measure.column, said, "unit"))
            problem = grid.problem(place, mapping.measure.column, said + _("Correct it, or skip that row."))
            problems.append(problem.answered_by(skipping(grid.number(place))))
    if problems:
        raise FileRefused(*problems)
