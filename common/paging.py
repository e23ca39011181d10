"""Pages of a list, at a cost that barely grows with its length."""

from collections.abc import Sequence
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest

ROWS_PER_PAGE = 25


def _in_full(records: QuerySet[Any], ids: list[Any]) -> list[Any]:
    found = {record.pk: record for record in records.order_by().filter(pk__in=ids)}
    return [found[pk] for pk in ids if pk in found]


def first_of(records: QuerySet[Any], most: int) -> list[Any]:
    """The database sorts ids alone, and then joins and works out the columns for these few."""
    return _in_full(records, list(records.values_list("pk", flat=True)[:most]))


def counted_page(records: QuerySet[Any], request: HttpRequest, size: int = ROWS_PER_PAGE) -> "Page[Any]":
    """Fetched as `first_of` does."""
    page = Paginator(records.values_list("pk", flat=True), size).get_page(request.GET.get("page"))
    page.object_list = _in_full(records, list(page))
    return page


def _number(request: HttpRequest) -> int:
    asked = request.GET.get("page", "")
    return max(1, int(asked)) if asked.isdecimal() and len(asked) < 8 else 1


def rows_needed(request: HttpRequest) -> int:
    """Enough to fill the page that is asked for, and to know whether another follows."""
    return _number(request) * ROWS_PER_PAGE + 1


def uncounted_page(records: QuerySet[Any] | Sequence[Any], request: HttpRequest) -> "Page[Any]":
    """For a feed, which needs no total."""
    paginator, seen = Paginator(records, ROWS_PER_PAGE), records[: rows_needed(request)]
    vars(paginator).update(count=seen.count() if isinstance(seen, QuerySet) else len(seen), is_uncounted=True)
    return paginator.get_page(_number(request))
