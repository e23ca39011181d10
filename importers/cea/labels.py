"""What the words in a cell mean, whatever their case, spacing and footnote marks."""

import re
from decimal import Decimal
from functools import lru_cache

from importers.cea.editions import financial_year_in
from importers.text import tidy
from importers.workbooks import Cell

INCLUDING, EXCLUDING, UNCLEAR = "including", "excluding", "unclear"

_LONGEST_LABEL = 120
# Superscripts go before the text is tidied, which would turn them into digits.
_MARKS = re.compile(r"[*†‡#^⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾]|[(\[] ?(?:\d|[a-d]|i{1,3})(?: ?[,&] ?\d)* ?[)\]]", re.IGNORECASE)
_IMPORTS = r"(?:\w+ ){0,2}imports?\b"
_EXCLUDING = re.compile(rf"\b(?:ex|exc|excl\w*|without|w o|net of|before|no|not|unadjusted) {_IMPORTS}")
_EXCLUDED = re.compile(r"\bimports? (?:are )?(?:excl\w*|not)\b")
_INCLUDING = re.compile(rf"\b(?:inc|incl\w*|with|adjusted for) {_IMPORTS}|\bimports? (?:are )?included\b")
_NAMES = {
    "operating_margin": re.compile(r"\b(?:operating margins?|om)\b"),
    "build_margin": re.compile(r"\b(?:build margins?|bm)\b"),
    "combined_margin": re.compile(r"\b(?:combined margins?|cm)\b"),
}
# Any other word makes it another figure, such as `Net Generation in Operating Margin`.
_HARMLESS = re.compile(
    r"simple|grid|emissions?|factors?|rate|ef|t|t?co|mwh|kg|kgco|kwh|per|in|of|the|india|ex|post|[a-d]"
    r"|not|adjusted|unadjusted|for|imports?|inc|incl\w*|excl\w*|with|without"
)
_UNPUBLISHED = re.compile(
    r"\b(?:not (?:to|for) (?:be )?publi|(?:do not|don t) publish|unpublished|superseded)"
)
_NUMBER = re.compile(r"\d{0,9}\.?\d{1,20}", re.ASCII)


def plain(cell: Cell) -> str:
    """A label's words alone, in lower case. Empty for anything but short text."""
    return _plain(cell) if isinstance(cell, str) and cell else ""


@lru_cache(maxsize=4096)
def _plain(text: str) -> str:
    text = tidy(_MARKS.sub(" ", text[: 10 * _LONGEST_LABEL]))
    return " ".join(re.findall(r"[a-z]+", text.casefold())) if len(text) <= _LONGEST_LABEL else ""


def margin_named(cell: Cell) -> str | None:
    if text := plain(cell):
        for margin, name in _NAMES.items():
            rest, found = name.subn("", text)
            if found and all(map(_HARMLESS.fullmatch, rest.split())):
                return margin
    return None


def imports_stated(cell: Cell) -> str | None:
    text = plain(cell)
    if "import" not in text:
        return None
    including = _INCLUDING.search(text)
    if _EXCLUDING.search(text) or _EXCLUDED.search(text):
        return UNCLEAR if including and "not" not in text.split() else EXCLUDING
    return INCLUDING if including else None


def is_unpublished(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_UNPUBLISHED.search(plain(cell[:_LONGEST_LABEL])))


def year_named(cell: Cell) -> str | None:
    return financial_year_in(unmarked(cell)) if isinstance(cell, str) and cell else None


def number_in(cell: Cell) -> Decimal | None:
    if isinstance(cell, str):
        return Decimal(text) if _NUMBER.fullmatch(text := unmarked(cell)) else None
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return None
    number = Decimal(f"{cell:.15g}")  # all that a spreadsheet shows of a float
    return number if number.is_finite() else None


def unmarked(text: str) -> str:
    return tidy(_MARKS.sub(" ", text))
