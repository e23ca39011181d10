"""The rows of a file, kept compactly under their dates."""

from array import array

BETWEEN_ROWS = "\x1e"


class Sheaf:
    """The rows that share one date as written, in the file's order. A million take about 20 MB."""

    __slots__ = ("_packed", "clocks", "loose", "rows")

    def __init__(self) -> None:
        self.rows = array("I")
        self.clocks = array("I")  # places in `Scan.clocks`
        self.loose: list[str] = []
        self._packed: list[str] = []

    def pack(self) -> None:
        if self.loose:
            text = BETWEEN_ROWS.join(self.loose)
            if text.count(BETWEEN_ROWS) >= len(self.loose):
                text = BETWEEN_ROWS.join(cell.replace(BETWEEN_ROWS, " ") for cell in self.loose)
            self._packed.append(text)
            self.loose.clear()

    def text(self) -> str:
        return BETWEEN_ROWS.join(self._packed)

    def cells(self) -> list[str]:
        return self.text().split(BETWEEN_ROWS)
