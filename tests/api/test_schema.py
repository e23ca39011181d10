import io

import jsonschema
from django.core.management import call_command
from django.test import Client

from satyapan.demo import projects
from tests.api.programs import allow_null
from tests.pages import client_of


def test_the_schema_is_valid_openapi_and_generates_without_a_warning(db):
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=io.StringIO())
    paths = Client().get("/api/v1/schema/").json()["paths"]
    assert {"/api/v1/projects/", "/api/v1/periods/", "/api/v1/evidence/", "/api/v1/reports/{id}/pdf/"} <= set(
        paths
    )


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
        assert reply.get("results") or reply["totals"]["reductions_tco2"] == "219.858600"


def test_lists_are_paged(parties):
    made = [str(projects.pumps(*parties).project.id) for _ in range(3)]
    client = client_of(parties[0]["admin"])
    first = client.get("/api/v1/projects/?page_size=2").json()
    second = client.get(first["next"]).json()
    assert [project["id"] for project in first["results"] + second["results"]] == made
    assert second["next"] is None


RELEASED = {
    "Project": "id reference status registered_on title description entity state rulebook rulebook_name "
    "parent_methodology design_document design_version validator validated_on crediting_start crediting_end "
    "estimates",
    "Period": "id project number start end status next_to_act submission credits",
    "Result": "engine credits totals faults checks vintages",
    "Evidence": "id name kind sha256 size uploaded_at",
    "Report": "id reference project period acva methodology status opinion credits signed_at accepted_at "
    "sha256 public_url",
}


def test_released_fields_and_formats_stay(db):
    described = Client().get("/api/v1/schema/").json()["components"]["schemas"]
    for name, fields in RELEASED.items():
        assert set(fields.split()) <= set(described[name]["required"])
    assert Client().get("/api/v1/schema/?format=yaml").text.startswith("openapi: 3")
