"""Holding the readings against the totals that a file gives of them."""

import re

import numpy as np

from importers.doubts import Doubts, keeping
from importers.errors import Problem, answer, skipping
from importers.meters import vocabulary
from importers.meters.clocks import DAY
from importers.meters.exact import EXACT, total
from importers.meters.grid import Array, Grid
from importers.meters.mapping import Mapping
from importers.meters.notes import Warnings
from importers.meters.options import REGISTER
from importers.meters.reading.figures import figures
from importers.meters.reading.registers import advances
from importers.meters.reading.series import Series
from importers.meters.reading.times import times_of
from importers.meters.results import Span
from importers.text import tidy
from phrases import _

_ROUNDING = 0.001  # of a total
_LOSSES = 0.05  # between the machines and a meter that measures them all
_PERIODS = 100
_NUMBERING = re.compile(r"\d+|\b\w\b")
_ALL = vocabulary.Words("(?:sub|grand)?totals?|sum|overall|combined|all|कुल|योग")


def check_trailing(
    grid: Grid, places: list[int], spans: list[Span], mapping: Mapping, notes: Warnings
) -> None:
    """A last value with no date is a total with no label, or a reading that lost its date."""
    found = figures(grid, mapping.measure.column.at, mapping.measure)
    whole = float(total(EXACT.subtract(span.positive_mwh, span.negative_mwh) for span in spans))
    for place in places:
        row, value = grid.number(place), found.value(found.wholes[place])
        size = float(mapping.measure.unit.converted(EXACT.multiply(value, mapping.multiplier or 1)))
        if found.faulty[place] or (value and abs(size - whole) > _ROUNDING * abs(whole)):
            text = tidy(grid.cell(place, mapping.measure.column.at))
            message = _(
                "Row {row} has a value, {value}, but no date or time, and is not the total of the rows "
                "above it. If it is a reading, give it its date. If it is not, skip row {row}."
            ).format(row=row, value=text)
            notes.doubts.add(Problem(message, row, value=text).answered_by(skipping(row)))
        elif value:
            notes.rows(_("Left out, being the total of the rows above"), [row])


def check_zone_totals(grid: Grid, places: list[int], whole: Series, mapping: Mapping, doubts: Doubts) -> None:
    """The file's own totals may cover a zone that it does not list."""
    found, label = figures(grid, mapping.measure.column.at, mapping.measure), mapping.selection.labels[0]
    starts = times_of(grid, mapping.when, mapping.calendar).starts
    for place in places:
        cell = tidy(grid.cell(place, label.at))
        own = whole.places[slice(*np.searchsorted(whole.starts, [starts[place], starts[place] + 1]))]
        if cell and found.present[place] and found.wholes[own].sum() != found.wholes[place]:
            row = grid.number(place)
            message = _("The total in row {row} is not the sum of its zones.").format(row=row)
            alone = answer("where", f"{label.name}={cell}", _("Read only {name}").format(name=cell))
            problem = Problem(message, row, mapping.measure.column.name)
            way_out = _("Correct it, or read the totals alone. If the zones are right, keep row {row}.")
            doubts.ask(
                problem.answered_by(alone, keeping(row, _("The zones are right"))), way_out, option="where"
            )


def _by_period(grid: Grid, series: Series, edges: Array, mapping: Mapping) -> Array:
    """Roughly what it gives from each edge to the next."""
    if mapping.kind == REGISTER:
        found = advances(grid, series, mapping)
        starts, amounts = found.starts, np.maximum(0, found.after - found.before)
    else:
        wholes = figures(grid, mapping.measure.column.at, mapping.measure).wholes
        starts, amounts = series.starts, wholes[series.places]
    return np.bincount(np.searchsorted(edges, starts, "right") - 1, amounts.astype(float), len(edges))


def _are_half(parts: Array, wholes: Array) -> Array:
    are_so: Array = (parts != 0) & (
        abs(wholes - 2 * parts) <= _LOSSES * np.maximum(abs(parts), abs(wholes - parts))
    )
    return are_so


def check_no_total_is_added(grid: Grid, every: list[Series], mapping: Mapping, doubts: Doubts) -> None:
    """A row for the whole plant, or one for each feeder, among its machines' rows would count twice."""
    if not (every := [series for series in every if len(series.places)]):
        return
    first, last = min(each.starts[0] for each in every) // DAY, max(each.starts[-1] for each in every) // DAY
    edges = np.arange(first, last + 1, 1 + (last - first) // _PERIODS) * DAY
    sizes, by_turn = (
        np.array([_by_period(grid, each, edges, mapping) for each in every]),
        mapping.selection.by_turn,
    )
    whole, names = sizes.sum(axis=0), [each.name for each in every]
    # Names that differ only by a number are of one sort, and are taken together.
    stems = np.unique(
        names if by_turn else [_NUMBERING.sub("", name) for name in names], return_inverse=True
    )[1]
    sorts = np.zeros((stems.max() + 1, len(edges)))
    np.add.at(sorts, stems, sizes)
    are_sums = _are_half(sorts.sum(axis=1), (sorts != 0) @ whole)
    are_sums &= 3 * np.bincount(stems) <= np.count_nonzero(sizes.any(axis=1))
    are_named = [_ALL.are_in(name) for name in names]
    for series, is_named, is_sum in zip(every, are_named, are_sums[stems], strict=True):
        if is_sum or (is_named and not all(are_named)):
            places = [series.places]
            # With no names, the total has another place on a day that lacks a machine.
            for other, own in zip(every, sizes, strict=True) if by_turn else ():
                is_total = _are_half(own, whole) & (own == sizes.max(axis=0))
                places.append(other.places[is_total[np.searchsorted(edges, other.starts, "right") - 1]])
            rows = np.unique(grid.numbers(np.concatenate(places))).tolist()
            message = _(
                '"{name}", first in row {row}, may be the total of the others, and would count them twice.'
            )
            problem = Problem(
                message.format(name=series.name, row=rows[0]), rows[0], mapping.measure.column.name
            )
            way_out = _(
                "If so, read it alone, or skip its rows. If it is another machine or site, keep row {row}."
            )
            only = [
                answer("where", f"{label.name}={series.name}", _("Read only {name}").format(name=series.name))
                for label in mapping.selection.labels
                if len(mapping.selection.labels) == 1 and not mapping.selection.by_turn
            ]
            doubts.ask(problem.answered_by(*only, skipping(*rows[:500]), keeping(rows[0])), way_out)
