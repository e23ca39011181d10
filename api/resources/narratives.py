"""The sections of a report that people write."""

from collections.abc import Mapping, Sequence
from typing import Any

from rest_framework import serializers

from api.calls import Call
from api.errors import invalid
from api.request_serializers import RequestSerializer, field_like, request_serializer, seen
from api.response_serializers import ResponseSerializer, seen_token, text
from common import narrative
from common.errors import Stale
from snapshots.schema import Snapshot


class Section(ResponseSerializer):
    name = serializers.CharField(help_text="The field to send its text in.")
    title = serializers.CharField()
    help = text()
    text = text()


class Narrative(ResponseSerializer):
    sections = Section(many=True)
    seen = seen_token()


def presented(sections: Sequence[narrative.Section[Snapshot]], written: Mapping[str, str]) -> dict[str, Any]:
    listed = [{**vars(section), "text": written.get(section.name, "")} for section in sections]
    return {"sections": listed, "seen": narrative.token(written)}


def text_shape(name: str, sections: Sequence[narrative.Section[Snapshot]]) -> type[RequestSerializer]:
    fields = narrative.NarrativeForm(sections=sections).fields
    return request_serializer(
        name, seen=seen("the text"), **{s.name: field_like(fields[s.name]) for s in sections}
    )


def edits(
    call: Call, sections: Sequence[narrative.Section[Snapshot]], written: Mapping[str, str]
) -> dict[str, str]:
    """The sections that were sent. Someone else's work on the others does not make them stale."""
    form = call.form(narrative.NarrativeForm, sections=sections)
    texts = {name: words for name, words in form.texts().items() if name in call.given}
    if not texts:
        raise invalid("", f"Send the text of at least one of: {', '.join(s.name for s in sections)}.")
    if not set(narrative.token({name: written[name] for name in texts}).split()) <= set(
        call.given["seen"].split()
    ):
        raise Stale("A section that you edited")
    return texts
