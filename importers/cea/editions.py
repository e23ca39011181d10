"""An edition's figures, and what must hold of them whether they were read or typed."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any

from importers.errors import FileRefused, Problem
from importers.text import tidy
from phrases import _

MARGIN_NAMES = {
    "operating_margin": _("operating margin"),
    "build_margin": _("build margin"),
    "combined_margin": _("combined margin"),
}
MARGINS = tuple(MARGIN_NAMES)
# In tCO2/MWh. The build margin falls as renewables are built; no fossil fleet gets near the other bounds.
PLAUSIBLE = {
    "operating_margin": (Decimal("0.3"), Decimal("1.5")),
    "build_margin": (Decimal("0.01"), Decimal("1.5")),
    "combined_margin": (Decimal("0.15"), Decimal("1.5")),
}
PLAUSIBLE_CAPTIVE = (Decimal("0.3"), Decimal("1.5"))
FEWEST_PLACES, PLACES = 2, 6

_ROUNDING = Context(prec=60, rounding=ROUND_HALF_UP)
_VERSION = re.compile(r"(?:v|ver|version|edition)?[ .:-]*0?([1-9]\d?)(?:\.(\d\d?))?", re.ASCII)
_YEAR = re.compile(r"(?:f\.? ?y\.? ?)?(20\d\d) ?[-/] ?(?:20)?(\d\d)", re.ASCII)


@dataclass(frozen=True)
class Year:
    financial_year: str
    operating_margin: Decimal
    build_margin: Decimal
    combined_margin: Decimal

    @property
    def start(self) -> int:
        return int(self.financial_year[:4])

    def as_json(self) -> dict[str, str]:
        margins = {margin: f"{getattr(self, margin):f}" for margin in MARGINS}
        return {"financial_year": self.financial_year} | margins


@dataclass(frozen=True)
class Captive:
    """Captive plants' CO2 over all the captive power injected into the grid, and over its thermal part."""

    financial_year: str
    low: Decimal
    high: Decimal

    def as_json(self) -> dict[str, str]:
        return {"financial_year": self.financial_year, "low": f"{self.low:f}", "high": f"{self.high:f}"}


@dataclass(frozen=True)
class Edition:
    version: str
    published: date | None  # the first of the month
    years: tuple[Year, ...]  # oldest first
    captive: tuple[Captive, ...] = ()

    def as_json(self) -> dict[str, Any]:
        captive = {"captive": [year.as_json() for year in self.captive]} if self.captive else {}
        return {"version": self.version, "years": [year.as_json() for year in self.years], **captive}


def version_in(text: str) -> str | None:
    """`21`, `v21` and `21.00` are all 21.0."""
    match = _VERSION.fullmatch(tidy(text).casefold())
    return match and f"{match[1]}.{int(match[2] or 0)}"


def version_rank(version: str) -> tuple[int, ...]:
    return tuple(map(int, version.split(".")))


def financial_year_in(text: str) -> str | None:
    match = _YEAR.fullmatch(tidy(text).casefold())
    return f"{match[1]}-{match[2]}" if match and (int(match[1]) + 1) % 100 == int(match[2]) else None


def could_be_published(month: date, years: Iterable[Year]) -> bool:
    """Only after its last year has ended."""
    return month >= date(max(year.start for year in years) + 1, 4, 1)


def checked_years(years: Iterable[Year]) -> tuple[Year, ...]:
    """In order and to six places, or refused."""
    ordered = sorted(years, key=lambda year: year.start)
    faults = [fault for year in ordered for _, fault in faults_of(year)] + list(_breaks(ordered))
    if faults:
        raise FileRefused(*map(Problem, faults))
    return tuple(
        Year(year.financial_year, *(_rounded(getattr(year, margin)) for margin in MARGINS))
        for year in ordered
    )


def faults_of(year: Year) -> Iterator[tuple[str, str]]:
    """Each with the margin that it concerns."""
    implausible = [m for m, (least, most) in PLAUSIBLE.items() if not least <= getattr(year, m) <= most]
    for margin in implausible:
        least, most = PLAUSIBLE[margin]
        fault = _("The {margin} for {year} is {value}, but must be from {least} to {most} tCO2/MWh.")
        name, value = MARGIN_NAMES[margin], getattr(year, margin)
        yield margin, fault.format(margin=name, year=year.financial_year, value=value, least=least, most=most)
    if implausible:
        return
    operating, build, combined = (_rounded(getattr(year, margin)) for margin in MARGINS)
    mean = _ROUNDING.divide(_ROUNDING.add(operating, build), 2)
    allowed = _slack(combined) + (_slack(operating) + _slack(build)) / 2
    if abs(Fraction(combined) - Fraction(mean)) > allowed:
        yield (
            "combined_margin",
            _(
                "The combined margin for {financial_year} is {combined}, but the mean of the operating "
                "and build margins is {mean}."
            ).format(financial_year=year.financial_year, combined=combined, mean=_rounded(mean)),
        )


def checked_captive(years: Iterable[Captive]) -> tuple[Captive, ...]:
    """In order and to six places, or refused."""
    ordered = sorted(years, key=lambda year: year.financial_year)
    if faults := [fault for year in ordered if (fault := captive_fault(year))]:
        raise FileRefused(*map(Problem, faults))
    return tuple(Captive(year.financial_year, _rounded(year.low), _rounded(year.high)) for year in ordered)


def captive_fault(year: Captive) -> str | None:
    least, most = PLAUSIBLE_CAPTIVE
    if least <= year.low <= year.high <= most:
        return None
    return _(
        "The captive factors for {year} are {low} and {high}. They must be from {least} to {most} tCO2/MWh, "
        "with the lower first."
    ).format(year=year.financial_year, low=f"{year.low:.6g}", high=f"{year.high:.6g}", least=least, most=most)


def _breaks(ordered: list[Year]) -> Iterator[str]:
    if not ordered:
        yield _("An edition needs the margins of at least one year.")
    for before, after in pairwise(ordered):
        if before.start == after.start:
            yield _("{financial_year} is given twice.").format(financial_year=after.financial_year)
        elif before.start + 1 != after.start:
            yield _("The years skip from {before} to {after}.").format(
                before=before.financial_year, after=after.financial_year
            )


def _rounded(value: Decimal) -> Decimal:
    return value.quantize(Decimal(f"1e-{PLACES}"), context=_ROUNDING)


def _slack(value: Decimal) -> Fraction:
    """The most by which printing can have moved it."""
    places = len(f"{value:f}".partition(".")[2].rstrip("0"))
    return Fraction(1, 2 * 10 ** max(places, FEWEST_PLACES))
