"""The answers that a person can give where a file does not say."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from importers.errors import FileRefused, Problem
from importers.meters.clocks import DAY, MINUTE, zone_named
from importers.meters.quantities import Quantity, quantity_in
from importers.rows import HEAD_ROWS
from importers.text import excerpt, listing
from phrases import _

INTERVAL, REGISTER, DAILY_REGISTER = KINDS = ("interval", "register", "daily-register")
START, END = STAMPS = ("start", "end")
DATE_ORDERS = ("dmy", "mdy")
DECIMALS = {"point": ".", "comma": ","}
NO_WEIGHT = NO_TIME = "none"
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
    new_meter_row: Sequence[int] = ()  # at which a register starts afresh
    date_column: str | None = None
    time_column: str | None = None  # or "none"
    zone: str | None = None  # of times that state none
    where: Sequence[str] = ()  # each as COLUMN=VALUE
    sum: bool = False
    header_row: int | None = None  # the last row of the header, or 0 for none
    stamps: str | None = None  # whether a time is its interval's "start" or "end"
    step_minutes: int | None = None  # how long a row lasts
    capacity_mw: Decimal | None = None  # the plant's, beyond which a value is asked about
    quantity: str | None = None  # the unit sought, such as Nm3 or 1. With none, electricity in MWh
    # Of a quantity that is averaged, and never added up.
    intensive: bool = False
    weight_column: str | None = None
    lowest: Decimal | None = None
    highest: Decimal | None = None

    @property
    def sought(self) -> Quantity:
        try:
            return quantity_in(self.quantity, self.intensive)
        except ValueError as fault:
            raise FileRefused(Problem(fault.args[0], value=self.quantity, option="quantity")) from None

    def _of_its_quantity(self) -> Iterator[Problem]:
        sought = self.sought
        if self.unit and not sought.unit_named(self.unit):
            if sought.is_electricity:
                message = _('"{unit}" is not a unit of energy or power. Those known are {units}.')
            else:
                message = _('"{unit}" cannot be turned into {sought}. Choose from {units}.')
            message = message.format(
                unit=self.unit, sought=sought.name, units=listing(sought.unit_names, most=20)
            )
            yield Problem(message, value=self.unit, option="unit")
        if self.intensive and sought.is_electricity:
            yield Problem(_("Give the unit of the intensive quantity, or 1 for none."), option="quantity")
        if self.import_column and not sought.is_electricity:
            yield Problem(_("Only electricity has a column of import. Read one column at a time."))
        if self.intensive and self.kind in (REGISTER, DAILY_REGISTER):
            yield Problem(_("This quantity is never added up, so no register counts it."), option="kind")
        if self.intensive and self.sum:
            yield Problem(_("This quantity is never added up. Choose the rows to read."), option="where")
        if self.weight_column and not self.intensive:
            yield Problem(_("Only the mean of an intensive quantity is weighted by another column."))

    def faults(self) -> Iterator[Problem]:
        yield from self._of_its_quantity()
        if self.kind and self.kind not in KINDS:
            message = _("The kind is interval, register or daily-register.")
            yield Problem(message, value=self.kind, option="kind")
        if self.stamps and self.stamps not in STAMPS:
            message = _("A time marks either the start or the end of its interval.")
            yield Problem(message, value=self.stamps, option="stamps")
        if self.zone and zone_named(self.zone) is None:
            message = _(
                '"{zone}" is not a time zone that keeps one time all year. Give IST, UTC, or the hours '
                "ahead of UTC, such as +04:00."
            )
            yield Problem(message.format(zone=excerpt(self.zone)), value=self.zone, option="zone")
        for condition in self.where:
            if "=" not in condition:
                message = _('"{condition}" must be a heading, "=" and a value, such as Meter=Main.')
                yield Problem(message.format(condition=excerpt(condition)), value=condition, option="where")
        if self.header_row is not None and not 0 <= self.header_row < HEAD_ROWS:
            message = _("The header must be in the first {most} rows. Give 0 if there is none.")
            yield Problem(message.format(most=HEAD_ROWS - 1), value=str(self.header_row), option="header_row")
        step = DAY if self.step_minutes is None else self.step_minutes * MINUTE
        if not 0 < step <= DAY and step not in range(DAY, 32 * DAY, DAY):
            message = _("The step must be from 1 to 1,440 minutes, or the minutes in up to 31 whole days.")
            yield Problem(message, value=str(self.step_minutes), option="step_minutes")
        if self.capacity_mw is not None and not is_multiplier(self.capacity_mw):
            message = _("The capacity must be a number of MW above 0.")
            yield Problem(message, value=str(self.capacity_mw), option="capacity_mw")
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
        for row in sorted({*self.keep_row, *self.new_meter_row} & {*self.skip_row}):
            message = _("Row {row} cannot be both kept and skipped. Choose one.").format(row=row)
            yield Problem(message, row, option="skip_row")


def is_multiplier(number: Decimal) -> bool:
    least, most = MULTIPLIER_RANGE
    return number.is_finite() and least <= number <= most
