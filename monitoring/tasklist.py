"""What a draft period still needs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.urls import reverse

from calc.questions.model import ROOT, Kind, Node
from monitoring.cases import compute
from monitoring.models import Period
from monitoring.runs import brought_forward, doubts_in_force
from monitoring.sheet import VintageSheet, sheets
from monitoring.snapshots import take_snapshot
from projects.sheet import Sheet
from projects.tasklist import Task, plan_obstacles


def _depth(node: Node) -> int:
    return 0 if node.parent is None or node.parent.kind == ROOT else 1 + _depth(node.parent)


@dataclass
class Draft:
    period: Period

    @cached_property
    def sheets(self) -> list[VintageSheet]:
        return sheets(self.period)

    @cached_property
    def snapshot(self) -> dict[str, Any]:
        return take_snapshot(self.period, self.sheets)

    @cached_property
    def plan_obstacles(self) -> list[str]:
        return plan_obstacles(Sheet(self.period.project))

    @cached_property
    def is_complete(self) -> bool:
        lacking = any(sheet.lacking(node) for sheet in self.sheets for node in sheet.root.walk())
        return not (lacking or self.plan_obstacles)

    @cached_property
    def faults(self) -> list[dict[str, Any]]:
        """The engine's refusals. While answers are missing, only those about a value that was typed."""
        rows, carried = self.snapshot["parameters"], brought_forward(self.period)
        claims = [[row["vintage"], row["item"], row["value"]] for row in rows if row["doubtable"]]
        # The verifier may doubt any claim, so the data must serve with and without them.
        outlooks = [doubts_in_force(self.period), *([claims] if claims else [])]
        faults = {
            (fault["vintage"], fault["path"], fault["message"]): fault
            for doubts in outlooks
            for vintage in compute(self.snapshot, doubts, carried)
            for fault in vintage.faults
        }
        typed = {row["key"] for row in rows if row["kind"] == Kind.NUMBER}
        return [fault for fault in faults.values() if self.is_complete or fault["key"] in typed]

    def faults_of(self, vintage: str, item_id: str) -> list[dict[str, Any]]:
        return [fault for fault in self.faults if (fault["vintage"], fault["item"]) == (vintage, item_id)]

    def _tasks(self, sheet: VintageSheet) -> list[Task]:
        # The project's own factors come last: which are needed depends on the rest.
        nodes = [*list(sheet.root.walk())[1:], sheet.root]
        return [
            Task(
                node.name,
                reverse("period-item", args=[self.period.id, sheet.vintage, node.id]),
                sheet.lacking(node),
                started=any(node[question.field] is not None for question in questions),
                caption="" if node.kind == ROOT else sheet.questionnaire.kind(node.kind).name,
                depth=_depth(node),
                faults=[fault["message"] for fault in self.faults_of(sheet.vintage, node.id)],
            )
            for node in nodes
            if (questions := sheet.questions(node))
        ]

    @cached_property
    def tasks(self) -> list[tuple[VintageSheet, list[Task]]]:
        return [(sheet, self._tasks(sheet)) for sheet in self.sheets]

    @property
    def next_task(self) -> Task | None:
        return next((task for _, tasks in self.tasks for task in tasks if not task.is_done), None)

    @cached_property
    def other_obstacles(self) -> list[str]:
        """What no task of the period shows."""
        shown = {fault for _, tasks in self.tasks for task in tasks for fault in task.faults}
        unplaced = (fault for fault in self.faults if fault["message"] not in shown)
        return self.plan_obstacles + [
            f"{fault['where']}: {fault['message']}".lstrip(": ") for fault in unplaced
        ]

    @property
    def obstacles(self) -> list[str]:
        several = len(self.sheets) > 1
        return self.other_obstacles + [
            f"Vintage {sheet.vintage}: {obstacle}" if several else obstacle
            for sheet, tasks in self.tasks
            for task in tasks
            for obstacle in task.obstacles
        ]
