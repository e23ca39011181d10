"""From a file to its deliveries."""

from collections import defaultdict
from typing import BinaryIO

from importers.cut_numbers import check_uncut
from importers.deliveries.conventions import date_order, day_of, decimal_mark, refuse_year_first
from importers.deliveries.figures import DeliveryFigures
from importers.deliveries.layout import DeliveryHeader, choose_columns, find_header
from importers.deliveries.options import DeliveryOptions
from importers.deliveries.repeats import without_repeats
from importers.deliveries.results import Deliveries, ParsedDelivery
from importers.deliveries.roles import ColumnRole
from importers.deliveries.rows import VOID, DeliveryRow, RowKind, kind_of
from importers.deliveries.totals import check_totals
from importers.doubts import Doubts
from importers.errors import FileRefused, Problem, Problems
from importers.tables import open_table
from importers.text import excerpt, listing, tidy, words
from phrases import _

MOST_ROWS = 50_000
_LONGEST_NAME = 200
_LEFT_OUT = {
    RowKind.STOCK: _("Stocks and balances are not deliveries, and are left out"),
    RowKind.DATE_ONLY: _("Rows with a date and no quantity are left out"),
}


def read(file: BinaryIO, options: DeliveryOptions) -> Deliveries:
    if faults := list(options.faults()):
        raise FileRefused(*faults)
    warnings: list[str] = []
    doubts = Doubts(options.keep_row)
    rows: defaultdict[RowKind, list[DeliveryRow]] = defaultdict(list)
    with open_table(file, options.sheet, lambda head: find_header(head) is not None) as table:
        header = find_header(table.head)
        columns = choose_columns(header, options.column, warnings)
        assert header
        for number, cells in enumerate(table.rows, start=1):
            if number > header.end and any(cells):
                line = DeliveryRow(number, cells, columns)
                rows[kind_of(line, header)].append(line)
                if sum(map(len, rows.values())) > MOST_ROWS:
                    raise FileRefused(
                        Problem(
                            _("The file has more than {most:,} rows. Split it by date.").format(
                                most=MOST_ROWS
                            )
                        )
                    )
    if not (lines := rows[RowKind.DELIVERY]):
        raise FileRefused(Problem(_("The file has a header, but no deliveries. Add a row for each.")))
    _refuse_several_fuels(lines)
    if table.separator == ",":
        cells_of = [(line.number, line.cells) for line in lines]
        check_uncut(
            cells_of, [each.name for each in header.columns], columns[ColumnRole.QUANTITY].index, doubts
        )
    mark = decimal_mark(lines, options.decimal, table.separator)
    totals = check_totals(lines, rows[RowKind.SUMMARY], mark, doubts)
    lines = [line for line in lines if line.number not in totals]
    deliveries = _deliveries(
        lines, header, options, DeliveryFigures(options, mark, warnings), warnings, doubts
    )
    doubts.refuse_if_any()
    warnings += doubts.warnings()
    if totals:
        warnings.append(
            _("Row {row} has no date, and is taken for the total of those above it.").format(row=min(totals))
        )
    for sort, reason in _LEFT_OUT.items():
        if rows[sort]:
            numbers = [_("row {row}").format(row=line.number) for line in rows[sort]]
            warnings.append(reason + ": " + listing(numbers) + ".")
    in_order = sorted(columns.items(), key=lambda pair: pair[1].index)
    return Deliveries(deliveries, warnings, {column.name: role.value for role, column in in_order})


def _deliveries(
    lines: list[DeliveryRow],
    header: DeliveryHeader,
    options: DeliveryOptions,
    figures: DeliveryFigures,
    warnings: list[str],
    doubts: Doubts,
) -> list[ParsedDelivery]:
    refuse_year_first(lines)
    order = date_order(lines, options.date_order)
    found, empty, problems = [], [], Problems()
    invoices = lines[0].columns.get(ColumnRole.NUMBER)
    load_columns = [
        column for column in header.having(ColumnRole.LOAD, ColumnRole.NUMBER) if column != invoices
    ]
    for line in lines:
        try:
            _refuse_misfit(line, header)
            delivery = _delivery(line, order, figures)
        except FileRefused as refusal:
            # One answer serves every row, so it is asked for once.
            if refusal.problems[0].option in ("unit", "calorific_unit"):
                raise
            problems.extend(refusal.problems)
            continue
        if delivery:
            found.append((delivery, tuple(words(line.under(column)) for column in load_columns)))
        else:
            empty.append(_("row {row}").format(row=line.number))
    problems.refuse_if_any()
    if not found:
        raise FileRefused(
            Problem(_("Every quantity in the file is 0. Choose another column."), option="column")
        )
    if empty:
        warnings.append(_("Rows with a quantity of 0 are left out: {empty}.").format(empty=listing(empty)))
    return without_repeats(found, invoices.name if invoices else None, warnings, doubts)


def _delivery(line: DeliveryRow, order: str, figures: DeliveryFigures) -> ParsedDelivery | None:
    day = day_of(line, order)
    quantity, unit = figures.quantity(line)
    if not quantity:
        return None
    number, supplier = (
        tidy(line.cell(role))[:_LONGEST_NAME] for role in (ColumnRole.NUMBER, ColumnRole.SUPPLIER)
    )
    value, basis, calorific_unit = figures.calorific(line, unit)
    density, factor = figures.density(line, unit), figures.factor(line)
    return ParsedDelivery(
        line.number, day, number, supplier, quantity, unit.name, density, value, basis, calorific_unit, factor
    )


def _refuse_misfit(line: DeliveryRow, header: DeliveryHeader) -> None:
    if any(map(tidy, line.cells[len(header.columns) :])):
        message = _(
            "Row {row} has more cells than the header. Put a number or a name that has a comma in "
            "quotation marks."
        ).format(row=line.number)
        raise FileRefused(Problem(message, line.number))
    for column in header.columns:
        if VOID.are_all_of(cell := line.under(column)):
            fault = _("suggests that this fuel was not delivered. Remove the row, or that word.")
            raise FileRefused(Problem.in_cell(line.number, column.name, cell, fault))


def _refuse_several_fuels(lines: list[DeliveryRow]) -> None:
    named = [line for line in lines if line.cell(ColumnRole.FUEL)]
    for line in named:
        if words(line.cell(ColumnRole.FUEL)) != words(first := named[0].cell(ColumnRole.FUEL)):
            fault = _(
                'is not the "{first}" of row {row}. Keep one fuel in a file, or remove this column '
                "if they are all one fuel."
            ).format(first=excerpt(first), row=named[0].number)
            raise line.refusal(ColumnRole.FUEL, fault)
