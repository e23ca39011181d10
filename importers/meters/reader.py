"""The steps of reading a meter file, in order."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import pairwise
from typing import BinaryIO

from importers.cut_numbers import check_uncut
from importers.errors import FileRefused, Problem, Problems
from importers.meters import vocabulary
from importers.meters.cadence import interval_cadence, register_cadence
from importers.meters.columns import Energy
from importers.meters.cumulative import VALUES_TO_JUDGE, unless_cumulative
from importers.meters.dates import ONE_DAY, Days, month_of
from importers.meters.dating import Dated, as_months, date_row_groups, part_bills
from importers.meters.flows import Flow, in_mwh
from importers.meters.intervals import check_power, interval_flows
from importers.meters.labelled_rows import filter_rows
from importers.meters.layout import Layout, find_layout, holds_readings
from importers.meters.levels import level_flows
from importers.meters.marks import decimal_mark
from importers.meters.notes import Warnings
from importers.meters.numerals import is_blank
from importers.meters.options import DECIMALS, REGISTER, Options
from importers.meters.pairing import paired
from importers.meters.progress import Report, in_hundredths, part
from importers.meters.registers import Register
from importers.meters.results import MeterReadings, Span
from importers.meters.scan import RowScanner
from importers.meters.sentinels import check_sentinels
from importers.meters.series import TimeSeries
from importers.meters.undated import check_undated
from importers.meters.values import ValueReader
from importers.meters.zones import added, check_total
from importers.tables import Table, open_table
from phrases import _

_SCANNING = 0.6  # of the work
_BEYOND_ANY_METER = 10**10  # MWh, which is more than India generates in a year


def read(file: BinaryIO, options: Options, progress: Report | None = None) -> MeterReadings:
    """The whole file as days or bills, or `FileRefused` with what is wrong or must be asked."""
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
    except FileRefused as refusal:
        renamed = (
            replace(each, option="import_column") if each.option == "column" else each
            for each in refusal.problems
        )
        raise FileRefused(*renamed) from None


def _read_column(file: BinaryIO, options: Options, report: Report) -> MeterReadings:
    notes = Warnings(options.keep_row)
    with open_table(file, options.sheet, partial(holds_readings, sought=options.sought)) as table:
        layout = find_layout(table.head, options, notes)
        heading = layout.energy.heading
        if table.separator == ",":
            _check_uncut(layout, notes)
        zones = _each_zone(layout)
        scan = None if zones else _scan(table, layout, options, notes, report)
    if scan:
        spans, row_count = _spans(scan, layout, table.separator, options, notes, report)
    else:
        spans, row_count = _read_zones(file, zones, replace(options, sheet=table.sheet), notes, report)
    _note_gaps(spans, notes)
    for span in spans:
        if max(span.positive_mwh, span.negative_mwh) > _BEYOND_ANY_METER:
            message = _("The {what} for {days}, from row {row}, is far more than any meter measures.").format(
                what=options.sought.noun, days=Days(span.first_day, span.last_day), row=span.first_row
            )
            way_out = _("Check the unit, the factor and the values. If they are right, keep row {row}.")
            notes.doubts.ask(Problem(message, span.first_row, heading.name), way_out)
    notes.doubts.refuse_if_any()
    return MeterReadings(
        heading.name,
        layout.unit.name,
        spans,
        notes.sentences(),
        table.sheet,
        row_count,
        notes.sentences(of_register=True),
    )


def _check_uncut(layout: Layout, notes: Warnings) -> None:
    header, index = layout.header, layout.energy.heading.index
    if header.rows and all(each.index != index + 1 for each in layout.timing.headings):
        rows = list(enumerate(header.data, header.rows + 1))
        check_uncut(rows, [each.label for each in header.headings], index, notes.doubts)


def _each_zone(layout: Layout) -> list[Layout]:
    energy, row_filter = layout.energy, layout.energy.heading.row_filter
    row_filters = (
        [row_filter._replace(label=(zone,)) for zone in (*row_filter.zones, row_filter.total) if zone]
        if row_filter
        else []
    )
    return [
        replace(layout, energy=replace(energy, heading=replace(energy.heading, row_filter=each)))
        for each in row_filters
    ]


def _read_zones(
    file: BinaryIO, zones: list[Layout], options: Options, notes: Warnings, report: Report
) -> tuple[list[Span], int]:
    found = []
    for done, zone in enumerate(zones):
        share = part(report, done / len(zones), (done + 1) / len(zones))
        with open_table(file, options.sheet, partial(holds_readings, sought=options.sought)) as table:
            scan = _scan(table, zone, options, notes, share)
        is_empty = all(is_blank(cell) for row_group in scan.row_groups.values() for cell in row_group.cells())
        found.append(([], 0) if is_empty else _spans(scan, zone, table.separator, options, notes, share))
    heading = zones[0].energy.heading
    totals = found.pop()[0] if heading.row_filter and heading.row_filter.total else []
    spans = added([spans for spans, _ in found], heading.name)
    if not spans:
        raise _no_readings(zones[0].energy, options)
    check_total(spans, totals, heading.name)
    return spans, sum(rows for _, rows in found)


def _scan(table: Table, layout: Layout, options: Options, notes: Warnings, report: Report) -> RowScanner:
    scan = RowScanner(layout.header, layout.timing, layout.energy, notes, options.skip_row)
    if row_filter := layout.energy.heading.row_filter:
        table = replace(table, batches=filter_rows(table.batches, row_filter, layout.header))
    scan.read(table, part(report, 0, _SCANNING))
    return scan


def _spans(
    scan: RowScanner, layout: Layout, separator: str, options: Options, notes: Warnings, report: Report
) -> tuple[list[Span], int]:
    """With the number of rows that they come from."""
    heading, problems = layout.energy.heading, Problems()
    dated = _dated(scan, layout, options, notes)
    mark = DECIMALS.get(options.decimal or "") or decimal_mark(scan.row_groups, layout, separator)
    reader = ValueReader(layout.energy, layout.unit, mark, problems)
    find_cadence = register_cadence if options.kind == REGISTER else interval_cadence
    cadence = find_cadence(dated, scan.clocks, layout.timing, notes)
    series = TimeSeries(dated, cadence, reader, heading.name, problems, notes, part(report, _SCANNING, 1))
    of_rows = level_flows if options.intensive else _interval_flows
    flows = (_register_flows if options.kind == REGISTER else of_rows)(series, layout, options)
    spans = in_mwh(flows, layout.unit, options.multiplier or Decimal(1))
    problems.refuse_if_any()
    if not spans:
        raise _no_readings(layout.energy, options)
    if options.kind != REGISTER:
        check_sentinels(scan.row_groups.values(), heading, notes.doubts)
    check_undated(scan.undated, reader, spans, layout.unit.converted(options.multiplier or Decimal(1)), notes)
    problems.refuse_if_any()
    return spans, series.row_count


def _dated(scan: RowScanner, layout: Layout, options: Options, notes: Warnings) -> Dated:
    days = layout.timing.days
    label, column = (days.headings[0].label, days.name) if days else ("", "")
    dated = date_row_groups(scan.row_groups, label, column, options.date_order, notes)
    if options.kind != REGISTER and len(scan.clocks) == 1:
        dated = as_months(dated, column, notes)
    # A row such as "April 2025" above that month's days is a caption, and overlaps nothing.
    dated = {
        days: row_groups
        for days, row_groups in dated.items()
        if days != month_of(days.first) or not all(is_blank(row_group.text()) for row_group in row_groups)
    }
    if not dated:
        raise _no_readings(layout.energy, options)
    return part_bills(dated, column, notes)


def _interval_flows(series: TimeSeries, layout: Layout, options: Options) -> Iterator[Flow]:
    if series.cadence.is_even:
        series.rows_to_sort = VALUES_TO_JUDGE
    stretches = iter(series)
    if layout.unit.is_power:
        # Tonnes a day, in a row for each day, are simply that day's tonnes.
        if not (
            layout.unit.name.endswith("/day")
            and series.cadence.regular
            and all(d.first == d.last for d in series.dated)
        ):
            heading = layout.energy.heading
            check_power(layout.unit, series.cadence, heading, series.notes, unit_chosen=bool(options.unit))
    elif not options.kind:
        stretches = unless_cumulative(stretches, layout.energy.heading, series.notes)
    return interval_flows(stretches, series.cadence, layout.unit, series.problems)


def _register_flows(series: TimeSeries, layout: Layout, options: Options) -> Iterator[Flow]:
    untimed = layout.timing.clock is None
    at_ends = untimed and all(
        days.first < days.last or days.last == month_of(days.last).last for days in series.dated
    )
    if untimed and not layout.energy.opening:
        moment = "end" if at_ends else "start"
        series.notes.add(
            _("The readings have no time, so each is taken as read at the {moment} of its date.").format(
                moment=moment
            )
        )
    series.of_readings = not layout.energy.opening
    rows = enumerate(layout.header.data, layout.header.rows + 1)
    changes = [number for number, row in rows if any(map(vocabulary.METER_CHANGE.are_in, row))]
    register = Register(
        layout.energy,
        series.cadence,
        series.reader,
        options.multiplier,
        series.problems,
        series.notes,
        changes,
    )
    return register.flows(series, closes_its_days=at_ends)


def _no_readings(energy: Energy, options: Options) -> FileRefused:
    name = energy.heading.name
    lack = _("fewer than two readings of the register") if options.kind == REGISTER else _("no values")
    return FileRefused(
        Problem(
            _('"{name}" has {lack}. Choose another column or file.').format(name=name, lack=lack),
            column=name,
            option="column",
        )
    )


def _note_gaps(spans: list[Span], notes: Warnings) -> None:
    for span in spans:
        if not span.complete:
            notes.count(_("Incomplete, with intervals missing"), Days(span.first_day, span.last_day))
    for earlier, later in pairwise(spans):
        if earlier.last_day + ONE_DAY < later.first_day:
            notes.count(
                _("Missing, with no reading"), Days(earlier.last_day + ONE_DAY, later.first_day - ONE_DAY)
            )
