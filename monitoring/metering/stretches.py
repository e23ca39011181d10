"""Energy over runs of days. Part of a run is taken in proportion to its days."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from fractions import Fraction
from typing import Any, NamedTuple

from reference.vintages import DAY, length


class Stretch(NamedTuple):
    first: date
    last: date
    mwh: Fraction


def within(stretches: Iterable[Stretch], start: date, end: date) -> Iterator[Stretch]:
    for first, last, mwh in stretches:
        if days := length(max(first, start), min(last, end)):
            yield Stretch(max(first, start), min(last, end), mwh * days / length(first, last))


def over(stretches: Iterable[Stretch], start: date, end: date) -> Fraction:
    return sum((stretch.mwh for stretch in within(stretches, start, end)), Fraction(0))


def profiled(first: date, last: date, mwh: Fraction, particulars: Mapping[str, Any]) -> list[Stretch]:
    """A reading, in two parts if a daily series says how it divides."""
    if not (profile := particulars.get("profile")):
        return [Stretch(first, last, mwh)]
    turn, early = date.fromisoformat(profile["day"]), mwh * Fraction(profile["early_share"])
    return [Stretch(first, turn - DAY, early), Stretch(turn, last, mwh - early)]


def share_of(particulars: Mapping[str, Any]) -> Fraction:
    """The owner's share of a reading. It is 1, unless the meter is pooled."""
    share = particulars.get("share")
    return Fraction(share["own"]) / Fraction(share["all"]) if share else Fraction(1)
