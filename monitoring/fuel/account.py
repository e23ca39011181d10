"""A fuel's deliveries in one vintage: each invoice converted, their averages, and the stock balance."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from calc.decimals import brief, show, trim
from calc.deliveries import Converted, Invoice, Unconvertible, averages, convert, written
from calc.questions.model import Node, Origin
from monitoring.models import Delivery
from phrases import _
from projects.rows import Row, cited
from reference.vintages import Vintage

# An average seldom has an exact decimal, and a case holds decimals.
PLACES = 12
DEFAULT_DENSITY = _("CEA's default for diesel")


def _text(value: Fraction | None) -> str | None:
    return None if value is None else trim(show(value, PLACES))


def _number(text: str) -> Fraction | None:
    return Fraction(text) if text else None


def converted(delivery: Delivery, fuel: Node) -> Converted:
    invoice = Invoice(
        Fraction(delivery.quantity),
        delivery.unit,
        _number(delivery.density),
        _number(delivery.calorific_value),
        delivery.calorific_unit,
        delivery.basis == "gcv",
        delivery.is_imported,
        _number(delivery.ef),
    )
    return convert(invoice, fuel["fuel"], fuel["unit"])


def delivery_name(delivery: Delivery) -> str:
    return (
        _("Invoice {delivery_number}").format(delivery_number=delivery.number)
        if delivery.number
        else _("Delivery")
    )


def described(delivery: Delivery, fuel: Node) -> dict[str, Any]:
    found: dict[str, Any] = {
        "name": delivery_name(delivery),
        "day": delivery.day.isoformat(),
        "supplier": delivery.supplier,
        "document": str(delivery.document_id or ""),
        "page": delivery.page,
    }
    if delivery.file_id:
        row = delivery.row
        found["rows"] = {"file": str(delivery.file_id), "sheet": delivery.sheet, "first": row, "last": row}
    try:
        worked = converted(delivery, fuel)
    except Unconvertible as fault:
        return found | {"fault": fault.message}
    averaged = fuel.answers.get("density")
    if averaged and averaged.origin == Origin.DELIVERIES and worked.density and not delivery.density:
        found["has_default_density"] = True
        worked.steps.append(
            _("No density stated: {brief} kg/m³, {default_density}").format(
                brief=brief(worked.density), default_density=DEFAULT_DENSITY
            )
        )
    return found | {
        "quantity": _text(worked.quantity),
        "ncv": _text(worked.energy and worked.energy / worked.quantity),
        "ef": _text(worked.ef),
        "steps": worked.steps,
        "is_outside_ipcc_range": worked.is_outside_ipcc_range,
    }


def density_origin(row: Row) -> str:
    """An average of defaults is no measurement, and must not read as one."""
    working: dict[str, Any] = row.get("working", {})
    defaults = [d.get("has_default_density") for d in working.get("deliveries", ())]
    if not any(defaults):
        return row["origin_name"]
    return (
        DEFAULT_DENSITY
        if all(defaults)
        else _("{origin_name}, partly {default_density}").format(
            origin_name=row["origin_name"], default_density=DEFAULT_DENSITY
        )
    )


class FuelAccount:
    def __init__(self, fuel: Node, so_far: Sequence[Delivery], span: Vintage) -> None:
        self.fuel = fuel
        self.deliveries = [delivery for delivery in so_far if delivery.day >= span.start]
        # With no delivery, what is burnt comes from stock, and so from the last one before.
        self.averaged = self.deliveries or list(so_far[-1:])
        self.listed = [described(delivery, fuel) for delivery in self.averaged]
        self.has_fault = any("fault" in delivery for delivery in self.listed)

    def working(self) -> dict[str, Any]:
        """What an average is taken over."""
        return {"unit": written(self.fuel["unit"]), "deliveries": self.listed}

    def averages(self) -> dict[str, str | None]:
        worked = [] if self.has_fault else [converted(delivery, self.fuel) for delivery in self.averaged]
        return {name: _text(value) for name, value in averages(worked).items()}

    def balance(self, last_closing: str | None) -> dict[str, Any]:
        """What the stock and the purchases say was burnt."""
        listed = self.listed if self.deliveries else []
        bought = sum((Fraction(delivery.get("quantity", 0)) for delivery in listed), Fraction(0))
        opening, closing = self.fuel["opening_stock"], self.fuel["closing_stock"]
        used = Fraction(opening) + bought - Fraction(closing) if opening and closing else None
        stock = {"opening": opening, "closing": closing, "last_closing": last_closing}
        return {**self.working(), "deliveries": listed, "bought": _text(bought), "used": _text(used), **stock}

    def evidence(self) -> dict[str, dict[str, Any]]:
        found: dict[str, dict[str, Any]] = {}
        for delivery in self.averaged:
            for document, page in ((delivery.document, delivery.page), (delivery.file, None)):
                if document:
                    found.setdefault(str(document.id), cited(document, page))
        return found
