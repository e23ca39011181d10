"""The rows of a file, kept compactly under their dates."""

from array import array
from collections.abc import Iterable
from typing import Any

BETWEEN_ROWS = "\x1e"


class RowGroup:
    """The rows that share one date as written, in the file's order. A million take about 20 MB."""

    __slots__ = ("_packed", "clocks", "is_full", "loose", "rows")

    def __init__(self) -> None:
        self.rows = array("I")
        self.clocks = array("I")  # places in `Scan.clocks`
        self.is_full = False  # it has each of the file's clocks once
        self.loose: list[Any] = []  # row, clock and cell by turns, until they are packed
        self._packed: list[str] = []

    def pack(self) -> None:
        if loose := self.loose:
            self.add(loose[0::3], array("I", loose[1::3]), loose[2::3])
            loose.clear()

    def add(self, rows: list[int], clocks: Iterable[int], cells: list[str]) -> None:
        text = BETWEEN_ROWS.join(cells)
        if text.count(BETWEEN_ROWS) >= len(cells):
            text = BETWEEN_ROWS.join(cell.replace(BETWEEN_ROWS, " ") for cell in cells)
        self.rows.fromlist(rows)
        self.clocks.extend(clocks)
        self._packed.append(text)

    def text(self) -> str:
        return BETWEEN_ROWS.join(self._packed)

    def cells(self) -> list[str]:
        return self.text().split(BETWEEN_ROWS)
