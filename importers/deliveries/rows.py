"""A row's cells by role, and which rows are deliveries."""

import re
from dataclasses import dataclass
from enum import Enum, auto

from importers.deliveries.layout import DeliveryColumn, DeliveryHeader
from importers.deliveries.roles import WEIGHING, ColumnRole
from importers.errors import FileRefused, Problem
from importers.meters.clocks import split_stamp
from importers.meters.dates import names_days
from importers.meters.numerals import is_blank
from importers.meters.vocabulary import SUMMARY, Words
from importers.rows import Row
from importers.text import tidy, words

_TOTAL = Words("(?:(?:sub|grand|day|daily|month|monthly) ?)?totals?(?: (?:for|of) .*)?|कुल|योग|कुल योग")
_STOCK = Words(
    "(?:opening|closing) (?:stock|balance)(?: .*)?"
    "|(?:(?:balance|total) )?(?:[bc]/[fd]|(?:brought|carried) forward)"
)
_DATE_LIKE = re.compile(r"\d+\W\w+\W\d")
ADDED_UP = Words("(?:sub|grand)?totals?|sum|कुल|योग")
VOID = Words("cancell?ed|void|rejected|returned")


class RowKind(Enum):
    DELIVERY = auto()
    SUMMARY = auto()
    STOCK = auto()
    DATE_ONLY = auto()
    OTHER = auto()  # blank, a repeated header, a note or a signature


@dataclass(frozen=True)
class DeliveryRow:
    number: int
    cells: Row
    columns: dict[ColumnRole, DeliveryColumn]

    def cell(self, role: ColumnRole) -> str:
        """Empty if it is blank, or there is no such column."""
        return self.under(self.columns[role]) if role in self.columns else ""

    def under(self, column: DeliveryColumn) -> str:
        cell = self.cells[column.index] if column.index < len(self.cells) else ""
        return "" if is_blank(cell) else cell

    @property
    def date_text(self) -> str:
        text = tidy(self.cell(ColumnRole.DATE))
        return split_stamp(text)[0] if ":" in text else text

    def refusal(self, role: ColumnRole, fault: str, option: str | None = None) -> FileRefused:
        return FileRefused(
            Problem.in_cell(self.number, self.columns[role].name, self.cell(role), fault, option)
        )


def kind_of(line: DeliveryRow, header: DeliveryHeader) -> RowKind:
    filled = [tidy(cell) for cell in line.cells if not is_blank(cell)]
    numbering = [str(number) for number in range(1, len(filled) + 1)]
    if not filled or any(filled == [cell for cell in row if cell] for row in header.rows):
        return RowKind.OTHER
    if len(filled) > 1 and [cell.strip("()") for cell in filled] == numbering:
        return RowKind.OTHER
    is_dated = names_days(line.date_text)
    number, supplier, quantity = (
        line.cell(role) for role in (ColumnRole.NUMBER, ColumnRole.SUPPLIER, ColumnRole.QUANTITY)
    )
    has_invoice = _has_digit(number) and not SUMMARY.are_in(number)
    if not has_invoice and any(map(_STOCK.are_all_of, filled)):
        return RowKind.STOCK
    if SUMMARY.are_in(line.date_text) or (not has_invoice and _is_summary(line, filled, is_dated=is_dated)):
        return RowKind.SUMMARY
    if len(filled) == 1 and not _has_digit(quantity.strip()[:2]):
        return RowKind.DATE_ONLY if is_dated else RowKind.OTHER
    if is_dated:
        # A stock register has a row for every day, whether or not anything came.
        weighings = [
            column for column in header.having(ColumnRole.OTHER_AMOUNT) if WEIGHING.are_in(column.name)
        ]
        has_load = any(
            _has_digit(line.under(column)) for column in weighings + header.having(ColumnRole.LOAD)
        )
        has_quantity = words(quantity) != "nil" and quantity
        return RowKind.DELIVERY if has_quantity or number or supplier or has_load else RowKind.DATE_ONLY
    is_begun = _DATE_LIKE.match(line.date_text) or (has_invoice and supplier)
    return RowKind.DELIVERY if is_begun or _has_digit(quantity) else RowKind.OTHER


def _is_summary(line: DeliveryRow, filled: Row, *, is_dated: bool) -> bool:
    """A supplier may be called Total Oil, and a remark may say `max load`."""
    if any(map(_TOTAL.are_all_of, filled)):
        return True
    if is_dated or _has_digit(line.date_text):
        return False
    labels = [cell for cell in filled if cell != tidy(line.cell(ColumnRole.SUPPLIER))]
    return any(SUMMARY.are_all_of(cell) or ADDED_UP.are_in(cell) for cell in labels)


def _has_digit(cell: str) -> bool:
    return any(map(str.isdecimal, cell))
