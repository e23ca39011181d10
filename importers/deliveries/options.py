"""The answers that a person can give where a file does not say."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from importers.deliveries.units import calorific_unit, quantity_unit
from importers.errors import Problem
from importers.meters.numerals import COMMA, POINT
from phrases import _

DATE_ORDERS = ("dmy", "mdy")
MARKS = {"point": POINT, "comma": COMMA}


@dataclass(frozen=True)
class DeliveryOptions:
    sheet: str | None = None
    column: str | None = None  # of the quantity
    unit: str | None = None
    date_order: str | None = None
    decimal: str | None = None
    calorific_unit: str | None = None
    keep_row: Sequence[int] = ()  # whose doubtful figure is right

    def faults(self) -> Iterator[Problem]:
        if self.unit and not quantity_unit(self.unit):
            yield Problem(_("The unit is one of t, kg, kl, l and m3."), value=self.unit, option="unit")
        if self.date_order and self.date_order not in DATE_ORDERS:
            yield Problem(
                _("The date order is either dmy or mdy."), value=self.date_order, option="date_order"
            )
        if self.decimal and self.decimal not in MARKS:
            yield Problem(
                _("The decimal mark is either point or comma."), value=self.decimal, option="decimal"
            )
        if self.calorific_unit and not calorific_unit(self.calorific_unit):
            message = _("The calorific unit is one such as kcal/kg, GJ/t or kcal/m3.")
            yield Problem(message, value=self.calorific_unit, option="calorific_unit")
