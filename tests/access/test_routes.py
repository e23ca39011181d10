"""Every route, driven as every role, as other tenants, and with no login."""

from copy import deepcopy

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from api.urls import RESOURCES
from audit.models import Entry
from tests.access import world as worlds
from tests.access.areas import PUBLIC, RULES
from tests.access.rules import ACVA, ENTITY, OTHER_TENANTS, REGISTRY, Rule
from tests.api.programs import call

PROBES = ("healthz", "metrics")  # they know no person or tenant, and have tests of their own
pytestmark = pytest.mark.django_db


def routes(patterns):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns)
        else:
            yield pattern.name or str(pattern.pattern)


def drive(client, name, rule, world):
    """The response, and whether anything was recorded. Whatever it changed is undone."""
    cookies = deepcopy(client.cookies)
    with transaction.atomic():
        entries = Entry.objects.count()
        url, data = reverse(name, args=rule.args(world)), rule.data(world)
        is_api = name.startswith("api-")
        response = call(client, rule.method, url, data) if is_api else getattr(client, rule.method)(url, data)
        changed = Entry.objects.count() != entries
        transaction.set_rollback(True)
    client.cookies = cookies
    return response, changed


def test_every_route_has_exactly_one_access_rule():
    assert sorted(routes(get_resolver().url_patterns)) == sorted([*RULES, *PUBLIC, *PROBES])


def test_every_method_of_the_api_has_an_access_rule():
    offered = {r.name: set(r.operations) for r in RESOURCES if not r.is_public}
    assert offered == {name: {rule.method for rule in RULES[name]} for name in offered}


@pytest.mark.parametrize("name", RULES)
@pytest.mark.long
def test_each_role_and_tenant_gets_what_its_rule_says(world, name):
    clients = world.programs if name.startswith("api-") else world.browsers
    # Where a page shows a refusal on its form, the API says 409 or 412.
    allowed = (200, 201, 204, 409, 412) if name.startswith("api-") else (200, 302)
    for number, rule in enumerate(RULES[name]):
        got = {}
        for who, client in clients.items():
            response, changed = drive(client, name, rule, world)
            got[who] = "allowed" if response.status_code in allowed else response.status_code
            assert got[who] == "allowed" or not changed
            if who[0] != ENTITY and not response.streaming:
                assert worlds.DRAFT_SECRET.encode() not in response.content
            if who[0] != ACVA and not response.streaming:
                assert worlds.INTERNAL_NOTE.encode() not in response.content
        assert got == {who: rule.expects(who) for who in clients}, f"rule {number}: {rule.method}"


@pytest.mark.parametrize("name", RULES)
@pytest.mark.long
def test_no_login_reaches_nothing(world, name):
    for rule in RULES[name]:
        response, changed = drive(Client(), name, rule, world)
        if name.startswith("api-"):
            assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
        else:
            assert (response.status_code, response.url.split("?")[0]) == (302, "/accounts/login/")
        assert not changed


@pytest.mark.parametrize("name", PUBLIC)
@pytest.mark.long
def test_public_routes_need_no_login(world, name):
    if isinstance(rule := PUBLIC[name], Rule):
        response, _ = drive(Client(), name, rule, world)
    else:
        response = Client().get(reverse(name, args=rule(world)), follow=True)
    assert response.status_code == 200


@pytest.mark.long
def test_an_unsigned_reports_link_shows_nothing(world):
    assert Client().get(reverse("report-check", args=[world.unsigned_report.token])).status_code == 404


@pytest.mark.parametrize(
    ("route", "submitted", "draft"),
    [
        ("projects", "project", "draft_project"),
        ("periods", "in_review", "draft"),
        ("evidence", "evidence", "draft_evidence"),
        ("reports", "signed_report", None),
    ],
)
@pytest.mark.long
def test_lists_hold_only_what_the_organisation_may_see(world, route, submitted, draft):
    def record_id(name):
        return str(getattr(record := getattr(world, name), "id", record))

    def listed(organisation):
        results = world.programs[organisation, "admin"].get(f"/api/v1/{route}/").json()["results"]
        return {result["id"] for result in results}

    assert all(record_id(submitted) in listed(party) for party in (ENTITY, ACVA, REGISTRY))
    assert all(listed(tenant).isdisjoint(listed(ENTITY)) for tenant in OTHER_TENANTS)
    if draft:
        assert record_id(draft) in listed(ENTITY) - listed(ACVA) - listed(REGISTRY)


@pytest.mark.long
def test_someone_elses_record_looks_like_no_record(world):
    stranger = world.programs["solar", "admin"]
    theirs = stranger.get(f"/api/v1/periods/{world.signed.id}/")
    absent = stranger.get("/api/v1/periods/00000000-0000-4000-8000-000000000000/")
    malformed = stranger.get("/api/v1/periods/x/")
    assert theirs.json() == absent.json() == malformed.json() == {"errors": [{"message": "Not found."}]}
