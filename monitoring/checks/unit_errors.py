"""Jumps that look like a slip of unit or of multiplying factor."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from calc.questions.fields import METERED_FIELDS
from calc.questions.model import AMOUNT, Origin, QuestionKind
from common import formats
from monitoring.checks.check import Check, amount, check, listed
from monitoring.checks.context import CheckContext
from monitoring.snapshotting.previous import FEWEST_DAYS, Month, months_of
from reference.vintages import edges, length
from snapshots.schema import PreviousFigure, Row
from snapshots.values import is_intensive, metered_value, text_of

# A slip of 10 can show as this, in a month that was low anyway. Seasons change a month by less.
JUMP = Decimal("7.5")
POWERS = (10, 100, 1000)
NEAR = Decimal("1.25")

AMOUNTS = (
    *("mwh", "generated_mwh", "proxy_mwh", "wheeled_mwh", "units", "hours"),
    *("quantity", "heat_gj", "steam_tonnes", "tco2"),
)
RATES = ("baseline_ef", "wheeled_ef", "tdl", "ncv", "ef", "density")


def _jump(row: Row) -> Decimal:
    """A power plant imports only while it stands still, so its import often swings tenfold."""
    return JUMP * 10 if row["field"] == "import_mwh" else JUMP


def _change(ratio: Decimal) -> str:
    times = formats.number(max(ratio, 1 / ratio), 0)
    return f"about {times} times" if ratio > 1 else f"about 1/{times} of"


def _months(row: Row, before: PreviousFigure | None) -> Iterator[str]:
    months = [Month(*edges(before), before["days"], Decimal(text_of(before)))] if before else []
    each = "" if is_intensive(row) else " a day"
    for earlier, later in pairwise([*months, *months_of(row)]):
        if not 1 / _jump(row) < (ratio := later.rate / earlier.rate) < _jump(row):
            now, then = (
                f"{amount(month.rate, row)}{each} for {formats.days(month.first, month.last)}"
                for month in (later, earlier)
            )
            yield f"{now} is {_change(ratio)} the {then}"


def _days(row: Row) -> Iterator[str]:
    """Only upwards, and from the best ordinary days: cloud, calm or a holiday can make any day low."""
    days = [r for r in metered_value(row)["readings"] if r["from"] == r["to"] and Decimal(r["mwh"]) > 0]
    if len(days) < FEWEST_DAYS:
        return
    high = sorted((Decimal(day["mwh"]) for day in days), reverse=True)[max(2, len(days) // 10)]
    for day in days:
        if (ratio := Decimal(day["mwh"]) / high) >= _jump(row):
            read = f"{amount(day['mwh'], row)} on {formats.day(day['from'])}"
            yield f"{read} is {_change(ratio)} a high day's {amount(high, row)}"


def _typed(subject: CheckContext, row: Row, before: PreviousFigure) -> Iterator[Check]:
    """A standby set's output swings freely, so only a ratio near a power of ten is queried."""
    if row["value"] == Origin.IPCC or before.get("unit") != row["unit"]:
        return
    now, then, each = Decimal(text_of(row)), Decimal(text_of(before)), ""
    if not (now and then):
        return
    ratio = now / then
    if row["field"] in AMOUNTS:
        ratio, each = ratio * length(*edges(before)) / length(*subject.days(row["vintage"])), ", day for day,"
    if any(power / NEAR <= max(ratio, 1 / ratio) <= power * NEAR for power in POWERS):
        amounts = [f"{formats.number(value)} {row['unit']}".strip() for value in (now, then)]
        message = (
            f"{amounts[0]} is{each} {_change(ratio)} the {amounts[1]} for {formats.days(*edges(before))}. "
            "Check the unit and the decimal point."
        )
        yield check("figure_jumps", "warning", message, row)


def _advice(row: Row) -> str:
    if is_intensive(row):
        return "Check the unit and the decimal point."
    unit = "the unit" if row["field"] == AMOUNT else "the unit (kWh or MWh)"
    return f"Check {unit}, and the meter's multiplying factor."


def checks(subject: CheckContext) -> Iterator[Check]:
    for row, before in subject.in_turn(*METERED_FIELDS, *AMOUNTS, *RATES):
        if row["kind"] != QuestionKind.METERED:
            yield from _typed(subject, row, before) if before else ()
        elif jumps := [*_days(row), *_months(row, before)]:
            yield check("readings_jump", "warning", f"{listed(jumps)}. {_advice(row)}", row)
