"""What moving a draft to the latest CEA data would do, and doing it."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from calc.decimals import show
from calc.questions.model import Kind
from monitoring import periods
from monitoring.cases import reductions, with_values
from monitoring.sheet import sheet_for
from monitoring.snapshots import Snapshot
from monitoring.tasklist import Draft
from projects.answers import Entry
from projects.rows import Row


@dataclass(frozen=True)
class Update:
    rows: list[tuple[Row, dict[str, Any]]]  # each with the latest data for its vintage
    tonnes: str | None  # the change in reductions, once the draft can be calculated

    @property
    def is_gain(self) -> bool:
        return Fraction(self.tonnes or 0) > 0

    @property
    def size(self) -> str:
        return (self.tonnes or "").lstrip("-")


def _outdated(snapshot: Snapshot) -> Iterator[tuple[Row, dict[str, Any]]]:
    latest = {vintage["label"]: vintage["latest_cea"] for vintage in snapshot["vintages"]}
    for row in snapshot["parameters"]:
        if row["kind"] == Kind.GRID_DATA and latest[row["vintage"]] not in (None, row["value"]):
            yield row, latest[row["vintage"]]


def update_for(draft: Draft) -> Update | None:
    if not (rows := list(_outdated(draft.snapshot))):
        return None
    updated = with_values(draft.snapshot, {row["key"]: latest for row, latest in rows})
    before, after = reductions(draft.computed), reductions(draft.compute(updated))
    return Update(rows, None if before is None or after is None else show(after - before))


@transaction.atomic
def use_latest(actor: Membership, period_id: UUID) -> None:
    period = periods.editable_period(actor, period_id)
    for row, latest in _outdated(Draft(period).snapshot):
        seen = sheet_for(period, row["vintage"]).revision(row["item"])
        entries = {row["field"]: Entry(f"{latest['edition']}/{latest['financial_year']}")}
        periods.save_parameters(actor, period_id, row["vintage"], row["item"], seen=seen, entries=entries)
