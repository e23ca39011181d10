"""A sheet's cells by row and column, both counted from 0."""

from collections.abc import Iterator
from dataclasses import dataclass

from importers.errors import FileRefused, Problem
from importers.workbooks import Cell
from phrases import _


@dataclass(frozen=True)
class CellGrid:
    name: str
    rows: list[list[Cell]]

    def at(self, row: int, column: int) -> Cell:
        cells = self.row(row)
        return cells[column] if 0 <= column < len(cells) else ""

    def row(self, row: int) -> list[Cell]:
        return self.rows[row] if 0 <= row < len(self.rows) else []

    def texts(self) -> Iterator[tuple[int, int, str]]:
        for row, cells in enumerate(self.rows):
            for column, cell in enumerate(cells):
                if cell and isinstance(cell, str):
                    yield row, column, cell

    def place(self, row: int, column: int) -> str:
        return _('cell {letters}{row} of sheet "{name}"').format(
            letters=_letters(column), row=row + 1, name=self.name
        )

    def refusal(self, row: int, column: int, fault: str, /, **values: object) -> FileRefused:
        """`fault` is formatted with `values`, and has {cell} where the cell is to be named."""
        message = fault.format(cell=self.place(row, column), **values)
        return FileRefused(Problem(message, row + 1, _letters(column), str(self.at(row, column))[:80]))


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
