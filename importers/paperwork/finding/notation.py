"""How numbers, dates and references are written."""

import calendar
import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
MONTH_NAME = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?"
    r"|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)(?![a-z])"
)
DAY = r"\d{1,2}(?:st|nd|rd|th)?"
_YEAR = r"(?:20\d\d|\d\d(?![:.,]\d|,\ 20\d\d))"
_GAP = r"[-/.,'’ ]{0,3}"
_VALUE = re.compile(
    rf"""(?<![a-z\d/])(?:
      (?P<date>20\d\d[-/.]\d\d[-/.]\d\d | \d{{1,2}}\ ?[-/.]\ ?\d{{1,2}}\ ?[-/.]\ ?20\d\d
        | \d{{1,2}}(?P<mark>[-/.])\d{{1,2}}(?P=mark)\d\d
        | {DAY}(?:\ (?:day\ )?of)?{_GAP}{MONTH_NAME}{_GAP}{_YEAR}
        | {MONTH_NAME}\.?\ {DAY}(?:\ ?-\ ?{DAY})?(?:,\ ?|\ )20\d\d)(?![\d/])
    | (?P<month>{MONTH_NAME}{_GAP}{_YEAR} | (?:0?[1-9]|1[0-2])[-/]20\d\d)(?![\d/]|-\d)
    | (?P<time>\d\d?:\d\d(?::\d\d)?)(?!\d)
    | (?!(?<=['‘’])000\b)  # a heading's '000 is a unit
      (?P<number>\d+(?:[.,]\d+)*)(?=(?:[km]?wh|kva\w*|mus?|units|x\d+)\b|/-|/[km]wh|(?![a-z\d]|[.,/]\w|-\w))
    | (?P<code>(?!{DAY}-{DAY}{_GAP}{MONTH_NAME})(?=(?:[a-z]+[-/_]?)*\d)[a-z\d]+(?:[-/_][a-z\d]+)*)
    )""",
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)
_GROUPED = re.compile(r"(\d+|(?!0,)\d{1,3}(,\d{3})+|\d\d?(,\d\d)+,\d{3})(\.\d+)?")
_CONTINENTAL = re.compile(r"[1-9]\d{0,2}(\.\d{3})+,\d{1,2}|\d+,\d{1,2}")
_LONGEST_NUMBER = 20
_DASHES = str.maketrans("‐‑‒–—−", "------")


class Written(NamedTuple):
    kind: str  # date, month, time, number, or code: any other word with a digit
    start: int
    end: int


def with_plain_dashes(text: str) -> str:
    return text.translate(_DASHES)


def values_in(text: str) -> Iterator[Written]:
    for match in _VALUE.finditer(text):
        yield Written(match.lastgroup or "", *match.span())


def number_from(text: str) -> Decimal | None:
    """In Indian or western grouping. A comma is a decimal point only where it cannot be a group's."""
    if len(text) > _LONGEST_NUMBER:
        return None
    if _GROUPED.fullmatch(text):
        return Decimal(text.replace(",", ""))
    if _CONTINENTAL.fullmatch(text):
        return Decimal(text.replace(".", "").replace(",", "."))
    return None


def month_named(text: str) -> int | None:
    name = re.search(MONTH_NAME, text, re.IGNORECASE | re.ASCII)
    return _MONTHS.index(name[0][:3].lower()) + 1 if name else None


def date_from(text: str, *, is_month_first: bool = False) -> date | None:
    """A month alone gives its first day."""
    parts = [int(part) for part in re.findall(r"\d+", text)]
    if month := month_named(text):
        parts.insert(-1, month)
    elif len(parts) == 3 and parts[0] > 31:
        parts.reverse()
    elif len(parts) == 3 and is_month_first:
        parts[:2] = parts[1], parts[0]
    try:
        day, month, year = [1, *parts][-3:]
        return date(year + 2000 if year < 100 else year, month, day)
    except (ValueError, OverflowError):
        return None


def end_of_month(day: date) -> date:
    return day.replace(day=calendar.monthrange(day.year, day.month)[1])


def written_out(day: date) -> str:
    return f"{day.day} {day:%b %Y}"


def plain(number: Decimal) -> str:
    return f"{number.normalize():f}"


def normalised(label: str) -> str:
    """Lower-case words, with single spaces between them. "M.F." gives "mf"."""
    label = re.sub(r"\b([a-z])\.(?=[a-z]\b)", r"\1", label.lower())
    label = label.replace("₹", " rs ").replace("#", " no ").replace("%", " percent ")
    label = re.sub(r"@(?! ?/)", " rate ", label)  # before a stroke, it is a misread word of another script
    label = re.sub(r"/ ?(?=[km]wh|unit\b)(?<!kwh/)(?<!units/)(?<!vah/)", " per ", label)
    return " ".join(re.findall(r"[a-z]+|\d+", label.replace("×", " x ").replace("*", " x ")))
