"""An export column and an import column, as the two signs of one meter."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from importers.errors import FileRefused, Problem
from importers.meters.exact import EXACT, plain, total
from importers.meters.results import MeterReadings, Span
from phrases import _


def paired(exports: MeterReadings, imports: MeterReadings) -> MeterReadings:
    if exports.column == imports.column:
        message = _('"{column}" cannot be both the export and the import. Choose another column.').format(
            column=imports.column
        )
        raise FileRefused(Problem(message, column=imports.column, option="import_column"))
    if imports.positive_mwh and imports.negative_mwh:
        span = next(span for span in imports.spans if span.negative_mwh)
        message = _(
            '"{column}" has both signs, as on {first_day}, so it is not import alone. Correct it, '
            "or choose another column."
        ).format(column=imports.column, first_day=span.first_day)
        raise FileRefused(Problem(message, span.first_row, imports.column, option="import_column"))
    said = [
        (
            warning
            if warning in other.warnings
            else _('In "{column}": {warning}').format(column=one.column, warning=warning),
            warning in one.register_warnings,
        )
        for one, other in ((exports, imports), (imports, exports))
        for warning in one.warnings
    ]
    warnings = [warning for warning, __ in said]
    if exports.negative_mwh and not exports.positive_mwh:
        message = _(
            '"{column}" is never above 0, so it may be export written with a minus, or import. '
            "Write export without a minus, or choose another column."
        ).format(column=exports.column)
        raise FileRefused(Problem(message, column=exports.column, option="column"))
    if exports.negative_mwh:
        warnings.append(
            _('The negative values of "{column}" are counted as import too.').format(column=exports.column)
        )
    return replace(
        exports,
        spans=_merged(exports.spans, imports.spans),
        warnings=list(dict.fromkeys(warnings)),
        register_warnings=list(dict.fromkeys(warning for warning, of_register in said if of_register)),
        row_count=max(exports.row_count, imports.row_count),
    )


def _merged(exports: list[Span], imports: list[Span]) -> list[Span]:
    """Spans that share a day become one, as where a register's reading is missing on one side."""
    sided = [(span, side) for side, spans in enumerate((exports, imports)) for span in spans]
    groups: list[tuple[list[Span], list[Span]]] = []
    last = date.min
    for span, side in sorted(sided, key=lambda each: each[0].first_day):
        if span.first_day > last:
            groups.append(([], []))
        groups[-1][side].append(span)
        last = max(last, span.last_day)
    return [_joined(*group) for group in groups]


def _joined(exports: list[Span], imports: list[Span]) -> Span:
    both = exports + imports
    first, last = min(span.first_day for span in both), max(span.last_day for span in both)
    covered = all(_days(side) == (last - first).days + 1 for side in (exports, imports))
    return Span(
        first_day=first,
        last_day=last,
        positive_mwh=plain(total(span.positive_mwh for span in exports)),
        negative_mwh=plain(total([*(span.negative_mwh for span in exports), *map(_size, imports)])),
        first_row=min(span.first_row for span in both),
        last_row=max(span.last_row for span in both),
        complete=covered and all(span.complete for span in both),
        missing=max(sum(span.missing for span in side) for side in (exports, imports)),
    )


def _size(span: Span) -> Decimal:
    return EXACT.add(span.positive_mwh, span.negative_mwh)


def _days(spans: list[Span]) -> int:
    return sum((span.last_day - span.first_day).days + 1 for span in spans)
