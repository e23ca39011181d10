"""What every API route shares: who is calling, paging, and the access rule."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from rest_framework import negotiation, pagination, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from accounts import acting
from accounts.models import Membership, Token


def actor_of(request: Request) -> Membership:
    return request.auth.membership if isinstance(request.auth, Token) else acting.actor_of(request._request)


class Pages(pagination.CursorPagination):
    ordering = ("created_at", "id")
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 200


class AnyAccept(negotiation.DefaultContentNegotiation):
    """Errors are JSON even where the caller asked for a PDF."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class ReadOnlyRoutes(viewsets.GenericViewSet[Any]):
    """A list and its members. `visible_to` is the access rule; `present` gives what the caller reads."""

    pagination_class = Pages
    content_negotiation_class = AnyAccept
    lookup_field = "id"
    lookup_value_converter = "uuid"

    def visible_to(self, actor: Membership) -> QuerySet[Any]:
        raise NotImplementedError

    def present(self, actor: Membership, records: Sequence[Any]) -> Sequence[Any]:
        return records

    def get_queryset(self) -> QuerySet[Any]:
        return self.visible_to(actor_of(self.request))

    def list(self, request: Request) -> Response:
        records = self.paginate_queryset(self.get_queryset()) or []
        return self.get_paginated_response(
            self.get_serializer(self.present(actor_of(request), records), many=True).data
        )

    def retrieve(self, request: Request, id: UUID) -> Response:
        return Response(self.get_serializer(self.present(actor_of(request), [self.get_object()])[0]).data)
