"""What a draft period still needs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.urls import reverse

from calc.questions.model import ROOT, Node, QuestionKind
from common import formats
from monitoring.checks import Check, all_checks
from monitoring.models import Period
from monitoring.periods.answer_set import VintageAnswerSet, answer_sets_of
from monitoring.results.carry_over import brought_forward
from monitoring.results.runs import doubts_in_force
from monitoring.snapshotting.cases import Computed, compute
from monitoring.snapshotting.taking import take_snapshot
from monitoring.workflow.standing_answers import offers
from phrases import _, ngettext
from projects.plan.answer_set import AnswerSet
from projects.tasklist import Task, plan_obstacles
from snapshots.schema import Snapshot
from snapshots.values import doubtable_claims


def _depth(node: Node) -> int:
    return 0 if node.parent is None or node.parent.kind == ROOT else 1 + _depth(node.parent)


@dataclass
class DraftPeriod:
    period: Period

    @cached_property
    def answer_sets(self) -> list[VintageAnswerSet]:
        return answer_sets_of(self.period)

    @cached_property
    def snapshot(self) -> Snapshot:
        return take_snapshot(self.period, self.answer_sets)

    @cached_property
    def plan_obstacles(self) -> list[str]:
        return plan_obstacles(AnswerSet(self.period.project, self.period.plan_version))

    @cached_property
    def is_complete(self) -> bool:
        lacking = any(
            answer_set.lacking(node) for answer_set in self.answer_sets for node in answer_set.root.walk()
        )
        return not (lacking or self.plan_obstacles)

    @cached_property
    def _carried(self) -> dict[str, Any]:
        return brought_forward(self.period)

    def compute(self, snapshot: Snapshot) -> list[Computed]:
        return list(compute(snapshot, doubts_in_force(self.period), self._carried))

    @cached_property
    def computed(self) -> list[Computed]:
        return self.compute(self.snapshot)

    @cached_property
    def checks(self) -> list[Check]:
        """Those that the verifier would see. The engine's come only once it has all that it needs."""
        return all_checks(self.snapshot, self.computed)

    @cached_property
    def faults(self) -> list[dict[str, Any]]:
        """The engine's refusals. While answers are missing, only those about a value that was typed."""
        rows = self.snapshot["parameters"]
        claims = doubtable_claims(self.snapshot)
        # The verifier may doubt any claim, so the data must serve with and without them.
        doubted = list(compute(self.snapshot, claims, self._carried)) if claims else []
        faults = {
            (fault["vintage"], fault["path"], fault["message"]): fault
            for vintage in self.computed + doubted
            for fault in vintage.faults
        }
        typed = {row["key"] for row in rows if row["kind"] == QuestionKind.NUMBER}
        return [fault for fault in faults.values() if self.is_complete or fault["key"] in typed]

    @cached_property
    def monitored(self) -> set[tuple[str, str]]:
        """By vintage, the items that have a page in the period. The rest are changed in the plan."""
        return {(s.vintage, node.id) for s in self.answer_sets for node in s.root.walk() if s.questions(node)}

    def checks_of(self, vintage: str, node: Node) -> list[Check]:
        """Those on an item, and on its meters and their certificates."""
        ids = {node.id, *(part.id for meter in node.parts("meter") for part in meter.walk())}
        return [check for check in self.checks if check["vintage"] in (vintage, "") and check["item"] in ids]

    def faults_of(self, vintage: str, item_id: str) -> list[dict[str, Any]]:
        return [fault for fault in self.faults if (fault["vintage"], fault["item"]) == (vintage, item_id)]

    def _tasks(self, answer_set: VintageAnswerSet) -> list[Task]:
        # The project's own factors come last: which are needed depends on the rest.
        nodes = [*list(answer_set.root.walk())[1:], answer_set.root]
        return [
            Task(
                node.name,
                reverse("period-item", args=[self.period.id, answer_set.vintage, node.id]),
                answer_set.lacking(node),
                started=any(node[question.field] is not None for question in questions),
                is_blank=all(q.optional and node[q.field] is None for q in questions),
                caption="" if node.kind == ROOT else answer_set.questionnaire.kind(node.kind).name,
                depth=_depth(node),
                faults=[fault["message"] for fault in self.faults_of(answer_set.vintage, node.id)],
            )
            for node in nodes
            if (questions := answer_set.questions(node))
        ]

    def _confirming(self, answer_set: VintageAnswerSet) -> list[Task]:
        """A short cut, which never holds up a submission. It leads until the vintage has an answer."""
        offered = [offer for offer in offers(answer_set) if not offer.was_doubted]
        if not offered:
            return []
        given = self.period.parameters.filter(vintage=answer_set.vintage).exclude(value=None)
        url = reverse("period-unchanged", args=[self.period.id, answer_set.vintage])
        caption = ngettext(
            "{number} earlier answer may still hold.",
            "{number} earlier answers may still hold.",
            len(offered),
        ).format(number=formats.number(len(offered)))
        lacks = [] if given.exists() else [caption]
        return [Task(_("Confirm what has not changed"), url, lacks, False, caption, is_addition=not lacks)]

    @cached_property
    def listed(self) -> list[tuple[VintageAnswerSet, list[Task]]]:
        """The tasks as the overview shows them."""
        return [
            (
                answer_set,
                tasks if all(task.is_done for task in tasks) else self._confirming(answer_set) + tasks,
            )
            for answer_set, tasks in self.tasks
        ]

    @cached_property
    def tasks(self) -> list[tuple[VintageAnswerSet, list[Task]]]:
        return [(answer_set, self._tasks(answer_set)) for answer_set in self.answer_sets]

    @property
    def next_task(self) -> Task | None:
        return next((task for _, tasks in self.listed for task in tasks if not task.is_done), None)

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
        several = len(self.answer_sets) > 1
        return self.other_obstacles + [
            _("Vintage {vintage}: {obstacle}").format(vintage=answer_set.vintage, obstacle=obstacle)
            if several
            else obstacle
            for answer_set, tasks in self.tasks
            for task in tasks
            for obstacle in task.obstacles
        ]
