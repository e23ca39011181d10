"""A small made-up methodology, and the registry's work on it."""

import json

from django.core.files.base import ContentFile

from methodologies import drafting, publishing

KILNS = {
    "format": 1,
    "code": "EX KILN",
    "version": "1.0",
    "title": "Efficient brick kilns",
    "sector": "02",
    "summary": "It fires bricks with less coal.",
    "units": ["bricks"],
    "parameters": [
        {"symbol": "N", "label": "Bricks fired", "unit": "bricks"},
        {"symbol": "EF_old", "unit": "kgCO2/bricks", "value": "0.25"},
    ],
    "equations": [{"symbol": "BE", "formula": "N * EF_old", "unit": "tCO2e", "role": "baseline"}],
    "conditions": [{"id": "fired", "test": "N > 0"}],
    "examples": [{"name": "A month", "values": {"N": "400000"}, "expected": {"BE": "100.0"}}],
}


def file_of(**changes):
    return ContentFile(json.dumps(KILNS | changes).encode(), "kilns.json")


def official_text():
    return ContentFile(b"The official text", "official.txt")


def drafted(registrar, **changes):
    return drafting.import_draft(registrar, file_of(**changes))


def with_its_text(registrar, **changes):
    return drafting.set_text(registrar, drafted(registrar, **changes).id, official_text(), seen=drafting.NEW)


def published(registrar, **changes):
    draft = with_its_text(registrar, **changes)
    return publishing.publish(registrar, draft.id, seen=str(draft.revision))
