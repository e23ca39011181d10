"""Exact numbers to and from decimal text."""

import math
import re
from decimal import Decimal
from fractions import Fraction

from phrases import _

SHOWN_PLACES = 6
MAX_PLACES = 100
MAX_WHOLE_DIGITS = 18
_MAX_LENGTH = 200
_DECIMAL = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?(?P<exponent>[0-9]+))?")
_OUT_OF_RANGE = _(
    "This number is out of range. Use at most {digits} digits before the point and {places} after it."
).format(digits=MAX_WHOLE_DIGITS, places=MAX_PLACES)


def parse(text: str) -> Decimal:
    """Read decimal text, or raise a ValueError worded for people.

    Size is checked before any arithmetic, because 1e999999999 would take hours to expand.
    """
    if len(text) > _MAX_LENGTH:
        raise ValueError(_OUT_OF_RANGE)
    match = _DECIMAL.fullmatch(text)
    if match is None:
        raise ValueError(_("Enter a plain number, such as 1250.5, with no commas or units."))
    if int(match["exponent"] or 0) > _MAX_LENGTH:
        raise ValueError(_OUT_OF_RANGE)
    number = Decimal(text)
    if number.adjusted() >= MAX_WHOLE_DIGITS or int(number.as_tuple().exponent) < -MAX_PLACES:
        raise ValueError(_OUT_OF_RANGE)
    return number


def exact(value: object) -> Fraction:
    """The number that a case states, or a ValueError worded for people."""
    if isinstance(value, float):
        raise ValueError(_("A float is not exact. Give the number as decimal text, or use calc.load_case."))
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
        raise ValueError(_("Enter a number, such as 1250.5."))
    if isinstance(value, int) and abs(value) >= 10**MAX_WHOLE_DIGITS:
        raise ValueError(_OUT_OF_RANGE)
    return Fraction(parse(str(value)))


def show(value: Fraction, places: int = SHOWN_PLACES) -> str:
    """To a fixed number of places, halves away from zero."""
    numerator, denominator = abs(value.numerator) * 10**places, value.denominator
    units = (2 * numerator + denominator) // (2 * denominator)
    whole, part = divmod(units, 10**places)
    return f"{'-' if value < 0 and units else ''}{whole}.{part:0{places}d}"


def show_rounded_up(value: Fraction, places: int = SHOWN_PLACES) -> str:
    return show(Fraction(math.ceil(value * 10**places), 10**places), places)


def show_square_root(square: Fraction) -> str:
    """Rounded as `show` would round the exact root."""
    scale = 10**SHOWN_PLACES
    half_units = math.isqrt(math.floor(4 * square * scale**2))
    return show(Fraction((half_units + 1) // 2, scale))


def show_in_full(value: Fraction) -> str:
    """An input with every digit that was stated, and six places at least."""
    if 10**SHOWN_PLACES % value.denominator == 0:  # nearly always, and far quicker
        return show(value)
    return _drop_spare_zeros(show(value, MAX_PLACES))


def show_significant(value: Fraction) -> str:
    """Six places, or as many more as a small figure needs to keep six digits."""
    places = SHOWN_PLACES
    while places < MAX_PLACES and 0 < abs(value.numerator) * 10 ** (places - 5) < value.denominator:
        places += 1
    return _drop_spare_zeros(show(value, places))


def trim(text: str) -> str:
    """A shown figure without the zeros that pad it."""
    return text.rstrip("0").removesuffix(".")


def brief(value: Fraction) -> str:
    """A figure as it reads in a sentence."""
    return trim(show_significant(value))


def percent(share: Fraction) -> str:
    return f"{trim(show(share * 100, 2))}%"


def _drop_spare_zeros(text: str) -> str:
    whole, _, part = text.partition(".")
    return f"{whole}.{part.rstrip('0').ljust(SHOWN_PLACES, '0')}"
