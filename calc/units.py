"""Units of measure: which may be added together, and what one is in another."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from fractions import Fraction

from phrases import _

MOST_NAMES = 8
LONGEST_UNIT = 60

# For each kind, its names and their sizes.
_KINDS = {
    "energy": {"kWh": "3.6", "MWh": "3600", "GWh": "3600000", "MJ": "1", "GJ": "1000", "TJ": "1000000"},
    "mass": {"kg": "0.001", "t": "1"},
    "volume": {"l": "0.001", "kl": "1", "m3": "1"},
    "normal volume": {"Nm3": "1"},
    "power": {"W": "0.000001", "kW": "0.001", "MW": "1"},
    "area": {"m2": "1", "ha": "10000", "km2": "1000000"},
}
NAMES = {name: (kind, Fraction(size)) for kind, sizes in _KINDS.items() for name, size in sizes.items()}
_SUBSTANCE = re.compile(r"(?P<mass>kg|t)(?P<substance>[A-Z][A-Za-z0-9]*)")
_AS_PRINTED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@dataclass(frozen=True)
class Unit:
    """Two units are equal if a number means the same in both, as in kl and m3."""

    kinds: frozenset[tuple[str, int]]  # each with its power
    size: Fraction
    names: tuple[tuple[str, int], ...] = field(compare=False)

    def __hash__(self) -> int:
        return hash(self.kinds)  # a set keeps its hash, and a fraction's is slow

    def __mul__(self, other: Unit) -> Unit:
        return self._with(other, 1)

    def __truediv__(self, other: Unit) -> Unit:
        return self._with(other, -1)

    def _with(self, other: Unit, sign: int) -> Unit:
        return Unit(
            frozenset(_powers(self.kinds, other.kinds, sign)),
            self.size * other.size**sign,
            _powers(self.names, other.names, sign),
        )

    def __str__(self) -> str:
        def raised(name: str, power: int) -> list[str]:
            return [name] * power if power <= MOST_NAMES else [f"{name}^{power}"]

        above = [part for name, power in self.names for part in raised(name, power)]
        below = [part for name, power in self.names for part in raised(name, -power)]
        return "/".join(["*".join(above) or "1", *below])

    def measures_the_same_as(self, other: Unit) -> bool:
        return self.kinds == other.kinds

    def factor_to(self, other: Unit) -> Fraction:
        """What a number in this unit is multiplied by, to be in another of the same kind."""
        if not self.measures_the_same_as(other):
            raise ValueError(_("{unit} cannot be turned into {other}.").format(unit=self, other=other))
        return self.size / other.size


ONE = Unit(frozenset(), Fraction(1), ())


def _powers(
    left: Collection[tuple[str, int]], right: Collection[tuple[str, int]], sign: int
) -> tuple[tuple[str, int], ...]:
    powers = Counter(dict(left))
    powers.update({name: sign * power for name, power in right})
    return tuple((name, power) for name, power in powers.items() if power)


def _known(name: str) -> tuple[str, Fraction] | None:
    if match := _SUBSTANCE.fullmatch(name):
        substance = "CO2" if match["substance"] == "CO2e" else match["substance"]
        return f"mass of {substance}", NAMES[match["mass"]][1]
    return NAMES.get(name)


def is_built_in(name: str) -> bool:
    return name == "1" or _known(name) is not None


def _named(name: str, own_words: Collection[str]) -> Unit:
    if name == "1":
        return ONE
    found = _known(name) or ((f"own {name}", Fraction(1)) if name in own_words else None)
    if found is None:
        raise ValueError(
            _(
                "“{name}” is not a unit. Use one of {names}; the mass of a substance, such as tCH4; or 1 for "
                "no unit. List any other word among the methodology's own units."
            ).format(name=name, names=", ".join(NAMES))
        )
    return Unit(frozenset({(found[0], 1)}), found[1], ((name, 1),))


def parse_unit(text: str, own_words: Collection[str] = ()) -> Unit:
    """Names joined by * and /, read from the left. Otherwise a ValueError worded for people."""
    parts = re.split(r"([*/])", "*" + unicodedata.normalize("NFKC", text[: LONGEST_UNIT + 1]))[1:]
    if len(text) > LONGEST_UNIT or len(parts) > 2 * MOST_NAMES:
        raise ValueError(
            _("A unit has at most {characters} characters and {names} names.").format(
                characters=LONGEST_UNIT, names=MOST_NAMES
            )
        )
    unit = ONE
    for sign, name in zip(parts[::2], parts[1::2], strict=True):
        named = _named(name.strip(), own_words)
        unit = unit * named if sign == "*" else unit / named
    return unit


def printed(text: str) -> str:
    """A unit as a page shows it: tCO₂e, m³, and nothing for 1."""

    def name(match: re.Match[str]) -> str:
        if _SUBSTANCE.fullmatch(match[0]):
            return match[0].translate(_AS_PRINTED)
        return match[0].replace("2", "²").replace("3", "³") if match[0] in NAMES else match[0]

    return "" if text.strip() == "1" else re.sub(r"[^*/ ]+", name, text).replace("*", "·")
