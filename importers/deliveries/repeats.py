"""An invoice that is listed twice."""

import re
from dataclasses import replace

from importers.deliveries.results import ParsedDelivery
from importers.doubts import Doubts
from importers.errors import Problem, Problems
from importers.text import excerpt, listing
from phrases import _

# What tells one lorry-load from another on the same invoice.
Load = tuple[str, ...]


def without_repeats(
    found: list[tuple[ParsedDelivery, Load]], column: str | None, warnings: list[str], doubts: Doubts
) -> list[ParsedDelivery]:
    kept: list[ParsedDelivery] = []
    earlier: dict[object, list[tuple[ParsedDelivery, Load]]] = {}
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
            alike.append((delivery.row, first.row))
        elif (_facts(first), first_load) == (_facts(delivery), load):
            repeated.append(
                _("{number} (rows {row} and {delivery_row})").format(
                    number=excerpt(delivery.number), row=first.row, delivery_row=delivery.row
                )
            )
            continue
        else:
            message = _(
                'Rows {row} and {delivery_row} both give invoice "{number}", and differ. Correct or '
                "remove one. If the invoice covers several loads, add them up in one row."
            ).format(row=first.row, delivery_row=delivery.row, number=excerpt(delivery.number))
            problems.add(Problem(message, delivery.row, column, delivery.number))
        kept.append(delivery)
    problems.refuse_if_any()
    if repeated:
        warnings.append(
            _("An invoice that is repeated exactly counts once: {repeated}.").format(
                repeated=listing(repeated)
            )
        )
    if alike:
        pairs = [_("row {row} like row {first}").format(row=row, first=first) for row, first in alike]
        message = _("Some rows are alike, and have no invoice number: {pairs}.").format(pairs=listing(pairs))
        way_out = _(
            "Remove any that repeats a delivery. If each is a load of its own, keep row {row}, and they will "
            "all count."
        )
        doubts.ask(Problem(message, alike[0][0]), way_out)
    return kept


def _number(delivery: ParsedDelivery) -> str:
    return delivery.number.casefold().replace(" ", "").lstrip("'0")


def _supplier(delivery: ParsedDelivery) -> str:
    return re.sub(r"\bm/s\b|\b(?:pvt|private|ltd|limited)\b|\W", "", delivery.supplier.casefold())


def _facts(delivery: ParsedDelivery) -> ParsedDelivery:
    return replace(delivery, row=0, number="", supplier=_supplier(delivery))


def _one_invoice(first: ParsedDelivery, second: ParsedDelivery) -> bool:
    """Two suppliers may use one number, but hardly for one quantity on one day: that is one, spelt twice."""
    names = {_supplier(first), _supplier(second)}
    return len(names) == 1 or "" in names or (first.day, first.quantity) == (second.day, second.quantity)
