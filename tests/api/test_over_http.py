"""Against a real server and worker."""

import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest
import requests

from tests import instances
from tests.server import ENVIRONMENT, Server

pytestmark = pytest.mark.long

REPOSITORY = Path(__file__).parents[2]
SIGNATORY = "signatory@solar.example"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(instances.demo(tmp_path_factory.mktemp("api") / "data"), "--demo") as server:
        yield server


def send(server, method, route, headers=(), **request):
    with requests.Session() as session:
        session.trust_env = False
        headers = {"Authorization": f"Bearer {server.accounts[SIGNATORY]['token']}", **dict(headers)}
        return session.request(method, f"{server.url}/api/v1/{route}", headers=headers, timeout=60, **request)


def july(server):
    [period] = (p for p in server.listed("periods", SIGNATORY) if p["start"] == "2025-07-01")
    return period


def test_the_documented_command_takes_a_period_from_a_meter_file_to_submission(server, tmp_path):
    draft = july(server)
    assert (
        send(server, "DELETE", f"periods/{draft['id']}/", params={"seen": draft["seen"]}).status_code == 204
    )
    rows = [f"2025-07-{day:02},{-1000 if day == 31 else 250000}" for day in range(1, 32)]
    (tmp_path / "july.csv").write_text("\n".join(["Date,Net energy (kWh)", *rows]))
    documented = re.search(r"python (docs/submit_period[^`]*)", (REPOSITORY / "docs/api.md").read_text())[1]
    script, _, *arguments = shlex.split(documented.replace("\\\n", ""))

    def run(*arguments):
        token = {"SATYAPAN_TOKEN": server.accounts[SIGNATORY]["token"], "no_proxy": "127.0.0.1"}
        command = [sys.executable, REPOSITORY / script, server.url, *arguments]
        return subprocess.run(command, cwd=tmp_path, env=ENVIRONMENT | token, capture_output=True, text=True)

    rehearsal = run(*(argument for argument in arguments if argument != "--declare"))
    assert (rehearsal.stderr, july(server)["status"]) == ("", "draft")
    done, period = run(*arguments), july(server)
    assert (done.stderr, period["status"]) == ("", "submitted")
    assert f"Submitted, for {period['credits']} credits." in done.stdout
    as_verified = server.listed(f"periods/{period['id']}/parameters", "verifier@sample.example")
    assert sorted(p["value"]["total"] for p in as_verified if p["kind"] == "metered") == ["1", "7500"]
    assert period["credits"] == int((7500 - 1) * 0.704675)  # CEA's combined margin


def at_once(count, act):
    barrier = Barrier(count)

    def when_all_are_ready(number):
        barrier.wait()
        return act(number)

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(when_all_are_ready, range(count)))


def test_twins_with_one_key_make_one_project_and_rival_writers_one_change(server):
    about = {"title": "Twins", "state": "Goa", "activity": "solar", "parent_methodology": "Any"}
    request = {"json": about | {"rulebook": "bm-t-003"}, "headers": {"Idempotency-Key": "twins"}}
    replies = at_once(6, lambda _: send(server, "POST", "projects/", **request))
    [made] = (project for project in server.listed("projects", SIGNATORY) if project["title"] == "Twins")
    assert [(reply.status_code, reply.json()) for reply in replies] == [(201, made)] * 6
    assert sum("Idempotent-Replayed" in reply.headers for reply in replies) == 5

    route, seen = f"projects/{made['id']}/", made["seen"]
    replies = at_once(6, lambda n: send(server, "PATCH", route, json={"seen": seen, "title": f"Rival {n}"}))
    assert sorted(reply.status_code for reply in replies) == [200] + [412] * 5
