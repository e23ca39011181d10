"""Tables with several rows for each time: main and check meters, time-of-day zones, export and import.

Each label is offered as a column of its own, such as `kWh: Main`. Zones are also offered added together.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice

from importers.errors import FileRefused, Problem
from importers.meters import vocabulary
from importers.meters.cells import CellContent, content_of
from importers.meters.header import Header, Heading, RowFilter
from importers.meters.timing import Timing
from importers.meters.zones import are_zones
from importers.rows import HEAD_ROWS, Row, RowBatch, in_batches, rows_of
from importers.text import excerpt, tidy
from phrases import _

_MOST_LABEL_COLUMNS = 4
_MOST_COLUMNS = 2000


def split_by_label(values: list[Heading], header: Header, timing: Timing) -> list[Heading]:
    """The columns of values, each split by label if the rows need it."""
    labelling = [each for each in values if _may_label(each, header.data)][:_MOST_LABEL_COLUMNS]
    when = tuple(each.index for each in timing.headings)
    for chosen in (*combinations(labelling, 1), *combinations(labelling, 2)) if when else ():
        columns = tuple(each.index for each in chosen)
        rows = list(_filled_down(header.data, when + columns))
        labels = _telling_labels(rows, when, columns) or _directions(chosen, values)
        if 0 < len(labels) * len(values) <= _MOST_COLUMNS:
            row_filters = [RowFilter(columns, label, when) for label in labels]
            numeric = [each for each in values if each.holds is CellContent.NUMBER and each not in chosen]
            split = [
                _within(each, row_filter, rows)
                for each in numeric
                if _is_split(each)
                for row_filter in row_filters
            ]
            total = next((label[0] for label in labels if vocabulary.TOTAL.are_all_of(label[0])), "")
            names = tuple(label[0] for label in labels if label[0] != total)
            if len(chosen) == 1 and not timing.clock and are_zones(chosen[0].name, list(names)):
                whole = RowFilter(columns, (), when, names, total)
                split = [replace(each, row_filter=whole) for each in numeric if _adds_up(each)] + split
            return split + [each for each in values if each not in numeric or not _is_split(each)]
    return values


def filter_rows(batches: Iterable[RowBatch], row_filter: RowFilter, header: Header) -> Iterator[RowBatch]:
    """The same table with the other labels' rows emptied, so that rows keep their numbers."""
    rows = rows_of(batches)
    yield from in_batches(islice(rows, header.rows))
    width = len(header.headings)
    filled = _filled_down(
        (row + [""] * (width - len(row)) for row in rows), row_filter.when + row_filter.columns
    )
    if row_filter.zones:
        filled = _of_known_zones(filled, row_filter, header)
    wanted = _folded(row_filter.label)
    kept = (row if _folded(_label(row, row_filter.columns)) == wanted else [""] * len(row) for row in filled)
    while some := list(islice(kept, HEAD_ROWS)):
        yield from in_batches(some)


def _of_known_zones(rows: Iterable[Row], row_filter: RowFilter, header: Header) -> Iterator[Row]:
    """A zone that the first rows lack would otherwise be left out of the sum unseen."""
    known, heading = _folded(row_filter.zones), header.headings[row_filter.columns[0]]
    for number, row in enumerate(rows, header.rows + 1):
        label = tidy(row[heading.index])
        is_strange = label.casefold() not in known and not any(map(vocabulary.SUMMARY.are_in, row))
        if is_strange and CellContent.NUMBER in (content_of(cell, heading.sought) for cell in row):
            fault = _("is not among the zones of the first rows. Correct it, or give it a file of its own.")
            raise FileRefused(Problem.in_cell(number, heading.name, label, fault))
        yield row


def _adds_up(heading: Heading) -> bool:
    unit = heading.sought.unit_in(heading.label)
    return _is_split(heading) and not (unit and unit.is_power) and not heading.sought.is_intensive


def _directions(chosen: Sequence[Heading], values: list[Heading]) -> list[tuple[str, ...]]:
    """Rows marked Export or Import are not one series, even at different times, unless they are signed."""
    labels = list({cell.casefold(): cell for cell in chosen[0].samples}.values())
    ways = {(vocabulary.EXPORT.are_all_of(each), vocabulary.IMPORT.are_all_of(each)) for each in labels}
    if len(chosen) > 1 or ways != {(True, False), (False, True)}:
        return []
    is_signed = any(re.match(r"[-(]\d", cell) for each in values for cell in each.samples)
    return [] if is_signed else [(label,) for label in labels]


def _may_label(heading: Heading, rows: list[Row]) -> bool:
    is_label = heading.holds is CellContent.TEXT or vocabulary.ROW_LABEL.are_all_of(heading.name)
    return is_label and len({row[heading.index] for row in rows} - {""}) > 1


def _is_split(heading: Heading) -> bool:
    return not vocabulary.FACTOR.are_all_of(heading.name) and not vocabulary.SERIAL.are_all_of(heading.name)


def _filled_down(rows: Iterable[Row], columns: Sequence[int]) -> Iterator[Row]:
    """A date or a label is often written once, in a cell merged down its rows."""
    above: Row = []
    for row in rows:
        if above and any(row):
            row = row.copy()
            for index in columns:
                row[index] = row[index].strip() or above[index]
        above = row if any(row) else []
        yield row


def _label(row: Row, columns: Sequence[int]) -> tuple[str, ...]:
    return tuple(tidy(row[index]) for index in columns)


def _folded(label: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(part.casefold() for part in label)


def _telling_labels(rows: list[Row], when: Sequence[int], columns: Sequence[int]) -> list[tuple[str, ...]]:
    """The labels, if most times have several rows and these columns tell them apart."""
    rows = [row for row in rows if content_of(row[when[0]]) not in (CellContent.TEXT, CellContent.NOTHING)]
    pairs = {(_label(row, when), _folded(_label(row, columns))) for row in rows}
    times = Counter(time for time, _ in pairs)
    if 2 * sum(count > 1 for count in times.values()) <= len(times) or 10 * len(pairs) < 8 * len(rows):
        return []
    spellings = {_folded(_label(row, columns)): _label(row, columns) for row in rows}
    counts = Counter(label for _, label in pairs)
    # One total under all the dates is no label.
    labels = [
        spelling
        for label, spelling in spellings.items()
        if 2 * counts[label] > len(times) or not vocabulary.SUMMARY.are_in(" ".join(label))
    ]
    return labels if len(labels) > 1 else []


def _within(heading: Heading, row_filter: RowFilter, rows: list[Row]) -> Heading:
    words = " ".join(row_filter.label)
    own = (row for row in rows if _folded(_label(row, row_filter.columns)) == _folded(row_filter.label))
    samples = [cell for row in own if (cell := row[heading.index])]
    # A label says what is measured if it names a unit, and otherwise might be any name.
    telling = (
        heading.sought.has_unit(words)
        or heading.sought.other_kind_in(words)
        or vocabulary.EXPORT.are_in(words)
        or vocabulary.IMPORT.are_in(words)
    )
    label = f"{heading.label}: {words}" if telling else heading.label
    return replace(
        heading, name=f"{heading.name}: {excerpt(words)}", label=label, samples=samples, row_filter=row_filter
    )
