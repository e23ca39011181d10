"""Checks on a metered quantity: its readings, its bills and its check meter."""

from collections.abc import Iterator
from datetime import date

from calc.questions.meters import certificates_of
from calc.questions.model import Node
from common import formats
from monitoring.checks.check import Check, amount, check, listed
from monitoring.checks.context import CheckContext
from monitoring.models import Series
from reference.vintages import edges, gaps, length
from snapshots.schema import BillLimit, MeterComparison, Row, SnapshotVintage
from snapshots.values import metered_value
from snapshots.words import comparison_name

# A billing month can run a few days long.
LONGEST_MONTH = 35


def _readings(row: Row) -> Iterator[Check]:
    readings = metered_value(row)["readings"]
    if (longest := max((length(*edges(reading)) for reading in readings), default=0)) > LONGEST_MONTH:
        message = f"One reading covers {longest} days. Readings must be at least monthly: enter each month's."
        yield check("readings_not_monthly", "blocking", message, row)
    if partial := [formats.days(*edges(reading)) for reading in readings if reading.get("partial")]:
        message = f"Intervals are missing on {listed(partial)}. Only what the meter recorded is counted."
        yield check("incomplete_days", "warning", message, row)
    if lost := [formats.days(*edges(reading)) for reading in readings if reading.get("bill") == "removed"]:
        message = (
            f"The reading for {listed(lost)} was taken from a bill that is no longer recorded for those "
            "days. Enter the bill again, or remove the reading."
        )
        yield check("bill_removed", "blocking", message, row)
    for file in metered_value(row).get("files", ()):
        for warning in file["register_warnings"]:
            yield check("register_doubtful", "warning", f"{file['name']}: {warning}", row)


def _limit(limit: BillLimit, row: Row) -> str:
    most, pick = ("least", "higher") if limit["is_floor"] else ("most", "lower")
    said = (
        f"at {most} {amount(limit['mwh'], row)} counts for {formats.days(*edges(limit))}: "
        f"the {pick} of that and the meter's figure, with any gap filled."
    )
    if "periods" not in limit:
        return f"By the bill, {said}"
    periods = " and ".join(f"period {number}" for number in limit["periods"])
    said = f"As submitted, {periods} counted {amount(limit['submitted'], row)} of it, so {said}"
    if limit["left_over"] != "0":
        excess = amount(limit["left_over"], row)
        said += f" That still leaves {excess} counted above the bill, so {periods} must be corrected."
    return said


def _bill(bill: MeterComparison, row: Row) -> Iterator[Check]:
    stated, metered = amount(bill["stated"], row), amount(bill["metered"], row)
    says = f"{comparison_name(bill)} gives {stated} for {formats.days(*edges(bill))}"
    counts = f"The {'bill' if bill['counts'] else 'meter'}'s figure counts"
    limits = " ".join(_limit(limit, row) for limit in bill.get("limits", ()))
    if bill.get("limits") == []:
        limits = "None of the bill's days is in this vintage."
    if bill["state"] == "days_missing":
        lacking = formats.count(bill["days_missing"], "day")
        message = f"{says}, but the meter has no reading for {lacking} of those, and {metered} for the rest."
        yield check("bill_not_compared", "warning", f"{message} {limits or f'{counts}.'}", row)
    elif bill["state"] == "other_days":
        outcome = f". {limits}" if limits else ", so the two cannot be compared."
        message = f"{says}, but the meter's readings run over other days{outcome}"
        yield check("bill_not_compared", "warning", f"{message} Give readings for the bill's own days.", row)
    elif limits or bill["state"] == "differs":
        outcome = limits or f"{counts}, as the more conservative."
        if bill.get("has_rival") and not limits:
            outcome = "Another bill also has those days, and the most conservative figure counts."
        found = check("bill_differs", "warning", f"{says}, and the meter {metered}. {outcome}", row)
        yield found | {"bills": [bill["series"], bill["from"], bill["to"]]}


def _check_meter(stretch: MeterComparison, row: Row, point: Node) -> Iterator[Check]:
    days = formats.days(*edges(stretch))
    if stretch["state"] == "other_days":
        message = f"The main and check meters were read on different days around {days}."
        yield check("check_meter_not_compared", "warning", message, row)
    if stretch["state"] != "differs":
        return
    tests = (c["date"] for meter in point.parts("meter") for c in certificates_of(meter))
    tested = min((day for day in tests if day and day >= stretch["from"]), default=None)
    apart = f"{stretch['per_cent'].lstrip('-')}% apart" if stretch["per_cent"] else "far apart"
    message = (
        f"For {days} the main meter gives {amount(stretch['metered'], row)} and the check meter "
        f"{amount(stretch['stated'], row)}, {apart}. "
    )
    sequel = f"The main meter was next tested on {formats.day(tested)}." if tested else "Have both tested."
    yield check("check_meter_differs", "note" if tested else "warning", message + sequel, row)


def _unbilled(row: Row, vintage: SnapshotVintage) -> Iterator[Check]:
    bills = [edges(c) for c in metered_value(row).get("comparisons", ()) if c["series"] != Series.CHECK]
    bare = list(gaps(bills, date.fromisoformat(vintage["start"]), date.fromisoformat(vintage["end"])))
    # Sales are always invoiced. Other meters may have no bills at all.
    if bare and (bills or row["field"] == "export_mwh"):
        days = listed(formats.days(*stretch) for stretch in bare)
        message = f"No invoice or joint meter reading covers {days}, so the meter is not cross-checked."
        yield check("bills_missing", "warning", message, row)


def checks(subject: CheckContext) -> Iterator[Check]:
    for row in subject.metered:
        yield from _readings(row)
        for comparison in metered_value(row).get("comparisons", ()):
            if comparison["series"] == Series.CHECK:
                yield from _check_meter(comparison, row, subject.nodes[row["item"]])
            else:
                yield from _bill(comparison, row)
        yield from _unbilled(row, subject.vintages[row["vintage"]])
