"""An invoice that is listed twice."""

import re
from dataclasses import replace

from importers.deliveries.results import Delivery
from importers.errors import Problem, Problems
from importers.text import excerpt, listing

# What tells one lorry-load from another on the same invoice.
Load = tuple[str, ...]


def without_repeats(
    found: list[tuple[Delivery, Load]], column: str | None, warnings: list[str]
) -> list[Delivery]:
    kept: list[Delivery] = []
    earlier: dict[object, list[tuple[Delivery, Load]]] = {}
    repeated, alike, problems = [], [], Problems()
    for delivery, load in found:
        # Suppliers number their invoices afresh each April.
        year = delivery.day.year - (delivery.day.month < 4)
        key = (_number(delivery), year) if delivery.number else (_facts(delivery), load)
        same = earlier.setdefault(key, [])
        first, first_load = next((pair for pair in same if _one_invoice(pair[0], delivery)), (None, ()))
        if first is None:
            same.append((delivery, load))
        elif not delivery.number:
            alike.append(f"row {delivery.row} like row {first.row}")
        elif (_facts(first), first_load) == (_facts(delivery), load):
            repeated.append(f"{excerpt(delivery.number)} (rows {first.row} and {delivery.row})")
            continue
        else:
            message = (
                f'Rows {first.row} and {delivery.row} both give invoice "{excerpt(delivery.number)}", and '
                "differ. Correct or remove one. If the invoice covers several loads, add them up in one row."
            )
            problems.add(Problem(message, delivery.row, column, delivery.number))
        kept.append(delivery)
    problems.refuse_if_any()
    if repeated:
        warnings.append(f"An invoice that is repeated exactly counts once: {listing(repeated)}.")
    if alike:
        warnings.append(f"Rows that are alike but have no invoice number all count: {listing(alike)}.")
    return kept


def _number(delivery: Delivery) -> str:
    return delivery.number.casefold().replace(" ", "").lstrip("'0")


def _supplier(delivery: Delivery) -> str:
    return re.sub(r"\bm/s\b|\b(?:pvt|private|ltd|limited)\b|\W", "", delivery.supplier.casefold())


def _facts(delivery: Delivery) -> Delivery:
    return replace(delivery, row=0, number="", supplier=_supplier(delivery))


def _one_invoice(first: Delivery, second: Delivery) -> bool:
    """Two suppliers may use one number, but hardly for one quantity on one day: that is one, spelt twice."""
    names = {_supplier(first), _supplier(second)}
    return len(names) == 1 or "" in names or (first.day, first.quantity) == (second.day, second.quantity)
