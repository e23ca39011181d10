"""The one shape of an API error, whatever went wrong and wherever."""

import sys
from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.core import exceptions as django
from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults
from rest_framework import exceptions, serializers

from common.errors import Refused, Stale, Unavailable
from importers import errors as importer
from phrases import translated

# One wording for every 404, so that "not yours" reads as "not there".
NOT_FOUND = "Not found."
MOST_ERRORS = 100
CODES = {
    400: "invalid",
    401: "not_authenticated",
    403: "forbidden",
    405: "method_not_allowed",
    409: "refused",
    412: "stale",
    413: "too_large",
    415: "unsupported_media_type",
    422: "idempotency_key_reused",
    428: "seen_required",
    429: "rate_limited",
    500: "server_error",
    503: "unavailable",
}
TOO_LARGE = (django.RequestDataTooBig, django.TooManyFieldsSent, django.TooManyFilesSent)
SEEN_REQUIRED = "Read the record first, and send back its `seen`, so that you overwrite nobody unawares."

Fault = tuple[str, str]  # the path of what is wrong in the request, if it has one, and a message


class Error(serializers.Serializer[Any]):
    message = serializers.CharField(help_text="For people. It may be reworded.")
    code = serializers.ChoiceField(list(CODES.values()), required=False, help_text="A 404 has none.")
    path = serializers.CharField(required=False, help_text="The field at fault, as in `readings.0.energy`.")


class Errors(serializers.Serializer[Any]):
    errors = Error(many=True)  # type: ignore[assignment]


class Failure(Exception):
    def __init__(self, status: int, *faults: Fault) -> None:
        super().__init__(status, *faults)
        self.status, self.faults = status, faults


def invalid(path: str, message: str) -> Failure:
    return Failure(400, (path, message))


def body(status: int, *faults: Fault) -> dict[str, Any]:
    if status == 404:
        return {"errors": [{"message": NOT_FOUND}]}
    code = CODES.get(status, CODES[400 if status < 500 else 500])
    return {
        "errors": [
            {"message": message, "code": code, **({"path": path} if path else {})}
            for path, message in faults[:MOST_ERRORS]
        ]
    }


def reply(status: int, *faults: Fault) -> JsonResponse:
    return JsonResponse(body(status, *faults), status=status, headers={"Cache-Control": "no-store"})


def faults_in(detail: Any, path: str = "") -> Iterator[Fault]:
    """A serializer's nested errors, as a flat list."""
    if isinstance(detail, str):
        yield path, str(detail)
        return
    for name, inner in detail.items() if isinstance(detail, Mapping) else enumerate(detail):
        is_own = name == "non_field_errors" or (isinstance(inner, str) and isinstance(name, int))
        yield from faults_in(inner, path if is_own else f"{path}.{name}".lstrip("."))


def faults_of(form: forms.Form) -> list[Fault]:
    return [("" if name == "__all__" else name, str(e)) for name, found in form.errors.items() for e in found]


def _failure(error: Exception) -> Failure | None:
    match error:
        case Failure():
            return error
        case Http404():
            return Failure(404)
        case Stale():
            return Failure(412, ("seen", f"{error.what} changed after you read it. Read it again."))
        case Unavailable():
            return Failure(503, ("", str(error)))
        case Refused():
            return Failure(400 if error.field else 409, *((error.field or "", r) for r in error.reasons))
        case importer.FileRefused():
            return Failure(400, *((problem.option or "", problem.message) for problem in error.problems))
        case django.PermissionDenied():
            return Failure(403, ("", str(error) or "This is not for you to do."))
        case exceptions.ValidationError():
            return Failure(400, *faults_in(error.detail))
        case exceptions.APIException():
            return Failure(error.status_code, ("", str(error.detail)))
    if isinstance(error, TOO_LARGE):
        return Failure(413, ("", "The request is too large, or has too many parts. Send less at a time."))
    return None


def error_response(error: Exception, context: dict[str, Any]) -> HttpResponse | None:
    if (failure := _failure(error)) is None:
        return None
    response = reply(failure.status, *failure.faults)
    if failure.status == 401:
        response["WWW-Authenticate"] = "Bearer"
    if wait := getattr(error, "wait", None):
        response["Retry-After"] = str(wait)
    return response


def is_api(path: str) -> bool:
    return path.startswith("/api/")


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if is_api(request.path):
        return reply(400, ("", "The request could not be read. Check its address and its headers."))
    return defaults.bad_request(request, exception)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    if is_api(request.path):
        return reply(403, ("", str(exception) or "This is not for you to do."))
    reason = translated(exception.args[0]) if exception.args else ""
    return defaults.permission_denied(request, PermissionDenied(reason))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return reply(404) if is_api(request.path) else defaults.page_not_found(request, exception)


def _outage(error: BaseException | None) -> str:
    if isinstance(error, OperationalError | InterfaceError):
        return "The database is not available. If you were saving a change, check whether it was saved."
    return str(error) if isinstance(error, Unavailable) else ""


def server_error(request: HttpRequest) -> HttpResponse:
    # The log has the same id. The page is made without the request, whose session needs the database.
    context = {"reference": getattr(request, "id", "")}
    if outage := _outage(sys.exception()):
        page = render_to_string("503.html", context | {"outage": outage})
        response = reply(503, ("", outage)) if is_api(request.path) else HttpResponse(page, status=503)
        response["Retry-After"] = "10"
        return response
    if is_api(request.path):
        return reply(500, ("", "The server met an error. Its log has the details."))
    return HttpResponse(render_to_string("500.html", context), status=500)
