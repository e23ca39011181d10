"""The days that a cell names: one date, a month, or from one date to another."""

import calendar
import re
from datetime import date, timedelta
from typing import NamedTuple

from importers.text import tidy

YEARS = range(1990, 2100)
ONE_DAY = timedelta(days=1)
# After a range, marks that it stops at the midnight which starts its last date.
EXCLUSIVE = " (00:00)"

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
_NOISE = re.compile(r"\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th|t$)|\bof\b|^from\b")
_PART = re.compile(r"\d+|[^\d\s,./'()-]+")
_RANGE_WORD = re.compile(r" (?:to|till|से) | - ")
_SPREADSHEET_EPOCH = date(1899, 12, 30)


class Days(NamedTuple):
    """Both days count."""

    first: date
    last: date

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first} to {self.last}"


def days_in(cell: str, order: str) -> Days | None:
    """`order` is dmy or mdy, and matters only to a date written in digits with its year last."""
    text = tidy(cell).casefold()
    if len(text) > 80:
        return None
    if text.endswith(EXCLUSIVE):
        days = days_in(text.removesuffix(EXCLUSIVE), order)
        return days and Days(days.first, max(days.first, days.last - ONE_DAY))
    if days := _date_or_month(text, order):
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


def _date_or_month(text: str, order: str) -> Days | None:
    parts = _PART.findall(_NOISE.sub(" ", text))
    try:
        if len(parts) == 2:
            days = month_of(_month(*parts))
        else:
            day = _day_number(*parts) if len(parts) == 1 else _date(parts, order)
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


def _day_number(digits: str) -> date:
    """20250401, or a spreadsheet's count of days."""
    if len(digits) == 8:
        return date(int(digits[:4]), int(digits[4:6]), int(digits[6:]))
    return _SPREADSHEET_EPOCH + timedelta(days=int(digits))


def _month_number(text: str) -> int:
    return int(text) if text.isdecimal() else _MONTHS[text]


def _year(text: str) -> int:
    return 2000 + int(text) if len(text) == 2 else int(text)
