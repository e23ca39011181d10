"""What the pages of one item's records share: its readings, its bills, its deliveries."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.core.files import File
from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from accounts.acting import FORM, View, page
from accounts.models import Membership
from calc.questions.model import Kind, Node, Question
from common.errors import NotFound
from common.forms import Form
from evidence.models import Evidence
from importers.errors import Refused
from monitoring.access import own_period
from monitoring.models import Series
from monitoring.sheet import VintageSheet, sheet_for
from monitoring.sight import sight_of
from monitoring.views.pages import period_context
from projects.models import Item
from projects.services import add_documents

DOCUMENT_KINDS: dict[str, str] = {
    Series.INVOICE: Evidence.Kind.INVOICE,
    Series.JOINT: Evidence.Kind.JOINT_READING,
}


@dataclass(frozen=True)
class Spot:
    """The item that a page is about, in one vintage of a period."""

    actor: Membership
    sheet: VintageSheet
    node: Node

    @property
    def item(self) -> Item:
        return self.sheet.items[self.node.id]

    @property
    def ids(self) -> tuple[Membership, UUID, UUID]:
        """How a service's arguments begin."""
        return self.actor, self.sheet.project.id, self.item.id

    @cached_property
    def questions(self) -> list[Question]:
        return [question for question in self.sheet.questions(self.node) if question.kind == Kind.METERED]

    @property
    def route(self) -> list[object]:
        return [self.sheet.period.id, self.sheet.vintage, self.node.id]

    def url(self, name: str, *more: object, **query: object) -> str:
        given = urlencode({key: value for key, value in query.items() if value})
        return reverse(name, args=[*self.route, *more]) + (given and f"?{given}")

    @property
    def home(self) -> str:
        """A submitted period has no page for the item, but its records can still be amended."""
        if self.sheet.period.is_editable:
            return self.url("period-item")
        return f"{reverse('records', args=[self.sheet.project.id])}?item={self.node.id}"

    def context(self, **more: Any) -> dict[str, Any]:
        name, home = self.item.name, self.home
        usual = {"caption": name, "back": home, "route": self.route}
        context = period_context(sight_of(self.actor, self.sheet.period.id), **usual | more)
        context["crumbs"].append((name, home))
        return context

    def keep(self, uploads: "list[File[Any]]", kind: str) -> list[str]:
        return [str(added.id) for added in add_documents(self.actor, self.sheet.project.id, uploads, kind)]


def _item_page(is_suitable: Callable[[Spot], object]) -> Callable[[Callable[..., HttpResponse]], View]:
    def decorate(view: Callable[..., HttpResponse]) -> View:
        @page(FORM)
        @wraps(view)
        def wrapper(
            request: HttpRequest, actor: Membership, period_id: UUID, vintage: str, item_id: UUID, **more: Any
        ) -> HttpResponse:
            sheet = sheet_for(own_period(actor, period_id), vintage)
            spot = Spot(actor, sheet, sheet.node(str(item_id)))
            if not is_suitable(spot):
                raise NotFound
            return view(request, spot, **more)

        return wrapper

    return decorate


def burns_fuel(spot: Spot) -> bool:
    return spot.node.kind == "fuel" and bool(spot.sheet.questions(spot.node))


metered_page = _item_page(lambda spot: spot.questions)
fuel_page = _item_page(burns_fuel)


def series_of(request: HttpRequest, default: Series = Series.MAIN) -> Series:
    named = request.GET.get("series", "")
    return Series(named) if named in Series.values else default


def waiting(request: HttpRequest, documents: Iterable[str]) -> list[str]:
    """Files that were dropped together, and are still to be entered."""
    known = set(documents)
    return [key for key in request.GET.get("queue", "").split(",") if key in known]


def explain(form: Form, refusal: Refused) -> None:
    """Put each problem with a file beside the question that would answer it."""
    for problem in refusal.problems:
        form.add_error(problem.option if problem.option in form.fields else None, problem.message)
