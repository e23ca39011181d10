"""The page that lists all of a project's bills, deliveries and readings."""

from collections.abc import Iterator
from functools import cache
from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from accounts.acting import READ, page
from accounts.models import Membership
from calc.questions.model import QuestionKind, Stage
from monitoring.models import Period, Status
from monitoring.records import inventory
from projects.access import own_project
from projects.models import Project
from projects.plan.answer_set import AnswerSet
from projects.views.pages import project_context

ROWS_PER_PAGE = 100


class RecordLinks:
    """A record's pages lie under a period whose plan has its item: its own, or else the latest."""

    def __init__(self, project: Project) -> None:
        self.project, self._holders = project, cache(self._holders_in)
        self._unbilled: set[str] = set()
        live = project.periods.exclude(status=Status.DISCARDED).select_related("scheme")
        self.periods = [(period, period.plan_version) for period in reversed(live)]

    def _holders_in(self, version: int) -> set[str]:
        answer_set = AnswerSet(self.project, version)
        asked = [
            (node, question)
            for node in answer_set.root.walk()
            for question in answer_set.questionnaire.questions(node, Stage.PERIOD)
        ]
        self._unbilled |= {node.id for node, question in asked if question.is_intensive}
        return {node.id for node, q in asked if node.kind == "fuel" or q.kind == QuestionKind.METERED}

    def of(self, item_id: UUID, preferred: list[Period]) -> list[object] | None:
        for period, version in sorted(self.periods, key=lambda pair: pair[0] not in preferred):
            if str(item_id) in self._holders(version):
                return [period.id, period.vintages[-1].label, item_id]
        return None

    def url(self, record: inventory.ListedRecord) -> str:
        name = {inventory.BILL: "bill", inventory.DELIVERY: "delivery", inventory.READINGS: "meter-remove"}
        route = self.of(record.item.id, record.periods)
        return reverse(name[record.kind], args=[*route, record.id]) if route else ""

    def holders(self) -> Iterator[dict[str, Any]]:
        for item in self.project.items.all():
            if route := self.of(item.id, []):
                add_url = reverse("delivery-add" if item.kind == "fuel" else "bill-add", args=route)
                yield {"item": item, "add_url": "" if str(item.id) in self._unbilled else add_url}


@page(READ)
def listing(request: HttpRequest, actor: Membership, project_id: UUID) -> HttpResponse:
    project = own_project(actor, project_id)
    routes = RecordLinks(project)
    holders = list(routes.holders())
    chosen = next((one for one in holders if str(one["item"].id) == request.GET.get("item")), None)
    found = inventory.listed(project, chosen["item"] if chosen else None)
    shown = Paginator(found, ROWS_PER_PAGE).get_page(request.GET.get("page"))
    context = project_context(
        actor,
        project,
        page=shown,
        records=[(record, routes.url(record)) for record in shown],
        holders=holders,
        chosen=chosen,
    )
    return render(request, "monitoring/records.html", context)
