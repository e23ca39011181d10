"""Tidying the text of a cell."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from phrases import _, joined

_LONGEST_HEADING = 1000
_INVISIBLE = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_PLAINER = str.maketrans(
    dict.fromkeys("‐‑‒–—−", "-")
    | dict.fromkeys("\ufeff\u200b\u200e\u200f", "")
    | dict(zip("०१२३४५६७८९’", "0123456789'", strict=True))
)
# How a portal keeps a spreadsheet from meddling with a number or a date.
_GUARDED = re.compile(r"""="([^"]+)"|'(-?(?!000)\d.*)""")
_WORD_BREAK = re.compile(r"[^\w%₹/\u0900-\u097f]+|_")


def tidy(cell: str) -> str:
    """One line, with plain spaces, dashes, digits and brackets in place of their look-alikes."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(_PLAINER)
    if cell.startswith(("'", '="')) and (guarded := _GUARDED.fullmatch(cell)):
        cell = guarded[1] or guarded[2]
    return " ".join(_INVISIBLE.sub(" ", cell).split())


def words(heading: str) -> str:
    """A heading as lower-case words, for comparing: `Export_(kWh)` is `export kwh`."""
    return _words(heading[:_LONGEST_HEADING])


@lru_cache(maxsize=2048)
def _words(heading: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]{2}|[kKMG][WV])", " ", tidy(heading))
    return " ".join(_WORD_BREAK.sub(" ", spaced).casefold().split())


def excerpt(cell: str, length: int = 80) -> str:
    text = tidy(cell[: length * 4])
    return text if len(text) <= length else f"{text[:length]}..."


def listing(items: Sequence[object], total: int | None = None, most: int = 5) -> str:
    """`a, b and c`, or `a, b and 7 more`. `total` counts items that were not kept."""
    shown = [item if isinstance(item, str) else str(item) for item in items[:most]]
    if rest := (total or len(items)) - len(shown):
        shown.append(_("{rest:,} more").format(rest=rest))
    if len(shown) < 2:
        return joined("", shown)
    return _("{others} and {last}").format(others=joined(", ", shown[:-1]), last=shown[-1])
