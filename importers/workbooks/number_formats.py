"""What a cell's number format does to the figure that a person sees."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from importers.rows import CellNote

_LONGEST = 255  # Excel's own limit
_TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]?|[\\_*].|General|E[+-]|.', re.IGNORECASE | re.DOTALL)
_DIGITS = {"0", "#", "?"}
_DATE_CODES = set("dmyhs")


class Effect(NamedTuple):
    factor: Decimal
    words: str


def note_for(row: int, column: int, code: str, value: float) -> CellNote | None:
    if not (effect := effect_of(code)):
        return None
    shown = f"{(Decimal(f'{value:.15g}') * effect.factor).normalize():,f} {effect.words}".strip()
    if effect.factor == 1:
        return CellNote(row, column, "unit", shown, effect.words)
    return CellNote(row, column, "scaled", shown, effect.words or None, effect.factor)


@lru_cache(maxsize=1024)
def effect_of(code: str) -> Effect | None:
    """None for a date's format, and for one that only rounds or groups digits."""
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST]):
        if token == ";":
            sections.append([])
        elif token.lower() in _DATE_CODES:
            return None
        elif symbol := re.match(r"\[\$([^-\]]+)", token):  # meant for a currency, and shown as written
            sections[-1].append(f'"{symbol[1]}"')
        elif not token.startswith(("[", "_", "*", "E+", "E-", "e+", "e-")):
            sections[-1].append("0" if token.lower() == "general" else token)
    effects = [_effect(tokens) for tokens in sections if _DIGITS.intersection(tokens)]
    scaling = [effect for effect in effects if effect.factor != 1]
    return next(iter(scaling or [effect for effect in effects if effect.words]), None)


def _effect(tokens: list[str]) -> Effect:
    shape = "".join(map(_sign, tokens))
    # A comma with no digit after it divides by 1,000, and a point in quotes is set among the whole digits.
    power = 2 * shape.count("%") - 3 * sum(map(len, re.findall(r"(?<=[0.]),++(?!0)", shape)))
    if point := re.search(r"0,?p([0,]+)", shape):
        power -= point[1].count("0")
    words = "".join(_literal(token) for token in tokens if _sign(token) in "t%").strip(" ()-+")
    return Effect(Decimal(10) ** power, words if re.search(r"[^\W\d_]|%", words) else "")


def _sign(token: str) -> str:
    if token in _DIGITS:
        return "0"
    return token if token in (",", ".", "%") else "p" if _literal(token) == "." else "t"


def _literal(token: str) -> str:
    return token.removeprefix("\\").strip('"')
