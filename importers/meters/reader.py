"""The steps of reading a meter file, in order."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from typing import BinaryIO

from importers.errors import Problem, Problems, Refused
from importers.meters.cadence import interval_cadence, register_cadence
from importers.meters.columns import Energy
from importers.meters.cumulative import VALUES_TO_JUDGE, unless_cumulative
from importers.meters.dates import ONE_DAY, Days, month_of
from importers.meters.dating import Dated, as_months, date_sheaves, part_bills
from importers.meters.flows import Flow, in_mwh
from importers.meters.intervals import check_power, interval_flows
from importers.meters.layout import Layout, find_layout, holds_readings
from importers.meters.marks import decimal_mark
from importers.meters.notes import Notes
from importers.meters.numerals import is_blank
from importers.meters.options import DECIMALS, REGISTER, Options
from importers.meters.pairing import paired
from importers.meters.progress import Report, in_hundredths, part
from importers.meters.registers import Register
from importers.meters.results import MeterReadings, Span
from importers.meters.scan import Scan
from importers.meters.series import Series
from importers.meters.strands import only_strand
from importers.meters.values import ValueReader
from importers.tables import open_table

_SCANNING = 0.6  # of the work


def read(file: BinaryIO, options: Options, progress: Report | None = None) -> MeterReadings:
    """The whole file as days or bills, or `Refused` with what is wrong or must be asked."""
    report = in_hundredths(progress)
    if options.import_column:
        exports = _read_column(file, options, part(report, 0, 0.5))
        imported = replace(options, column=options.import_column, import_column=None, sheet=exports.sheet)
        readings = paired(exports, _read_imports(file, imported, part(report, 0.5, 1)))
    else:
        readings = _read_column(file, options, report)
    report(1)
    return readings


def _read_imports(file: BinaryIO, options: Options, report: Report) -> MeterReadings:
    try:
        return _read_column(file, options, report)
    except Refused as refusal:
        renamed = (
            replace(each, option="import_column") if each.option == "column" else each
            for each in refusal.problems
        )
        raise Refused(*renamed) from None


def _read_column(file: BinaryIO, options: Options, report: Report) -> MeterReadings:
    notes, problems = Notes(), Problems()
    with open_table(file, options.sheet, holds_readings) as table:
        layout = find_layout(table.head, options, notes)
        scan = Scan(layout.header, layout.timing, layout.energy, notes)
        if strand := layout.energy.heading.strand:
            table = replace(table, batches=only_strand(table.batches, strand, layout.header))
        scan.read(table, part(report, 0, _SCANNING))
    heading = layout.energy.heading
    dated = _dated(scan, layout, options, notes)
    mark = DECIMALS.get(options.decimal or "") or decimal_mark(scan.sheaves, layout, table.separator, notes)
    reader = ValueReader(layout.energy, layout.unit, mark, problems)
    find_cadence = register_cadence if options.kind == REGISTER else interval_cadence
    cadence = find_cadence(dated, scan.clocks, layout.timing, notes)
    series = Series(dated, cadence, reader, heading.name, problems, notes, part(report, _SCANNING, 1))
    flows = (_register_flows if options.kind == REGISTER else _interval_flows)(series, layout, options)
    spans = in_mwh(flows, layout.unit, options.multiplier or Decimal(1))
    problems.refuse_if_any()
    if not spans:
        raise _no_readings(layout.energy, options)
    _note_gaps(spans, notes)
    return MeterReadings(
        heading.name, layout.unit.name, spans, notes.sentences(), table.sheet, series.row_count
    )


def _dated(scan: Scan, layout: Layout, options: Options, notes: Notes) -> Dated:
    days = layout.timing.days
    label, column = (days.headings[0].label, days.name) if days else ("", "")
    dated = date_sheaves(scan.sheaves, label, column, options.date_order, notes)
    if options.kind != REGISTER and len(scan.clocks) == 1:
        dated = as_months(dated, column, notes)
    # A row such as "April 2025" above that month's days is a caption, and overlaps nothing.
    dated = {
        days: sheaves
        for days, sheaves in dated.items()
        if days != month_of(days.first) or not all(is_blank(sheaf.text()) for sheaf in sheaves)
    }
    if not dated:
        raise _no_readings(layout.energy, options)
    return part_bills(dated, column, notes)


def _interval_flows(series: Series, layout: Layout, options: Options) -> Iterator[Flow]:
    if series.cadence.is_even:
        series.rows_to_sort = VALUES_TO_JUDGE
    stretches = iter(series)
    if layout.unit.is_power:
        check_power(layout.unit, series.cadence, series.column, series.notes, unit_chosen=bool(options.unit))
    elif not options.kind:
        stretches = unless_cumulative(stretches, layout.energy.heading, series.notes)
    return interval_flows(stretches, series.cadence, layout.unit, series.problems, series.notes)


def _register_flows(series: Series, layout: Layout, options: Options) -> Iterator[Flow]:
    untimed = layout.timing.clock is None
    at_ends = untimed and all(
        days.first < days.last or days.last == month_of(days.last).last for days in series.dated
    )
    if untimed and not layout.energy.opening:
        moment = "end" if at_ends else "start"
        series.notes.add(f"The readings have no time, so each is taken as read at the {moment} of its date.")
    series.of_readings = not layout.energy.opening
    register = Register(
        layout.energy, series.cadence, series.reader, options.multiplier, series.problems, series.notes
    )
    return register.flows(series, closes_its_days=at_ends)


def _no_readings(energy: Energy, options: Options) -> Refused:
    name = energy.heading.name
    lack = "fewer than two readings of the register" if options.kind == REGISTER else "no values"
    return Refused(
        Problem(f'"{name}" has {lack}. Choose another column or file.', column=name, option="column")
    )


def _note_gaps(spans: list[Span], notes: Notes) -> None:
    for span in spans:
        if not span.complete:
            notes.count("Incomplete, with intervals missing", Days(span.first_day, span.last_day))
    for earlier, later in pairwise(spans):
        if earlier.last_day + ONE_DAY < later.first_day:
            notes.count(
                "Missing, with no reading", Days(earlier.last_day + ONE_DAY, later.first_day - ONE_DAY)
            )
