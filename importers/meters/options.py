"""The answers that a person can give where a file does not say."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from importers.errors import Problem
from importers.meters.units import UNITS, unit_named
from importers.text import listing
from phrases import _

INTERVAL, REGISTER = KINDS = ("interval", "register")
DATE_ORDERS = ("dmy", "mdy")
DECIMALS = {"point": ".", "comma": ","}
MULTIPLIER_RANGE = (Decimal("1e-9"), Decimal("1e9"))


@dataclass(frozen=True)
class Options:
    column: str | None = None
    unit: str | None = None
    kind: str | None = None
    multiplier: Decimal | None = None
    date: datetime.date | None = None
    date_order: str | None = None
    sheet: str | None = None
    import_column: str | None = None  # with it, `column` is the export
    decimal: str | None = None
    keep_row: Sequence[int] = ()  # whose doubtful figure is right
    skip_row: Sequence[int] = ()  # whose value is missing

    def faults(self) -> Iterator[Problem]:
        if self.unit and not unit_named(self.unit):
            message = _('"{unit}" is not a unit of energy or power. Those known are {units}.').format(
                unit=self.unit, units=listing(UNITS, most=20)
            )
            yield Problem(message, value=self.unit, option="unit")
        if self.kind and self.kind not in KINDS:
            yield Problem(_("The kind is either interval or register."), value=self.kind, option="kind")
        if self.date_order and self.date_order not in DATE_ORDERS:
            yield Problem(
                _("The date order is either dmy or mdy."), value=self.date_order, option="date_order"
            )
        if self.decimal and self.decimal not in DECIMALS:
            yield Problem(
                _("The decimal mark is either point or comma."), value=self.decimal, option="decimal"
            )
        if self.multiplier is not None and not is_multiplier(self.multiplier):
            message = _("The multiplying factor must be a number above 0, such as 60000.")
            yield Problem(message, value=str(self.multiplier), option="multiplier")
        for row in sorted({*self.keep_row} & {*self.skip_row}):
            message = _("Row {row} cannot be both kept and skipped. Choose one.").format(row=row)
            yield Problem(message, row, option="skip_row")


def is_multiplier(number: Decimal) -> bool:
    least, most = MULTIPLIER_RANGE
    return number.is_finite() and least <= number <= most
