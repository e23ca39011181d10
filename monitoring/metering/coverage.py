"""Which of a meter's days its calibration certificates cover, and when the last one runs out."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any
from uuid import UUID

from dateutil.relativedelta import relativedelta
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from calc.questions.meters import certificates_of
from calc.questions.model import Answer, Node
from projects.models import Item, PlanAnswer, Project, Revision
from reference.vintages import DAY, gaps

# Time enough to book a laboratory and a shutdown.
NOTICE = DAY * 60
RECORDS = ("meter", "calibration")
Days = tuple[date, date]


def _facts(node: Node) -> dict[str, Any]:
    """For templates, which would take a node's name for one of its answers."""
    return {
        **{field: answer.value for field, answer in node.answers.items()},
        "id": node.id,
        "name": node.name,
    }


@dataclass(frozen=True)
class Coverage:
    meter: Node

    @property
    def facts(self) -> dict[str, Any]:
        return _facts(self.meter)

    @property
    def is_known(self) -> bool:
        return bool(self.meter["from"] and self.meter["interval_months"])

    def in_service(self, start: date, end: date) -> Days:
        """The first is after the last if the meter served none of those days."""
        last = date.fromisoformat(self.meter["to"]) if self.meter["to"] else end
        return max(start, date.fromisoformat(self.meter["from"])), min(end, last)

    @cached_property
    def certificates(self) -> list[tuple[dict[str, Any], date | None, date | None]]:
        """Each, with the first and last days that it covers, if it counts."""
        counted, found = certificates_of(self.meter), []
        for certificate in sorted(self.meter.parts("calibration"), key=lambda node: node["date"] or ""):
            first = last = None
            if certificate in counted and certificate["date"] and self.is_known:
                first = date.fromisoformat(certificate["date"])
                last = first + relativedelta(months=int(self.meter["interval_months"])) - DAY
            found.append((_facts(certificate), first, last))
        return found

    @property
    def covered(self) -> list[Days]:
        return [(first, last) for _, first, last in self.certificates if first and last]

    def uncovered(self, start: date, end: date) -> list[Days]:
        return list(gaps(self.covered, *self.in_service(start, end))) if self.is_known else []

    @property
    def last_day(self) -> date | None:
        return max((last for _, last in self.covered), default=None)

    @property
    def has_lapsed(self) -> bool:
        return self.last_day is None or self.last_day < timezone.localdate()

    @property
    def is_due(self) -> bool:
        """A meter in service whose cover has run out, or soon will."""
        is_soon = self.last_day is None or self.last_day <= timezone.localdate() + NOTICE
        return self.is_known and not self.meter["to"] and is_soon


def coverages(metered: Node) -> list[Coverage]:
    return [Coverage(meter) for meter in sorted(metered.parts("meter"), key=lambda node: node["from"] or "")]


def due_meters(projects: QuerySet[Project]) -> Iterator[tuple[Item, Coverage]]:
    """In two queries, however many projects there are. The soonest to run out comes first."""
    today = timezone.localdate()
    renewed = Revision.objects.filter(status=Revision.Status.APPROVED, crediting_end__gte=today)
    current = projects.filter(~Q(crediting_end__lt=today) | Q(id__in=renewed.values("project")))
    items = Item.objects.filter(project__in=current.values("id"))
    in_force = Revision.objects.filter(
        project=OuterRef("project"), status=Revision.Status.APPROVED, applies_from__lte=today
    )
    versioned = items.annotate(version=Subquery(in_force.order_by("-number").values("number")[:1]))
    every = {item.id: item for item in versioned.select_related("project", "parent")}

    def is_in_use(key: UUID | None) -> bool:
        return key is None or (every[key].is_in(every[key].version or 0) and is_in_use(every[key].parent_id))

    by_id = {key: item for key, item in every.items() if item.kind in RECORDS and is_in_use(key)}
    nodes = {key: Node(str(key), item.kind, item.name) for key, item in by_id.items()}
    answers = PlanAnswer.objects.filter(item__in=items.filter(kind__in=RECORDS))
    for item_id, field, value in answers.values_list("item", "field", "value"):
        if item_id in nodes:
            nodes[item_id].answers[field] = Answer(value)
    for item in by_id.values():
        if item.parent_id in nodes:
            nodes[item.parent_id].children.append(nodes[item.id])
    found = [(item, Coverage(nodes[key])) for key, item in by_id.items() if item.kind == "meter"]
    yield from sorted(
        (pair for pair in found if pair[1].is_due), key=lambda pair: pair[1].last_day or date.min
    )
