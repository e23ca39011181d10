"""Published methodologies, which every caller may read, and the registry's drafts."""

from typing import Any

from django.http import FileResponse, HttpResponse
from rest_framework import serializers

from accounts.models import Sector
from api.calls import Call
from api.pagination import page_of
from api.request_serializers import Seen, long_text, optional, request_serializer, seen
from api.response_serializers import ResponseSerializer, seen_token, text, whole
from api.routing import JSON, MULTIPART, Routes
from calc.methodology.published import MAX_MEGABYTES
from common.errors import NotFound
from evidence.store import download
from methodologies import deciding, drafting, files, models, publishing, selectors
from methodologies.access import drafts_visible_to, require_editor, visible_draft
from methodologies.examining import examine

routes = Routes("Methodologies")


class OfficialText(ResponseSerializer):
    name = serializers.CharField()
    sha256 = serializers.CharField(source="blob_id")


class Methodology(ResponseSerializer):
    id = serializers.UUIDField(help_text="It comes from the code and version, on every instance alike.")
    code = serializers.CharField()
    version = serializers.CharField()
    title = serializers.CharField()
    sector = serializers.ChoiceField(Sector.choices)
    summary = serializers.CharField(source="document.summary", help_text="What a project under it does.")
    sha256 = serializers.CharField(help_text="Of its definition.")
    is_shipped = serializers.BooleanField()
    is_confirmed = serializers.BooleanField(help_text="By the registry, against the official text.")
    is_withdrawn = serializers.BooleanField(help_text="New projects cannot choose it.")
    official_text = OfficialText(source="standing.text", allow_null=True)
    seen = serializers.CharField(source="standing.decisions", help_text="Send it back with a decision.")


class MethodologyInFull(Methodology):
    definition = serializers.DictField(source="document", help_text="As its file has it.")


def _published(call: Call) -> models.Methodology:
    return selectors.find_published(call.id)


def _the_registry(call: Call) -> None:
    require_editor(call.actor)


def _to_decide(call: Call) -> models.Methodology:
    methodology = _published(call)
    require_editor(call.actor)
    return methodology


@routes.at("methodologies/", "methodologies-list").get(whole(Methodology))
def listed(call: Call, _: None) -> dict[str, Any]:
    """List every published version."""
    return {"results": selectors.published()}


@routes.at("methodologies/<uuid:id>/", "methodologies-detail", _published).get(MethodologyInFull)
def read(call: Call, methodology: models.Methodology) -> models.Methodology:
    """Read a version, with its definition."""
    return methodology


@routes.at("methodologies/<uuid:id>/file/", "methodologies-file", _published).get(files.MEDIA_TYPE)
def export(call: Call, methodology: models.Methodology) -> HttpResponse:
    """Export a version as a file."""
    return files.exported(methodology)


@routes.at("methodologies/<uuid:id>/text/", "methodologies-text", _published).get("*/*")
def official_text(call: Call, methodology: models.Methodology) -> FileResponse:
    """Download a version's official text."""
    if (attached := methodology.standing.text) is None:
        raise NotFound
    return download(attached.blob, attached.name)


Deciding = request_serializer(
    "MethodologyDecision",
    seen=seen("the version"),
    kind=serializers.ChoiceField(models.Decision.Kind.choices),
    reason=long_text("How you checked it, or why you withdraw it or its confirmation", required=False),
    file=optional(serializers.FileField, help_text="The official text, to attach or to confirm against."),
)
decisions = routes.at("methodologies/<uuid:id>/decisions/", "methodologies-decide", _to_decide)


@decisions.post(Deciding, Methodology, media_types=(JSON, MULTIPART))
def decide(call: Call, methodology: models.Methodology) -> models.Methodology:
    """Attach a version's official text, confirm it or withdraw it, or undo one of these.

    To confirm is to declare that you compared every parameter, equation and condition with that text.
    """
    return deciding.decide(call.actor, call.id, **call.given)


class MethodologyDraft(ResponseSerializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    changed_at = serializers.DateTimeField()
    seen = seen_token()


class MethodologyFault(ResponseSerializer):
    path = text("In the definition, as in `equations[2].formula`.")
    message = serializers.CharField()


class MethodologyDraftInFull(MethodologyDraft):
    definition = serializers.DictField(help_text="As a file would have it.")
    faults = MethodologyFault(many=True, help_text="It can be published once there are none.")


def _brief(draft: models.Draft) -> dict[str, Any]:
    return {"id": draft.id, "name": draft.name, "changed_at": draft.changed_at, "seen": draft.revision}


def _draft(call: Call) -> models.Draft:
    return visible_draft(call.actor, call.id)


drafts = routes.at("methodology-drafts/", "methodology-drafts-list", _the_registry)
Import = request_serializer(
    "MethodologyImport", file=serializers.FileField(help_text=f"Up to {MAX_MEGABYTES} MB of JSON.")
)


@drafts.get(MethodologyDraft, is_paged=True)
def list_drafts(call: Call, _: None) -> dict[str, Any]:
    """List the registry's drafts."""
    return page_of(call, drafts_visible_to(call.actor), lambda found: map(_brief, found))


@drafts.post(Import, MethodologyDraftInFull, status=201, media_types=(MULTIPART,))
def import_file(call: Call, _: None) -> dict[str, Any]:
    """Import a methodology file as a draft."""
    return read_draft(call, drafting.import_draft(call.actor, call.given["file"]))


one = routes.at("methodology-drafts/<uuid:id>/", "methodology-drafts-detail", _draft)


@one.get(MethodologyDraftInFull)
def read_draft(call: Call, draft: models.Draft) -> dict[str, Any]:
    """Read a draft, and what keeps it from being published."""
    return _brief(draft) | {"definition": drafting.as_file(draft), "faults": examine(draft).problems}


@one.delete(Seen)
def discard(call: Call, draft: models.Draft) -> None:
    """Discard a draft."""
    drafting.discard_draft(call.actor, call.id, seen=call.given["seen"])


publication = routes.at("methodology-drafts/<uuid:id>/publish/", "methodology-drafts-publish", _draft)


@publication.post(Seen, Methodology, status=201)
def publish(call: Call, draft: models.Draft) -> models.Methodology:
    """Publish a draft, as an unconfirmed version that never changes."""
    return publishing.publish(call.actor, call.id, seen=call.given["seen"])
