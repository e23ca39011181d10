"""What moving a draft to the latest CEA data would do, and doing it."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from uuid import UUID

from django.db import transaction

from accounts.models import Membership
from calc.decimals import show
from calc.questions.model import QuestionKind
from monitoring.periods import data_entry
from monitoring.periods.answer_set import answer_set_for
from monitoring.snapshotting.cases import reductions, with_values
from monitoring.workflow.tasklist import DraftPeriod
from projects.plan.answers import AnswerInput
from snapshots.schema import GridData, Row, Snapshot


@dataclass(frozen=True)
class EditionUpdate:
    rows: list[tuple[Row, GridData]]  # each with the latest data for its vintage
    tonnes: str | None  # the change in reductions, once the draft can be calculated

    @property
    def is_gain(self) -> bool:
        return Fraction(self.tonnes or 0) > 0

    @property
    def size(self) -> str:
        return (self.tonnes or "").lstrip("-")


def _outdated(snapshot: Snapshot) -> Iterator[tuple[Row, GridData]]:
    latest = {vintage["label"]: vintage["latest_cea"] for vintage in snapshot["vintages"]}
    for row in snapshot["parameters"]:
        if (
            row["kind"] == QuestionKind.GRID_DATA
            and (data := latest[row["vintage"]])
            and data != row["value"]
        ):
            yield row, data


def update_for(draft: DraftPeriod) -> EditionUpdate | None:
    if not (rows := list(_outdated(draft.snapshot))):
        return None
    updated = with_values(draft.snapshot, {row["key"]: latest for row, latest in rows})
    before, after = reductions(draft.computed), reductions(draft.compute(updated))
    return EditionUpdate(rows, None if before is None or after is None else show(after - before))


@transaction.atomic
def use_latest(actor: Membership, period_id: UUID) -> None:
    period = data_entry.editable_period(actor, period_id)
    for row, latest in _outdated(DraftPeriod(period).snapshot):
        seen = answer_set_for(period, row["vintage"]).revision(row["item"])
        entries = {row["field"]: AnswerInput(f"{latest['edition']}/{latest['financial_year']}")}
        data_entry.save_parameters(actor, period_id, row["vintage"], row["item"], seen=seen, entries=entries)
