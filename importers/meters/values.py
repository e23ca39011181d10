"""From the cells of the energy column to exact numbers in one unit."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import lru_cache

from importers.errors import Problem, Problems, Refused
from importers.meters.cells import Holds
from importers.meters.columns import BETWEEN_CELLS, Energy
from importers.meters.exact import EXACT
from importers.meters.header import Heading
from importers.meters.numerals import COMMA, POINT, is_blank, mark_shown_by, numeral_in
from importers.meters.scan import Sheaf
from importers.meters.units import Unit, is_apparent, unit_named
from importers.rows import TYPED

# Loggers write 3.4e38 and the like for "no reading".
_TOO_LARGE = Decimal("1e15")
_BARE = {mark: re.compile(rf"-?[0-9]{{1,15}}+(?:[{mark}][0-9]{{1,20}}+)?+") for mark in (POINT, COMMA)}
_PLAIN = {mark: re.compile(rf"{bare.pattern}(?: {bare.pattern})*+") for mark, bare in _BARE.items()}
_MARKED = re.compile(rf"[.,](?![0-9e+-]*+{TYPED})")
_MARK_NAMES = {POINT: "point", COMMA: "comma"}
_unit_named = lru_cache(maxsize=64)(unit_named)


def decimal_mark(sheaves: Iterable[Sheaf], energy: Energy, headings: list[Heading], separator: str) -> str:
    """The column itself decides if it can, and then the other columns, whether 1,234 is a thousand or one."""
    heading = energy.heading
    doubtful: dict[str, tuple[int, str]] = {}
    for sheaf in sheaves:
        if _MARKED.search(sheaf.text()):
            for row, text in zip(sheaf.rows, sheaf.cells(), strict=True):
                for cell in filter(_MARKED.search, text.split(BETWEEN_CELLS)[: 2 if energy.opening else 1]):
                    if mark := mark_shown_by([cell]):
                        return mark
                    if numeral_in(cell):
                        doubtful.setdefault(COMMA if COMMA in cell else POINT, (row, cell))
    shown = {each.mark for each in headings if each.holds is Holds.NUMBER and each.mark}
    if len(shown) == 1:
        return shown.pop()
    # India writes a decimal point. Only semicolons, or another column, suggest a file from elsewhere.
    if not doubtful or not (shown or (separator == ";" and COMMA in doubtful)):
        return POINT
    row, cell = doubtful.get(COMMA) or doubtful[POINT]
    fault = (
        "may be a whole number or have three decimals. Say whether the decimal mark is a point or a comma."
    )
    raise Refused(Problem.in_cell(row, heading.name, cell, fault, "decimal"))


class ValueReader:
    def __init__(self, energy: Energy, unit: Unit, mark: str, problems: Problems) -> None:
        self._energy, self._unit, self._mark, self._problems = energy, unit, mark, problems

    def plain(self, cells: list[str]) -> list[Decimal] | None:
        """All the values at once, in the usual case that every one is bare digits."""
        text = " ".join(cells)
        if self._mark == POINT:
            text = text.replace(TYPED, "")
        if not _PLAIN[self._mark].fullmatch(text):
            return None
        numbers = text.replace(COMMA, POINT).split(" ")
        return list(map(Decimal, numbers)) if len(numbers) == len(cells) else None

    def each(self, rows: list[int], cells: list[str]) -> Sequence[Decimal | None]:
        """None for a blank, and for a fault, which is recorded."""
        return self.plain(cells) or [self._value(*each) for each in zip(rows, cells, strict=True)]

    def _value(self, row: int, text: str) -> Decimal | None:
        cell, *beside = text.split(BETWEEN_CELLS)
        if self._energy.unit_column and not is_blank(cell):
            cell = f"{cell} {beside[0]}"
        return self.number(row, self._energy.heading, cell)

    def beside(self, text: str, heading: Heading) -> str:
        """The cell of a companion column, from what was kept of a row."""
        return text.split(BETWEEN_CELLS)[1 + self._energy.companions.index(heading)]

    def number(self, row: int, heading: Heading, cell: str) -> Decimal | None:
        try:
            return self._in_own_unit(cell)
        except ValueError as fault:
            advice = "Correct it, or empty the cell if the reading is missing."
            self._problems.add(Problem.in_cell(row, heading.name, cell, f"{fault} {advice}"))
            return None

    def _in_own_unit(self, cell: str) -> Decimal | None:
        if _BARE[self._mark].fullmatch(cell):
            return Decimal(cell.replace(COMMA, POINT))
        numeral = numeral_in(cell)
        if numeral is None:
            if is_blank(cell):
                return None
            raise ValueError("is not a number.")
        value = numeral.value(self._mark)
        if value is None:
            raise ValueError(f"is not a number if the decimal mark is a {_MARK_NAMES[self._mark]}.")
        if value.copy_abs() >= _TOO_LARGE:
            raise ValueError("is too large to be a reading.")
        if not numeral.unit:
            return value
        unit = _unit_named(numeral.unit)
        if unit and unit.is_power == self._unit.is_power:
            return EXACT.divide(EXACT.multiply(value, unit.scale), self._unit.scale)
        if unit or is_apparent(numeral.unit):
            raise ValueError(f"cannot be turned into {self._unit.name}.")
        raise ValueError("is not a number.")
