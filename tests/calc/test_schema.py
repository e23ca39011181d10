import pytest
from jsonschema import Draft202012Validator

from calc.output.case_schema import case_schema
from tests.calc.builders import case, exporter
from tests.calc.worked import ACCEPTED, load

VALIDATOR = Draft202012Validator(case_schema())


def groups_in(schema):
    if isinstance(schema, dict) and schema.get("type") == "object":
        yield schema
    for inner in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ():
        yield from groups_in(inner)


def test_the_schema_is_valid_and_like_the_engine_allows_no_unknown_field():
    Draft202012Validator.check_schema(case_schema())
    assert {group.get("additionalProperties") for group in groups_in(case_schema())} == {False}


@pytest.mark.parametrize("name", ACCEPTED)
def test_worked_cases_are_accepted(name):
    assert [error.message for error in VALIDATOR.iter_errors(load(name))] == []


@pytest.mark.parametrize(
    "changes",
    [
        {"start": ...},
        {"rulebook": "bm-t-004"},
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
