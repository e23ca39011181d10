"""Checks on a period's days: those that it skips, and readings that do not fit them or their meter's."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from calc.questions.opening import opening_of
from common import formats
from monitoring.checks.check import Check, amount, check, listed
from monitoring.checks.context import CheckContext
from monitoring.snapshotting.cases import tree_of
from projects.details import first_crediting_day
from reference.vintages import DAY, edges, length
from snapshots.schema import Row, Snapshot
from snapshots.values import is_intensive, metered_value


def _previous_end(snapshot: Snapshot) -> str | None:
    """A first period follows its opening position, which an amendment may have changed."""
    opening = opening_of(tree_of(snapshot))
    previous_end: str | None = (opening and opening["last_day"]) or snapshot["period"]["previous_end"]
    return previous_end


def days_reported_elsewhere(snapshot: Snapshot) -> Iterator[str]:
    if (last := _previous_end(snapshot)) and last >= snapshot["period"]["start"]:
        yield (
            f"The opening position runs to {formats.day(last)}, so days of this period have been reported "
            "elsewhere. Correct the opening position, or start this period after that day."
        )


def _skipped_days(snapshot: Snapshot) -> Iterator[Check]:
    period = snapshot["period"]
    previous_end, start = _previous_end(snapshot), date.fromisoformat(period["start"])
    due = date.fromisoformat(previous_end or first_crediting_day(snapshot["project"]) or period["start"])
    due += DAY * bool(previous_end)
    if due < start:
        message = (
            f"No period covers {formats.days(due, start - DAY)}, so a loss on those days would go uncounted. "
            f"Start this period on {formats.day(due)}. If those days cannot be reported, show the verifier "
            "that they hide no loss: the lead verifier must record that reason in the report."
        )
        yield check("days_skipped", "blocking", message)


def _cut_by_days(subject: CheckContext, row: Row) -> Iterator[Check]:
    """A cut between two vintages leaves the period's total as it is, so only the period's edges count."""
    (start, end), own, cut = subject.days(), subject.days(row["vintage"]), []
    for reading in metered_value(row)["readings"]:
        first, last = edges(reading)
        crosses = first < start == own[0] or last > end == own[1]
        if crosses and "profile" not in reading and Decimal(reading["mwh"]):
            inside = f"{length(max(first, start), min(last, end))} of its {length(first, last)} days inside"
            cut.append(f"{amount(reading['mwh'], row)} for {formats.days(first, last)}, with {inside}")
    if cut:
        message = (
            f"A reading crosses the period's edge, and is cut in proportion to its days: {listed(cut)}. "
            "If you have daily records, give its real share."
        )
        yield check("reading_crosses_period", "warning", message, row)


def _before_the_meter(subject: CheckContext, row: Row) -> Iterator[Check]:
    installed = [meter["from"] for meter in subject.nodes[row["item"]].parts("meter")]
    if not (installed and all(installed)):
        return
    first, start = min(installed), subject.vintages[row["vintage"]]["start"]
    early = [
        r for r in metered_value(row)["readings"] if max(r["from"], start) < first and "estimate" not in r
    ]
    if early:
        total = "" if is_intensive(row) else f" of {amount(formats.total([r['mwh'] for r in early]), row)}"
        message = (
            f"Readings{total} begin on "
            f"{formats.day(early[0]['from'])}, but no meter was in service until {formats.day(first)}. "
            "Add the earlier meter, or correct the dates."
        )
        yield check("data_before_meter", "blocking", message, row)


def checks(subject: CheckContext) -> Iterator[Check]:
    yield from _skipped_days(subject.snapshot)
    for row in subject.metered:
        if not is_intensive(row):
            yield from _cut_by_days(subject, row)
        yield from _before_the_meter(subject, row)
