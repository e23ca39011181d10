"""How each of a project's conditions came out, whether it was declared or tested."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from calc.questions.methodology.eligibility import is_condition
from calc.questions.model import Origin
from monitoring.checks.methodology import CONDITION_FAILED
from phrases import _
from projects.plan.eligibility import conditions_of
from snapshots.schema import PlanContents, Row


@dataclass(frozen=True)
class ConditionOutcome:
    row: Row
    is_met: bool

    @property
    def outcome(self) -> str:
        if not self.is_met:
            return _("Not met")
        return _("Met, as tested") if self.row["origin"] == Origin.WORKED_OUT else _("Met, as declared")


def outcomes_of(snapshot: PlanContents, checks: Iterable[Mapping[str, Any]]) -> list[ConditionOutcome]:
    """Those of the plan first."""
    failed = {check["key"] for check in checks if check["code"] == CONDITION_FAILED}
    rows = sorted(conditions_of(snapshot), key=lambda row: row["vintage"])
    return [ConditionOutcome(row, row["key"] not in failed) for row in rows if is_condition(row["field"])]
