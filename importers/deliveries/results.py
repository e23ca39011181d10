"""What a file of deliveries says."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal


@dataclass(frozen=True)
class ParsedDelivery:
    row: int
    day: date
    number: str  # of the invoice
    supplier: str
    quantity: Decimal
    unit: str  # t, kg, kl, l or m3
    density: Decimal | None = None  # kg/m3
    calorific_value: Decimal | None = None
    basis: str | None = None  # ncv or gcv
    calorific_unit: str | None = None  # kcal/kg, GJ/t, kcal/m3, GJ/m3, kcal/l or GJ/kl
    ef: Decimal | None = None  # tCO2/GJ


@dataclass(frozen=True)
class Deliveries:
    deliveries: list[ParsedDelivery]  # in the file's order
    warnings: list[str]
    columns: dict[str, str]  # each heading that was read, and what it was read as, in words
