"""Checks on a fuel: what was burnt against purchases and stock, and each delivery's NCV."""

from collections.abc import Iterator
from decimal import Decimal

from calc.questions.model import Origin
from common import formats
from monitoring.checks.check import Check, check, listed
from monitoring.snapshots import Snapshot
from projects.rows import Row

# The texts name no tolerance. Dip rods and coal heaps are seldom better than this.
TOLERANCE = Decimal("0.01")


def _balance(row: Row) -> Iterator[Check]:
    def amount(value: str | Decimal) -> str:
        return f"{formats.number(value, 3)} {row['unit']}"

    balance, burnt = row.get("working"), Decimal(row["value"])
    if not balance:
        if burnt:
            message = "No delivery is recorded, so this is not cross-checked with purchases and stock."
            yield check("fuel_not_reconciled", "warning", message, row)
        return
    if balance["used"] and abs(burnt - (used := Decimal(balance["used"]))) > TOLERANCE * max(burnt, used):
        message = (
            f"{amount(burnt)} is reported as burnt, but opening stock {amount(balance['opening'])}, plus "
            f"deliveries {amount(balance['bought'])}, less closing stock {amount(balance['closing'])}, "
            f"gives {amount(used)}. Look for a missing invoice, or explain the difference."
        )
        yield check("fuel_balance_differs", "warning", message, row)
    if balance["opening"] and balance["last_closing"] not in (None, balance["opening"]):
        message = (
            f"The opening stock is {amount(balance['opening'])}, but the day before closed with "
            f"{amount(balance['last_closing'])}. Correct whichever is wrong."
        )
        yield check("stock_not_carried", "warning", message, row)


def _deliveries(row: Row) -> Iterator[Check]:
    outside = [d for d in row["working"]["deliveries"] if d.get("is_outside_ipcc_range")]
    if outside:
        named = listed(f"{delivery['name']} of {formats.day(delivery['day'])}" for delivery in outside)
        message = f"These have an NCV outside IPCC's range: {named}. Have the laboratory justify it."
        yield check("delivery_outside_ipcc_range", "warning", message, row)


def checks(snapshot: Snapshot) -> Iterator[Check]:
    for row in (row for row in snapshot["parameters"] if row["vintage"]):
        if row["field"] == "quantity":
            yield from _balance(row)
        if (row["field"], row["origin"]) == ("ncv", Origin.DELIVERIES):
            yield from _deliveries(row)
