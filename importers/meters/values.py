"""From the cells of the energy column to exact numbers in one unit."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from functools import lru_cache

from calc.meter_serials import serial_key
from importers.errors import Problem, Problems
from importers.meters.amounts import Scaled
from importers.meters.columns import BETWEEN_CELLS, Energy
from importers.meters.exact import EXACT
from importers.meters.header import Heading
from importers.meters.numerals import COMMA, POINT, is_blank, numeral_in
from importers.meters.row_groups import BETWEEN_ROWS
from importers.meters.units import FileUnit
from importers.rows import TYPED
from importers.text import tidy
from phrases import _

# Loggers write 3.4e38 and the like for "no reading".
_TOO_LARGE, _TOO_LARGE_IN_FULL = Decimal("1e15"), Decimal("1e24")
_BARE = {mark: re.compile(rf"-?[0-9]{{1,15}}+(?:[{mark}][0-9]{{1,20}}+)?+") for mark in (POINT, COMMA)}
_GROUPED = re.compile(
    rf"(?:-?(?:[1-9][0-9]{{0,2}}(?:,[0-9]{{2,3}})*,[0-9]{{3}}|[0-9]+)(?:[.][0-9]+)?{BETWEEN_ROWS})*+"
)
_AFTER_NUMBER = re.compile(rf"[-0-9.,]*{TYPED}?([^{BETWEEN_ROWS}]*)")
# Turns each digit to 0 and anything foreign to a bare number to ?, to judge many cells in one go.
_OUTLINE = bytes(
    ord("0" if chr(code).isdecimal() else chr(code) if chr(code) in f".{BETWEEN_ROWS}" else "?")
    for code in range(256)
)
_END = BETWEEN_ROWS.encode()
_LONG = b"0" * 16
_TOO_LONG = (_END + _LONG, b"0" * 21)
_SWAPPED = str.maketrans(".,", ",.")
_MARK_NAMES = {POINT: _("point"), COMMA: _("comma")}
_LAST_PLACE = Decimal("1e-15")


def _scaled(raw: bytes, outline: bytes, count: int) -> Scaled | None:
    """The numbers, if each has as many decimals as the first."""
    decimals = len(outline[1 : outline.index(_END, 1)].partition(b".")[2])
    digits = raw.replace(b".", b"")
    points = len(raw) - len(digits)
    if points and not points == count == outline.count(b"0." + b"0" * decimals + _END):
        return None
    return Scaled(list(map(int, digits.split(_END))), decimals)


class ValueReader:
    def __init__(self, energy: Energy, unit: FileUnit, mark: str, problems: Problems) -> None:
        self._energy, self._unit, self._mark, self._problems = energy, unit, mark, problems
        self._unit_named = lru_cache(maxsize=64)(energy.heading.sought.unit_named)

    def plain(self, text: str, count: int) -> Sequence[Decimal]:
        """All the values at once, if every one is plain digits, and else none. `text` joins the cells."""
        bare = self._without_tail(text, count)
        if self._mark == COMMA:
            bare = bare.translate(_SWAPPED)
        elif TYPED in bare:
            bare = f"{bare}{BETWEEN_ROWS}".replace(TYPED + BETWEEN_ROWS, BETWEEN_ROWS)[:-1]
        if COMMA in bare and _GROUPED.fullmatch(bare + BETWEEN_ROWS):
            bare = bare.replace(COMMA, "")
        if " " in bare:
            bare = BETWEEN_ROWS.join(map(str.strip, bare.split(BETWEEN_ROWS)))
        raw = bare.encode(errors="replace")
        outline = _END + raw.translate(_OUTLINE, b"-") + _END
        if b"?" in outline or (_LONG in outline and any(map(outline.__contains__, _TOO_LONG))):
            return []
        if _END + _END in outline:
            return []
        try:
            return _scaled(raw, outline, count) or list(map(EXACT.create_decimal, bare.split(BETWEEN_ROWS)))
        except (InvalidOperation, ValueError):
            return []

    def _without_tail(self, text: str, count: int) -> str:
        """Drops what follows every number alike, such as its unit or its meter, if that changes no value."""
        match = _AFTER_NUMBER.match(text)
        tail = match[1] if match else ""
        if not tail or (text + BETWEEN_ROWS).count(tail + BETWEEN_ROWS) != count:
            return text
        with suppress(ValueError):
            if self._in_own_unit(self._with_unit(f"1{tail}")) == 1 and not any(
                map(str.isdecimal, tail.partition(BETWEEN_CELLS)[0])
            ):
                return (text + BETWEEN_ROWS).replace(tail + BETWEEN_ROWS, BETWEEN_ROWS)[:-1]
        return text

    def value(self, row: int, text: str) -> Decimal | None:
        """None for a blank, and for a fault, which is recorded."""
        return self.number(row, self._energy.heading, self._with_unit(text))

    def _with_unit(self, text: str) -> str:
        cell, *beside = text.split(BETWEEN_CELLS)
        if self._energy.unit_column and not is_blank(cell):
            return f"{cell} {beside[0]}"
        return cell

    def beside(self, text: str, heading: Heading) -> str:
        """The cell of a companion column, from what was kept of a row."""
        return text.split(BETWEEN_CELLS)[1 + self._energy.companions.index(heading)]

    def meter(self, text: str) -> str:
        """The serial number in what was kept of a row, if there is one."""
        return serial_key(tidy(self.beside(text, self._energy.serial))) if self._energy.serial else ""

    def number(self, row: int, heading: Heading, cell: str) -> Decimal | None:
        try:
            return self._in_own_unit(cell)
        except ValueError as fault:
            advice = _("Correct it, or empty the cell if the reading is missing.")
            self._problems.add(Problem.in_cell(row, heading.name, cell, fault.args[0] + " " + advice))
            return None

    def weight(self, row: int, heading: Heading, cell: str) -> Decimal:
        """In whatever unit. A blank is no flow."""
        numeral = numeral_in(cell)
        value = numeral.value(heading.mark or self._mark) if numeral else None
        if not is_blank(cell) and (value is None or not 0 <= value < _TOO_LARGE):
            fault = _("is not a flow of 0 or more. Correct it, or skip that row.")
            self._problems.add(Problem.in_cell(row, heading.name, cell, fault, "skip_row"))
            return Decimal(0)
        return value or Decimal(0)

    def _in_own_unit(self, cell: str) -> Decimal | None:
        if _BARE[self._mark].fullmatch(cell):
            return Decimal(cell.replace(COMMA, POINT))
        numeral = numeral_in(cell)
        if numeral is None:
            if is_blank(cell):
                return None
            raise ValueError(_("is not a number."))
        value = numeral.value(self._mark)
        if value is None:
            raise ValueError(
                _("is not a number if the decimal mark is a {mark}.").format(mark=_MARK_NAMES[self._mark])
            )
        if value.copy_abs() >= (_TOO_LARGE if numeral.exponent else _TOO_LARGE_IN_FULL):
            raise ValueError(_("is too large to be a reading."))
        if not numeral.unit:
            return value
        unit = self._unit_named(numeral.unit)
        if unit and unit.is_power == self._unit.is_power:
            own = EXACT.multiply(EXACT.multiply(value, unit.scale), self._unit.divisor)
            own = EXACT.divide(own, EXACT.multiply(self._unit.scale, unit.divisor))
            # A GJ is no exact decimal of a kWh.
            return own if len(own.as_tuple().digits) < EXACT.prec else EXACT.quantize(own, _LAST_PLACE)
        if unit or self._energy.heading.sought.other_kind_in(numeral.unit):
            raise ValueError(_("cannot be turned into {unit}.").format(unit=self._unit.name))
        raise ValueError(_("is not a number."))
