"""Jumps that look like a slip of unit or of multiplying factor."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from calc.questions.model import Origin, QuestionKind
from common import formats
from monitoring.checks.check import Check, check, listed, mwh
from monitoring.checks.context import CheckContext
from monitoring.snapshotting.previous import FEWEST_DAYS, Month, by_month
from reference.vintages import edges, length
from snapshots.schema import PreviousFigure, Row
from snapshots.values import metered_value, text_of

# A slip of 10 can show as this, in a month that was low anyway. Seasons change a month by less.
JUMP = Decimal("7.5")
POWERS = (10, 100, 1000)
NEAR = Decimal("1.25")

METERED = ("mwh", "export_mwh", "import_mwh")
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
    # A month of nothing is a shutdown, and no slip gives it.
    months += [month for month in by_month(metered_value(row)["readings"]) if month.mwh]
    for earlier, later in pairwise(months):
        if not 1 / _jump(row) < (ratio := later.rate / earlier.rate) < _jump(row):
            yield (
                f"{mwh(later.rate)} a day for {formats.days(later.first, later.last)} is {_change(ratio)} "
                f"the {mwh(earlier.rate)} a day for {formats.days(earlier.first, earlier.last)}"
            )


def _days(row: Row) -> Iterator[str]:
    """Only upwards, and from the best ordinary days: cloud, calm or a holiday can make any day low."""
    days = [r for r in metered_value(row)["readings"] if r["from"] == r["to"] and Decimal(r["mwh"])]
    if len(days) < FEWEST_DAYS:
        return
    high = sorted((Decimal(day["mwh"]) for day in days), reverse=True)[max(2, len(days) // 10)]
    for day in days:
        if (ratio := Decimal(day["mwh"]) / high) >= _jump(row):
            read = f"{mwh(day['mwh'])} on {formats.day(day['from'])}"
            yield f"{read} is {_change(ratio)} a high day's {mwh(high)}"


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


def checks(subject: CheckContext) -> Iterator[Check]:
    for row, before in subject.in_turn(*METERED, *AMOUNTS, *RATES):
        if row["kind"] != QuestionKind.METERED:
            yield from _typed(subject, row, before) if before else ()
        elif jumps := [*_days(row), *_months(row, before)]:
            message = f"{listed(jumps)}. Check the unit (kWh or MWh), and the meter's multiplying factor."
            yield check("readings_jump", "warning", message, row)
