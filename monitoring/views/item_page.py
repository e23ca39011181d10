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
from calc.questions.meters import METER
from calc.questions.model import Node, Question, QuestionKind
from common.errors import NotFound
from common.forms import Form
from importers.errors import FileRefused
from monitoring.access import own_period
from monitoring.models import Series
from monitoring.periods.answer_set import VintageAnswerSet, answer_set_for
from monitoring.views.pages import period_context
from monitoring.workflow.summary import summary_of
from projects.models import Item
from projects.services import add_documents
from snapshots.reading_units import ReadingUnit, reading_unit


@dataclass(frozen=True)
class ItemPage:
    """The item that a page is about, in one vintage of a period."""

    actor: Membership
    answer_set: VintageAnswerSet
    node: Node

    @property
    def item(self) -> Item:
        return self.answer_set.items[self.node.id]

    @property
    def ids(self) -> tuple[Membership, UUID, UUID]:
        """How a service's arguments begin."""
        return self.actor, self.answer_set.project.id, self.item.id

    @cached_property
    def questions(self) -> list[Question]:
        return [
            question
            for question in self.answer_set.questions(self.node)
            if question.kind == QuestionKind.METERED
        ]

    @property
    def unit(self) -> ReadingUnit:
        """Of a metered item. Export and import have the same."""
        return reading_unit(self.questions[0])

    def series_in(self, request: HttpRequest) -> Series:
        series = series_of(request)
        if series != Series.MAIN and not has_bills(self):
            raise NotFound
        return series

    @property
    def route(self) -> list[object]:
        return [self.answer_set.period.id, self.answer_set.vintage, self.node.id]

    def url(self, name: str, *more: object, **query: object) -> str:
        given = urlencode({key: value for key, value in query.items() if value})
        return reverse(name, args=[*self.route, *more]) + (given and f"?{given}")

    @property
    def home(self) -> str:
        """A submitted period has no page for the item, but its records can still be amended."""
        if self.answer_set.period.is_editable:
            return self.url("period-item")
        return f"{reverse('records', args=[self.answer_set.project.id])}?item={self.node.id}"

    def context(self, **more: Any) -> dict[str, Any]:
        name, home = self.item.name, self.home
        usual = {"caption": name, "back": home, "route": self.route}
        context = period_context(summary_of(self.actor, self.answer_set.period.id), **usual | more)
        context["crumbs"].append((name, home))
        return context

    def keep(self, uploads: "list[File[Any]]", kind: str) -> list[str]:
        return [
            str(added.id) for added in add_documents(self.actor, self.answer_set.project.id, uploads, kind)
        ]


def _item_page(is_suitable: Callable[[ItemPage], object]) -> Callable[[Callable[..., HttpResponse]], View]:
    def decorate(view: Callable[..., HttpResponse]) -> View:
        @page(FORM)
        @wraps(view)
        def wrapper(
            request: HttpRequest, actor: Membership, period_id: UUID, vintage: str, item_id: UUID, **more: Any
        ) -> HttpResponse:
            answer_set = answer_set_for(own_period(actor, period_id), vintage)
            item_page = ItemPage(actor, answer_set, answer_set.node(str(item_id)))
            if not is_suitable(item_page):
                raise NotFound
            return view(request, item_page, **more)

        return wrapper

    return decorate


def burns_fuel(item_page: ItemPage) -> bool:
    return item_page.node.kind == "fuel" and bool(item_page.answer_set.questions(item_page.node))


def has_bills(item_page: ItemPage) -> bool:
    """Bills and a check meter are compared with a total, which an intensive quantity lacks."""
    return bool(item_page.questions) and not item_page.unit.is_intensive


billed_page = _item_page(has_bills)
metered_page = _item_page(lambda item_page: item_page.questions)
fuel_page = _item_page(burns_fuel)
papers_page = _item_page(lambda page: has_bills(page) or burns_fuel(page) or page.node.kind == METER.id)


def series_of(request: HttpRequest, default: Series = Series.MAIN) -> Series:
    named = request.GET.get("series", "")
    return Series(named) if named in Series.values else default


def waiting(request: HttpRequest, documents: Iterable[str]) -> list[str]:
    """Files that were dropped together, and are still to be entered."""
    known = set(documents)
    return [key for key in request.GET.get("queue", "").split(",") if key in known]


def explain(form: Form, refusal: FileRefused) -> None:
    """Put each problem with a file beside the question that would answer it."""
    for problem in refusal.problems:
        form.add_error(problem.option if problem.option in form.fields else None, problem.message)
