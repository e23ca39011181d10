"""A route's part of the OpenAPI schema."""

import inspect
from functools import cache
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema
from rest_framework import serializers

from api import idempotency
from api.calls import REASON
from api.errors import Errors
from api.response_serializers import ResponseSerializer, StillReading
from api.routing import ApiOperation, Resource

MEANINGS = {
    400: "Something in the request is wrong. `path` says what.",
    401: "No valid token.",
    403: "Not for this person, or this token, to do.",
    404: "It does not exist, or is not your organisation's to see.",
    409: "Not possible as things stand. Each error is one thing in the way.",
    412: "It changed after you read it.",
    413: "The request is too large.",
    415: "The body is not of the media type that this route takes.",
    422: "The `Idempotency-Key` was used for a different request.",
    428: "`seen` is missing.",
    429: "Too many calls. Wait for the seconds in `Retry-After`.",
}
VERBS = {"get": "retrieve", "post": "create", "put": "update", "patch": "partial_update", "delete": "destroy"}
PAGING = [
    OpenApiParameter("cursor", str, description="From a page's `next` or `previous`."),
    OpenApiParameter("page_size", int, description="50 unless given, and 200 at most."),
]
KEY = OpenApiParameter(
    idempotency.HEADER,
    str,
    OpenApiParameter.HEADER,
    pattern=f"^{idempotency.KEY.pattern}$",
    description="A repeat of the call with the same key gets the same reply, and does nothing.",
)
WHY = OpenApiParameter(
    REASON,
    str,
    description="Why, if the change touches a submitted period. It goes on record with the amendment.",
)


@cache
def _paged(member: type[serializers.Serializer[Any]]) -> type[ResponseSerializer]:
    links = {name: serializers.URLField(allow_null=True) for name in ("next", "previous")}
    return type(
        f"Paginated{member.__name__}List", (ResponseSerializer,), {**links, "results": member(many=True)}
    )


def _responses(resource: Resource, method: str, operation: ApiOperation) -> dict[Any, Any]:
    gives = operation.gives
    found: dict[Any, Any] = {operation.status: _paged(gives) if operation.is_paged else gives}
    if isinstance(gives, str):
        found = {(200, gives): OpenApiTypes.OBJECT if gives == "application/json" else OpenApiTypes.BINARY}
    if operation.reads_file:
        found[202] = StillReading
    statuses = {400, 404, 409, 429} | (set() if resource.is_public else {401, 403})
    if method in ("post", "put", "patch"):
        statuses |= {413, 415, *([422] if method == "post" and not resource.is_public else [])}
    if method != "get" and operation.takes and not resource.is_public:
        statuses |= {412, 428}
    return found | {status: OpenApiResponse(Errors, MEANINGS[status]) for status in sorted(statuses)}


def _id(resource: Resource, method: str, operation: ApiOperation) -> str:
    parts = [part for part in resource.name.split("-")[1:] if part not in ("list", "detail")]
    is_list = method == "get" and resource.name.endswith("-list")
    return "_".join([*parts, "list" if is_list else VERBS[method]])


def describe(resource: Resource, method: str, operation: ApiOperation) -> Any:
    summary, _, more = (inspect.getdoc(operation.handler) or "").partition("\n\n")
    has_body = method not in ("get", "delete")
    headers = [KEY] if method == "post" and not resource.is_public else []
    parameters: list[Any] = [operation.takes] if operation.takes and not has_body else []
    parameters += [WHY] if resource.amends and method != "get" else []
    return extend_schema(
        operation_id=_id(resource, method, operation),
        summary=summary.removesuffix("."),
        description=more or summary,
        tags=[resource.tag],
        parameters=parameters + (PAGING if operation.is_paged else headers),
        request=dict.fromkeys(operation.media_types, operation.takes)
        if has_body and operation.takes
        else None,
        responses=_responses(resource, method, operation),
    )


def close_requests(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Says in the schema that a request may hold no other field."""
    for name, schema in result["components"]["schemas"].items():
        if name.endswith("Request"):
            schema["additionalProperties"] = False
    return result
