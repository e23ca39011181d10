"""An intensive quantity, such as a methane fraction. A day's rows are averaged, and never added up."""

from collections.abc import Iterator
from decimal import Decimal

from importers.errors import FileRefused, Problem
from importers.meters.columns import BETWEEN_CELLS
from importers.meters.exact import EXACT, MEAN, ZERO, total
from importers.meters.flows import Flow
from importers.meters.intervals import fills_its_day
from importers.meters.layout import Layout
from importers.meters.options import NO_WEIGHT, Options
from importers.meters.quantities import FRACTION
from importers.meters.series import SpanRows, TimeSeries
from phrases import _


def level_flows(series: TimeSeries, layout: Layout, options: Options) -> Iterator[Flow]:
    if series.cadence.within_days:
        _say_how_averaged(series, layout, options)
    for stretch in series:
        _check_limits(stretch, series, layout, options)
        mean = _mean(stretch, series, layout)
        is_whole = fills_its_day(stretch, series.cadence)
        yield Flow(
            stretch.days, max(mean, ZERO), max(-mean, ZERO), stretch.first_row, stretch.last_row, is_whole
        )


def _say_how_averaged(series: TimeSeries, layout: Layout, options: Options) -> None:
    """Only a mean weighted by the flow gives, with the day's flow, what the rows give one by one."""
    if weight := layout.energy.weight:
        said = _('Each day has the mean of its rows, weighted by "{column}".').format(column=weight.name)
    elif layout.weights and options.weight_column != NO_WEIGHT:
        message = _(
            '"{column}" has several rows a day, and one mean is kept for each day. Choose the column of the '
            "flow that it was measured in, to weight that mean, or choose none."
        ).format(column=series.column)
        raise FileRefused(Problem(message, column=series.column, option="weight_column"))
    else:
        said = _("Each day has the mean of its rows over time. It is not weighted by any flow.")
    series.notes.add(said)


def _mean(stretch: SpanRows, series: TimeSeries, layout: Layout) -> Decimal:
    if len(stretch.values) == 1:
        return stretch.values[0]
    weights = list(map(Decimal, stretch.lengths))
    # On a day with no flow, the level counts for nothing.
    if layout.energy.weight and any(flows := list(_flows(stretch, series, layout))):
        is_rate = layout.energy.heading.sought.is_rate(layout.energy.weight.label)
        weights = list(map(EXACT.multiply, flows, weights)) if is_rate else flows
    return MEAN.divide(total(map(EXACT.multiply, stretch.values, weights)), total(weights))


def _flows(stretch: SpanRows, series: TimeSeries, layout: Layout) -> Iterator[Decimal]:
    heading = layout.energy.weight
    assert heading
    for row, text in zip(stretch.rows, stretch.cells, strict=True):
        yield series.reader.weight(row, heading, series.reader.beside(text, heading))


def _check_limits(stretch: SpanRows, series: TimeSeries, layout: Layout, options: Options) -> None:
    least, most = options.lowest, options.highest
    for row, value, text in zip(stretch.rows, stretch.values, stretch.cells, strict=True):
        level = layout.unit.converted(EXACT.multiply(value, options.multiplier or 1))
        if least is not None and level < least:
            fault = _("is below the lowest possible value, {limit}.").format(limit=_in_file(least, layout))
        elif most is not None and level > most:
            fault = _("is above the highest possible value, {limit}.").format(limit=_in_file(most, layout))
        else:
            continue
        cell = text.partition(BETWEEN_CELLS)[0]
        if layout.unit.name == FRACTION and most is not None and most < level <= most * 100:
            fault += " " + _("If the column holds percentages, choose % as its unit.")
            raise FileRefused(Problem.in_cell(row, series.column, cell, fault, "unit"))
        fault += " " + _("Correct it, or skip that row.")
        series.problems.add(Problem.in_cell(row, series.column, cell, fault, "skip_row"))


def _in_file(limit: Decimal, layout: Layout) -> str:
    unit = layout.unit
    figure = MEAN.divide(EXACT.multiply(limit, unit.divisor), unit.scale).normalize()
    return f"{figure:f}" + ("" if unit.name == FRACTION else f" {unit.name}")
