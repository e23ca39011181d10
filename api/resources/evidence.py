"""Documents, and what each supports."""

from typing import Any

from django.http import FileResponse
from rest_framework import serializers

from accounts.models import Kind
from api.calls import Call
from api.errors import Failure, invalid
from api.pagination import page_of
from api.request_serializers import (
    IdField,
    RequestSerializer,
    optional,
    page_number,
    request_serializer,
    seen,
)
from api.response_serializers import ResponseSerializer, seen_token, text
from api.routing import MULTIPART, Routes
from common.errors import find
from evidence import models, store
from evidence.scans import scan
from evidence.viewing import LAST_ROW
from monitoring.access import evidence_visible_to
from monitoring.records import citations, discarding
from projects.access import own_project, projects_visible_to
from projects.models import Project
from projects.services import add_document

routes = Routes("Evidence", amends=True)
KINDS = models.Evidence.Kind.choices
MOST_ROWS = 1_440


class Evidence(ResponseSerializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    kind = serializers.ChoiceField(KINDS)
    sha256 = serializers.CharField(source="blob_id")
    size = serializers.IntegerField(source="blob.size")
    uploaded_at = serializers.DateTimeField(source="created_at")


def _visible(call: Call) -> models.Evidence:
    return find(evidence_visible_to(call.actor), id=call.id)


def _named_project(call: Call) -> Project:
    return own_project(call.actor, call.given["project"])


listing = routes.at("evidence/", "evidence-list")
Filters = request_serializer(
    "EvidenceFilters", project=optional(IdField), kind=optional(serializers.ChoiceField, KINDS)
)
Upload = request_serializer(
    "Upload",
    project=IdField(),
    kind=serializers.ChoiceField(KINDS, default=models.Evidence.Kind.OTHER),
    file=serializers.FileField(help_text=f"Up to {store.LARGEST_UPLOAD >> 20} MB."),
)


@listing.get(Evidence, Filters, is_paged=True)
def listed(call: Call, _: None) -> dict[str, Any]:
    """List documents.

    An entity sees its own uploads. Others see those cited in what was submitted.
    """
    visible = evidence_visible_to(call.actor)
    if call.actor.holds(Kind.ENTITY):
        visible = visible.filter(id__in=projects_visible_to(call.actor).values("documents"))
    return page_of(call, visible, project="projects", kind="kind")


@listing.post(Upload, Evidence, on=_named_project, status=201, media_types=(MULTIPART,))
def upload(call: Call, project: Project) -> models.Evidence:
    """Upload a document or a meter file to a project.

    Every other route names a file by the id that this gives.
    """
    if call.given["file"].size > store.LARGEST_UPLOAD:
        raise Failure(
            413, ("file", f"It is over {store.LARGEST_UPLOAD >> 20} MB. Split it, or save it smaller.")
        )
    return add_document(call.actor, project.id, call.given["file"], call.given["kind"])


one = routes.at("evidence/<uuid:id>/", "evidence-detail", _visible)


@one.get(Evidence)
def read(call: Call, document: models.Evidence) -> models.Evidence:
    """Read a document's particulars."""
    return document


@routes.at("evidence/<uuid:id>/file/", "evidence-file", _visible).get("*/*")
def file(call: Call, document: models.Evidence) -> FileResponse:
    """Download a document."""
    return store.download(document.blob, document.name)


class FileRow(ResponseSerializer):
    number = serializers.IntegerField()
    cells = serializers.ListField(child=text())


class Excerpt(ResponseSerializer):
    headings = serializers.ListField(child=text())
    rows = FileRow(many=True)
    is_cut = serializers.BooleanField(help_text=f"There are more than the {MOST_ROWS:,} given at a time.")


Rows = request_serializer(
    "Rows",
    first=serializers.IntegerField(min_value=0, max_value=LAST_ROW, default=0),
    last=serializers.IntegerField(min_value=0, max_value=LAST_ROW, default=0),
    sheet=optional(serializers.CharField, max_length=200),
)


@routes.at("evidence/<uuid:id>/rows/", "evidence-rows", _visible).get(Excerpt, Rows, reads_file=True)
def rows(call: Call, document: models.Evidence) -> dict[str, Any]:
    """Read the rows of a meter file that lie behind a reading."""
    where = {"first_row": call.given["first"], "last_row": call.given["last"]}
    found = scan(document, "excerpt", sheet=call.given.get("sheet"), most=MOST_ROWS, **where)
    return found | {"rows": [{"number": number, "cells": cells} for number, cells in found["rows"]]}


class Slot(ResponseSerializer):
    key = serializers.CharField(help_text="For citing. Two periods can share a parameter's own key.")
    parameter = serializers.CharField(help_text="Its key in a submission.")
    period = serializers.UUIDField(allow_null=True, help_text="Null for the plan.")
    stage = serializers.CharField()
    heading = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    is_cited = serializers.BooleanField()
    page = serializers.IntegerField(allow_null=True)


class Citations(ResponseSerializer):
    parameters = Slot(many=True, help_text="All that can still change.")
    seen = seen_token()


class Support(RequestSerializer):
    key = serializers.CharField()
    page = page_number()


def _holder(call: Call) -> Project:
    return own_project(
        call.actor, find(projects_visible_to(call.actor), documents=call.id).id, lock=call.is_write
    )


@one.delete(None, on=_holder)
def discard(call: Call, project: Project) -> None:
    """Discard a document that nothing cites.

    It leaves its project and the list. Its bytes are never deleted.
    """
    discarding.discard_document(call.actor, project.id, call.id)


cited = routes.at("evidence/<uuid:id>/citations/", "evidence-citations", _holder)


@cited.get(Citations)
def read_citations(call: Call, project: Project) -> dict[str, Any]:
    """Read what a document supports, and what it could."""
    citables, key = list(citations.citable_parameters(project)), str(call.id)
    parameters = [
        {name: getattr(citable, name) for name in ("key", "stage", "heading")}
        | {"parameter": citable.key.partition(".")[2], "period": citable.period and citable.period.id}
        | {"label": citable.question.label, "is_cited": key in citable.pages, "page": citable.pages.get(key)}
        for citable in citables
    ]
    return {"parameters": parameters, "seen": citations.revision(citables, key)}


@cited.put(request_serializer("Citing", seen=seen("its citations"), parameters=Support(many=True)), Citations)
def cite(call: Call, project: Project) -> dict[str, Any]:
    """Attach a document to these parameters, and detach it from the rest."""
    offered = {citable.key for citable in citations.citable_parameters(project)}
    for index, support in enumerate(call.given["parameters"]):
        if support["key"] not in offered:
            raise invalid(
                f"parameters.{index}.key", "No parameter of this project that can change has this key."
            )
    pages = {support["key"]: support.get("page") for support in call.given["parameters"]}
    citations.cite(call.actor, project.id, call.id, pages, seen=call.given["seen"])
    return read_citations(call, project)
