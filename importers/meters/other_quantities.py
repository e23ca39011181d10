"""Any quantity but electricity: gas, fuel, steam, product, or a level such as a methane fraction."""

import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

from calc.metered_units import read_unit, typed
from calc.units import NAMES, ONE, Unit, is_built_in, printed
from importers.meters import units, vocabulary
from importers.meters.quantities import FRACTION, NUMBER, Quantity
from importers.meters.spellings import HOUR, Spellings, Written
from importers.meters.units import FileUnit
from importers.text import words
from phrases import _

_PLAIN = vocabulary.Words("fraction|ratio|numbers?|nos|count|pcs|pieces")
_OF_A_SUBSTANCE = re.compile(r"(kg|t)([A-Z][A-Za-z0-9]*)")
_AT_SOME_CONDITIONS = vocabulary.Words("ntp|stp|normal|normali[sz]ed|std|standard|corrected")
_DETACHED_TIME = re.compile(r"/(h|hr|hour|day|min|minute)\b")
_POWER_OF_TEN = re.compile(r"\b(?:10 ?[36]|1e ?0?[36])\b")
_GASES = {"Nm3", "SCM", "m3"}
_OFFERED = (*NAMES, "quintal", "SCM")
_RATES = ("h", "day", "min")


class Amount(Quantity):
    """In a methodology's unit."""

    is_electricity, noun = False, _("quantity")

    def __init__(self, unit: str, *, is_intensive: bool) -> None:
        read_unit(unit)
        self._typed, self.is_intensive = typed(unit), is_intensive
        self.name = printed(self._typed) or _("a plain number")
        signs_and_names = re.findall(r"([*/]) *([^*/]*[^*/ ])", f"*{self._typed}")
        masses = {name: match for __, name in signs_and_names if (match := _OF_A_SUBSTANCE.fullmatch(name))}
        self._substances = {mass[2].lower().replace("co2e", "co2") for mass in masses.values()}
        own_words = [name for __, name in signs_and_names if not is_built_in(name)]
        self._spellings, self._unit = Spellings(own_words, list(self._substances)), ONE
        for sign, name in signs_and_names:
            # A file gives hydrogen in kg, and leaves it to the heading to say of what.
            base = masses[name][1] if name in masses else name
            one = self._spellings.unit(name) if name in own_words else read_unit(base)
            self._unit = self._unit * one if sign == "*" else self._unit / one
        self._plain = self._readable(Written(FRACTION if is_intensive else NUMBER, ONE))
        self._own = self._plain if self._plain and self._unit == ONE else FileUnit(self._typed, Decimal(1))
        offered = (*_OFFERED, *([FRACTION, "%", "ppm"] if is_intensive else []))
        amounts = [self._own, *filter(None, map(self.unit_named, offered))]
        names = [each.name for each in amounts if each is self._own or not each.equals(self._own)]
        rates = (f"{name}/{time}" for time in _RATES for name in names)
        self.unit_names = (*names, *filter(self.unit_named, rates))

    def _readable(self, written: Written) -> FileUnit | None:
        """A rate is read as power is, over the time that each row lasts."""
        if written.unit is None or (written.substance and self._substances - {written.substance}):
            return None
        ways: list[tuple[Unit, bool]] = [(written.unit, False)]
        if not self.is_intensive:
            ways += [(written.unit * HOUR, True), (written.unit * read_unit("MWh/MW"), True)]
        for unit, is_rate in ways:
            if unit.measures_the_same_as(self._unit):
                size = Fraction(unit.factor_to(self._unit))
                return FileUnit(written.name, Decimal(size.numerator), is_rate, size.denominator)
        return None

    def _stated(self, text: str) -> list[Written]:
        found, rest = self._spellings.found_in(text)
        found = [each for each in found if not each.follows_a_number] or found
        if (time := _DETACHED_TIME.search(rest)) and len(found) == 1:  # "Gas per day (Nm3)"
            return self._spellings.found_in(f"{found[0].name}/{time[1]}")[0]
        if (
            units.DAILY_MEAN.match(rest)
            and len(found) == 1
            and "/" not in found[0].name
            and not self.is_intensive
        ):
            return self._spellings.found_in(f"{found[0].name}/day")[0]
        if _AT_SOME_CONDITIONS.are_in(rest):  # normal or standard, and at which temperature?
            found = [replace(each, unit=None) if each.name.startswith("m3") else each for each in found]
        return list({(each.name, each.unit): each for each in found}.values())

    def _is_own(self, text: str) -> bool:
        return self._own is not self._plain and words(text) == words(self._typed)

    def unit_named(self, text: str) -> FileUnit | None:
        if self._is_own(text):
            return self._own
        return self.unit_in(text) if self.is_unit(text) else None

    def unit_in(self, heading: str) -> FileUnit | None:
        if self.is_price_or_share(heading):
            return None
        if "*" in self._typed and re.search(rf"\b{re.escape(words(self._typed))}$", words(heading)):
            return self._own
        found = self._stated(heading)
        if not found and _PLAIN.are_in(heading):
            return self._plain
        return self._readable(found[0]) if len(found) == 1 else None

    def other_kind_in(self, text: str) -> str:
        found = [] if self.unit_in(text) else self._stated(text)
        if not found or any(each.unit is None or self._readable(each) for each in found):
            return ""
        mass = f" of {found[0].substance.upper()}" if found[0].substance else ""
        return printed(found[0].name) + mass

    def is_unit(self, text: str) -> bool:
        found, rest = self._spellings.found_in(text)
        is_plain = self._plain is not None and _PLAIN.are_all_of(text)
        return is_plain or self._is_own(text) or (len(found) == 1 and rest in ("", "v/v", "vol", "by volume"))

    def has_unit(self, heading: str) -> bool:
        return bool(self._stated(heading) or self.unit_in(heading))

    def hints_at_unit(self, heading: str) -> bool:
        return self.has_unit(heading) or self.is_scaled(heading)

    def is_price_or_share(self, heading: str) -> bool:
        return bool(units.MONEY.search(words(heading)))

    def is_rate(self, heading: str) -> bool:
        return bool(re.search(r"/(?:h|hrs?|hour|d|day|min|s|sec)\b|\b[km]w\b", Spellings.plain(heading)))

    def is_scaled(self, heading: str) -> bool:
        """As "'000 Nm3" and "lakh litres" are."""
        rest = self._spellings.found_in(heading)[1]
        return bool(units.OTHER_SCALE.search(rest) or _POWER_OF_TEN.search(rest)) or super().is_scaled(
            heading
        )

    def why_not(self, other: str) -> str:
        said = super().why_not(other)
        if {typed(other).partition("/")[0], self._typed} <= _GASES:
            said += " " + _("A volume of gas depends on its temperature and pressure.")
        return said
