"""The one shape of an API error."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.defaults import page_not_found
from rest_framework import views
from rest_framework.response import Response

# One wording for every 404, so that "not yours" reads as "not there".
NOT_FOUND = "Not found."


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    response = views.exception_handler(error, context)
    if response is not None:
        message = NOT_FOUND if response.status_code == 404 else str(response.data["detail"])
        response.data = {"errors": [{"message": message}]}
    return response


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"errors": [{"message": NOT_FOUND}]}, status=404)
    return page_not_found(request, exception)
