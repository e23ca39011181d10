"""From each row's date and time as written to seconds of Indian time."""

import re
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from importers.errors import FileRefused, Problem
from importers.meters.clocks import (
    DAY,
    INDIAN_OFFSET,
    MINUTE,
    Clock,
    block_in,
    clock_in,
    split_day_count,
    split_stamps,
    split_unix_time,
)
from importers.meters.dates import Days, days_in, month_in_financial_year, month_named, names_days
from importers.meters.grid import Array, Coded, Coder, Grid, as_block, coded, combined, filled, once
from importers.meters.mapping import Calendar, When
from importers.text import tidy
from phrases import _

MOST_DATES = 100_000
ISO_DATE = re.compile(r"\b(\d{4})-(\d\d)-(\d\d)\b")
SHORT_MONTH = re.compile(r"(0?[1-9]|1[0-2])[-/]([23]\d)")
STAMPED = ("stamp", "day_count", "unix")
_DAY_NUMBER = re.compile(r"\b\d{5}\b")
_DAYS_TO_1904 = 1462


def _month_by_date(month: str, day: str) -> str:
    """The latest such month that had begun by the date."""
    number, days = month_named(month), [days_in(day.split(" 00:")[0], order) for order in ("dmy", "mdy")]
    years = {each.first.year - (each.first.month < number) for each in days if each and number}
    return f"{min(years)}-{number:02}" if years else month


def _day_of_month(month: str, day: str) -> str:
    days = days_in(month, "dmy")
    return f"{days.first:%Y-%m}-{day}" if days and day.strip() else month


def _with_century(cell: str) -> str:
    match = SHORT_MONTH.fullmatch(cell.strip())
    return f"{match[1]}/20{match[2]}" if match else cell


def _joined(between: str) -> Callable[..., str]:
    return lambda *cells: between.join(cells) if any(map(str.strip, cells)) else ""


_DAY_TEXTS: dict[str, Callable[..., str]] = {
    "date": str,
    "range": _joined(" to "),
    "parts": _joined("-"),
    "financial_year": lambda year, month, *day: "-".join([month_in_financial_year(year, month), *day]),
    "month_by_date": _month_by_date,
    "day_of_month": _day_of_month,
    "short_month": _with_century,
}


class Written(NamedTuple):
    days: Coded
    times: Coded | None


@once
def halves(grid: Grid, at: int, form: str) -> tuple[Coded, Coded]:
    """A column of stamps, as its dates and its times."""
    days, times = Coder(), Coder()
    split = split_unix_time if form == "unix" else split_day_count
    for __, page in grid.pages(at):
        if form == "stamp" and (block := as_block(page)) is not None and (cut := _cut(block)):
            days.add_block(block[:, :cut])
            times.add_block(block[:, cut + 1 :])
            continue
        parts: Sequence[Sequence[str]] = (
            split_stamps(page) if form == "stamp" else list(zip(*map(split, page.split("\n")), strict=True))
        )
        days.add(parts[0])
        times.add(parts[1])
    return days.done(), times.done()


def _cut(block: Array) -> int:
    """Where every one of these stamps has the space or T before its time, or else 0."""
    cut = block[0].tobytes().find(b":") - 3
    if cut < 1 or block[0, cut] not in b" T":
        return 0
    return cut if (block[:, [cut, cut + 3]] == block[0, [cut, cut + 3]]).all() else 0


@once
def written(grid: Grid, when: When) -> Written:
    times = None
    if when.day_form == "given":
        days = Coded(np.zeros(grid.height, np.uint8), [str(when.date)])
    elif when.day_form in STAMPED:
        days, own = halves(grid, when.days[0].at, when.day_form)
        times = own if when.time_form == "stamp" else None
    else:
        days = combined([coded(grid, each.at) for each in when.days], _DAY_TEXTS[when.day_form])
    if len(days.texts) > MOST_DATES:
        message = _("The file has more than {most:,} different dates.").format(most=MOST_DATES)
        raise FileRefused(Problem(message))
    if when.time_form == "share_of_day":
        times = combined([coded(grid, when.times[0].at)], lambda cell: split_day_count(cell, is_time=True)[1])
    elif when.time_form == "hour_and_minute":
        times = combined([coded(grid, each.at) for each in when.times], "{}:{:0>2}".format)
    elif when.time_form in ("clock", "block"):
        times = combined([coded(grid, each.at) for each in when.times], _joined("-"))
    if when.carried_by and (gaps := days.each(lambda text: not text.strip())).any():
        days = days.filled_down(gaps & np.any([filled(grid, at) for at in when.carried_by], axis=0))
    return Written(days, times)


def clock_of(text: str, when: When) -> Clock | None:
    return block_in(text) if when.time_form == "block" else clock_in(text)


@once
def placed(grid: Grid, when: When) -> Array:
    """Marks the rows that have a date, and a time if they need one."""
    days, times = written(grid, when)
    marks = days.each(names_days)
    return marks if times is None else marks & times.each(lambda text: clock_of(text, when) is not None)


def days_of(text: str, calendar: Calendar) -> Days | None:
    if calendar.is_swapped:
        text = ISO_DATE.sub(r"\1-\3-\2", text)
    days = days_in(text, calendar.order)
    if days and calendar.is_1904 and _DAY_NUMBER.match(tidy(text)):
        return Days(*(day + timedelta(_DAYS_TO_1904) for day in days))
    return days


def day_at(ordinal: int | np.integer) -> date:
    return date.fromordinal(int(ordinal))


class Times(NamedTuple):
    starts: Array  # seconds since the calendar began
    lengths: Array  # 0 for an instant, and below 0 for a row that ends before it starts


def times_of(grid: Grid, when: When, calendar: Calendar) -> Times:
    """Of every row, though only those that are `placed` mean anything."""
    starts, lengths = _times(written(grid, when), when, calendar)
    if when.day_form != "stamp" or len(when.days) == 1:
        return Times(starts, lengths)
    days, times = halves(grid, when.days[1].at, "stamp")
    ends = _times(Written(days, times if when.time_form == "stamp" else None), when, calendar)[0]
    if calendar.bills:
        is_midnight = (ends % DAY == 0) & (calendar.bills == "to_midnight") & (ends > starts)
        starts = starts - starts % DAY
        ends = ends - ends % DAY + np.where(is_midnight, 0, DAY)
    else:
        # Some files give the last second or minute of an interval.
        ends += ends % MINUTE == MINUTE - 1
        is_short = (ends - starts) % (5 * MINUTE) == 4 * MINUTE
        ends += np.where(is_short & (starts % (5 * MINUTE) == 0), MINUTE, 0)
        starts = starts - np.where(is_short, starts % (5 * MINUTE), 0)
    return Times(starts, np.where(ends > starts, ends - starts, -1))


def _times(texts: Written, when: When, calendar: Calendar) -> Times:
    spans = [days_of(text, calendar) or Days(date.min, date.min) for text in texts.days.texts]
    starts = np.array([days.first.toordinal() * DAY for days in spans])[texts.days.codes]
    whole = np.array([((days.last - days.first).days + 1) * DAY for days in spans])
    if texts.times is None:
        return Times(starts, whole[texts.days.codes])
    clocks = [clock_of(text, when) or Clock(0) for text in texts.times.texts]
    if when.time_form == "block":
        clocks = [
            Clock((each.start - calendar.first_block) * calendar.block, calendar.block) for each in clocks
        ]
    ahead = [calendar.zone if each.zone is None else each.zone for each in clocks]
    seconds = np.array([each.start for each in clocks], np.int32) + INDIAN_OFFSET - np.array(ahead, np.int32)
    starts += seconds[texts.times.codes]
    lengths = np.array([each.length for each in clocks], np.int32)[texts.times.codes]
    if whole.max() > DAY:
        # The hour at which a bill's meter was read does not shorten the bill.
        is_bill = (whole > DAY)[texts.days.codes]
        starts[is_bill] -= seconds[texts.times.codes[is_bill]]
        lengths = np.where(is_bill, whole[texts.days.codes], lengths)
    return Times(starts, lengths)
