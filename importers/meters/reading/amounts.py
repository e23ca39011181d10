"""What a series gives for each day or bill, in the file's own unit. Power is times seconds."""

from decimal import Decimal

import numpy as np

from importers.errors import MOST_PROBLEMS, Problems, skipping
from importers.meters.clocks import DAY
from importers.meters.exact import EXACT, MEAN, ZERO
from importers.meters.grid import Array, Grid
from importers.meters.mapping import Mapping
from importers.meters.reading.figures import figures, roomy
from importers.meters.reading.series import Series, firsts_of
from importers.meters.reading.times import day_at
from importers.meters.results import Span
from phrases import _


def spans_of(grid: Grid, series: Series, wholes: Array, decimals: int, step: int) -> list[Span]:
    """Adds an amount for each of the series's rows, keeping the signs apart."""
    if not len(wholes):
        return []
    # In turn, so that a large file never has two arrays of its rows at once.
    firsts, wholes = firsts_of(series.starts // DAY), roomy(wholes, len(wholes))
    covered = np.add.reduceat(series.lengths, firsts, dtype=np.int64)
    counts = np.maximum(1, np.maximum.reduceat(series.lengths, firsts) // DAY)
    sums = np.add.reduceat(wholes, firsts), np.add.reduceat(np.minimum(wholes, 0), firsts)
    rows = grid.numbers(series.places)
    columns = (
        series.starts[firsts] // DAY,
        counts,
        *sums,
        np.minimum.reduceat(rows, firsts),
        np.maximum.reduceat(rows, firsts),
        missing_from(counts, covered, step),
    )
    return [
        Span(
            day_at(day),
            day_at(day + count - 1),
            EXACT.scaleb(net - below, -decimals),
            EXACT.scaleb(-below, -decimals),
            first_row,
            last_row,
            not missing,
            missing,
        )
        for day, count, net, below, first_row, last_row, missing in zip(
            *(each.tolist() for each in columns), strict=True
        )
    ]


def missing_from(days: Array, seconds: Array, step: int) -> Array:
    """How many intervals so many days lack, if only so many seconds are covered."""
    missing: Array = np.maximum(0, (days * DAY - seconds + step // 2) // step) * (step < DAY)
    return missing


def of_intervals(grid: Grid, series: Series, mapping: Mapping) -> list[Span]:
    found = figures(grid, mapping.measure.column.at, mapping.measure)
    wholes = found.wholes[series.places]
    if mapping.measure.unit.is_power:
        wholes = roomy(wholes, int(series.lengths.max(initial=1))) * series.lengths
    return spans_of(grid, series, wholes, found.decimals, mapping.cadence.step)


def of_levels(grid: Grid, series: Series, mapping: Mapping) -> list[Span]:
    """An intensive quantity, such as a methane fraction. A day's rows are averaged, and never added up."""
    found = figures(grid, mapping.measure.column.at, mapping.measure)
    wholes, lengths = found.wholes[series.places].astype(object), series.lengths.astype(object)
    flows = _flows(grid, series, mapping) if mapping.measure.weight else lengths
    spans = spans_of(grid, series, wholes, found.decimals, mapping.cadence.step)
    edges = [*firsts_of(series.starts // DAY), len(wholes)]
    for at, span in enumerate(spans):
        rows = slice(edges[at], edges[at + 1])
        # On a day with no flow, the level counts for nothing.
        weights = flows[rows] if flows[rows].any() else lengths[rows]
        mean: Decimal = found.value(wholes[rows][0])
        if len(weights) > 1:
            mean = MEAN.divide(found.value(wholes[rows].dot(weights)), weights.sum())
        above, below = max(mean, ZERO), max(mean.copy_negate(), ZERO).copy_abs()
        spans[at] = Span(
            span.first_day, span.last_day, above, below, span.first_row, span.last_row, span.complete
        )
    return spans


def _flows(grid: Grid, series: Series, mapping: Mapping) -> Array:
    """In whatever unit. A blank is no flow."""
    measure, problems = mapping.measure, Problems()
    assert measure.weight
    found = figures(grid, measure.weight.at, measure)
    flows: Array = found.wholes[series.places].astype(object)
    for place in series.places[found.faulty[series.places] | (flows < 0)][:MOST_PROBLEMS]:
        fault = _("is not a flow of 0 or more. Correct it, or skip that row.")
        problems.add(grid.problem(place, measure.weight, fault).answered_by(skipping(grid.number(place))))
    problems.refuse_if_any()
    return flows * series.lengths.astype(object) if measure.weight_is_rate else flows
