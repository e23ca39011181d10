"""Units as invoices write them. Each is a power of ten from one of ours, but for standard cubic metres."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache

from importers.meters.exact import EXACT, plain
from importers.text import tidy


@dataclass(frozen=True)
class FuelUnit:
    name: str
    power: int = 0
    is_standard_gas: bool = field(default=False, compare=False)  # at 15 °C or so, and not at 0 °C
    is_gas: bool = field(default=False, compare=False)

    def convert(self, value: Decimal) -> Decimal:
        return plain(value.scaleb(self.power, EXACT))


_QUANTITIES = {
    r"kls?|k l|kilo ?lit(?:re|er)s?|k ?ltrs?|किलोलीटर": FuelUnit("kl"),
    r"m ?ts?|t|te|(?:metric )?ton(?:ne)?s?|टन": FuelUnit("t"),
    r"kgs?|kilos?|kilogram(?:me)?s?|किग्रा|किलोग्राम": FuelUnit("kg"),
    r"qtls?|quintals?|क्विंटल": FuelUnit("kg", 2),
    r"l|lts?|ltrs?|lit|lit(?:re|er)s?|लीटर": FuelUnit("l"),
    r"scm|sm3|std m3|standard cubic met(?:re|er)s?": FuelUnit("m3", 0, True, True),
    r"mmscm": FuelUnit("m3", 6, True, True),
    r"nm3|ncm|normal cubic met(?:re|er)s?": FuelUnit("m3", is_gas=True),
    r"m3|cu ?m|cbm|cubic met(?:re|er)s?": FuelUnit("m3"),
}
_QUANTITY = re.compile(rf"(?<!\S)(?:{'|'.join(f'({names})' for names in _QUANTITIES)})(?!\S)")
# Words that would change a number's size, were they passed over.
_FOREIGN = re.compile(
    r"\b(?:0{2,}s?|10+|10 ?\d|thousands?|lakhs?|lacs?|crores?|millions?|mn|hundreds?|[km]scm|kt|mmt|ml"
    r"|mm?btu|gj|g?cal"
    r"|kcal|gallons?|gal|barrels?|bbl|lbs?|short|long|cft|scf|cylinders?|drums?|bags?|nos|k)\b"
)
_RATIO = re.compile(r"(?<![a-z])(k ?cal|[mg]?cal|[kmgt]j|j|kgs?|gms?|grams?|g|mt|t|tonnes?) ?/ ?(.+)")
# Powers of ten of a tonne, a cubic metre, a kilocalorie and a gigajoule.
_MASS = {"g": -6, "gm": -6, "gms": -6, "gram": -6, "grams": -6, "gg": 3, "kt": 3}
_VOLUME = {"cc": -6, "ml": -6, "cm3": -6, "dm3": -3}
_SIZES = {"t": 0, "kg": -3, "kl": 0, "l": -3, "m3": 0}
_KCAL = {"cal": -3, "kcal": 0, "k cal": 0, "mcal": 3, "gcal": 6}
_GJ = {"j": -9, "kj": -6, "mj": -3, "gj": 0, "tj": 3}


def _spelt(text: str) -> str:
    text = tidy(text[:200]).casefold().replace("^", "").replace("_", " ")
    text = re.sub(r"co2(?: ?eq?\b)?", " ", re.sub(r"\bper\b", "/", text))
    return " ".join(re.sub(r"[^\w/\u0900-\u097f]+", " ", text).replace("/", " / ").split())


@lru_cache(maxsize=256)
def quantity_unit(text: str) -> FuelUnit | None:
    """Of a text that is a unit and nothing else."""
    match = _QUANTITY.fullmatch(_spelt(text))
    return _matched(match) if match else None


def quantity_units_in(heading: str) -> set[FuelUnit]:
    return set(map(_matched, _QUANTITY.finditer(_spelt(heading))))


def has_foreign_unit(heading: str) -> bool:
    return bool(_FOREIGN.search(_QUANTITY.sub(" ", _spelt(heading.partition(" (column ")[0]))))


def is_ratio(text: str) -> bool:
    """Whether it names one unit over another, known or not."""
    return bool(_RATIO.search(spelt := _spelt(text)) or re.search(r"\b(?:btu|lbs?|kwh|mmbtu) /", spelt))


def _matched(match: re.Match[str]) -> FuelUnit:
    return list(_QUANTITIES.values())[(match.lastindex or 1) - 1]


def _per(unit: FuelUnit, denominator: str) -> FuelUnit:
    """A ratio is for the gas conditions that its denominator names."""
    if not (match := _QUANTITY.match(denominator)):
        return unit
    return replace(unit, is_standard_gas=_matched(match).is_standard_gas, is_gas=_matched(match).is_gas)


def _size(text: str) -> tuple[str, int] | None:
    """t, kl or m3, and the power of ten, of the unit with which the text starts."""
    word = text.partition(" ")[0]
    if word in _MASS:
        return "t", _MASS[word]
    if word in _VOLUME:
        return "kl", _VOLUME[word]
    if match := _QUANTITY.match(text):
        unit = _matched(match)
        return {"kg": "t", "l": "kl"}.get(unit.name, unit.name), _SIZES[unit.name] + unit.power
    return None


@lru_cache(maxsize=256)
def calorific_unit(text: str) -> FuelUnit | None:
    if not (ratio := _RATIO.search(_spelt(text))) or not (per := _size(ratio[2])):
        return None
    name, power = per
    if ratio[1] in _GJ:
        return _per(FuelUnit(f"GJ/{name}", _GJ[ratio[1]] - power), ratio[2])
    if ratio[1] in _KCAL:
        name = {"t": "kg", "kl": "l"}.get(name, name)
        return _per(FuelUnit(f"kcal/{name}", _KCAL[ratio[1]] - power + _SIZES[name]), ratio[2])
    return None


@lru_cache(maxsize=256)
def density_unit(text: str) -> FuelUnit | None:
    if not (ratio := _RATIO.search(_spelt(text))):
        return None
    mass, volume = _size(ratio[1]), _size(ratio[2])
    if mass and volume and mass[0] == "t" != volume[0]:
        return _per(FuelUnit("kg/m3", mass[1] + 3 - volume[1]), ratio[2])
    return None


@lru_cache(maxsize=256)
def factor_unit(text: str) -> FuelUnit | None:
    if not (ratio := _RATIO.search(_spelt(text))):
        return None
    mass, energy = _size(ratio[1]), _GJ.get(ratio[2].partition(" ")[0])
    return FuelUnit("tCO2/GJ", mass[1] - energy) if mass and mass[0] == "t" and energy is not None else None
