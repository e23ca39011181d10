"""Numbers as people write them: either decimal mark, lakh or thousands grouping, and a unit beside."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from importers.rows import TYPED
from importers.text import tidy

POINT, COMMA = ".", ","
LONGEST = 40

BLANKS = frozenset({"", "-", "--", "---", "na", "n/a", "n.a.", "nan", "null", "none", "#n/a"}) | {
    "missing",
    "no data",
    "not available",
    "unavailable",
    "unknown",
    "undefined",
    "offline",
    "no reading",
    "n.a",
    "<na>",
    "\\n",
}
_NUMERAL = re.compile(
    r"(?P<before>[-+(]?) ?(?P<digits>[.,]?\d(?:[\d.,' ]*[\d.])?)(?P<exponent>e[-+]?\d\d?)?"
    r"(?P<after>[-)]?) ?(?P<unit>(?:[^\W\d]|[%°])[^\d]*(?:(?<=m)3[^\d]*)?)?",
    re.IGNORECASE,
)
_SIGNS = {"": "", "+": "", "-": "-", "()": "-"}


def _digits_with(mark: str, grouping: str) -> re.Pattern[str]:
    grouped = rf"(?!0)\d{{1,3}}(?P<group>[{grouping}' ])(?:\d{{2,3}}(?P=group))*\d{{3}}"
    return re.compile(rf"(?P<whole>\d*|{grouped})(?:[{mark}](?P<fraction>\d*))?")


_DIGITS = {POINT: _digits_with(POINT, COMMA), COMMA: _digits_with(COMMA, POINT)}


@dataclass(frozen=True)
class Numeral:
    """A number whose decimal mark is not yet known."""

    sign: str
    digits: str
    exponent: str
    unit: str
    is_typed: bool = False  # a spreadsheet's own number, whose point is always decimal

    def value(self, mark: str) -> Decimal | None:
        match = _DIGITS[POINT if self.is_typed else mark].fullmatch(self.digits)
        if not match:
            return None
        whole = match["whole"].replace(match["group"] or " ", "")
        return Decimal(f"{self.sign}{whole or 0}.{match['fraction'] or ''}{self.exponent}")

    def marks(self) -> list[str]:
        """The decimal marks under which this is a number."""
        return [mark for mark, pattern in _DIGITS.items() if pattern.fullmatch(self.digits)]


def numeral_in(cell: str) -> Numeral | None:
    text = tidy(cell)
    match = _NUMERAL.fullmatch(text) if len(text) <= LONGEST else None
    if not match or (sign := _SIGNS.get(match["before"] + match["after"])) is None:
        return None
    numeral = Numeral(sign, match["digits"], match["exponent"] or "", match["unit"] or "", TYPED in cell)
    return numeral if numeral.marks() else None


def is_blank(cell: str) -> bool:
    return tidy(cell).casefold() in BLANKS


def mark_shown_by(cells: Iterable[str]) -> str | None:
    """The decimal mark of the first number that can be read in only one way."""
    for cell in cells:
        if (POINT in cell or COMMA in cell) and TYPED not in cell and (numeral := numeral_in(cell)):
            marks = numeral.marks()
            if len(marks) == 1:
                return marks[0]
    return None
