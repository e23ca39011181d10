"""What happens around every route's own code."""

import json
from collections.abc import Callable
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponsePermanentRedirect
from django.urls import URLPattern, is_valid_path, path
from django.utils.cache import add_never_cache_headers
from django.views.decorators.csrf import csrf_exempt
from rest_framework import exceptions, negotiation, parsers, permissions, renderers
from rest_framework.request import Request
from rest_framework.views import APIView

from api import idempotency, throttling
from api.calls import Call
from api.models import Replay
from api.openapi import describe
from api.parsing import StrictJSONParser
from api.routing import JSON, MULTIPART, ApiOperation, Resource
from common.errors import Forbidden, NotFound
from common.explanations import explained
from evidence.scans import Pending

PARSERS = {JSON: StrictJSONParser, MULTIPART: parsers.MultiPartParser}


class AnyAccept(negotiation.DefaultContentNegotiation):
    """Errors are JSON even where the caller asked for a PDF."""

    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        return renderers[0], renderers[0].media_type


class ThrottledView(APIView):
    """Counts every call, a refused one too."""

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        # Django would decode the query and any form with whichever codec the caller names.
        request._request.encoding = "utf-8"
        try:
            super().initial(request, *args, **kwargs)
        except exceptions.APIException:
            throttling.count_anonymous(request)
            raise
        (throttling.count_known if request.user.is_authenticated else throttling.count_anonymous)(request)


def _rendered(operation: ApiOperation, found: Any) -> str:
    if operation.gives is None or isinstance(operation.gives, str):
        return ""
    if operation.is_paged:
        data = {**found, "results": operation.gives(found["results"], many=True).data}
    else:
        data = operation.gives(found).data
    return str(renderers.JSONRenderer().render(data).decode())


def _answer(
    call: Call, operation: ApiOperation, replay: Replay | None = None, is_new: bool = True
) -> HttpResponseBase:
    subject = operation.find(call)
    if replay and not is_new:
        if operation.still_visible:
            operation.still_visible(call, json.loads(replay.body))
        return HttpResponse(replay.body, JSON, operation.status, headers={"Idempotent-Replayed": "true"})
    call.validate()  # even where the route's code needs nothing of it
    try:
        found = operation.handler(call, subject)
    except Pending as pending:
        if replay:
            replay.delete()
        waiting = json.dumps({"progress": pending.scan.progress})
        return HttpResponse(waiting, JSON, 202, headers={"Retry-After": "1"})
    if isinstance(found, HttpResponseBase):
        return found
    body = _rendered(operation, found)
    if replay:
        replay.body = body
        replay.save(update_fields=["body"])
    return HttpResponse(body, JSON, operation.status)


def _method(resource: Resource, operation: ApiOperation) -> Callable[..., HttpResponseBase]:
    def method(view: APIView, request: Request, **route: Any) -> HttpResponseBase:
        call = Call(request, route, operation.takes)
        if not resource.is_public:
            call.authenticate()
        # A stranger changes nothing, and must hold no lock.
        if not call.is_write or resource.is_public:
            response = _answer(call, operation)
        elif call.token and not call.token.can_write:
            raise Forbidden("This token is read-only. Make a read-write one on the API tokens page.")
        else:
            call.read()  # an upload is read before any lock is taken
            if operation.before_transaction:
                operation.before_transaction(call)
            with transaction.atomic(), explained(call.reason if resource.amends else ""):
                response = _answer(call, operation, *idempotency.claim(call))
        add_never_cache_headers(response)
        return response

    return method


class ResourceView(ThrottledView):
    content_negotiation_class = AnyAccept
    resource: Resource

    def initialize_request(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Request:
        operation = self.resource.operations.get(str(request.method).lower())
        self.parser_classes = [PARSERS[kind] for kind in (operation.media_types if operation else (JSON,))]
        return super().initialize_request(request, *args, **kwargs)


@csrf_exempt
@login_not_required
def add_slash(request: HttpRequest, route: str) -> HttpResponse:
    """Django's own redirect is a 301, after which a client repeats a POST as a GET and reports success."""
    if not is_valid_path(f"{request.path_info}/"):
        raise NotFound
    address = request.get_full_path(force_append_slash=True)
    return HttpResponsePermanentRedirect(address, preserve_request=request.method not in ("GET", "HEAD"))


def url_of(resource: Resource) -> URLPattern:
    members: dict[str, Any] = {"resource": resource}
    for name, operation in resource.operations.items():
        members[name] = describe(resource, name, operation)(_method(resource, operation))
    if resource.is_public:
        members |= {"authentication_classes": [], "permission_classes": [permissions.AllowAny]}
    view: type[ResourceView] = type(resource.name, (ResourceView,), members)
    return path(resource.route, view.as_view(), name=resource.name)
