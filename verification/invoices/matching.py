"""Looking for a typed figure in a document's text. It only tells the verifier where to look first."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from difflib import SequenceMatcher
from typing import TypedDict

from snapshots.schema import InvoiceFigure

# Grouped in thousands, in lakhs or not at all; and no piece of a date, a time or a reference.
NUMBER = re.compile(
    r"(?<![\d/])(?<!\d[.,:-])(?<![a-z]-)(?:\d{1,3}(?:,\d{2,3}){0,6},\d{3}|\d{1,20})(?:\.\d{1,12})?(?![.,:/-]?\d)",
    re.ASCII | re.IGNORECASE,
)
YEAR = re.compile(r"20[0-5]\d")
# By how many places a document may have moved the point, by writing MWh or MU for kWh, or kg for tonnes.
OTHER_UNITS = {
    "kWh": (-3, -6),
    **dict.fromkeys(("t", "kl", "m³", "MWh", "GJ", "TJ"), (3,)),
    **dict.fromkeys(("kg", "l", "kg/m³", "MJ"), (-3,)),
}
OF_A_SUBSTANCE = re.compile(r"(kg|t)[A-Z]\w*$")
ALIKE = 0.5
CONTEXT = 50  # characters on each side


class SearchResult(TypedDict):
    is_found: bool
    line: str  # where it is, or else where the likeliest figure is


@dataclass(frozen=True)
class _Number:
    written: str
    line: str

    @property
    def value(self) -> Decimal:
        return Decimal(self.written.replace(",", ""))

    @property
    def is_a_quantity(self) -> bool:
        """Unlike a page number or a year, which a scanner may stamp on a picture."""
        return len(self.written) > 2 and not YEAR.fullmatch(self.written)


def _numbers(text: str) -> Iterator[_Number]:
    for line in text.splitlines():
        for found in NUMBER.finditer(line):
            yield _Number(found[0], line[max(found.start() - CONTEXT, 0) : found.end() + CONTEXT].strip())


def _spellings(figure: InvoiceFigure) -> list[Decimal]:
    unit = mass[1] if (mass := OF_A_SUBSTANCE.match(figure["unit"])) else figure["unit"]
    return [Decimal(figure["value"]).scaleb(places) for places in (0, *OTHER_UNITS.get(unit, ()))]


def _similarity(figure: InvoiceFigure, number: _Number) -> float:
    """A slip of the hand keeps most of the digits, and a wrong reading keeps the size."""
    typed = Decimal(figure["value"])
    ours, theirs = ("".join(map(str, value.normalize().as_tuple().digits)) for value in (typed, number.value))
    size = min(typed, number.value) / max(typed, number.value)
    return max(SequenceMatcher(None, ours, theirs).ratio(), float(size))


def seek(figures: Sequence[InvoiceFigure], text: str) -> list[SearchResult] | None:
    """None if the text has no figures to look among, as with a scan."""
    numbers = list(_numbers(text))
    # A bill often leaves out what is nil.
    wanted = [_spellings(figure) if Decimal(figure["value"]) else [] for figure in figures]
    found = [next((n for value in values for n in numbers if n.value == value), None) for values in wanted]
    if not any(number.is_a_quantity for number in numbers) and not any(found):
        return None
    others = [number for number in numbers if number.is_a_quantity and number not in found]
    sought = []
    for figure, values, number in zip(figures, wanted, found, strict=True):
        if number or not values:
            sought.append(SearchResult(is_found=True, line=number.line if number else ""))
        else:
            similarity, line = max(
                ((_similarity(figure, other), other.line) for other in others), default=(0, "")
            )
            sought.append(SearchResult(is_found=False, line=line if similarity >= ALIKE else ""))
    return sought
