"""How a route is declared. One declaration gives its view, its checks and its part of the schema."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from rest_framework import serializers

from api.calls import Call
from api.request_serializers import RequestSerializer

JSON, MULTIPART = "application/json", "multipart/form-data"
Handler = TypeVar("Handler", bound=Callable[..., Any])
# Finds what a call is about, or raises a 404 or a 403. It runs first, and again for a replay.
Finder = Callable[[Call], Any]
Gives = type[serializers.Serializer[Any]] | str | None  # a serializer, a file's media type, or nothing


@dataclass(frozen=True)
class ApiOperation:
    handler: Callable[[Call, Any], Any]
    find: Finder
    gives: Gives
    takes: type[RequestSerializer] | None = None
    status: int = 200
    is_paged: bool = False
    media_types: tuple[str, ...] = (JSON,)  # of its body
    reads_file: bool = False  # and so may have to wait for the worker
    # Runs before the call's transaction, so that what it does is kept even if the call is then refused.
    before_transaction: Callable[[Call], None] | None = None
    # Of something made from nothing: raises if the caller can no longer see what the reply tells of.
    still_visible: Callable[[Call, dict[str, Any]], object] | None = None


@dataclass
class Resource:
    route: str
    name: str
    find: Finder
    tag: str
    is_public: bool
    amends: bool
    operations: dict[str, ApiOperation] = field(default_factory=dict)

    def _add(self, method: str, on: Finder | None = None, **terms: Any) -> Callable[[Handler], Handler]:
        def add(handler: Handler) -> Handler:
            self.operations[method] = ApiOperation(handler, on or self.find, **terms)
            return handler

        return add

    def get(
        self, gives: Gives, takes: type[RequestSerializer] | None = None, **terms: Any
    ) -> Callable[[Handler], Handler]:
        return self._add("get", gives=gives, takes=takes, **terms)

    def post(
        self, takes: type[RequestSerializer] | None, gives: Gives, **terms: Any
    ) -> Callable[[Handler], Handler]:
        return self._add("post", gives=gives, takes=takes, **terms)

    def put(self, takes: type[RequestSerializer], gives: Gives, **terms: Any) -> Callable[[Handler], Handler]:
        return self._add("put", gives=gives, takes=takes, **terms)

    def patch(
        self, takes: type[RequestSerializer], gives: Gives, **terms: Any
    ) -> Callable[[Handler], Handler]:
        return self._add("patch", gives=gives, takes=takes, **terms)

    def delete(self, takes: type[RequestSerializer] | None, **terms: Any) -> Callable[[Handler], Handler]:
        return self._add("delete", gives=None, takes=takes, status=204, **terms)


def anyone(call: Call) -> None:
    """For a list, which its own selector narrows."""


@dataclass
class Routes:
    """One section of the reference."""

    tag: str
    is_public: bool = False
    amends: bool = False  # its writes change records that a submitted period may rest on
    resources: list[Resource] = field(default_factory=list)

    def at(self, route: str, name: str, find: Finder = anyone) -> Resource:
        """Operation ids, by which generated clients know a route, are made from `name`."""
        self.resources.append(Resource(route, f"api-{name}", find, self.tag, self.is_public, self.amends))
        return self.resources[-1]
