"""The steps from a sheet to its mapping and its readings, in order."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from importers.errors import FileRefused, Problem, answer
from importers.meters.doubts import cumulative, outliers, registers, totals
from importers.meters.grid import Array
from importers.meters.mapping import Calendar, Mapping, Measure, Selection, Shape, When
from importers.meters.notes import Warnings, choices, question
from importers.meters.numerals import POINT, is_blank
from importers.meters.options import DECIMALS, INTERVAL, NO_WEIGHT, REGISTER, Options
from importers.meters.proposing import columns, labels, scales
from importers.meters.proposing.cadence import check_power, find_cadence
from importers.meters.proposing.calendars import find_calendar
from importers.meters.proposing.header import Header, Heading, find_header
from importers.meters.proposing.marks import decimal_mark
from importers.meters.proposing.rows import OtherRows, changes_of_meter
from importers.meters.proposing.shapes import find_shape, settled
from importers.meters.proposing.timing import check_dated, find_when
from importers.meters.proposing.units import choose_unit
from importers.meters.reading.series import Series, are_instants, by_machine, chosen_rows, in_order, sifted
from importers.meters.reading.shapes import set_out
from importers.meters.reading.spans import read_by
from importers.meters.reading.times import times_of
from importers.meters.results import Span
from importers.meters.sheet import Sheet
from importers.rows import CellNote
from phrases import _


class Proposer:
    """For one column of values. A question raises `FileRefused`, and what was settled can still be shown."""

    def __init__(self, sheet: Sheet, options: Options) -> None:
        self.sheet, self.options, self.grid = sheet, options, sheet.grid
        self.notes = Warnings(options.keep_row)
        self.shape: Shape | None = None
        self.header: Header | None = None
        self.when: When | None = None
        self.heading: Heading | None = None
        self.name: str | None = None  # by which an option names the column, and perhaps its rows
        self.calendar: Calendar | None = None
        self.measure: Measure | None = None
        self.mapping: Mapping | None = None
        self.selection = Selection(skipped=frozenset(options.skip_row))
        self.is_kind_unsure = False
        self.spans: list[Span] = []
        self.row_count = 0
        self._questions: list[Problem] = []

    @contextmanager
    def _asking(self) -> Iterator[None]:
        """So that questions that do not hang on each other are answered together."""
        try:
            yield
        except FileRefused as refusal:
            self._questions += refusal.problems

    def _stop_if_asked(self) -> None:
        if self._questions:
            raise FileRefused(*self._questions)

    def lay_out(self) -> Header:
        options = self.options
        shape = find_shape(self.grid, options.sought, options)
        self.shape = settled(self.grid, shape, options, self.notes.doubts) if shape else None
        self.grid = set_out(self.grid, self.shape) if self.shape else self.grid
        self.header = find_header(
            self.grid, options.sought, self.shape.body if self.shape else options.header_row
        )
        self.shape = self.shape or Shape(header_row=self.header.rows)
        with self._asking():
            self.when = find_when(self.grid, self.header, options)
        return self.header

    @property
    def others(self) -> list[Heading]:
        """The columns that do not give the time."""
        timing = self.when.columns if self.when else ()
        return [each for each in self.header.headings if each.column not in timing] if self.header else []

    def run(self) -> None:
        header, options, grid = self.lay_out(), self.options, self.grid
        with self._asking():
            name, where = labels.column_with_label(grid, options.column, self.others)
            self.selection = replace(
                self.selection, where=where + labels.conditions(grid, header.headings, options)
            )
            unfiltered = [each for each in self.others if each.column not in dict(self.selection.where)]
            self.heading = columns.choose_column(unfiltered, name, options)
            self.name = options.column if where else self.heading.name
        when, heading = self.when, self.heading
        if self._questions or not (when and (when.days or when.date)):
            if heading:
                self._find_measure(header, heading, chosen_rows(grid, header.rows, self.selection))
            with self._asking():
                check_dated(when, header)
        self._stop_if_asked()
        assert when and heading
        check_dated(when, header)
        other_rows = OtherRows(grid, header, when, heading, self.selection)
        self.mapping = mapping = self._propose(header, heading, when, other_rows)
        self.notes.doubts.refuse_if_any()
        self.spans, self.row_count = read_by(self.sheet.grid, mapping, self.notes)
        totals.check_trailing(grid, other_rows.trailing, self.spans, mapping, self.notes)
        outliers.check_spans(self.spans, mapping, options, self.notes.doubts)
        outliers.check_one_unit(self.spans, mapping, self.notes.doubts)
        self.notes.doubts.refuse_if_any()
        if options.date and when.days and not mapping.shape.is_date_given:
            said = _("The file has its own dates, so the date given, {date}, was not used.")
            self.notes.add(said.format(date=options.date))

    def _propose(self, header: Header, heading: Heading, when: When, other_rows: OtherRows) -> Mapping:
        grid, options, notes = self.grid, self.options, self.notes
        left_out = other_rows.left_out(notes, options, self.sheet.separator)
        self.selection, rows = replace(self.selection, left_out=left_out), other_rows.readings
        if not rows.any():
            message = _("No row that was chosen has a date. Choose other rows, or another column of dates.")
            raise question(message, "where" if self.selection.where else "date_column")
        self._find_measure(header, heading, rows)
        with self._asking():
            self.calendar = find_calendar(grid, rows, header, when, self.sheet.is_1904, options, notes)
            whole = in_order(grid, rows, times_of(grid, when, self.calendar))
            self._select(whole.only(~grid.among(options.skip_row)[whole.places]), heading)
        self._stop_if_asked()
        assert self.shape and self.calendar and self.measure
        mark = DECIMALS.get(options.decimal or "")
        mark = mark or decimal_mark(grid, rows, self.measure, header.headings, self.sheet.separator)
        serial = None if self.measure.serial in self.selection.labels else self.measure.serial
        self.mapping = mapping = Mapping(
            self.shape,
            when,
            self.calendar,
            self.selection,
            replace(self.measure, mark=mark, serial=serial),
            options.kind or INTERVAL,
            options.multiplier,
            new_meters=frozenset(options.new_meter_row),
        )
        if self.selection.labels and not options.sum:
            totals.check_zone_totals(grid, other_rows.totals, whole, mapping, notes.doubts)
        every = by_machine(grid, whole, self.selection)
        del whole  # each such series of a large file is many megabytes
        mapping = replace(mapping, cadence=find_cadence(grid, every, mapping, options, notes))
        if mapping.measure.unit.is_power:
            check_power(every, mapping, options, notes)
        every = sifted(grid, every, mapping, Warnings())
        return self._doubted(header, heading, every, mapping)

    def _formats(self, heading: Heading, rows: Array) -> list[CellNote]:
        """A format is noted at its first row, which may be above the readings that have it."""
        assert self.shape
        own = {at for at, __ in self.shape.across} or {heading.index}
        last = self.grid.number(self.grid.height - 1 - int(rows[::-1].argmax()))
        found = [note for note in self.sheet.notes if note.column in own and note.row <= last]
        return [note for note in found if note.unit != "%" or self.options.sought.is_electricity]

    def _find_measure(self, header: Header, heading: Heading, rows: Array) -> None:
        options, others = self.options, [each for each in self.others if each is not heading]
        is_register, formats = options.kind == REGISTER, self._formats(heading, rows)
        opening = columns.opening_for(heading, others) if is_register else None
        factor = columns.factor_among(others) if is_register else None
        serial = columns.serial_among(others) if is_register else None
        with self._asking():
            unit, beside = choose_unit(self.grid, rows, heading, header, formats, options)
            if options.kind not in (None, INTERVAL) and unit.is_power and not unit.name.endswith("/day"):
                message = _("A register counts energy, and {unit} is power.")
                message = (
                    message
                    if options.sought.is_electricity
                    else _("A register counts a total, and {unit} is a rate.")
                )
                raise question(message.format(unit=unit.name), "kind", choices("kind", [INTERVAL]))
            if options.kind not in (None, INTERVAL) and unit.is_power:
                unit = replace(
                    unit, name=unit.name.removesuffix("/day"), is_power=False, divisor=unit.divisor // 24
                )
            parts = [each.column if each else None for each in (beside, opening, factor, serial)]
            self.measure = Measure(
                heading.column, options.sought, unit, POINT, parts[0], parts[1], parts[2], parts[3]
            )
            titles = [*header.titles, *dict.fromkeys(beside.samples if beside else ())]
            scales.check_titles(titles, heading, unit, options, has_factor=bool(factor))
        with self._asking():
            if self.shape and self.shape.kind == "dump" and not options.multiplier:
                message = _("A special energy meter's dump needs its ratios. Give CT × PT as the factor.")
                raise question(
                    message, "multiplier", [answer("multiplier", 1, _("Take the figures as they are"))]
                )
        with self._asking():
            scales.check_formats(heading, formats, self.sheet.grid, options, self.notes.doubts)
        with self._asking():
            if options.intensive:
                self._find_weight(others)
            else:
                scales.check_factor(heading, self.others, options)
        with self._asking():
            if not options.kind and not options.intensive:
                cumulative.check_heading(heading)
        for each in filter(None, (heading, opening, factor)):
            self._check_calculated(each, self._formats(each, rows))

    def _check_calculated(self, heading: Heading, formats: list[CellNote]) -> None:
        for note in formats:
            cell = self.sheet.grid.cell(note.row - 1, note.column)
            is_skipped = note.row in self.options.skip_row and is_blank(cell)
            if note.kind == "uncalculated" and not is_skipped:
                message = _('"{column}" has formulas that were never calculated, first in row {row}.')
                problem = Problem(message.format(column=heading.name, row=note.row), note.row, heading.name)
                way_out = _(
                    "Open the workbook in a spreadsheet, and save it again. To take them as they were saved, "
                    "with any empty one as missing, keep row {row}."
                )
                self.notes.doubts.ask(problem, way_out)

    def _find_weight(self, others: list[Heading]) -> None:
        name = self.options.weight_column
        if self.measure and name and name != NO_WEIGHT:
            weight = columns.named(name, columns.weights_among(others), "weight_column")
            if cumulative.looks_like_register(weight):
                message = _(
                    '"{column}" is a running total, and not the flow of each row. Choose another '
                    "column, or none."
                )
                raise question(message.format(column=weight.name), "weight_column", column=weight.name)
            mark, is_rate = (
                weight.mark or DECIMALS.get(self.options.decimal or ""),
                self.options.sought.is_rate(weight.label),
            )
            mark = mark or (self.heading and self.heading.mark) or POINT
            self.measure = replace(
                self.measure, weight=weight.column, weight_mark=mark, weight_is_rate=is_rate
            )

    def _select(self, whole: Series, heading: Heading) -> None:
        others = [each for each in self.others if each is not heading]
        changing = labels.changing_labels(self.grid, whole, others)
        # A bill or a register shows by its own readings where one meter took another's place.
        has_readings = self.options.kind == REGISTER or any(
            columns.opening_for(each, others) for each in others
        )
        serial = columns.serial_among(others) if has_readings else None
        for each in changing:
            if each.heading is serial and each.follow_in_time(whole):
                is_handover = (whole.starts[1:] == whole.starts[:-1]) & (each.codes[1:] != each.codes[:-1])
                whole = whole.only(np.append(True, ~is_handover))
                changing = labels.changing_labels(self.grid, whole, [e for e in others if e is not serial])
        self.selection = labels.select_series(
            self.grid, whole, changing, heading, self.selection, self.options, self.notes
        )

    def _doubted(self, header: Header, heading: Heading, every: list[Series], mapping: Mapping) -> Mapping:
        grid, options, notes = self.grid, self.options, self.notes
        if options.sum and len(every) > 1:
            totals.check_no_total_is_added(grid, every, mapping, notes.doubts)
        if mapping.kind == REGISTER:
            cumulative.check_not_daily(grid, every, mapping, heading)
            remarked = changes_of_meter(grid, header)
            for series in every:
                mapping = registers.judge_register(grid, series, mapping, remarked, notes)
        elif are_instants(mapping):
            registers.check_daily_register(grid, every, mapping, notes)
        else:
            if options.intensive:
                outliers.check_limits(grid, every[0], mapping, options)
                self._say_how_averaged(heading, mapping)
            elif not mapping.measure.unit.is_power:
                is_given = bool(options.kind)
                self.is_kind_unsure = cumulative.check_kind(
                    grid, every, mapping, heading, notes, is_given=is_given
                )
            outliers.check_values(grid, every, mapping, options, notes.doubts)
        return mapping

    def _say_how_averaged(self, heading: Heading, mapping: Mapping) -> None:
        """Only a mean weighted by the flow gives, with the day's flow, what the rows give one by one."""
        weights = [each.name for each in columns.weights_among(self.others) if each is not heading]
        if not mapping.cadence.within_days:
            return
        if weight := mapping.measure.weight:
            said = _('Each day has the mean of its rows, weighted by "{column}".').format(column=weight.name)
        elif weights and self.options.weight_column != NO_WEIGHT:
            message = _(
                '"{column}" has several rows a day, and one mean is kept for each day. Choose the '
                "column of the flow that it was measured in, to weight that mean, or choose none."
            ).format(column=heading.name)
            raise question(
                message, "weight_column", choices("weight_column", [*weights, NO_WEIGHT]), heading.name
            )
        else:
            said = _("Each day has the mean of its rows over time. It is not weighted by any flow.")
        self.notes.add(said)
