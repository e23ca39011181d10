"""A fuel's density and calorific value, in the units that a delivery keeps."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Context, Decimal
from functools import lru_cache

from importers.deliveries import roles, units
from importers.deliveries.figures import NM3_PER_SCM
from importers.deliveries.units import FuelUnit
from importers.paperwork.finding.document import Document
from importers.paperwork.finding.entries import Entry, is_label
from importers.paperwork.finding.layout import Sheet
from importers.paperwork.finding.notation import normalised, plain
from importers.paperwork.results import Found

_DENSITY = re.compile(r"\b(density|dens|den|(specific|sp) (gravity|gr))\b")
_CALORIFIC = re.compile(r"\b([gn]cv|[hl]hv|lcv|cv|gar|nar|calorific|heat(ing)? (value|content))\b")
_PROMISED = re.compile(
    r"\b(contract\w*|spec|specs|specifi(ed|cations?)|guarantee\w*|min|max|minimum|maximum|limits?|range|band"
    r"|typical|required|requirement|reject\w*|base|bulk|rate|price|amount|method)\b"
)
_AS_RECEIVED = re.compile(r"\b(arb|ar|gar|nar|as received|as fired)\b")
_IN_A_RANGE = re.compile(r"(?i)(\d ?(-|to)|[<>≤≥]|above|below|exceeding|than) ?$")
_LIQUID = (Decimal(500), Decimal(1100))  # kg/m³
_GAS = (Decimal("0.5"), Decimal(3))
# Narrower than a table of deliveries is held to, so that a lost point or digit leaves a blank.
_USUAL = {
    "kcal/kg": (1500, 13500),
    "GJ/t": (6, 56),
    "kcal/l": (5000, 11500),
    "GJ/kl": (20, 48),
    "kcal/m3": (4000, 30000),
    "GJ/m3": (0.016, 0.13),
}


@dataclass(frozen=True)
class Quality:
    entry: Entry
    value: Decimal
    unit: str
    basis: str = ""

    def found(self, document: Document) -> Found:
        return document.found(self.entry.mention, plain(self.value), self.unit)


def densities(document: Document, sold_in: FuelUnit | None) -> list[Quality]:
    stated = (density(entry, sold_in) for entry in _labelled(document, _DENSITY))
    return [quality for quality in stated if quality]


def density(entry: Entry, sold_in: FuelUnit | None) -> Quality | None:
    if not (number := entry.mention.number):
        return None
    unit = _unit(entry, units.density_unit)
    if sold_in and sold_in.name == "m3" and unit and _GAS[0] < unit.convert(number) < _GAS[1]:
        return Quality(entry, _at_zero(unit.convert(number), unit, sold_in), unit.name)
    # A liquid's size shows its unit. A figure near 1 could also be a gas's, against air.
    if not unit and (number > 2 or (sold_in and sold_in.name in ("kl", "l"))):
        unit = FuelUnit("kg/m3", 0 if number > 2 else 3)
    if unit and _LIQUID[0] < unit.convert(number) < _LIQUID[1]:
        return Quality(entry, unit.convert(number), unit.name)
    return None


def calorific_values(document: Document, sold_in: FuelUnit | None) -> list[Quality]:
    """The net values, or else the others."""
    entries = [entry for entry in _labelled(document, _CALORIFIC) if not is_for_dried_fuel(entry)]
    stated = [quality for entry in entries if (quality := calorific_value(entry, sold_in))]
    if any(_basis(entry) == "ncv" for entry in entries):
        return [quality for quality in stated if quality.basis == "ncv"]
    return stated


def calorific_value(entry: Entry, sold_in: FuelUnit | None) -> Quality | None:
    unit = _unit(entry, units.calorific_unit)
    if not unit or not entry.mention.number:
        return None
    value, (least, most) = unit.convert(entry.mention.number), _USUAL[unit.name]
    if not least <= value <= most or (unit.name.endswith("/m3") and not (unit.is_gas or sold_in)):
        return None
    return Quality(entry, _at_zero(value, unit, sold_in), unit.name, _basis(entry))


def is_for_dried_fuel(entry: Entry) -> bool:
    """By its own labels, or else by any title or note on its page."""
    labels = _labels(entry)
    if roles.DRIED.are_in(labels):
        return True
    if _AS_RECEIVED.search(labels):
        return False
    return _speaks_of_drying(entry.mention.sheet)


@lru_cache(maxsize=1)
def _speaks_of_drying(sheet: Sheet) -> bool:
    return any(roles.DRIED.are_in(normalised(cell.text)) for cell in sheet.cells)


def is_calorific(entry: Entry) -> bool:
    return bool(_CALORIFIC.search(_labels(entry)))


def _basis(entry: Entry) -> str:
    labels = _labels(entry)
    is_gross, is_net = roles.GROSS.are_in(labels), roles.NET.are_in(labels)
    return "" if is_gross == is_net else "gcv" if is_gross else "ncv"


def _following(entry: Entry) -> str:
    """Its unit and any remark, up to the next label."""
    if entry.after.strip():
        return re.split(r"[,;]|\. | (?:and|against) |\b(?:[GN]CV|Gross|Net)\b.*\d", entry.after)[0]
    cells = entry.to_the_right
    is_remark = cells and is_label(cells[0]) and (len(cells) == 1 or units.is_ratio(_mended(cells[0].text)))
    return cells[0].text if is_remark else ""


def _labels(entry: Entry) -> str:
    return normalised(f"{entry.row} {entry.column} {_following(entry)}".replace("@", " at "))


def _labelled(document: Document, name: re.Pattern[str]) -> Iterator[Entry]:
    for entry in map(Entry, document.numbers):
        is_in_range = _IN_A_RANGE.search(entry.before) or re.match(r" ?(-|to) ?\d", entry.after)
        is_in_label = re.match(r"(?i) ?(°|deg|c\b|%)", entry.after)
        labels = _labels(entry)
        if name.search(labels) and not (_PROMISED.search(labels) or is_in_range or is_in_label):
            yield entry


def _mended(text: str) -> str:
    """OCR takes the c of kcal for an e."""
    return re.sub(r"(?i)\bkeal", "kcal", text)


def _unit(entry: Entry, reader: Callable[[str], FuelUnit | None]) -> FuelUnit | None:
    texts = (_following(entry), entry.row, entry.column)
    return next((unit for text in texts if (unit := reader(_mended(text)))), None)


def _at_zero(value: Decimal, unit: FuelUnit, sold_in: FuelUnit | None) -> Decimal:
    """A figure per plain cubic metre is for the same conditions as the quantity."""
    conditions = unit if unit.is_gas else sold_in
    is_standard = unit.name.endswith("/m3") and conditions and conditions.is_standard_gas
    return Context(prec=7).divide(value, NM3_PER_SCM) if is_standard else value
