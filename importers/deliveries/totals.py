"""A file's own total rows, as a check that every delivery was read."""

from collections.abc import Iterator
from decimal import Decimal

from importers.deliveries.conventions import split_figure
from importers.deliveries.roles import ColumnRole
from importers.deliveries.rows import ADDED_UP, DeliveryRow
from importers.doubts import Doubts
from importers.errors import Problem
from importers.meters.exact import EXACT, ZERO, plain
from phrases import _


def check_totals(
    lines: list[DeliveryRow], summaries: list[DeliveryRow], mark: str, doubts: Doubts
) -> set[int]:
    """The rows that are totals with no label. A total that does not agree is asked about."""
    labelled = {line.number for line in summaries if any(map(ADDED_UP.are_in, line.cells))}
    others = {line.number for line in summaries} - labelled
    unlabelled = set()
    whole = part = ZERO
    for line, value in _values(sorted(lines + summaries, key=lambda line: line.number), mark):
        is_bare = not any(map(line.cell, (ColumnRole.DATE, ColumnRole.NUMBER, ColumnRole.SUPPLIER)))
        if line.number in labelled:
            if whole and not (_rounds_to(whole, value) or _rounds_to(part, value)):
                nearer = part if part and abs(part - value) < abs(whole - value) else whole
                message = _(
                    "Row {row} gives a total of {value}, but the rows above it add up to {sum}."
                ).format(row=line.number, value=plain(value), sum=plain(nearer))
                way_out = _("A delivery may be missing or wrong. If they are all right, keep row {row}.")
                doubts.ask(Problem(message, line.number), way_out)
            part = ZERO
        elif line.number in others:
            continue
        elif is_bare and value == whole and line is lines[-1] and len(lines) > 2:
            unlabelled.add(line.number)
        else:
            whole, part = EXACT.add(whole, value), EXACT.add(part, value)
    return unlabelled


def _rounds_to(exact: Decimal, shown: Decimal) -> bool:
    last_place = Decimal(1).scaleb(min(0, int(shown.as_tuple().exponent)))
    return EXACT.multiply(EXACT.subtract(exact, shown).copy_abs(), 2) <= last_place


def _values(lines: list[DeliveryRow], mark: str) -> Iterator[tuple[DeliveryRow, Decimal]]:
    for line in lines:
        numeral, _ = split_figure(line.cell(ColumnRole.QUANTITY))
        if numeral and (value := numeral.value(mark)) is not None:
            yield line, value
