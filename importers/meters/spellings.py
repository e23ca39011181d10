"""How files write the units of gas, fuel, steam and product."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from calc.metered_units import read_unit
from calc.units import Unit
from importers.meters.units import SPELLINGS
from importers.text import tidy, words

SUBSTANCES = ("ch4", "co2e", "co2", "h2", "n2o", "so2", "nh3")
_CUBIC = r"(?:m ?3|cu ?m(?:tr?s?)?|cubic met(?:re|er)s?)"
_LITRES = r"(?:lit(?:re|er)s?|ltrs?|लीटर)"


def _letter(letter: str) -> str:
    """A lone letter is a unit only where it ends the heading, or divides."""
    return rf"{letter}(?=$|/| per )"


# By name: its spellings, and where it is not itself a unit of `calc.units`, the one that it is so many of.
# The first that matches is taken. Any other name is a kind of its own, and is known so as to be refused.
_UNITS: dict[str, tuple[str, ...]] = {
    "Nm3": (rf"(?:n ?|normal ){_CUBIC}|ncm|{_CUBIC} n",),
    "SCM": (rf"(?:s ?|std |standard ){_CUBIC}|scm|{_CUBIC} (?:std|standard)",),
    "m3": (r"a?m ?3|cu m(?:tr?s?)?|cumtrs?|cbm|cubic met(?:re|er)s?|^cum$|cum(?=/| per )|घन मीटर",),
    "kl": (rf"k ?ls?|(?:kilo|k) ?{_LITRES}|किलोलीटर",),
    "l": (rf"{_LITRES}|{_letter('l')}",),
    "t": (rf"(?:metric |m )?ton(?:ne)?s?|m ?ts?|{_letter('t')}|टन",),
    "quintal": (r"quintals?|qtls?|क्विंटल", "t", "0.1"),
    "kg": (r"kgs?|kilo ?gram(?:me)?s?|किलोग्राम",),
    "g": (rf"grams?|gms?|{_letter('g')}", "kg", "0.001"),
    "mg": (r"mg|milligrams?", "kg", "0.000001"),
    "MJ": (r"mj|mega ?joules?",),
    "GJ": (r"gj|giga ?joules?",),
    "TJ": (r"tj|tera ?joules?",),
    "kJ": (r"kj|kilo ?joules?", "MJ", "0.001"),
    **{name: (SPELLINGS[name],) for name in ("GWh", "MWh", "kWh", "MW", "kW")},
    "Wh": (SPELLINGS["Wh"], "kWh", "0.001"),
    "MU": (r"mus?", "GWh", "1"),
    "W": (rf"watts?|{_letter('w')}",),
    "km2": (r"km ?2|sq ?km",),
    "m2": (r"m ?2|sq ?m",),
    "ha": (r"ha|hectares?",),
    "%": (r"%|per ?cent(?:age)?|pct|प्रतिशत", "1", "0.01"),
    "ppm": (r"ppmv?", "1", "0.000001"),
    "kVAh": (r"[km] ?va ?r?h",),
    "kcal": (r"k ?cals?",),
    "Gcal": (r"gcal|m ?kcal", "kcal", "1000000"),
    "MMBtu": (r"mm ?btu",),
    "cubic feet": (r"s?cft|m{0,2}scf|s?cfm|cu ?ft|ft ?3|cubic feet",),
    "gallons": (r"gal(?:lon)?s?",),
    "bar": (r"bar ?[ag]?|kgf?/cm ?2 ?[ag]?",),
    "mbar": (r"mbar", "bar", "0.001"),
    "kPa": (r"kpa", "bar", "0.01"),
    "MPa": (r"mpa", "bar", "10"),
    "mmWC": (r"mm ?w[cg]",),
    "°C": (r"deg(?:ree)?s? ?c|celsius",),
}
_TIMES = {
    "h": (r"h|hrs?|hours?", "h", "1"),
    "day": (r"d|days?", "h", "24"),
    "min": (r"mins?|minutes?", "h", "1/60"),
    "s": (r"s|secs?|seconds?", "h", "1/3600"),
}
# Written as one word, and spelt out here before anything is matched.
_CONTRACTED = (
    (r"kgf?/cm ?2", "bar"),
    (r"(k|m|mm)(?=(?:nm3|scm[hd]?|sm3)\b)", "thousands "),
    (r"m?tp([hd])\b", r"tonnes/\1"),
    (r"(k?l)p([hd])\b", r"\1/\2"),
    (r"lpm\b", "l/min"),
    (r"(kl|scm|ncm|nm3)([hd])\b", r"\1/\2"),
    (r"cm([hd])\b", r"m3/\1"),
)
HOUR = read_unit("h")


@dataclass(frozen=True)
class Written:
    """A unit that a text names. `unit` is None where it divides by something unknown."""

    name: str
    unit: Unit | None
    substance: str = ""
    follows_a_number: bool = False  # as in "10 TPH boiler"


def _sized(name: str, base: str = "", size: str = "1") -> Unit:
    unit = read_unit(base or name)
    return replace(unit, size=unit.size * Fraction(size))


def _whole(spelling: str) -> re.Pattern[str]:
    return re.compile(f"(?:{spelling})")


class Spellings:
    def __init__(self, own_words: Sequence[str] = (), substances: Sequence[str] = ()) -> None:
        """`own_words` are a methodology's own units, such as bags."""
        known = {**_UNITS, **_TIMES}
        self._units = {name: (_whole(spelt), _sized(name, *size)) for name, (spelt, *size) in known.items()}
        leading = [spelt for spelt, *__ in _UNITS.values()]
        for word in own_words:
            spelt = re.escape(self.plain(word).removesuffix("s") or word) + "s?"
            if (name := self._name(self.plain(word))) is None:
                self._units[word] = _whole(spelt), read_unit(word)
            leading.append(_TIMES["h"][0] if name == "h" else spelt)
        named = "|".join(map(re.escape, sorted({*substances, *SUBSTANCES}, key=len, reverse=True)))
        self._of_substance = re.compile(rf"\b(kgs?|m?t|ton(?:ne)?s?) ?(?:of )?({named})\b")
        first, later = "|".join(leading), "|".join(each.pattern for each, __ in self._units.values())
        end = "(?![^ /])"
        self._phrase = re.compile(rf"(?<![^ /])(?:{first}){end}(?:/(?:(?:{later}){end}|[^ /]+))*")
        self.found_in = lru_cache(maxsize=256)(self._found_in)

    @staticmethod
    def plain(text: str) -> str:
        text = words(tidy(text[:1000]).replace("%", " % ").replace("°", " deg "))
        for contracted, spelt in _CONTRACTED:
            text = re.sub(rf"\b{contracted}", spelt, text)
        return re.sub(r" ?/ ?| per (?!cent)", "/", text)

    def _name(self, spelt: str) -> str | None:
        return next((name for name, (pattern, __) in self._units.items() if pattern.fullmatch(spelt)), None)

    def unit(self, word: str) -> Unit:
        """Of one of `own_words`."""
        return self._units[self._name(self.plain(word)) or word][1]

    def _found_in(self, text: str) -> tuple[list[Written], str]:
        """Each unit that the text names, and the rest of its words."""
        plain, substance = self.plain(text), ""
        if match := self._of_substance.search(plain):
            substance = match[2].replace("co2e", "co2")
            plain = self._of_substance.sub(lambda each: "kg" if "kg" in each[1] else "tonnes", plain)
        return list(self._phrases(plain, substance)), " ".join(self._phrase.sub(" ", plain).split())

    def _phrases(self, plain: str, substance: str) -> Iterator[Written]:
        for match in self._phrase.finditer(plain):
            names = [self._name(part) for part in match[0].split("/")]
            before, unit = plain[: match.start()], None
            if not before.endswith("/") and None not in names:
                unit, *below = (self._units[str(name)][1] for name in names)
                for each in below:
                    unit /= each
            name = "/".join(name or "?" for name in names)
            yield Written(name, unit, substance, bool(re.search(r"(?<![^ ])\d+ $", before)))
