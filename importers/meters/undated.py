"""A value with no date, after the last reading: a total with no label, or a reading that lost its date."""

from collections.abc import Iterable
from decimal import Decimal

from importers.errors import Problem, Problems
from importers.meters.exact import EXACT, total
from importers.meters.notes import Warnings
from importers.meters.results import Span
from importers.meters.values import ValueReader
from phrases import _

_ROUNDING = 0.001  # of a total


def check_undated(
    rows: Iterable[tuple[int, str]], reader: ValueReader, spans: list[Span], scale: Decimal, notes: Warnings
) -> None:
    """`rows` has what was kept of each, and `scale` turns a value into MWh."""
    whole = float(total(EXACT.subtract(span.positive_mwh, span.negative_mwh) for span in spans))
    problems = Problems()
    for row, text in rows:
        value = reader.value(row, text)
        if value and abs(float(value) * float(scale) - whole) > _ROUNDING * abs(whole):
            message = _(
                "Row {row} has a value, {value}, but no date or time, and is not the total of the rows "
                "above it. If it is a reading, give it its date. If it is not, skip row {row}."
            ).format(row=row, value=value)
            problems.add(Problem(message, row, value=str(value), option="skip_row"))
        elif value:
            notes.count(_("Left out, being the total of the rows above"), _("row {row}").format(row=row))
    problems.refuse_if_any()
