"""Lists, a page at a time."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Any

from django.db.models import QuerySet
from rest_framework import exceptions, pagination
from rest_framework.request import Request

from api.calls import Call
from api.errors import invalid


class Pagination(pagination.CursorPagination):
    ordering = ("created_at", "id")
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 200

    def decode_cursor(self, request: Request) -> pagination.Cursor | None:
        try:
            cursor = super().decode_cursor(request)
            if cursor and cursor.position is not None:
                moment = datetime.fromisoformat(str(cursor.position))
                if str(moment) != str(cursor.position) or not (moment.tzinfo and 1900 < moment.year < 2200):
                    raise ValueError(moment)
        except (exceptions.NotFound, ValueError) as fault:
            raise invalid("cursor", "This is not one of our cursors. Follow a list's `next`.") from fault
        return cursor


def page_of(
    call: Call,
    records: QuerySet[Any],
    present: Callable[[Sequence[Any]], Iterable[Any]] = list,
    **filters: str,
) -> dict[str, Any]:
    """`filters` has the lookup for each query parameter."""
    wanted = {lookup: call.given[name] for name, lookup in filters.items() if name in call.given}
    pages = Pagination()
    found = pages.paginate_queryset(records.filter(**wanted), call.request) or []
    return {"next": pages.get_next_link(), "previous": pages.get_previous_link(), "results": present(found)}
