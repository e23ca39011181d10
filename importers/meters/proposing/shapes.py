"""Whether a table's times run down it or across it, or it is a special energy meter's dump."""

import re
from collections import Counter
from dataclasses import replace
from datetime import date
from itertools import accumulate, pairwise

from importers.doubts import Doubts, keeping
from importers.errors import Problem
from importers.meters import vocabulary
from importers.meters.cells import WHEN, CellContent, content_of
from importers.meters.clocks import block_in, clock_in
from importers.meters.dates import APRIL, MONTH_WORDS, financial_year_in, month_named, names_days
from importers.meters.grid import Grid
from importers.meters.mapping import Shape
from importers.meters.notes import choices, question
from importers.meters.options import Options
from importers.meters.quantities import Quantity
from importers.meters.reading.shapes import DAY_LINE, HOUR_LINE, another_table, is_band, line_at
from importers.rows import Row
from importers.text import excerpt, tidy, words
from phrases import _

_ROWS_TO_JUDGE = 30
_FEWEST_WHEN, _FEWEST_NUMBERED = 3, 20
_BESIDE_NUMBER = re.compile(r"([a-z]+(?: [a-z]+)*)?[ _#.-]*(.*)")
_DAY, _HOUR = vocabulary.Words("day|d"), vocabulary.Words(f"{vocabulary.HOUR.source}|he|h")
_NUMBERS_TIME = vocabulary.Words(
    f"{vocabulary.BLOCK.source}|{_DAY.source}|{_HOUR.source}|b|ip|period|[km]wh?|"
)
_UNIT_AFTER = re.compile(r"(.*?)[ _]*(\(.*\)|(?<=[ _])[kmg]wh?)?", re.IGNORECASE)
_MONTH_IN_TITLE = re.compile(rf"\b(?:{MONTH_WORDS})[ ,'-]*(?:20)?\d\d\b")
_YEAR_IN_TITLE = re.compile(r"\b20\d\d(?: ?[-/] ?(?:20)?\d\d)?\b")
_SUBTOTAL = vocabulary.Words(f"{vocabulary.SUMMARY.source}|[qh][1-4]|quarter|week|fy")
_BLOCKS_A_DAY = (48, 96, 288)
_NO_READINGS = vocabulary.Words(
    f"{vocabulary.NOT_ENERGY.source}|{vocabulary.CUMULATIVE.source}|{vocabulary.PLANNED.source}"
    "|annual|yearly|daily|monthly|capacity|cuf|plf|pr|availability"
)
_LIKE_A_TIME = re.compile(rf"\d|\b(?:{MONTH_WORDS})\b")
_NO_CALENDAR_YEAR = vocabulary.Words(r"f ?y(?: ?\d+)?|financial|fiscal|year end(?:ed|ing)")

Across = tuple[str, dict[int, str]]  # a heading for what runs across, and each column's text


def find_shape(grid: Grid, sought: Quantity, options: Options) -> Shape | None:
    """None for a table that runs down, as any does of which one column is asked for by its own name."""
    header_row = options.header_row
    month = f"{options.date:%Y-%m}" if options.date else ""  # of days across, if the file does not say
    column = tidy(options.column or "").casefold()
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
                if column and not column.startswith("value") and column in map(str.casefold, row[1:]):
                    return None
                return _shape(rows, place, across, units, sought, month)
    return None


def settled(grid: Grid, shape: Shape, options: Options, doubts: Doubts) -> Shape:
    """Once no figures of a table across are passed over unasked, and its months have their years."""
    if shape.kind != "across":
        return shape
    rows = [[tidy(cell) for cell in grid.row(place)] for place in range(min(grid.height, shape.body + 30))]
    above, body, across = rows[: shape.body - 1], rows[shape.body :], dict(shape.across)
    for upper, lower in pairwise(above):
        valued = [at for at in across if content_of(lower[at]) is CellContent.NUMBER]
        if is_band([upper[at] for at in valued]):
            raise another_table(shape.header_row)
    for at, name in enumerate(rows[shape.body - 1]):
        name = name or (above[-1][at] if above else "")
        is_unread = at not in across and at not in shape.beside
        has_figures = is_unread and any(content_of(row[at]) is CellContent.NUMBER for row in body)
        is_other = (
            _NO_READINGS.are_in(name) or options.sought.is_price_or_share(name) or not (at or words(name))
        )
        if has_figures and not _SUBTOTAL.are_in(name) and (_LIKE_A_TIME.search(words(name)) or not is_other):
            message = _('Column {number}, "{name}", has figures, but its heading is no date or time.')
            way_out = _("If they are readings, correct the heading. To leave them out, keep row {row}.")
            problem = Problem(message.format(number=at + 1, name=excerpt(name)), shape.header_row)
            doubts.ask(problem.answered_by(keeping(shape.header_row, _("Leave the column out"))), way_out)
    months = [number for number in map(month_named, across.values()) if number]
    if len(months) < len(across):
        return shape
    return _with_years(shape, months, above, body, options.date)


def _with_years(
    shape: Shape, months: list[int], above: list[Row], body: list[Row], given: date | None
) -> Shape:
    """April to March under 2026 may begin in that year, or end in it."""
    named = dict(zip(shape.beside, shape.names, strict=False))
    own = [at for at, name in named.items() if vocabulary.FINANCIAL_YEAR.are_in(name)]
    cells = {shape.period, *(row[at] for row in body for at in own)}
    years = {cell for cell in cells if _YEAR_IN_TITLE.search(cell)}
    if len(years) > 1:
        return shape
    year, titles = "".join(years), [*(cell for row in above for cell in row), *(named[at] for at in own)]
    if financial_year_in(year):
        is_clear = months == sorted(months, key=lambda month: (month - APRIL) % 12)
    else:
        is_ordered = months in (sorted(months), sorted(months, reverse=True))
        is_clear = bool(year) and is_ordered and not any(map(_NO_CALENDAR_YEAR.are_in, titles))
    if is_clear:
        return shape
    if not given or given.month != months[0]:
        message = _('The file does not show which year "{month}" is in. Give the first date of that month.')
        likely = [int(each) - back for each in re.findall(r"20\d\d", year)[:1] for back in (1, 0)]
        firsts = choices("date", (str(date(each, months[0], 1)) for each in likely))
        raise question(message.format(month=shape.across[0][1]), "date", firsts)
    way = -1 if (months[1] - months[0]) % 12 > 6 else 1
    turns = accumulate(
        (way * (way * later < way * earlier) for earlier, later in pairwise(months)), initial=0
    )
    across = zip(shape.across, months, turns, strict=True)
    beside = {at: name for at, name in named.items() if at not in own}
    return replace(
        shape,
        across=tuple((at, f"{given.year + turn}-{month:02}") for (at, __), month, turn in across),
        beside=tuple(beside),
        period="",
        names=(*beside.values(), *shape.names[-2:]),
        is_date_given=True,
    )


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
    prefix = Counter(each for each, __ in parts).most_common(1)[0][0]
    is_known = _NUMBERS_TIME.are_all_of(prefix)
    own = {
        at: text for at, (each, text) in enumerate(parts) if each == prefix or _NUMBERS_TIME.are_all_of(each)
    }
    for read in (block_in, clock_in):
        found = {at: clock.start for at, text in own.items() if (clock := read(text))}
        steps = Counter(later - earlier for earlier, later in pairwise(found.values()) if later > earlier)
        if max(steps.values(), default=0) < _FEWEST_NUMBERED:
            continue
        texts, prefix, left = {at: own[at] for at in found}, parts[min(found)][0], rows[-1][: min(found)]
        if not is_known:
            # T1 to T24 are as likely turbines. Only a whole day of blocks is taken for one.
            is_timed = any(content_of(cell) in (CellContent.TIME, CellContent.STAMP) for cell in left)
            is_day = read is block_in and list(found.values()) == list(range(1, 97)) and not is_timed
            is_alone = sum(bool(block_in(text)) for __, text in parts) == len(found)
            return ("Block", texts) if is_day and is_alone and not vocabulary.METERED.are_in(prefix) else None
        if read is clock_in:
            return "Time", texts
        has_dates = any(names_days(cell) and not _is_month(cell) for cell in left)
        if _DAY.are_all_of(prefix) or (not prefix and 28 <= len(found) <= 31 and not has_dates):
            return "Day", texts
        if _HOUR.are_all_of(prefix) or (len(found) == 24 and not prefix):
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
    kind = "Month" if kind == "Date" and all(map(_is_month, texts.values())) else kind
    all_names = (*(names[at] for at in beside), *[heading][: len(period)], kind, value)
    across_and_beside = tuple(texts.items()), tuple(beside)
    return Shape("across", place + 1, *across_and_beside, "".join(period), all_names, period == [month])


def _says_whose(name: str, cells: Row) -> bool:
    """Or when, or in what unit. A column of totals or the like is no part of the readings."""
    if any(content_of(cell) not in (CellContent.NUMBER, CellContent.NOTHING) for cell in cells[:3]):
        return True
    known = (vocabulary.IDENTITY, vocabulary.BLOCK, vocabulary.WHEN, vocabulary.PERIOD, vocabulary.FACTOR)
    return any(words.are_all_of(name) for words in known)
