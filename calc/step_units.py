"""The units of the trace's steps. They include time and percentages, which a methodology's author lacks."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache

from calc.units import LONGEST_UNIT, ONE, Unit, is_built_in, parse_unit


def _kind(name: str, kind: str) -> Unit:
    return Unit(frozenset({(kind, 1)}), Fraction(1), ((name, 1),))


def _called(name: str, unit: Unit, times: str = "1") -> Unit:
    return Unit(unit.kinds, unit.size * Fraction(times), ((name, 1),))


_HOUR = _kind("h", "time")
_INTERNAL = {
    "fraction": ONE,
    "%": _called("%", ONE, "0.01"),
    **dict.fromkeys(["h", "hours"], _HOUR),
    **dict.fromkeys(["day", "days"], _called("days", _HOUR, "24")),
    **dict.fromkeys(["unit", "units"], _kind("units", "product")),
    "credits": _called("credits", parse_unit("tCO2")),
    "kJ": _called("kJ", parse_unit("MJ"), "0.001"),
    "W": _called("W", parse_unit("kWh") / _HOUR, "0.001"),
    "kW": _called("kW", parse_unit("kWh") / _HOUR),
    "MW": _called("MW", parse_unit("MWh") / _HOUR),
}


def _named(name: str) -> Unit:
    if name in _INTERNAL:
        return _INTERNAL[name]
    return parse_unit(name) if len(name) <= LONGEST_UNIT and is_built_in(name) else _kind(name, f"own {name}")


@lru_cache(maxsize=1024)
def step_unit(text: str) -> Unit:
    """Names joined by * and /, read from the left. A word that is not known is a kind of its own."""
    unit, parts = ONE, re.split(r"([*/])", "*" + unicodedata.normalize("NFKC", text))[1:]
    for sign, name in zip(parts[::2], parts[1::2], strict=True):
        unit = unit * _named(name.strip()) if sign == "*" else unit / _named(name.strip())
    return _shared(unit)


@lru_cache(maxsize=1024)
def product(left: Unit, right: Unit) -> Unit:
    return _shared(left * right)


@lru_cache(maxsize=1024)
def quotient(left: Unit, right: Unit) -> Unit:
    return _shared(left / right)


@lru_cache(maxsize=1024)
def _shared(unit: Unit) -> Unit:
    """One object for all that are equal, since every step compares units and `is` costs least."""
    return ONE if unit == ONE else unit
