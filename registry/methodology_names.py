"""The published methodology of each project in a list, in a fixed number of queries."""

from collections.abc import Iterable
from dataclasses import dataclass
from uuid import UUID

from django.db.models import Prefetch

from methodologies.models import Decision, Methodology
from phrases import _


@dataclass(frozen=True)
class NamedMethodology:
    code: str
    version: str
    title: str
    name: str
    is_confirmed: bool

    @property
    def marked_name(self) -> str:
        return self.name if self.is_confirmed else _("{name} (unconfirmed)").format(name=self.name)


def named(ids: Iterable[UUID | None]) -> dict[UUID | None, NamedMethodology]:
    decisions = Prefetch("decisions", Decision.objects.select_related("text"))
    found = Methodology.objects.filter(id__in=set(filter(None, ids))).defer("document")
    return {
        one.id: NamedMethodology(one.code, one.version, one.title, one.name, one.is_confirmed)
        for one in found.order_by("code", "created_at").prefetch_related(decisions)
    }
