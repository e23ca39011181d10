"""Every route, driven as every role, as other tenants, and with no login."""

import os
from copy import deepcopy

import pytest
from django.core.files import File
from django.db import connection
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from accounts.models import Role
from api.urls import RESOURCES
from audit.models import Entry
from tests.access import world as worlds
from tests.access.areas import PUBLIC, RULES
from tests.access.rules import ACVA, ENTITY, EVERYONE, OTHER_TENANTS, PARTIES, REGISTRY, Rule
from tests.api.programs import call
from tests.api.targets import OPERATIONS, Target, undone

PROBES = ("healthz", "metrics")  # they know no person or tenant, and have tests of their own
pytestmark = [pytest.mark.django_db, pytest.mark.sqlite]


def routes(patterns):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            yield from routes(pattern.url_patterns)
        else:
            yield pattern.name or str(pattern.pattern)


def drive(client, name, rule, url, data):
    """The response, and the length of the audit log after it. Whatever it changed is undone."""
    cookies = deepcopy(client.cookies)
    for file in (value for value in data.values() if isinstance(value, File)):
        file.seek(0)
    with undone():
        is_api = name.startswith("api-")
        response = call(client, rule.method, url, data) if is_api else getattr(client, rule.method)(url, data)
        entries = Entry.objects.count()
    client.cookies = cookies
    return response, entries


def outcome(name, rule, response):
    """An API call is allowed only if it succeeds. A page may show its form again, with what is wrong."""
    if rule.conflict:
        is_allowed = response.status_code == 409 and rule.conflict in response.text
    else:
        is_allowed = response.status_code in ((200, 201, 204) if name.startswith("api-") else (200, 302))
    if is_allowed:
        return "allowed"
    return response.status_code if response.status_code in (403, 404) else response.text[:300]


def callers(world, name, rule):
    """Everyone, on SQLite. CI repeats it on PostgreSQL as one who is let in, and as each other tenant."""
    if connection.vendor == "sqlite" or os.environ.get("ALL"):
        return list(world.members)
    strangers = {who[0]: who for who in world.members if who[0] in OTHER_TENANTS}
    allowed = [who for who in world.members if who[0] in PARTIES and rule.expects(who) == "allowed"]
    # Each party has queries of its own, so the routes take them in turn.
    turn = list(RULES).index(name)
    return [*strangers.values(), *([allowed[turn % len(allowed)]] if allowed else [])]


def sweep(world, name, rule):
    """Everyone sends the same call, which for the API has the current `seen`."""
    is_api, target = name.startswith("api-"), Target(world, name, rule)
    data = target.data(target.allowed[-1]) if is_api and target.allowed else rule.data(world)
    url, entries, got = target.url, Entry.objects.count(), {}
    for who in callers(world, name, rule):
        client = (world.programs if is_api else world.browsers)[who]
        response, entries_after = drive(client, name, rule, url, data)
        got[who] = outcome(name, rule, response)
        assert entries_after == entries or (got[who] == "allowed" and not rule.conflict)
        if who[0] != ENTITY and not response.streaming:
            assert worlds.DRAFT_SECRET.encode() not in response.content
        if who[0] != ACVA and not response.streaming:
            assert worlds.INTERNAL_NOTE.encode() not in response.content
    return got


def test_every_route_has_exactly_one_access_rule():
    assert sorted(routes(get_resolver().url_patterns)) == sorted([*RULES, *PUBLIC, *PROBES])


def test_every_method_of_the_api_has_an_access_rule():
    offered = {r.name: set(r.operations) for r in RESOURCES if not r.is_public}
    assert offered == {name: {rule.method for rule in RULES[name]} for name in offered}


def test_every_method_of_the_api_has_a_rule_under_which_it_succeeds():
    people = [(organisation, role) for organisation in EVERYONE for role in Role.values]
    succeeding = {
        f"{rule.method} {name}"
        for name, rules in RULES.items()
        for rule in rules
        if not rule.conflict and "allowed" in map(rule.expects, people)
    }
    assert {
        name for name, (resource, _) in OPERATIONS.items() if not resource.is_public
    } - succeeding == set()


@pytest.mark.parametrize("name", RULES)
@pytest.mark.long
def test_each_role_and_tenant_gets_what_its_rule_says(world, name):
    wrong = []
    for number, rule in enumerate(RULES[name]):
        with undone():
            rule.before(world)
            got = sweep(world, name, rule)
        wrong += [(number, rule.method, who, had) for who, had in got.items() if had != rule.expects(who)]
    assert not wrong, "\n".join(map(str, wrong))


@pytest.mark.parametrize("name", RULES)
@pytest.mark.long
def test_no_login_reaches_nothing(world, name):
    for rule in RULES[name]:
        response, entries = drive(Client(), name, rule, Target(world, name, rule).url, rule.data(world))
        if name.startswith("api-"):
            assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
        else:
            assert (response.status_code, response.url.split("?")[0]) == (302, "/accounts/login/")
        assert entries == Entry.objects.count()


@pytest.mark.parametrize("name", PUBLIC)
@pytest.mark.long
def test_public_routes_need_no_login(world, name):
    if isinstance(rule := PUBLIC[name], Rule):
        response, _ = drive(Client(), name, rule, Target(world, name, rule).url, rule.data(world))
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
