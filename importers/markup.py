"""The tables of a web page or of Excel 2003's XML, which many portals export under the name .xls.

Nothing is fetched or run. The tags are found by one pattern, in time that is linear whatever the file.
"""

import html
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime

from importers.errors import FileRefused, Problem
from importers.rows import Row
from importers.sheets import as_text
from phrases import _

MOST_BYTES = 64 * 1024 * 1024
MOST_CELLS = 10_000_000

_TOKEN = re.compile(
    r"<!--.*?(?:-->|\Z)|<!\[CDATA\[(.*?)(?:\]\]>|\Z)|<(/?[\w:?!]++)([^<>]*+)>|([^<]+|<)", re.S
)
_ATTRIBUTE = re.compile(r"""(?<![\w-])([\w-]++)\s*+=\s*+("[^"]*+"|'[^']*+'|[^\s"'/]++)""")
_CELLS, _ROWS = ("td", "th", "cell"), ("tr", "row")
_UNSHOWN = ("script", "style", "comment", "sup")
_BREAKS = ("br", "p", "div")


@dataclass
class MarkupTable:
    name: str
    is_visible: bool = True
    rows: list[Row] = field(default_factory=list)


def sheets_in(text: str) -> list[MarkupTable]:
    """A web page is one sheet with no name, which has its tables one below another."""
    builder = _Builder()
    for tag, content in _tokens(text):
        builder.take(tag, content)
    if builder.open_tables > 0:
        raise FileRefused(Problem(_("The file stops in the middle of a table. Download it again.")))
    if not any(sheet.rows for sheet in builder.sheets):
        message = _("This is a web page or XML with no table. Export the figures, and save it as CSV.")
        raise FileRefused(Problem(message))
    return [sheet for sheet in builder.sheets if sheet.name or sheet.rows]


def _tokens(text: str) -> Iterator[tuple[str, str]]:
    """Each tag with its attributes, and each text under an empty tag."""
    unshown = None
    for match in _TOKEN.finditer(text):
        raw, name, attributes, words = match.groups("")
        tag = ("/" if name.startswith("/") else "") + name.lstrip("/").rpartition(":")[2].lower()
        if unshown:
            unshown = None if tag == f"/{unshown}" else unshown
        elif tag in _UNSHOWN and not attributes.endswith("/"):
            unshown = tag
        else:
            yield (tag, attributes) if tag else ("", raw or _unescaped(words))


def _unescaped(text: str) -> str:
    try:
        return html.unescape(text)
    except ValueError:  # a character's number with thousands of digits
        return text


def _attributes(text: str) -> dict[str, str]:
    return {name.lower(): _unescaped(value.strip("\"'")) for name, value in _ATTRIBUTE.findall(text)}


def _count(attributes: dict[str, str], name: str, default: int) -> int:
    text = attributes.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 9 else default


class _Builder:
    def __init__(self) -> None:
        self.sheets = [MarkupTable("")]
        self.open_tables = 0
        self._cells = 0
        self._text: list[str] | None = None  # of the open cell
        self._place, self._type = 0, ""
        self._covered: dict[int, int] = {}  # for a column, the last row under a cell merged downwards

    def take(self, tag: str, content: str) -> None:
        if not tag or tag in _BREAKS:
            if self._text is not None:
                self._text.append(" " if tag else content)
        elif tag == "data":
            self._type = _attributes(content).get("type", "")
        elif tag == "worksheet":
            self.sheets.append(MarkupTable(_attributes(content).get("name") or f"Sheet {len(self.sheets)}"))
        elif tag == "visible":
            self.sheets[-1].is_visible = False  # it is written only for a hidden sheet
        elif tag.lstrip("/") in (*_CELLS, *_ROWS, "table"):
            self._close_cell()
            self._open(tag, content)

    def _open(self, tag: str, content: str) -> None:
        rows = self.sheets[-1].rows
        if tag in _ROWS:
            count = max(1, _count(_attributes(content), "index", 0) - len(rows))
            self._spend(count)
            rows += ([] for _ in range(count))
        elif tag in _CELLS and rows:
            self._open_cell(rows[-1], len(rows), _attributes(content) if content else {})
        elif tag.endswith("table") and not content.endswith("/"):
            self.open_tables += 1 if tag == "table" else -1
            self._covered = {}

    def _open_cell(self, row: Row, number: int, attributes: dict[str, str]) -> None:
        place = max(len(row), _count(attributes, "index", 1) - 1)
        while self._covered.get(place, 0) >= number:
            place += 1
        end = place + max(1, _count(attributes, "colspan", 1 + _count(attributes, "mergeacross", 0)))
        self._spend(end - len(row))
        row += [""] * (end - len(row))
        if (below := _count(attributes, "rowspan", 1 + _count(attributes, "mergedown", 0)) - 1) > 0:
            self._covered.update(dict.fromkeys(range(place, min(end, place + 1000)), number + below))
        self._row, self._place, self._text, self._type = row, place, [], ""

    def _close_cell(self) -> None:
        if self._text is not None:
            self._row[self._place] = as_text(_typed(" ".join("".join(self._text).split()), self._type))
            self._text = None

    def _spend(self, cells: int) -> None:
        self._cells += cells
        if self._cells > MOST_CELLS:
            raise FileRefused(
                Problem(_("The file has more than {most:,} cells. Save it as CSV.").format(most=MOST_CELLS))
            )


def _typed(text: str, kind: str) -> object:
    with suppress(ValueError):
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            moment = datetime.fromisoformat(text)
            # A time of day is written on the last day of 1899.
            return moment.time() if (moment.year, moment.day) == (1899, 31) else moment
    return text
