"""Holding the readings against the totals that a file gives of them."""

import re

import numpy as np

from importers.doubts import Doubts, keeping
from importers.errors import Problem, answer, skipping
from importers.meters import vocabulary
from importers.meters.exact import EXACT, total
from importers.meters.grid import Grid
from importers.meters.mapping import Mapping
from importers.meters.notes import Warnings
from importers.meters.reading.figures import figures
from importers.meters.reading.series import Series
from importers.meters.reading.times import times_of
from importers.meters.results import Span
from importers.text import tidy
from phrases import _

_ROUNDING = 0.001  # of a total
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


def check_no_total_is_added(grid: Grid, every: list[Series], mapping: Mapping, doubts: Doubts) -> None:
    """A row for the whole plant, among its machines' rows, would count everything twice."""
    wholes = figures(grid, mapping.measure.column.at, mapping.measure).wholes
    sizes = [float(wholes[series.places].astype(float).sum()) for series in every]
    stems = [_NUMBERING.sub("", series.name) for series in every]
    for series, size, stem in zip(every, sizes, stems, strict=True):
        is_named = _ALL.are_in(series.name) and not all(_ALL.are_in(each.name) for each in every)
        is_alike = stems.count(stem) > 1
        is_sum = (
            len(every) > 2 and not is_alike and size > 0 and abs(sum(sizes) - 2 * size) <= _ROUNDING * size
        )
        if len(series.places) and (is_named or is_sum):
            rows = np.unique(grid.numbers(series.places)).tolist()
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
