"""The schema, and the page that shows it. Neither needs a login."""

from functools import cache
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiJsonRenderer2, OpenApiYamlRenderer
from rest_framework import exceptions, negotiation, permissions
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.acting import public_page
from api.outline import ReferenceTopic, topics_of
from api.views import ThrottledView
from phrases import _


@cache
def schema() -> Any:
    """It takes a second to make, and anyone can ask for it."""
    return SchemaGenerator().get_schema(request=None, public=True)  # type: ignore[no-untyped-call]


class JsonUnlessYaml(negotiation.DefaultContentNegotiation):
    def select_renderer(self, request: Request, renderers: Any, format_suffix: str | None = None) -> Any:
        try:
            return super().select_renderer(request, renderers, format_suffix)
        except exceptions.NotAcceptable:
            return renderers[0], renderers[0].media_type


class SchemaView(ThrottledView):
    content_negotiation_class = JsonUnlessYaml
    authentication_classes = []
    permission_classes = [permissions.AllowAny]
    renderer_classes = [OpenApiJsonRenderer2, OpenApiJsonRenderer, OpenApiYamlRenderer]
    schema = None

    def get(self, request: Request) -> Response:
        return Response(schema())


@cache
def topics() -> dict[str, ReferenceTopic]:
    return topics_of(schema())


@public_page
def page(request: HttpRequest) -> HttpResponse:
    title = _("API reference")
    if topic := topics().get(request.GET.get("topic", "")):
        context = {
            "title": f"{topic.name} – {title}",
            "topic": topic,
            "crumbs": [(title, f"{request.path}?")],
        }
        return render(request, "api/topic.html", context)
    return render(request, "api/reference.html", {"title": title, "topics": topics()})
