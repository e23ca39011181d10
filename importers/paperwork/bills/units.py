"""Units of energy, as bills name them."""

import re
from decimal import Decimal
from typing import NamedTuple

from importers.paperwork.finding.document import Document

# For normalised labels, with the longer names first.
_NAMES = {
    "MU": r"mus?|million (units|kwh)|(units|kwh) (in )?millions?|gwh",
    "lakh kWh": r"(lakhs?|lacs?) (of )?(units|kwh)|(units|kwh) (in )?(lakhs?|lacs?)|lus?",
    "MWh": r"m ?w+ ?h(rs?)?|megawatt hours?|thousand (units|kwh)|(?<!\d )000 (units|kwh)"
    r"|(units|kwh) (in )?(thousands?|000s?)",
    "kWh": r"k ?v?w+ ?h(rs?)?|kilowatt hours?",
    "Wh": r"wh",
}
_PATTERNS = {name: re.compile(rf"\b(?:{pattern})\b") for name, pattern in _NAMES.items()}
MWH_IN = dict(zip(_NAMES, map(Decimal, ("1000", "100", "1", "0.001", "0.000001")), strict=True))


class Units(NamedTuple):
    named: tuple[str, ...]  # all that a bill names, outside its rates
    noted: str  # as in "All figures are in MWh"
    is_only_mwh: bool  # it names MWh, if only in a rate, and never kWh


def unit_in(label: str) -> str:
    return next((name for name, pattern in _PATTERNS.items() if pattern.search(label)), "")


def units_of(document: Document) -> Units:
    text, named = re.sub(r"\bper \w+", "", document.words), []
    note = re.search(r"\b(figures|values|readings|energy|quantities|units) (are |is )?in (\w+ ?\w*)", text)
    for name, pattern in _PATTERNS.items():
        text, count = pattern.subn("", text)
        named += [name] if count else []
    has_mwh, has_kwh = (bool(_PATTERNS[name].search(document.words)) for name in ("MWh", "kWh"))
    return Units(tuple(named), unit_in(note[3]) if note else "", has_mwh and not has_kwh)
