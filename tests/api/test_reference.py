from api.reference import schema, topics
from tests.pages import text_of


def test_the_reference_describes_every_route_and_links_to_each_object_that_it_names(client, db):
    index = text_of(client.get("/api/v1/docs/"))
    for path, operations in schema()["paths"].items():
        assert all(f"{method.upper()} {path} " in index + " " for method in operations)
    described = set()
    for slug, topic in topics().items():
        page = client.get("/api/v1/docs/", {"topic": slug}).content.decode()
        assert all(f'id="{name}"' in page for name in (*topic.schemas, *(route.id for route in topic.routes)))
        described |= topic.schemas.keys()
    assert schema()["components"]["schemas"].keys() - described == {"Errors", "Error"}


def test_a_field_has_its_kind_and_its_rules(client, db):
    page = text_of(client.get("/api/v1/docs/", {"topic": "monitoring-plan"}))
    assert "version integer , in the query, from 0, up to 999999 0 for the registered plan" in page
    assert "Body NewItemRequest , application/json" in page
