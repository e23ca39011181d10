"""From the cells of a column to exact numbers in one unit."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from importers.errors import Problem
from importers.meters.exact import EXACT
from importers.meters.grid import Array, Grid, coded, once
from importers.meters.mapping import Column, Measure
from importers.meters.numerals import COMMA, POINT, is_blank, numeral_in
from importers.meters.quantities import Quantity
from importers.meters.units import FileUnit
from importers.rows import TYPED
from importers.text import excerpt
from phrases import _

# Loggers write 3.4e38 and the like for "no reading".
_TOO_LARGE, _TOO_LARGE_IN_FULL = Decimal("1e15"), Decimal("1e24")
_MARK_NAMES = {POINT: _("point"), COMMA: _("comma")}
_LAST_PLACE = Decimal("1e-15")
_MOST_DIGITS = 18
_ROOM = 2**62
_GROUPED = re.compile(r"^-?[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}(?:\.\d+)?$", re.MULTILINE | re.ASCII)
_EXPLANATION = re.compile(r" \(.*\)$")


class Figures(NamedTuple):
    """Each number as a whole one, in units of its column's last decimal place, so that sums are exact."""

    wholes: Array
    decimals: int
    present: Array
    faulty: Array

    def value(self, whole: int) -> Decimal:
        return EXACT.scaleb(int(whole), -self.decimals)


def roomy(wholes: Array, times: int) -> Array:
    """As Python's own integers, if multiplying by so much could overflow."""
    largest = max(int(wholes.max(initial=0)), -int(wholes.min(initial=0)), 1)
    return wholes if largest * times < _ROOM else wholes.astype(object)


def unit_in_cell(cell: str, sought: Quantity) -> FileUnit | None:
    """In a column of units, or of labels such as "Export (kWh)"."""
    return sought.unit_named(_EXPLANATION.sub("", cell.strip())) or sought.unit_in(cell)


@once
def figures(grid: Grid, at: int, measure: Measure) -> Figures:
    wholes: Array = np.zeros(grid.height, np.int64)
    decimals = np.zeros(grid.height, np.int16)
    present, faulty = np.zeros(grid.height, bool), np.zeros(grid.height, bool)
    units = coded(grid, measure.unit_column.at) if measure.unit_column and at == measure.column.at else None
    is_own = units.each(lambda cell: _is_own(cell, measure)) if units else None
    is_weight = bool(measure.weight and at == measure.weight.at)
    mark = measure.weight_mark if is_weight else measure.mark
    parse = lru_cache(maxsize=4096)(lambda cell, unit: _whole(_number(cell, unit, mark, measure, is_weight)))
    for start, page in grid.pages(at):
        numbers, places, is_plain, is_empty = _plain(_bare(page, mark, measure), mark)
        rows = slice(start, start + len(numbers))
        if is_own is not None:
            is_plain &= is_own[rows]
        wholes[rows], decimals[rows], present[rows] = numbers * is_plain, places * is_plain, is_plain
        others = np.flatnonzero(~(is_plain | is_empty)).tolist()
        cells = page.split("\n") if others else []
        for place in (start + each for each in others):
            try:
                found = parse(cells[place - start], units.texts[units.codes[place]] if units else "")
            except ValueError:
                faulty[place] = True
                continue
            if found:
                wholes = wholes.astype(object, copy=False) if abs(found[0]) >= _ROOM else wholes
                (wholes[place], decimals[place]), present[place] = found, True
    most = int(decimals.max())
    for fewer in np.flatnonzero(np.bincount(decimals[present])[:most]).tolist():
        short = np.flatnonzero(decimals == fewer)
        scaled = roomy(wholes[short], 10 ** (most - fewer)) * 10 ** (most - fewer)
        wholes = wholes.astype(scaled.dtype, copy=False)
        wholes[short] = scaled
    return Figures(wholes, most, present, faulty)


def _bare(page: str, mark: str, measure: Measure) -> str:
    """Without what would keep plain numbers from being read at once, though it changes no value."""
    last = numeral_in(page[page.rfind("\n") + 1 :])
    page += "\n"
    if (
        last
        and (unit := measure.sought.unit_named(last.unit))
        and unit.equals(measure.unit)
        and not measure.unit_column
    ):
        page = re.sub(rf"(?<=\d) ?{re.escape(last.unit)}\n", "\n", page)
    page = page.replace(" \n", "\n") if " " in page else page
    if mark == POINT:
        page = page.replace(f"{TYPED}\n", "\n") if TYPED in page else page
        page = _GROUPED.sub(lambda match: match[0].replace(COMMA, ""), page) if COMMA in page else page
    return page


def _plain(page: str, mark: str) -> tuple[Array, Array, Array, Array]:
    """Reads all cells at once. Gives their digits and decimals, and which are so plain, and which empty."""
    text = np.frombuffer(page.encode(), np.uint8)
    ends = np.flatnonzero(text == ord("\n"))
    starts = np.concatenate([[0], ends[:-1] + 1])
    is_negative = text[starts] == ord("-")
    lengths = ends - starts - is_negative
    numbers, places = np.zeros(len(ends), np.int64), starts + is_negative
    digits, decimals, marks = (np.zeros(len(ends), np.int8) for __ in range(3))
    for __ in range(min(lengths.max(), _MOST_DIGITS + 1)):
        signs = text[np.minimum(places, ends)]
        digit = signs - np.uint8(ord("0"))
        is_digit = digit < 10
        numbers = np.where(is_digit, numbers * 10 + digit, numbers)
        digits += is_digit
        decimals += is_digit & (marks > 0)
        marks += signs == ord(mark)
        places += 1
    is_plain = (digits + marks == lengths) & (marks <= 1) & (digits > 0) & (digits <= _MOST_DIGITS)
    return np.where(is_negative, -numbers, numbers), decimals, is_plain, starts == ends


def _whole(value: Decimal | None) -> tuple[int, int] | None:
    if value is None:
        return None
    decimals = max(0, -int(value.as_tuple().exponent))
    return int(EXACT.scaleb(value, decimals)), decimals


def _is_own(cell: str, measure: Measure) -> bool:
    unit = unit_in_cell(cell, measure.sought)
    return unit.equals(measure.unit) if unit else is_blank(cell)


def fault_at(grid: Grid, place: int, column: Column, measure: Measure) -> Problem:
    """Why a faulty cell is so."""
    unit = (
        grid.cell(place, measure.unit_column.at) if measure.unit_column and column == measure.column else ""
    )
    fault = _("is not a number.")
    try:
        _number(grid.cell(place, column.at), unit, measure.mark, measure)
    except ValueError as error:
        fault = error.args[0]
    return grid.problem(
        place, column, fault + " " + _("Correct it, or empty the cell if the reading is missing.")
    )


def _number(cell: str, beside: str, mark: str, measure: Measure, in_any_unit: bool = False) -> Decimal | None:
    """None for a blank. `beside` is the row's cell in a column of units."""
    numeral, own = numeral_in(cell), measure.unit
    if numeral is None:
        if is_blank(cell):
            return None
        raise ValueError(_("is not a number."))
    value = numeral.value(mark)
    if value is None:
        fault = _("is not a number if the decimal mark is a {mark}.")
        raise ValueError(fault.format(mark=_MARK_NAMES[mark]))
    if value.copy_abs() >= (_TOO_LARGE if numeral.exponent else _TOO_LARGE_IN_FULL):
        raise ValueError(_("is too large to be a reading."))
    if in_any_unit or (not numeral.unit and is_blank(beside)):
        return value
    unit = measure.sought.unit_named(numeral.unit) if numeral.unit else unit_in_cell(beside, measure.sought)
    if unit and unit.is_power == own.is_power:
        value = EXACT.multiply(EXACT.multiply(value, unit.scale), own.divisor)
        value = EXACT.divide(value, EXACT.multiply(own.scale, unit.divisor))
        # A GJ is no exact decimal of a kWh.
        return value if len(value.as_tuple().digits) < EXACT.prec else EXACT.quantize(value, _LAST_PLACE)
    if numeral.unit and not (unit or measure.sought.other_kind_in(numeral.unit)):
        raise ValueError(_("is not a number."))
    fault = _('is in "{other}", which cannot be turned into {unit}.')
    raise ValueError(fault.format(other=excerpt(numeral.unit or beside), unit=own.name))
