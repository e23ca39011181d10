"""An export column and an import column, as the two signs of one meter."""

from dataclasses import replace

from importers.errors import FileRefused, Problem
from importers.meters.exact import ZERO
from importers.meters.reading.spans import added, sharing_days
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
        how_read=[
            *dict.fromkeys(exports.how_read + imports.how_read),
            _('"{export}" is export, and "{imported}" is import.').format(
                export=exports.column, imported=imports.column
            ),
        ],
        answers=list(dict.fromkeys(exports.answers + imports.answers)),
        row_count=max(exports.row_count, imports.row_count),
    )


def _merged(exports: list[Span], imports: list[Span]) -> list[Span]:
    sizes = [
        replace(span, positive_mwh=ZERO, negative_mwh=max(span.positive_mwh, span.negative_mwh))
        for span in imports
    ]
    return [
        replace(added(group), missing=max(sum(span.missing for span in side) for side in group))
        for group in sharing_days([exports, sizes])
    ]
