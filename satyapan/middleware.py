"""What every request passes through first."""

import logging
import re
import time
from collections.abc import Callable
from uuid import uuid4

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.middleware.locale import LocaleMiddleware
from django.template.loader import render_to_string
from django.utils import translation

from accounts import demo
from api.errors import is_api, reply
from common import request_ids
from satyapan import health, metrics
from satyapan.logs import route_of

logger = logging.getLogger("satyapan.requests")

Respond = Callable[[HttpRequest], HttpResponseBase]
# Monitors call these by any host name, over plain HTTP, and while the database is down.
PROBES: dict[str, Respond] = {"/healthz": health.healthz, "/metrics": metrics.metrics}
FILE_NAME = re.compile(r"(filename=\"|filename\*=utf-8'')")
REQUEST_ID = re.compile(r"[\w-]{8,64}", re.A)


def observe(respond: Respond) -> Respond:
    def observed(request: HttpRequest) -> HttpResponseBase:
        if probe := PROBES.get(request.path):
            return probe(request)
        given, began = request.headers.get("X-Request-ID", ""), time.monotonic()
        request_id = vars(request)["id"] = given if REQUEST_ID.fullmatch(given) else uuid4().hex
        with request_ids.traced(request_id):
            response = respond(request)
            route, status, seconds = route_of(request), response.status_code, time.monotonic() - began
            metrics.REQUESTS.labels(route, f"{status // 100}xx").observe(seconds)
            told = {"method": request.method, "route": route, "status": status, "ms": round(seconds * 1000)}
            logger.info("Request", extra=told)
        response["X-Request-ID"] = request_id
        return response

    return observed


def mark_demo(respond: Respond) -> Respond:
    """For programs, and for tables that have no place for a notice. Users' own files keep their names."""

    def marked(request: HttpRequest) -> HttpResponseBase:
        response = respond(request)
        if demo.seems_demo():
            response["Satyapan-Demo"] = "true"
            if not response.streaming and (disposition := response.get("Content-Disposition")):
                response["Content-Disposition"] = FILE_NAME.sub(rf"\1{demo.FILE_PREFIX}", disposition, 1)
        return response

    return marked


def limit_size(respond: Respond) -> Respond:
    def limited(request: HttpRequest) -> HttpResponseBase:
        length = request.headers.get("Content-Length", "")
        if not (length.isdecimal() and int(length) > settings.LARGEST_REQUEST):
            return respond(request)
        why = f"One request can carry {settings.LARGEST_REQUEST >> 20:,} MB. Send fewer files at a time."
        if is_api(request.path):
            return reply(413, ("", why))
        return HttpResponse(render_to_string("413.html", {"why": why}), status=413)

    return limited


class PagesLanguage(LocaleMiddleware):
    """Pages follow the browser's language. The API's words are for programs, and stay English."""

    def process_request(self, request: HttpRequest) -> None:
        if request.path.startswith("/api/v1/"):
            translation.activate(settings.LANGUAGE_CODE)
        else:
            super().process_request(request)


def content_security_policy(respond: Respond) -> Respond:
    def with_policy(request: HttpRequest) -> HttpResponseBase:
        response = respond(request)
        # A browser's own viewer will not open a PDF under a policy.
        if response.get("Content-Type") != "application/pdf":
            response.setdefault("Content-Security-Policy", settings.CONTENT_SECURITY_POLICY)
        return response

    return with_policy
