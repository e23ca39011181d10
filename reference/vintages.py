"""Cutting a run of days into vintage years, crediting years and months."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from dateutil.relativedelta import relativedelta

DAY = timedelta(days=1)


@dataclass(frozen=True)
class Vintage:
    label: str
    start: date
    end: date


def _stretches(start: date, end: date, anchor: date, months: int) -> Iterator[tuple[date, date]]:
    step = 1
    while start <= end:
        following = anchor + relativedelta(months=months * step)
        yield start, min(following - DAY, end)
        start, step = following, step + 1


def vintages(start: date, end: date, first_month: int) -> list[Vintage]:
    first_year = start.year - (start.month < first_month)
    stretches = _stretches(start, end, date(first_year, first_month, 1), 12)
    return [
        Vintage(str(year) if first_month == 1 else f"{year}-{(year + 1) % 100:02}", first, last)
        for year, (first, last) in enumerate(stretches, first_year)
    ]


def crediting_years(start: date, end: date) -> list[tuple[date, date]]:
    return list(_stretches(start, end, start, 12))


def months(start: date, end: date) -> list[tuple[date, date]]:
    return list(_stretches(start, end, start.replace(day=1), 1))


def length(first: date, last: date) -> int:
    return max((last - first).days + 1, 0)


def gaps(covered: Iterable[tuple[date, date]], start: date, end: date) -> Iterator[tuple[date, date]]:
    for first, last in sorted(covered):
        if start < first and start <= end:
            yield start, min(first - DAY, end)
        start = max(start, last + DAY)
    if start <= end:
        yield start, end


def edges(stretch: Mapping[str, Any]) -> tuple[date, date]:
    """Of a reading or a bill, as a snapshot holds it."""
    return date.fromisoformat(stretch["from"]), date.fromisoformat(stretch["to"])
