"""A workbook's sheet as rows of text."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import partial
from itertools import islice

from importers.rows import HEAD_ROWS, TYPED, RowBatch, Table, in_batches
from importers.workbooks import Workbook

_HALF_SECOND = timedelta(milliseconds=500)
# A time of 24:00 or more is a count of days, which some formats show as a date in the calendar's first year.
_DAY_ZERO = {1899: datetime(1899, 12, 30), 1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}


def sheet_table(workbook: Workbook, name: str) -> Table:
    height, done = max(1, workbook.height(name)), 0

    def batches() -> Iterator[RowBatch]:
        nonlocal done
        source = workbook.rows(name)
        while rows := [list(map(as_text, cells)) for cells in islice(source, HEAD_ROWS)]:
            done += len(rows)
            yield from in_batches(rows)

    table = Table.of(batches(), lambda: done / height, sheet=name)
    return replace(table, is_1904=workbook.is_1904, find_notes=partial(workbook.cell_notes, name))


def as_text(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        # A spreadsheet shows 15 digits. Those beyond are the noise of binary fractions.
        text = f"{cell:.15g}"
        return text + TYPED if "." in text else text
    if isinstance(cell, date):
        return _date_text(cell)
    if isinstance(cell, time):
        return _time_text(datetime.combine(date.min, cell) - datetime.min)
    if isinstance(cell, timedelta):
        return _time_text(cell)
    return "" if cell is None else str(cell).upper()


def _date_text(day: date) -> str:
    moment = day if isinstance(day, datetime) else datetime.combine(day, time())
    if moment.year in _DAY_ZERO:
        since = moment.replace(tzinfo=None) - _DAY_ZERO[moment.year]
        return _time_text(min(since, timedelta(days=1)) if moment.year == 1899 else since)
    if moment.microsecond and moment.year < date.max.year:
        moment += _HALF_SECOND
    return moment.isoformat(" ", "seconds").removesuffix(" 00:00:00")


def _time_text(since_midnight: timedelta) -> str:
    minutes, seconds = divmod(round(since_midnight.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
