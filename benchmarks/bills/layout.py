"""A made-up document's layout, and how its text is filled in.

A file in `layouts/` has a TOML table for each layout. Its `page` is a format string, with these specs:

    {export:past kwh=.2f}       those attributes, as cells of a table; of a list, a row for each
    {export.kwh:x0.96}          a decoy: the figure times 0.96, to as many places
    {export.kwh:@4.25}          an amount: the figure at that rate
    {any:AB-####}               a digit for each #
    {first:^%b-%y}              in capitals
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, is_dataclass
from datetime import date
from decimal import Decimal
from random import Random
from string import Formatter
from typing import Any

PAISA = Decimal("0.01")
_GROUPS = {"none": r"(?!)", "lakh": r"(?<=\d)(?=(\d\d)*\d{3}$)", "thousands": r"(?<=\d)(?=(\d{3})+$)"}


@dataclass(frozen=True)
class Layout:
    name: str
    page: str
    number: str  # the document's own, with # for a digit
    font: str = "9pt DejaVu Sans"
    paper: str = "A4"
    dates: str = "%d-%m-%Y"
    grouping: str = "none"
    picture: str = "scan"  # or "photo", or "sideways"
    given: Mapping[str, Any] = field(default_factory=dict)  # to the maker of its kind's figures


@dataclass(frozen=True)
class Content:
    values: dict[str, object]  # for the page
    expected: dict[str, str]  # from the reader


def digits(pattern: str, random: Random) -> str:
    return re.sub("#", lambda _: str(random.randrange(10)), pattern)


def between(low: float | str, high: float | str, places: int, random: Random) -> Decimal:
    least, most = (int(Decimal(str(end)).scaleb(places)) for end in (low, high))
    return Decimal(random.randint(least, most)).scaleb(-places)


@dataclass
class Filler(Formatter):
    layout: Layout
    random: Random

    def fill(self, values: Mapping[str, object]) -> str:
        return self.vformat(self.layout.page, (), {**values, "any": self.random})

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec.startswith("^"):
            return self.format_field(value, format_spec[1:]).upper()
        if isinstance(value, Random):
            return digits(format_spec, value)
        if isinstance(value, date):
            return format(value, format_spec or self.layout.dates)
        if isinstance(value, Decimal):
            return self._figure(value, format_spec)
        if isinstance(value, list):
            return "\n".join(self.format_field(row, format_spec) for row in value)
        if is_dataclass(value):
            cells = (name.partition("=") for name in format_spec.split())
            return " | ".join(self.format_field(getattr(value, name), spec) for name, _, spec in cells)
        return format(value, format_spec)

    def _figure(self, value: Decimal, spec: str) -> str:
        if spec.startswith(("x", "@")):
            value, spec = (value * Decimal(spec[1:])).quantize(value if spec[0] == "x" else PAISA), ""
        whole, point, fraction = format(value, spec or "f").partition(".")
        return re.sub(_GROUPS[self.layout.grouping], ",", whole) + point + fraction
