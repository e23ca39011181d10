"""Which columns say when a row was metered, and how to take that from a row."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from itertools import compress, count
from operator import itemgetter, ne

from importers.errors import FileRefused, Problem
from importers.meters import vocabulary
from importers.meters.cells import CellContent
from importers.meters.clocks import (
    MIDNIGHT,
    Clock,
    block_in,
    clock_in,
    split_day_count,
    split_stamp,
    split_stamps,
)
from importers.meters.dates import (
    EXCLUSIVE,
    ONE_DAY,
    days_in,
    financial_year_in,
    month_in_financial_year,
    names_days,
)
from importers.meters.header import Heading
from importers.meters.options import DATE_ORDERS
from importers.rows import Row, RowBatch, rows_of
from importers.text import listing, words
from phrases import _

_FIRST_BLOCKS = [str(number) for number in range(1, 25)]

_SHORT_MONTH = re.compile(r"(0?[1-9]|1[0-2])[-/]([23]\d)")

Located = tuple[list[str], list[str]]


@dataclass(frozen=True)
class TimeColumns:
    """Some columns, and the one text that they make together in a row."""

    headings: tuple[Heading, ...]
    text: Callable[[Row], str]
    texts: Callable[[RowBatch], list[str]] | None = None  # of many rows, where there is a quicker way

    @property
    def name(self) -> str:
        return " and ".join(heading.name for heading in self.headings)


@dataclass(frozen=True)
class Timing:
    days: TimeColumns | None
    clock: TimeColumns | None
    locate: Callable[[Row], tuple[str, str]]  # the texts of its days and of its clock
    numbered: bool = False  # the clock is a block's number
    by_columns: Callable[[RowBatch], Located] | None = None  # as `locate`, where columns are quicker
    stamp: Heading | None = None  # the one column that has both date and time

    @property
    def headings(self) -> list[Heading]:
        return [heading for source in (self.days, self.clock) if source for heading in source.headings]

    def locate_all(self, batch: RowBatch) -> Located:
        if self.by_columns:
            return self.by_columns(batch)
        days, times = zip(*map(self.locate, rows_of([batch])), strict=True)
        return list(days), list(times)

    def read_clock(self, text: str) -> Clock | None:
        if self.clock is None:
            return Clock(0)
        return block_in(text) if self.numbered else clock_in(text, utc=vocabulary.UTC.are_in(self.clock.name))

    def on(self, day: date) -> "Timing":
        """For a file that has times but no dates."""
        text, locate = day.isoformat(), self.locate
        return replace(self, locate=lambda row: (text, locate(row)[1]), by_columns=None, stamp=None)


def find_timing(headings: list[Heading]) -> Timing:
    if counted := next(filter(_counts_days, headings), None):
        source = TimeColumns((counted,), lambda row: split_day_count(row[counted.index])[0])
        return Timing(source, source, lambda row: split_day_count(row[counted.index]))
    dated = [heading for heading in headings if _holds_dates(heading)]
    ends = _from_and_to(dated)
    if ends and any(end.holds is CellContent.STAMP for end in ends):
        return _between_stamps(*ends)
    days = _joined(ends, " to ") if ends else _date_in_parts(headings, dated) or _one_date(dated)
    if days and days.headings[0].holds is CellContent.STAMP and len(days.headings) == 1:
        stamp = days.headings[0]
        # Spreadsheets add 00:00 to plain dates, and then the real time may be in a column of its own.
        if len({split_stamp(cell)[1].strip() for cell in stamp.samples}) > 1 or not _clock(headings, days)[0]:
            return Timing(
                days,
                days,
                lambda row: split_stamp(row[stamp.index]),
                by_columns=lambda batch: split_stamps(batch.column(stamp.index)),
                stamp=stamp,
            )
        days = TimeColumns((stamp,), lambda row: split_stamp(row[stamp.index])[0])
    clock, numbered = _clock(headings, days)
    if ends and clock and not _mostly_equal(*(end.samples for end in ends)):
        clock = None  # the hour at which a bill's meter was read
    return Timing(days, clock, _locator(days, clock), numbered, _by_columns(days, clock))


def _locator(days: TimeColumns | None, clock: TimeColumns | None) -> Callable[[Row], tuple[str, str]]:
    return lambda row: (days.text(row) if days else "", clock.text(row) if clock else "")


def _by_columns(days: TimeColumns | None, clock: TimeColumns | None) -> Callable[[RowBatch], Located] | None:
    first, second = (source.texts if source else None for source in (days, clock))
    return (lambda batch: (first(batch), second(batch))) if first and second else None


def _column(heading: Heading) -> TimeColumns:
    return TimeColumns((heading,), itemgetter(heading.index), lambda batch: batch.column(heading.index))


def _joined(headings: tuple[Heading, ...], between: str) -> TimeColumns:
    cells = itemgetter(*(heading.index for heading in headings))

    def texts(batch: RowBatch) -> list[str]:
        rows = zip(*(batch.column(heading.index) for heading in headings), strict=True)
        return [between.join(parts) if any(parts) else "" for parts in rows]

    return TimeColumns(headings, lambda row: between.join(cells(row)) if any(cells(row)) else "", texts)


def _most(heading: Heading, test: Callable[[str], object]) -> bool:
    samples = heading.samples[:50]
    return 2 * sum(bool(test(cell)) for cell in samples) > len(samples)


def _mostly_equal(first: list[str], second: list[str]) -> bool:
    return 2 * sum(a.strip() == b.strip() for a, b in zip(first, second, strict=False)) > len(first)


def _holds_dates(heading: Heading) -> bool:
    if _holds_financial_years(heading):
        return False
    if heading.holds is not CellContent.NUMBER:
        return heading.holds in (CellContent.DATE, CellContent.STAMP)
    # 45748 and 04.2025 are dates only under a heading that says so.
    named = vocabulary.DATE.are_in(heading.label) or vocabulary.MONTH.are_in(heading.label)
    return named and not _names_energy(heading) and _most(heading, names_days)


def _names_energy(heading: Heading) -> bool:
    """Under "Day generation", 45748 is no date. Under "Generation date" it is."""
    label = heading.label
    is_date = "date" in words(label) or words(label).endswith(("month", "period", "time", "from", "to"))
    return heading.sought.has_unit(label) or (vocabulary.FLOW.are_in(label) and not is_date)


def _counts_days(heading: Heading) -> bool:
    """45748.0104, which is a date and time that has lost its format."""
    if (
        heading.holds is not CellContent.NUMBER
        or not vocabulary.WHEN.are_in(heading.label)
        or _names_energy(heading)
    ):
        return False
    is_edge = vocabulary.FROM.are_in(heading.label) or vocabulary.TO.are_in(heading.label)
    return not is_edge and _most(heading, re.compile(r"[3-6]\d{4}[.,]\d+").fullmatch)


def _is_share_of_day(heading: Heading) -> bool:
    """0.010417, which is a time that has lost its format."""
    shares = _most(heading, re.compile(r"0[.,]\d+").fullmatch) and any(
        len(cell) > 6 for cell in heading.samples
    )
    return shares and _names_times(heading.name)


def _from_and_to(headings: list[Heading]) -> tuple[Heading, Heading] | None:
    starts = [heading for heading in headings if vocabulary.FROM.are_in(heading.label)]
    ends = [heading for heading in headings if vocabulary.TO.are_in(heading.label) and heading not in starts]
    return (starts[0], ends[0]) if starts and ends else None


def _one_date(dated: list[Heading]) -> TimeColumns | None:
    metered = [heading for heading in dated if not vocabulary.PAPERWORK_DATE.are_in(heading.label)] or dated
    if not metered:
        return None

    def detail(heading: Heading) -> tuple[int, bool, bool]:
        days = days_in(heading.samples[0], "dmy")
        return (
            len(set(heading.samples)),
            bool(days and days.first != days.last),
            heading.holds is CellContent.STAMP,
        )

    best = max(metered, key=detail)
    rivals = [each for each in metered if detail(each) == detail(best) and each.samples != best.samples]
    if rivals:
        names = listing([f'"{heading.name}"' for heading in (best, *rivals)])
        message = _('{names} all hold dates. Head two of them "From" and "To", or keep only one.').format(
            names=names
        )
        raise FileRefused(Problem(message))
    return _column(best)


def _date_in_parts(headings: list[Heading], dated: list[Heading]) -> TimeColumns | None:
    year, month, day = (
        next((each for each in headings if part.are_all_of(each.name) and each not in dated), None)
        for part in (vocabulary.YEAR, vocabulary.MONTH, vocabulary.DAY)
    )
    if not month or any(not vocabulary.PAPERWORK_DATE.are_in(each.label) for each in dated):
        return None
    if not day and (fiscal := next(filter(_holds_financial_years, headings), None)):
        return TimeColumns(
            (fiscal, month), lambda row: month_in_financial_year(row[fiscal.index], row[month.index])
        )
    if not year:
        # 04/25 is a month only under a heading that says so.
        is_short = _most(month, _SHORT_MONTH.fullmatch)
        return TimeColumns((month,), lambda row: _with_century(row[month.index])) if is_short else None
    return _joined((year, month, day) if day else (year, month), "-")


def _holds_financial_years(heading: Heading) -> bool:
    return vocabulary.FINANCIAL_YEAR.are_all_of(heading.name) and _most(heading, financial_year_in)


def _with_century(cell: str) -> str:
    match = _SHORT_MONTH.fullmatch(cell.strip())
    return f"{match[1]}/20{match[2]}" if match else cell


def _clock(headings: list[Heading], days: TimeColumns | None) -> tuple[TimeColumns | None, bool]:
    """The columns that place a row within its day, and whether they do so by a block's number."""
    dates = days.headings if days else ()
    headings = [each for each in headings if each not in dates and not each.sought.has_unit(each.label)]
    timed = [heading for heading in headings if heading.holds is CellContent.TIME]
    blocks = [each for each in headings if _names_blocks(each.name) and _most(each, block_in)]
    if all(len(set(each.samples)) * 2 < len(each.samples) for each in dates):
        blocks += [each for each in headings if not each.label and each.samples[:24] == _FIRST_BLOCKS]
    if not timed and blocks:
        return _column(blocks[0]), True
    if not timed and (share := next(filter(_is_share_of_day, headings), None)):
        return TimeColumns((share,), lambda row: split_day_count(row[share.index], is_time=True)[1]), False
    # 00.15 and 0015 are times only under a heading that says so, and with several rows to a date.
    if not timed and all(len(set(each.samples)) < len(each.samples) for each in dates):
        timed = [each for each in headings if _names_times(each.name) and _most(each, clock_in)]
    if ends := _from_and_to(timed):
        return _joined(ends, "-"), False
    ranges = [heading for heading in timed if (clock_in(heading.samples[0]) or Clock(0)).length]
    named = [heading for heading in timed if _names_times(heading.name)]
    # Beside daily totals, a time is more often a remark, such as the hours run or the hour of peak demand.
    chosen = ranges or named or [heading for heading in timed if not vocabulary.DURATION.are_in(heading.name)]
    return (_column(chosen[0]) if chosen else None), False


def _names_blocks(name: str) -> bool:
    return vocabulary.BLOCK.are_all_of(name) or vocabulary.HOUR.are_all_of(name)


def _names_times(name: str) -> bool:
    named = vocabulary.TIME.are_in(name) or vocabulary.BLOCK.are_all_of(name)
    return named and not vocabulary.DURATION.are_in(name)


def _between_stamps(start: Heading, end: Heading) -> Timing:
    """From one date and time to another: intervals if most lie within a day, and otherwise bills."""
    pairs = list(zip(map(split_stamp, start.samples), map(split_stamp, end.samples), strict=False))
    within_days = 2 * sum(_within_a_day(*pair) for pair in pairs) > len(pairs)
    # Unless one row ends at the moment that another begins, 00:00 is only what a spreadsheet adds to a date.
    to_the_minute = within_days or len(start.samples) == 1 or not set(start.samples).isdisjoint(end.samples)

    def locate(row: Row) -> tuple[str, str]:
        (first, begins), (last, ends) = split_stamp(row[start.index]), split_stamp(row[end.index])
        at_midnight = to_the_minute and _is_midnight(ends)
        if within_days and (at_midnight or first.strip() == last.strip()):
            return first, f"{begins}-{ends}"
        return f"{first} to {last}{EXCLUSIVE if at_midnight else ''}", MIDNIGHT

    def by_columns(batch: RowBatch) -> Located:
        opening, closing = batch.column(start.index), batch.column(end.index)
        if opening[1:] == closing[:-1]:
            days, times = split_stamps([*opening, closing[-1]])
            firsts, begins, lasts, ends = days[:-1], times[:-1], days[1:], times[1:]
        else:
            (firsts, begins), (lasts, ends) = split_stamps(opening), split_stamps(closing)
        ranges = list(map("-".join, zip(begins, ends, strict=True)))
        for place in list(compress(count(), map(ne, firsts, lasts))):
            firsts[place], ranges[place] = locate(batch.row(place))
        return firsts, ranges

    source = TimeColumns((start, end), lambda row: locate(row)[0])
    return (
        Timing(source, source, locate, by_columns=by_columns) if within_days else Timing(source, None, locate)
    )


def _within_a_day(start: tuple[str, str], end: tuple[str, str]) -> bool:
    if start[0].strip() == end[0].strip():
        return True
    ends = ((days_in(start[0], order), days_in(end[0], order)) for order in DATE_ORDERS)
    to_midnight = _is_midnight(end[1]) and not _is_midnight(start[1])
    return to_midnight and any(one and other and one.last + ONE_DAY == other.first for one, other in ends)


@lru_cache(maxsize=4096)
def _is_midnight(time: str) -> bool:
    return clock_in(time) == Clock(0)
