import io

import jsonschema
from django.core.management import call_command
from django.test import Client

from satyapan.demo import projects
from tests.pages import client_of


def test_the_schema_is_valid_openapi_and_generates_without_a_warning(db):
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=io.StringIO())
    paths = Client().get("/api/v1/schema/").json()["paths"]
    assert {"/api/v1/projects/", "/api/v1/periods/", "/api/v1/evidence/", "/api/v1/reports/{id}/pdf/"} <= set(
        paths
    )


def allow_null(schema):
    """OpenAPI 3.0 says `nullable` where JSON Schema has a type."""
    if isinstance(schema, list):
        return [allow_null(part) for part in schema]
    if not isinstance(schema, dict):
        return schema
    converted = {name: allow_null(part) for name, part in schema.items()}
    return {"anyOf": [converted, {"type": "null"}]} if schema.get("nullable") else converted


def test_replies_fit_the_schema(pumps, in_review, parties):
    pumps.approve_rest(in_review)
    pumps.sign(pumps.prepare_report(in_review))
    projects.pumps(*parties).open(in_review.start, in_review.end)
    schema, client = allow_null(Client().get("/api/v1/schema/").json()), client_of(pumps.preparer)
    routes = [f"/api/v1/{route}/" for route in ("projects", "periods", "evidence", "reports")]
    for path in (*routes, "/api/v1/periods/{id}/result/"):
        reply = client.get(path.format(id=in_review.id)).json()
        described = schema["paths"][path]["get"]["responses"]["200"]["content"]["application/json"]["schema"]
        jsonschema.validate(reply, {**described, "components": schema["components"]})
        assert reply.get("results") or reply["totals"]["reductions_tco2"] == "229.756176"


def test_lists_are_paged(parties):
    made = [str(projects.pumps(*parties).project.id) for _ in range(3)]
    client = client_of(parties[0]["admin"])
    first = client.get("/api/v1/projects/?page_size=2").json()
    second = client.get(first["next"]).json()
    assert [project["id"] for project in first["results"] + second["results"]] == made
    assert second["next"] is None
