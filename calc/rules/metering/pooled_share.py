"""The owner's share of a meter that is pooled with other owners (table 12)."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeVar

from calc.figures import Expression
from calc.rules.metering.amounts import stated

Number = TypeVar("Number", Expression, Fraction)


def owners_part(whole: Number, own: Number, all_owners: Number) -> Number:
    return whole * own / all_owners


def share_of(reading: Mapping[str, Any]) -> Fraction:
    """For a reading that is stored, or that the engine has accepted. It is 1, unless the meter is pooled."""
    share = reading.get("share")
    return owners_part(Fraction(1), Fraction(share["own"]), Fraction(share["all"])) if share else Fraction(1)


def own_mwh(reading: Mapping[str, Any]) -> Fraction:
    return Fraction(stated(reading)) * share_of(reading)
