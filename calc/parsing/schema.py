"""The case format as a JSON Schema, and how a rulebook changes it."""

import json
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any

Schema = Mapping[str, Any]

ID: Schema = {"$ref": "#/$defs/id"}
NUMBER: Schema = {"$ref": "#/$defs/number"}
QUANTITY: Schema = {"$ref": "#/$defs/quantity"}  # MWh, as a figure or as a meter's readings

_IN_EVERY_CASE = ("format", "rulebook", "start", "end", "deficit_tco2", "credits_given_up", "deficit_set_off")


@cache
def shared_schema() -> Schema:
    schema: Schema = json.loads((files("calc") / "data" / "case.schema.json").read_bytes())
    return schema


def with_sections(*kept: str, **own: Schema) -> Schema:
    """The format with only the shared sections named, and these of a rulebook's own."""
    shared = shared_schema()
    return {
        **shared,
        "properties": {name: shared["properties"][name] for name in _IN_EVERY_CASE + kept} | own,
    }


def list_of(**fields: Schema) -> Schema:
    """Entries that each have an id, and these fields."""
    entry = {"type": "object", "additionalProperties": False, "properties": {"id": ID, **fields}}
    return {"type": "array", "items": {**entry, "required": ["id"]}}
