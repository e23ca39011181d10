"""A fuel's deliveries in one vintage: each invoice converted, their averages, and the stock balance."""

from collections.abc import Sequence
from fractions import Fraction

from calc.decimals import show, trim
from calc.deliveries import Converted, Invoice, Unconvertible, averages, convert, step, written
from calc.questions.model import Node, Origin
from monitoring.models import Delivery
from projects.snapshot_rows import cited
from reference.vintages import Vintage
from snapshots.schema import CitedDocument, ConvertedDelivery, FuelWorking
from snapshots.words import bill_name

# An average seldom has an exact decimal, and a case holds decimals.
PLACES = 12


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
    return bill_name("", delivery.number)


def described(delivery: Delivery, fuel: Node) -> ConvertedDelivery:
    found: ConvertedDelivery = {
        "number": delivery.number,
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
        return {**found, "fault": fault.step}
    averaged = fuel.answers.get("density")
    if averaged and averaged.origin == Origin.DELIVERIES and worked.density and not delivery.density:
        found["has_default_density"] = True
        worked.steps.append(step("default_density", density=worked.density))
    return {
        **found,
        "quantity": trim(show(worked.quantity, PLACES)),
        "ncv": _text(worked.energy and worked.energy / worked.quantity),
        "ef": _text(worked.ef),
        "steps": worked.steps,
        "is_outside_ipcc_range": worked.is_outside_ipcc_range,
    }


class FuelAccount:
    def __init__(self, fuel: Node, so_far: Sequence[Delivery], span: Vintage) -> None:
        self.fuel = fuel
        self.deliveries = [delivery for delivery in so_far if delivery.day >= span.start]
        # With no delivery, what is burnt comes from stock, and so from the last one before.
        self.averaged = self.deliveries or list(so_far[-1:])
        self.listed = [described(delivery, fuel) for delivery in self.averaged]
        self.has_fault = any("fault" in delivery for delivery in self.listed)

    def working(self) -> FuelWorking:
        """What an average is taken over."""
        return {"unit": written(self.fuel["unit"]), "deliveries": self.listed}

    def averages(self) -> dict[str, str | None]:
        worked = [] if self.has_fault else [converted(delivery, self.fuel) for delivery in self.averaged]
        return {name: _text(value) for name, value in averages(worked).items()}

    def balance(self, last_closing: str | None) -> FuelWorking:
        """What the stock and the purchases say was burnt."""
        listed = self.listed if self.deliveries else []
        bought = sum((Fraction(delivery.get("quantity", 0)) for delivery in listed), Fraction(0))
        opening, closing = self.fuel["opening_stock"], self.fuel["closing_stock"]
        used = Fraction(opening) + bought - Fraction(closing) if opening and closing else None
        return {
            **self.working(),
            "deliveries": listed,
            "bought": trim(show(bought, PLACES)),
            "used": _text(used),
            "opening": opening,
            "closing": closing,
            "last_closing": last_closing,
        }

    def evidence(self) -> dict[str, CitedDocument]:
        found: dict[str, CitedDocument] = {}
        for delivery in self.averaged:
            for document, page in ((delivery.document, delivery.page), (delivery.file, None)):
                if document:
                    found.setdefault(str(document.id), cited(document, page))
        return found
