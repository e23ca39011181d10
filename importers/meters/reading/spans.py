"""A mapping's days or bills: each series's amounts, added together and turned into the unit sought."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise

from importers.meters.clocks import HOUR
from importers.meters.dates import ONE_DAY, Days
from importers.meters.exact import EXACT, RunningQuotient, plain, total
from importers.meters.grid import Grid
from importers.meters.mapping import Mapping
from importers.meters.notes import Warnings, question
from importers.meters.options import REGISTER
from importers.meters.reading.amounts import of_intervals, of_levels
from importers.meters.reading.registers import of_daily_register, of_register
from importers.meters.reading.series import Series, are_instants, by_machine, chosen_rows, in_order, sifted
from importers.meters.reading.shapes import set_out
from importers.meters.reading.times import placed, times_of
from importers.meters.results import Span
from phrases import _


def read_by(table: Grid, mapping: Mapping, notes: Warnings) -> tuple[list[Span], int]:
    """With the number of values that they come from."""
    grid, when = set_out(table, mapping.shape), mapping.when
    rows = chosen_rows(grid, mapping.shape.body, mapping.selection) & placed(grid, when)
    every = by_machine(grid, in_order(grid, rows, times_of(grid, when, mapping.calendar)), mapping.selection)
    every = sifted(grid, every, mapping, notes)
    return _spans(grid, every, mapping, notes), sum(len(series.places) for series in every)


def _spans(grid: Grid, every: list[Series], mapping: Mapping, notes: Warnings) -> list[Span]:
    parts = [_amounts(grid, series, mapping, notes) for series in every]
    if not any(parts):
        lack = _("fewer than two readings of the register") if mapping.kind == REGISTER else _("no values")
        name = mapping.measure.column.name
        raise question(
            _('"{name}" has {lack}. Choose another column or file.').format(name=name, lack=lack),
            "column",
            (),
            name,
        )
    spans = parts[0]
    if len(parts) > 1:
        groups = sharing_days(parts)
        spans = [added(group) for group in groups]
        for span, group in zip(spans, groups, strict=True):
            for series, own in zip(every, group, strict=True):
                if not span.complete and not fills(own, span):
                    example = _("{name} on {days}").format(name=series.name, days=days_of(span))
                    notes.count(_("Missing from the sum, in whole or in part"), example)
    for span in spans:
        if not span.complete:
            notes.count(_("Incomplete, with intervals missing"), days_of(span))
    for earlier, later in pairwise(spans):
        if earlier.last_day + ONE_DAY < later.first_day:
            notes.count(
                _("Missing, with no reading"), Days(earlier.last_day + ONE_DAY, later.first_day - ONE_DAY)
            )
    return _converted(spans, mapping)


def _amounts(grid: Grid, series: Series, mapping: Mapping, notes: Warnings) -> list[Span]:
    if not len(series.places):
        return []
    if mapping.measure.sought.is_intensive:
        return of_levels(grid, series, mapping)
    if mapping.kind == REGISTER:
        return of_register(grid, series, mapping, notes)
    return (of_daily_register if are_instants(mapping) else of_intervals)(grid, series, mapping)


def days_of(span: Span) -> Days:
    return Days(span.first_day, span.last_day)


def sharing_days(parts: Sequence[list[Span]]) -> list[list[list[Span]]]:
    """Spans that share a day go together, as where one register missed a reading. Each part's stay apart."""
    groups: list[list[list[Span]]] = []
    last = date.min
    numbered = ((span, number) for number, spans in enumerate(parts) for span in spans)
    for span, number in sorted(numbered, key=lambda each: each[0].first_day):
        if span.first_day > last:
            groups.append([[] for __ in parts])
        groups[-1][number].append(span)
        last = max(last, span.last_day)
    return groups


def fills(own: list[Span], whole: Span) -> bool:
    days = sum((span.last_day - span.first_day).days + 1 for span in own)
    return days > (whole.last_day - whole.first_day).days and all(span.complete for span in own)


def added(group: list[list[Span]]) -> Span:
    """It is complete only with every part."""
    spans = [span for own in group for span in own]
    whole = Span(
        first_day=min(span.first_day for span in spans),
        last_day=max(span.last_day for span in spans),
        positive_mwh=plain(total(span.positive_mwh for span in spans)),
        negative_mwh=plain(total(span.negative_mwh for span in spans)),
        first_row=min(span.first_row for span in spans),
        last_row=max(span.last_row for span in spans),
        complete=True,
        missing=max(span.missing for span in spans) or sum(not own for own in group),
    )
    return replace(whole, complete=all(fills(own, whole) for own in group))


def _converted(spans: list[Span], mapping: Mapping) -> list[Span]:
    unit = mapping.measure.unit
    scale = EXACT.multiply(unit.scale, mapping.multiplier or Decimal(1))
    positive, negative = (RunningQuotient(unit.divisor * (HOUR if unit.is_power else 1)) for __ in range(2))
    return [
        replace(
            span,
            positive_mwh=positive.share(EXACT.multiply(span.positive_mwh, scale)),
            negative_mwh=negative.share(EXACT.multiply(span.negative_mwh, scale)),
        )
        for span in spans
    ]
