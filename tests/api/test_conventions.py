"""What holds for every route: tokens, errors, stale writes, retries and rates."""

import re
from datetime import timedelta

import pytest
from django.core.files.base import ContentFile
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from rest_framework.exceptions import Throttled

from accounts.models import Token
from api import idempotency, throttling
from api.models import Replay, Tally
from projects.models import Project
from tests.api.programs import ROOT, Program
from tests.pages import client_of

NEW = {
    "title": "Fans",
    "state": "Goa",
    "activity": "solar",
    "parent_methodology": "-",
    "rulebook": "bm-t-003",
}
KEY = {"Idempotency-Key": "one"}


@pytest.fixture
def program(tenants):
    return Program(tenants["mill"]["preparer"])


def test_a_token_is_shown_once_kept_as_a_hash_and_can_be_revoked(tenants):
    browser = client_of(tenants["mill"]["preparer"])
    made = browser.post(reverse("token-new"), {"name": "Logger", "access": "read", "days": 7})
    secret, token = re.search(r"sat_[\w-]+", made.text)[0], Token.objects.get(name="Logger")
    assert "no-store" in made["Cache-Control"]
    assert secret not in browser.get(reverse("tokens")).text + str(vars(token)) + str(dict(browser.session))
    assert (token.expires_at - timezone.now()).days == 6
    client = Client(headers={"Authorization": f"Bearer {secret}"})
    assert client.get(f"{ROOT}me/").json()["token"]["name"] == "Logger"
    assert client.post(f"{ROOT}projects/", NEW, "application/json").status_code == 403
    assert client.get(reverse("token-new")).status_code == 302
    browser.post(reverse("token-revoke", args=[token.id]))
    assert client.get(f"{ROOT}me/").status_code == 401


def test_a_browser_cannot_write_without_its_csrf_token(tenants):
    browser = client_of(tenants["mill"]["preparer"])
    browser.handler.enforce_csrf_checks = True
    refused = browser.post(f"{ROOT}projects/", NEW, "application/json")
    assert (refused.status_code, refused.json()["errors"][0]["code"]) == (403, "forbidden")


@pytest.mark.parametrize(
    ("method", "route", "body", "media_type", "status", "code"),
    [
        ("GET", "nowhere/", "", "", 404, None),
        ("POST", "nowhere", "{}", "application/json", 404, None),
        ("GET", "../v2/projects/", "", "", 404, None),
        ("DELETE", "projects/", "", "", 405, "method_not_allowed"),
        ("POST", "schema/", "", "", 405, "method_not_allowed"),
        (
            "POST",
            "projects/",
            "title=Fans",
            "application/x-www-form-urlencoded",
            415,
            "unsupported_media_type",
        ),
        ("POST", "evidence/", "{}", "application/json", 415, "unsupported_media_type"),
        ("POST", "evidence/", "--", "multipart/form-data", 400, "invalid"),
        ("POST", "projects/", "{", "application/json", 400, "invalid"),
        ("POST", "projects/", "[]", "application/json", 400, "invalid"),
        ("POST", "projects/", '{"title": "\\u0000"}', "application/json", 400, "invalid"),
        pytest.param("POST", "projects/", "[" * 99_999, "application/json", 400, "invalid", id="deep"),
        pytest.param("POST", "projects/", " " * 5_000_000, "application/json", 413, "too_large", id="large"),
        ("GET", "projects/?cursor=cD14", "", "", 400, "invalid"),
    ],
)
def test_every_error_has_one_shape(program, method, route, body, media_type, status, code):
    response = program.client.generic(method, ROOT + route, body, media_type, headers={"Accept": "text/html"})
    [error] = response.json()["errors"]
    assert (response.status_code, error.get("code")) == (status, code)
    assert error["message"] and error.keys() <= {"message", "code", "path"}


def test_a_fault_of_ours_has_that_shape_too_and_tells_nothing(program, monkeypatch):
    monkeypatch.setattr("api.resources.lookups.scheme_settings", lambda: 1 / 0)
    program.client.raise_request_exception = False
    response = program.client.get(f"{ROOT}rulebooks/")
    assert (response.status_code, response.json()["errors"][0]["code"]) == (500, "server_error")
    assert "division" not in response.text


def test_a_write_without_its_last_slash_is_still_a_write(program):
    response = program.client.post(f"{ROOT}projects", NEW, "application/json", follow=True)
    assert (response.status_code, response.redirect_chain) == (201, [(f"{ROOT}projects/", 308)])


def test_a_misspelt_field_and_a_float_are_refused_by_name(program):
    assert "No such field" in program.refused(400, "post", "projects/", **NEW, descripton="-")["descripton"]
    made = program.post("projects/", **NEW)
    route = f"projects/{made['id']}/estimates/"
    assert "as a string" in program.refused(400, "put", route, seen=made["seen"], tco2=[0.1])["tco2.0"]


def test_a_stale_or_blind_write_saves_nothing(program):
    made = program.post("projects/", **NEW)
    route = f"projects/{made['id']}/"
    program.patch(route, seen=made["seen"], title="First")
    assert program.refused(412, "patch", route, seen=made["seen"], title="Second").keys() == {"seen"}
    assert program.refused(428, "patch", route, title="Third").keys() == {"seen"}
    assert program.get(route)["title"] == "First"


def test_a_repeated_call_is_answered_again_and_done_once(program, tenants):
    assert program.send("post", "projects/", NEW | {"state": "Atlantis"}, **KEY).status_code == 400
    first, second = (program.send("post", "projects/", NEW, **KEY) for _ in range(2))
    assert (second.status_code, second.json(), second["Idempotent-Replayed"]) == (201, first.json(), "true")
    assert program.send("post", "projects/", NEW | {"title": "Pumps"}, **KEY).status_code == 422
    assert Project.objects.count() == 1

    anothers = Program(tenants["solar"]["preparer"]).send("post", "projects/", NEW, **KEY)
    assert anothers.json()["id"] != first.json()["id"]
    Replay.objects.update(created_at=timezone.now() - idempotency.KEPT_FOR - timedelta(seconds=1))
    assert program.send("post", "projects/", NEW, **KEY).json()["id"] != first.json()["id"]


def test_a_repeated_upload_is_known_by_its_bytes(program):
    project = program.post("projects/", **NEW)["id"]

    def upload(content):
        return program.send(
            "post", "evidence/", {"project": project, "file": ContentFile(content, "a")}, **KEY
        )

    assert [upload(content).status_code for content in (b"one", b"one", b"two")] == [201, 201, 422]
    [kept] = program.listed("evidence/")
    assert program.download(f"evidence/{kept['id']}/file/") == b"one"


@pytest.fixture
def clock(monkeypatch):
    class Clock:
        now = 6_000_015

        def time(self):
            return self.now

    monkeypatch.setattr(throttling, "time", clock := Clock())
    monkeypatch.setattr(throttling, "limiter", throttling.RateLimiter())
    return clock


def test_a_caller_over_the_limit_waits_and_others_do_not(program, tenants, settings, clock):
    settings.API_CALLS_A_MINUTE = settings.API_ANONYMOUS_CALLS_A_MINUTE = 2
    assert [Client().get(f"{ROOT}me/").status_code for _ in range(3)] == [401, 401, 429]
    assert Client().get(f"{ROOT}public/projects/").status_code == 429
    *_, last = replies = [program.send("get", "me/") for _ in range(3)]
    assert [reply.status_code for reply in replies] == [200, 200, 429]
    assert (last["Retry-After"], last.json()["errors"][0]["code"]) == ("45", "rate_limited")
    assert Program(tenants["solar"]["preparer"]).send("get", "me/").status_code == 200
    clock.now += 120
    assert program.send("get", "me/").status_code == 200
    assert Tally.objects.count() == 1


def test_several_processes_share_one_limit(db, clock):
    processes, passed = [throttling.RateLimiter() for _ in range(4)], 0
    for process in processes * 1000:
        try:
            process.count("caller", 1000)
            passed += 1
        except Throttled:
            pass
    assert 1000 <= passed <= 1000 + 2 * 10 * len(processes)


def test_light_use_writes_nothing(db, clock, django_assert_num_queries):
    with django_assert_num_queries(0):
        for _ in range(59):
            throttling.limiter.count("caller", 6000)


def test_a_person_of_no_organisation_is_refused_everywhere(tenants):
    browser = client_of(member := tenants["mill"]["preparer"])
    type(member).objects.filter(id=member.id).update(ended_at=timezone.now())
    assert {browser.get(f"{ROOT}{route}/").status_code for route in ("acvas", "rulebooks", "projects")} == {
        403
    }
