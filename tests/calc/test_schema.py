import json
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator

from calc.reading.shape import CASE
from calc.rulebooks import RULEBOOKS
from tests.calc.builders import case, exporter
from tests.calc.worked import ACCEPTED, load

SCHEMA = json.loads((files("calc") / "data" / "case.schema.json").read_text())
VALIDATOR = Draft202012Validator(SCHEMA)


def shape_of(schema):
    """The field names that a schema allows, through its references, alternatives and lists."""
    shape = {name: shape_of(member) for name, member in schema.get("properties", {}).items()}
    assert not shape or schema["additionalProperties"] is False
    inner = list(schema.get("anyOf", []))
    if "items" in schema:
        inner.append(schema["items"])
    if "$ref" in schema:
        inner.append(SCHEMA["$defs"][schema["$ref"].removeprefix("#/$defs/")])
    for alternative in inner:
        shape |= shape_of(alternative) or {}
    return shape or None


def test_the_schema_is_valid_and_names_the_fields_that_the_engine_knows():
    Draft202012Validator.check_schema(SCHEMA)
    assert shape_of(SCHEMA) == CASE


def test_the_schema_names_every_rulebook():
    assert set(SCHEMA["properties"]["rulebook"]["enum"]) == set(RULEBOOKS)


@pytest.mark.parametrize("name", ACCEPTED)
def test_worked_cases_are_accepted(name):
    assert [error.message for error in VALIDATOR.iter_errors(load(name))] == []


@pytest.mark.parametrize(
    "changes",
    [
        {"start": ...},
        {"end": "31/03/2026"},
        {"sorces": []},
        {"deficit_tco2": "1,200"},
        {"generation": [exporter(import_mwh=...)]},
        {"generation": [exporter(export_mwh={"readings": []})]},
        {"generation": [exporter(export_mwh={"add": [{"add": [1]}]})]},
    ],
)
def test_malformed_cases_are_not(changes):
    assert VALIDATOR.is_valid(case(generation=[exporter()]))
    assert not VALIDATOR.is_valid(case(**changes))
