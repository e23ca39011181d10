"""Rows for time-of-day zones or shifts, which share out their day or bill and so are added."""

from dataclasses import replace

from importers.errors import FileRefused, Problem
from importers.meters.exact import EXACT, plain, total
from importers.meters.results import Span
from importers.meters.vocabulary import Words
from phrases import _

_CODE = r"(?:[ztc] ?)?(?:0?\d|[a-h]|i{1,3}|iv|1st|2nd|3rd|first|second|third)"
_KIND = "(?:tod |tou |time )?(?:zone|shift|slot)|tod|tou|time of (?:day|use)|पाली"
_TIME = (
    "(?:(?:off|non|on|mid|morning|evening|night) ?)?peak"
    "|normal|general|day|night|morning|afternoon|evening|(?:non )?solar"
)
_HEADING = Words(f"(?:{_KIND})(?: no| name)?")
_CODED = Words(f"(?:(?:{_KIND}) ?)?{_CODE}(?: shift)?(?: \\d[\\d ]+)?")
_NAMED = Words(
    f"(?:(?:(?:{_KIND}) ?)?{_CODE} )?(?:{_TIME})(?: (?:hours|hrs|{_KIND}))?(?: [\\d ]+)?"
    f"|(?:tod|tou|shift) ?{_CODE}|{_CODE} shift"
)


def are_zones(heading: str, labels: list[str]) -> bool:
    """`North` and `South` are zones too, and `A` and `B` may be meters."""
    coded = _HEADING.are_all_of(heading)
    return len(labels) > 1 and all(
        _NAMED.are_all_of(label) or (coded and _CODED.are_all_of(label)) for label in labels
    )


def check_total(spans: list[Span], totals: list[Span], column: str) -> None:
    """The file's own totals may cover a zone that it does not list."""
    sums = {span.first_day: EXACT.subtract(span.positive_mwh, span.negative_mwh) for span in spans}
    for span in totals:
        if sums.get(span.first_day) != EXACT.subtract(span.positive_mwh, span.negative_mwh):
            message = _(
                "The total in row {first_row} is not the sum of its zones. Correct it, or choose "
                'the totals alone, such as "{column}: Total".'
            ).format(first_row=span.first_row, column=column)
            raise FileRefused(Problem(message, span.first_row, column, option="column"))


def added(zones: list[list[Span]], column: str) -> list[Span]:
    """A day or a bill is complete only with every zone."""
    together: dict[tuple[object, object], list[Span]] = {}
    for span in sorted((span for zone in zones for span in zone), key=lambda span: span.first_day):
        together.setdefault((span.first_day, span.last_day), []).append(span)
    spans: list[Span] = []
    for parts in together.values():
        if spans and parts[0].first_day <= spans[-1].last_day:
            row = parts[0].first_row
            message = _("The zones of rows {first} and {row} cover different days. Correct one.").format(
                first=spans[-1].first_row, row=row
            )
            raise FileRefused(Problem(message, row, column))
        spans.append(
            replace(
                parts[0],
                positive_mwh=plain(total(part.positive_mwh for part in parts)),
                negative_mwh=plain(total(part.negative_mwh for part in parts)),
                first_row=min(part.first_row for part in parts),
                last_row=max(part.last_row for part in parts),
                complete=len(parts) == len(zones) and all(part.complete for part in parts),
                missing=len(zones) - len(parts),
            )
        )
    return spans
