"""Whether a table's times run down it or across it, or it is a special energy meter's dump."""

import re
from collections import Counter
from itertools import pairwise

from importers.meters import vocabulary
from importers.meters.cells import WHEN, CellContent, content_of
from importers.meters.clocks import block_in, clock_in
from importers.meters.dates import MONTH_WORDS, month_named, names_days
from importers.meters.grid import Grid
from importers.meters.mapping import Shape
from importers.meters.notes import question
from importers.meters.quantities import Quantity
from importers.meters.reading.shapes import DAY_LINE, HOUR_LINE, line_at
from importers.rows import Row
from importers.text import excerpt, tidy
from phrases import _

_ROWS_TO_JUDGE = 30
_FEWEST_WHEN, _FEWEST_NUMBERED = 3, 20
_BESIDE_NUMBER = re.compile(
    r"^((?:time ?)?block|blk|tb|b|slot|hour|hr|he|h|day|d|ip|interval|[km]wh?)?[ _-]*(.*)"
)
_UNIT_AFTER = re.compile(r"(.*?)[ _]*(\(.*\)|(?<=[ _])[kmg]wh?)?", re.IGNORECASE)
_MONTH_IN_TITLE = re.compile(rf"\b(?:{MONTH_WORDS})[ ,'-]*(?:20)?\d\d\b")
_YEAR_IN_TITLE = re.compile(r"\b20\d\d(?: ?[-/] ?(?:20)?\d\d)?\b")
_SUBTOTAL = vocabulary.Words(f"{vocabulary.SUMMARY.source}|[qh][1-4]|quarter|week|fy")
_BLOCKS_A_DAY = (48, 96, 288)

Across = tuple[str, dict[int, str]]  # a heading for what runs across, and each column's text


def find_shape(grid: Grid, sought: Quantity, header_row: int | None = None, month: str = "") -> Shape | None:
    """None for a table that runs down. `month` is that of days across, if the file does not say."""
    judged = min(grid.height, _ROWS_TO_JUDGE + (header_row or 0))
    rows = [[tidy(cell) for cell in grid.row(place)] for place in range(judged)]
    for place, (line, below) in enumerate(pairwise(line_at(grid, place) for place in range(judged))):
        if DAY_LINE.fullmatch(line) and HOUR_LINE.fullmatch(below):
            return Shape("dump", place, names=("Meter", "Date (dd-mm-yy)", "Time", "Energy"))
    for place, row in enumerate(rows[:-1]):
        if len(row) >= _FEWEST_WHEN and header_row in (None, place + 1, place + 2):
            parts = [
                match.groups("") if (match := _UNIT_AFTER.fullmatch(cell)) else (cell, "") for cell in row
            ]
            bare, units = [part[0] for part in parts], [part[1] for part in parts]
            across = _times_across(bare, rows[place + 1 :]) or _numbers_across(bare, rows[: place + 2])
            if across and (header_row != place + 2 or _is_second_row(rows[place + 1], across, sought)):
                return _shape(rows, place, across, units, sought, month)
    return None


def _times_across(row: Row, below: list[Row]) -> Across | None:
    contents = [content_of(cell) for cell in row]
    if CellContent.NUMBER in contents:
        return None
    found = {at: cell for at, cell in enumerate(row) if contents[at] in WHEN or month_named(cell)}
    # In a row of readings, what is under a date is another date.
    under = [content_of(each[at]) for each in below[:3] for at in found]
    if len(found) < 2 or CellContent.NUMBER not in under or any(each in WHEN for each in under):
        return None
    # Two dates may be a title's From and To.
    if len(found) < _FEWEST_WHEN and any(content_of(cell) in WHEN for each in below for cell in each):
        return None
    if all(contents[at] is CellContent.TIME for at in found):
        return "Time", found
    return "Month" if all(map(month_named, found.values())) else "Date", found


def _numbers_across(row: Row, rows: list[Row]) -> Across | None:
    """Blocks, hours or days of the month. A form's own numbering of its columns starts in the first."""
    if len(row) < _FEWEST_NUMBERED or row[0].strip("()") == "1":
        return None
    if any(content_of(cell) in (CellContent.DATE, CellContent.STAMP) for cell in row):
        return None
    parts = [match.groups("") for cell in row if (match := _BESIDE_NUMBER.match(cell.casefold()))]
    for read in (block_in, clock_in):
        found = {at: clock.start for at, (__, text) in enumerate(parts) if (clock := read(text))}
        steps = Counter(later - earlier for earlier, later in pairwise(found.values()) if later > earlier)
        if max(steps.values(), default=0) < _FEWEST_NUMBERED:
            continue
        texts, prefix = {at: parts[at][1] for at in found}, parts[min(found)][0]
        if read is clock_in:
            return "Time", texts
        has_dates = any(names_days(cell) and not _is_month(cell) for cell in rows[-1][: min(found)])
        if prefix in ("day", "d") or (not prefix and 28 <= len(found) <= 31 and not has_dates):
            return "Day", texts
        if prefix in ("hour", "hr", "he", "h") or (len(found) == 24 and not prefix):
            return "Hour", texts
        # Other bare numbers may as well be machines.
        return ("Block", texts) if prefix or len(found) in _BLOCKS_A_DAY else None
    return None


def _is_month(cell: str) -> bool:
    return bool(
        _MONTH_IN_TITLE.fullmatch(cell.casefold()) or re.fullmatch(r"\d{4}-\d\d(?:-01)?|\d\d?/\d{4}", cell)
    )


def _is_second_row(row: Row, across: Across, sought: Quantity) -> bool:
    """Of the header: units under the times, or times under the blocks' numbers."""
    return all(sought.is_unit(row[at]) or content_of(row[at]) is CellContent.TIME for at in across[1])


def _shape(rows: list[Row], place: int, across: Across, units: Row, sought: Quantity, month: str) -> Shape:
    (kind, texts), names = across, rows[place]
    stated = {units[at] for at in texts if sought.has_unit(units[at]) or sought.is_unit(units[at])}
    if _is_second_row(rows[place + 1], across, sought):
        place += 1
        stated |= {rows[place][at] for at in texts if sought.is_unit(rows[place][at])}
        names = [upper or lower for upper, lower in zip(names, rows[place], strict=True)]
    body = rows[place + 1 :]
    between = [at for at in range(min(texts), max(texts)) if at not in texts]
    # Between them may stand totals, but not the other columns of a merged heading, or a mistyped one.
    unnamed = [at for at in between if not _SUBTOTAL.are_in(names[at]) and any(row[at] for row in body)]
    if len(stated) > 1 or unnamed or (kind != "Time" and len(set(texts.values())) < len(texts)):
        message = _(
            'Row {row} has a column for each time or date, from "{first}" to "{last}", and other figures '
            "among them. Keep one column for each, all in one unit."
        )
        raise question(
            message.format(row=place + 1, first=excerpt(names[min(texts)]), last=excerpt(names[max(texts)])),
            None,
        )
    beside = [
        at
        for at in range(len(names))
        if at not in texts and _says_whose(names[at], [row[at] for row in body])
    ]
    titles = " ".join(cell for row in rows[:place] for cell in row).casefold()
    pattern, heading = (_MONTH_IN_TITLE, "Month") if kind == "Day" else (_YEAR_IN_TITLE, "Year")
    periods = set(pattern.findall(titles)) if kind in ("Day", "Month") else set()
    if kind == "Day" and not periods and month:
        periods = {month}
    has_units = any(sought.has_unit(row[at]) for row in body for at in beside)
    has_own = any(vocabulary.PERIOD.are_in(names[at]) for at in beside)
    period = [periods.pop()] if len(periods) == 1 and not has_own else []
    above = {
        unit.name
        for row in rows[:place]
        for cell in row
        if (unit := sought.unit_in(cell)) and not unit.is_power
    }
    value = " ".join(
        ["Value", *(stated or [f"({each})" for each in above if len(above) == 1 and not has_units])]
    )
    all_names = (*(names[at] for at in beside), *[heading][: len(period)], kind, value)
    return Shape("across", place + 1, tuple(texts.items()), tuple(beside), "".join(period), all_names)


def _says_whose(name: str, cells: Row) -> bool:
    """Or when, or in what unit. A column of totals or the like is no part of the readings."""
    if any(content_of(cell) not in (CellContent.NUMBER, CellContent.NOTHING) for cell in cells[:3]):
        return True
    known = (vocabulary.IDENTITY, vocabulary.BLOCK, vocabulary.WHEN, vocabulary.PERIOD, vocabulary.FACTOR)
    return any(words.are_all_of(name) for words in known)
