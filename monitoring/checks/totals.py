"""Checks on the period's reductions as a whole."""

from collections.abc import Iterator
from decimal import Decimal

from common import formats
from monitoring.checks import materiality
from monitoring.checks.check import Check, check, listed
from monitoring.checks.context import CheckContext
from projects.details import estimate_for
from reference.vintages import length
from snapshots.values import text_of

# The estimate is for whole years, so a shorter period may beat it by the season alone.
SEASON_PER_CENT = Decimal(10)


def _tonnes(value: Decimal) -> str:
    return f"{formats.number(value, 1)} tCO₂"


def _above_estimate(subject: CheckContext, reductions: Decimal) -> Iterator[Check]:
    project, days = subject.snapshot["project"], length(*subject.days())
    if not project["estimates"]:
        return
    estimate = estimate_for(project, *subject.days())
    allowed = SEASON_PER_CENT if days < 365 else 0
    if reductions > estimate * (100 + allowed) / 100:
        by = f"{formats.number((reductions / estimate - 1) * 100, 1)}% " if estimate else ""
        message = (
            f"The reductions, {_tonnes(reductions)}, are {by}above the design document's "
            f"{_tonnes(estimate)} for {formats.count(days, 'day')}. The verifier will ask why."
        )
        # Only where there is one quantity that it can be laid to.
        exports = subject.answered("export_mwh")
        alone = len({row["item"] for row in exports}) == 1 and not subject.items("source")
        yield check("above_estimate", "warning", message, exports[0] if alone else None)


def _unmonitored(subject: CheckContext, reductions: Decimal) -> Iterator[Check]:
    rows = subject.answered("unmonitored_tco2")
    emitted = formats.total([text_of(row) for row in rows])
    per_cent = materiality.per_cent(subject.snapshot, reductions)
    if emitted and emitted >= (threshold := max(reductions, Decimal(0)) * per_cent / 100):
        message = (
            f"What is left unmonitored ({listed(dict.fromkeys(row['heading'] for row in rows))}) may have "
            f"emitted {_tonnes(emitted)}. That is not below the materiality threshold of "
            f"{formats.number(per_cent)}%, or {_tonnes(threshold)}, so it must be monitored."
        )
        largest = max(rows, key=lambda row: Decimal(text_of(row)))
        yield check("unmonitored_is_material", "blocking", message, largest)


def checks(subject: CheckContext) -> Iterator[Check]:
    if subject.reductions is not None:
        yield from _above_estimate(subject, subject.reductions)
        yield from _unmonitored(subject, subject.reductions)
    for row in subject.rows.values():
        if row["field"] in ("mwh_uncertainty", "ef_uncertainty") and row["value"] is None:
            message = (
                "This is blank, so the result's uncertainty is not assessed. The draft's tables give values."
            )
            yield check("uncertainty_not_stated", "warning", message, row)
