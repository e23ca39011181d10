"""How numbers and dates are written for people."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime
from decimal import ROUND_HALF_UP, Context, Decimal

from django.utils import timezone

from common.nouns import COUNTED
from phrases import _, altered

WIDE = Context(prec=200, rounding=ROUND_HALF_UP)
LAKH = 100_000
_large_numbers: ContextVar[set[str] | None] = ContextVar("large_numbers", default=None)


def number(value: str | int | Decimal, places: int | None = None) -> str:
    """Grouped in thousands; to a number of places, or else exactly, less trailing zeros."""
    exact = Decimal(value)
    shown = WIDE.normalize(exact) if places is None else WIDE.quantize(exact, Decimal(10) ** -places)
    text = format(shown if shown else abs(shown), ",f")
    if shown.copy_abs() >= LAKH and (noted := _large_numbers.get()) is not None:
        noted.add(text.lstrip("-").partition(".")[0])
    return text.replace("-", "−")


@contextmanager
def noting_large_numbers() -> Iterator[set[str]]:
    """Collects the whole part of each number written meanwhile that lakhs would group otherwise."""
    noted: set[str] = set()
    token = _large_numbers.set(noted)
    try:
        yield noted
    finally:
        _large_numbers.reset(token)


def in_lakhs(whole: str) -> str:
    """1,234,567 as 12,34,567."""
    return re.sub(r"(?<=\d)(?=(\d\d)*\d{3}$)", ",", whole.replace(",", ""))


def plain(value: Decimal) -> str:
    """The one stored spelling of a number."""
    return format(WIDE.normalize(value), "f") if value else "0"


def total(values: list[str]) -> Decimal:
    result = Decimal(0)
    for value in values:
        result = WIDE.add(result, Decimal(value))
    return result


def day(value: date | str) -> str:
    if isinstance(value, datetime):
        value = timezone.localdate(value)
    if isinstance(value, str):
        value = date.fromisoformat(value)
    return f"{value.day} {value:%b %Y}"


def days(first: date | str, last: date | str) -> str:
    return day(first) if first == last else _("{first} to {last}").format(first=day(first), last=day(last))


def moment(value: datetime) -> str:
    return f"{day(value)}, {timezone.localtime(value):%H:%M}"


def count(how_many: int, noun: str) -> str:
    if noun in COUNTED:
        return COUNTED[noun](how_many).format(number=number(how_many))
    return f"{number(how_many)} {noun}{'' if how_many == 1 else 's'}"  # English


def sentence_case(text: str) -> str:
    return altered(text, lambda said: said[:1].upper() + said[1:])
