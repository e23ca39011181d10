"""A row's cells by role, and which rows are deliveries."""

from dataclasses import dataclass
from enum import Enum, auto

from importers.deliveries.layout import Column, Header
from importers.deliveries.roles import Role
from importers.errors import Problem, Refused
from importers.meters.clocks import split_stamp
from importers.meters.dates import names_days
from importers.meters.numerals import is_blank
from importers.meters.vocabulary import SUMMARY, Words
from importers.rows import Row
from importers.text import tidy

_TOTAL = Words("(?:(?:sub|grand|day|daily|month|monthly) ?)?totals?(?: (?:for|of) .*)?|कुल|योग|कुल योग")
_STOCK = Words(
    "(?:opening|closing) (?:stock|balance)(?: .*)?"
    "|(?:(?:balance|total) )?(?:[bc]/[fd]|(?:brought|carried) forward)"
)
VOID = Words("cancell?ed|void|rejected|returned")


class Sort(Enum):
    DELIVERY = auto()
    SUMMARY = auto()
    STOCK = auto()
    DATE_ONLY = auto()
    OTHER = auto()  # blank, a repeated header, a note or a signature


@dataclass(frozen=True)
class Line:
    number: int
    cells: Row
    columns: dict[Role, Column]

    def cell(self, role: Role) -> str:
        """Empty if it is blank, or there is no such column."""
        return self.under(self.columns[role]) if role in self.columns else ""

    def under(self, column: Column) -> str:
        cell = self.cells[column.index] if column.index < len(self.cells) else ""
        return "" if is_blank(cell) else cell

    @property
    def date_text(self) -> str:
        text = tidy(self.cell(Role.DATE))
        return split_stamp(text)[0] if ":" in text else text

    def refusal(self, role: Role, fault: str, option: str | None = None) -> Refused:
        return Refused(Problem.in_cell(self.number, self.columns[role].name, self.cell(role), fault, option))


def sort_of(line: Line, header: Header) -> Sort:
    filled = [tidy(cell) for cell in line.cells if not is_blank(cell)]
    numbering = [str(number) for number in range(1, len(filled) + 1)]
    if not filled or any(filled == [cell for cell in row if cell] for row in header.rows):
        return Sort.OTHER
    if len(filled) > 1 and [cell.strip("()") for cell in filled] == numbering:
        return Sort.OTHER
    is_dated = names_days(line.date_text)
    number, supplier, quantity = (line.cell(role) for role in (Role.NUMBER, Role.SUPPLIER, Role.QUANTITY))
    has_invoice = _has_digit(number) and not SUMMARY.are_in(number)
    if not has_invoice:
        if any(map(_STOCK.are_all_of, filled)):
            return Sort.STOCK
        # A supplier may be called Total Oil or Max Fuels.
        labels = [cell for cell in filled if cell != tidy(supplier)]
        if any(map(_TOTAL.are_all_of, [number, supplier] if is_dated else filled)):
            return Sort.SUMMARY
        if not is_dated and any(map(SUMMARY.are_in, [line.date_text] if line.date_text else labels)):
            return Sort.SUMMARY
        if not is_dated and not _has_digit(line.date_text) and SUMMARY.are_in(number):
            return Sort.SUMMARY
    if len(filled) == 1 and not (quantity and _starts_with_digit(quantity)):
        return Sort.DATE_ONLY if is_dated else Sort.OTHER
    if is_dated:
        has_more = any(_has_digit(line.under(c)) for c in header.having(Role.OTHER_AMOUNT, Role.LOAD))
        return Sort.DELIVERY if quantity or number or supplier or has_more else Sort.DATE_ONLY
    is_begun = _starts_with_digit(line.date_text) or (has_invoice and supplier)
    return Sort.DELIVERY if is_begun or _has_digit(quantity) else Sort.OTHER


def _has_digit(cell: str) -> bool:
    return any(map(str.isdecimal, cell))


def _starts_with_digit(cell: str) -> bool:
    return _has_digit(cell.strip()[:2])
