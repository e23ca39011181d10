"""Checks on a fuel: what was burnt against purchases and stock, and the gauge that measured it."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from dateutil.relativedelta import relativedelta

from calc.questions.methodology.combustion import is_baseline_fuel
from common import formats
from monitoring.checks.check import Check, check, listed
from monitoring.checks.context import CheckContext
from reference.vintages import DAY, gaps
from snapshots.schema import Row
from snapshots.values import text_of

# The texts name no tolerance. Dip rods and coal heaps are seldom better than this.
TOLERANCE = Decimal("0.01")


def _balance(row: Row) -> Iterator[Check]:
    def amount(value: str | Decimal | None) -> str:
        return f"{formats.number(value or 0, 3)} {row['unit']}"

    balance, burnt = row.get("working"), Decimal(text_of(row))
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


def _ruler(subject: CheckContext, row: Row) -> Iterator[Check]:
    tests = [date.fromisoformat(text_of(r)) for r in (row, subject.beside(row, "ruler_recalibrated_on")) if r]
    covered = [(day, day + relativedelta(years=1) - DAY) for day in tests]
    if bare := list(gaps(covered, *subject.days(row["vintage"]))):
        message = (
            f"No calibration of the ruler gauge covers {listed(formats.days(*days) for days in bare)}. "
            "It must be calibrated at least once a year."
        )
        yield check("ruler_not_calibrated", "blocking", message, row)


def checks(subject: CheckContext) -> Iterator[Check]:
    for row in subject.answered("quantity"):
        if not is_baseline_fuel(subject.nodes[row["item"]]):
            yield from _balance(row)
    for row in subject.answered("ruler_calibrated_on"):
        yield from _ruler(subject, row)
