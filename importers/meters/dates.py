"""The days that a cell names: one date, a month, or from one date to another."""

import calendar
import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from importers.text import tidy
from phrases import _

YEARS = range(1990, 2100)
ONE_DAY = timedelta(days=1)

_MONTH_NAMES = (
    "january february march april may june july august september october november december",
    "जनवरी फरवरी मार्च अप्रैल मई जून जुलाई अगस्त सितंबर अक्टूबर नवंबर दिसंबर",
    "जनवरी फ़रवरी मार्च अप्रैल मई जून जुलाई अगस्त सितम्बर अक्तूबर नवम्बर दिसम्बर",
)
_MONTHS = {
    spelling: number
    for names in _MONTH_NAMES
    for number, name in enumerate(tidy(names).split(), start=1)
    for spelling in ((name, name[:3], name[:4]) if name.isascii() else (name,))
}
MONTH_WORDS = "|".join(_MONTHS)
_NOISE = re.compile(r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th|t$)|\bof\b|^from\b")
_PART = re.compile(r"\d+|[^\d\s,./'()-]+")
_RANGE_WORD = re.compile(r" (?:to|till|से) | - ")
_YEAR_AND_MONTH = re.compile(r"20[1-4]\d(?:0[1-9]|1[0-2])")
_FINANCIAL_YEAR = re.compile(r"(?:fy ?)?(20\d\d) ?[-/] ?(?:20)?(\d\d)")
APRIL = 4
_DAY = r"(?:(\d\d?)(?:st|nd|rd|th)? ?)?"
_SHORT_RANGE = re.compile(rf"{_DAY}({MONTH_WORDS})? ?(?:-|to) ?{_DAY}({MONTH_WORDS})[ ,'-]+(\d{{4}}|\d\d)")
_SPREADSHEET_EPOCH = date(1899, 12, 30)


class Days(NamedTuple):
    """Both days count."""

    first: date
    last: date

    def __str__(self) -> str:
        return (
            str(self.first)
            if self.first == self.last
            else _("{first} to {last}").format(first=self.first, last=self.last)
        )


@lru_cache(maxsize=4096)
def days_in(cell: str, order: str) -> Days | None:
    """`order` is dmy or mdy, and matters only to a date written in digits with its year last."""
    text = tidy(cell).casefold()
    if len(text) > 80:
        return None
    if days := _date_or_month(text, order) or _sharing_a_year(text):
        return days
    cuts = [match.span() for match in _RANGE_WORD.finditer(text)] or [
        match.span() for match in re.finditer("-", text)
    ]
    for start, end in cuts:
        first, last = _date_or_month(text[:start], order), _date_or_month(text[end:], order)
        if first and last:
            return Days(first.first, last.last) if first.first <= last.last else None
    return None


def names_days(cell: str) -> bool:
    return bool(days_in(cell, "dmy") or days_in(cell, "mdy"))


def month_of(day: date) -> Days:
    return Days(day.replace(day=1), day.replace(day=calendar.monthrange(day.year, day.month)[1]))


def financial_year_in(cell: str) -> int | None:
    """The year in which one such as 2025-26 begins."""
    match = _FINANCIAL_YEAR.fullmatch(tidy(cell).casefold())
    return int(match[1]) if match and (int(match[1]) + 1) % 100 == int(match[2]) else None


def month_named(cell: str) -> int | None:
    return _MONTHS.get(tidy(cell).casefold().rstrip("."))


def month_in_financial_year(year: str, month: str) -> str:
    """As a text that `days_in` reads, if the month is named. Month 1 may be April or January."""
    first, number = financial_year_in(year), month_named(month)
    return f"{first + (number < APRIL)}-{number:02}" if first and number else month


def _sharing_a_year(text: str) -> Days | None:
    """1-15 Apr 2025, 16 Apr to 15 May 2025, or Apr-Jun 2025."""
    if not (match := _SHORT_RANGE.fullmatch(text)):
        return None
    day, month, last_day, last_month, year = (part or "" for part in match.groups())
    if not (day or month) or bool(day) != bool(last_day):
        return None
    last = _date_or_month(f"{last_day} {last_month} {year}", "dmy")
    # Nov-Jan 2026 begins in the year before.
    for back in (0, 1) if month else (0,):
        first = _date_or_month(f"{day} {month or last_month} {_year(year) - back}", "dmy")
        if first and last and first.first <= last.last:
            return Days(first.first, last.last)
    return None


def _date_or_month(text: str, order: str) -> Days | None:
    parts = _PART.findall(_NOISE.sub(" ", text))
    try:
        if len(parts) == 2:
            days = month_of(_month(*parts))
        elif len(parts) == 1 and _YEAR_AND_MONTH.fullmatch(parts[0]):
            days = month_of(_month(parts[0][:4], parts[0][4:]))
        else:
            day = _day_number(parts[0], order) if len(parts) == 1 else _date(parts, order)
            days = Days(day, day)
    except (KeyError, ValueError, OverflowError):
        return None
    return days if days.first.year in YEARS else None


def _date(parts: list[str], order: str) -> date:
    first, second, third = parts
    if first.isdecimal() and len(first) == 4:
        return date(int(first), _month_number(second), int(third))
    month_first = not first.isdecimal() or (order == "mdy" and second.isdecimal())
    month, day = (first, second) if month_first else (second, first)
    return date(_year(third), _month_number(month), int(day))


def _month(first: str, second: str) -> date:
    if first.isdecimal() and len(first) == 4:
        return date(int(first), _month_number(second), 1)
    if first.isdecimal() and len(second) != 4:
        raise ValueError("04/25 may as well be a day with no year")
    return date(_year(second), _month_number(first), 1)


def _day_number(digits: str, order: str) -> date:
    """20250413, 13042025, or a spreadsheet's count of days."""
    # No month is the 19th or the 20th, so those can only begin a year.
    if len(digits) == 8 and digits[4:6] in ("19", "20"):
        return _date([digits[:2], digits[2:4], digits[4:]], order)
    if len(digits) == 8:
        return date(int(digits[:4]), int(digits[4:6]), int(digits[6:]))
    return _SPREADSHEET_EPOCH + timedelta(days=int(digits))


def _month_number(text: str) -> int:
    return int(text) if text.isdecimal() else _MONTHS[text]


def _year(text: str) -> int:
    return 2000 + int(text) if len(text) == 2 else int(text)
