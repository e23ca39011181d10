"""`satyapan serve`, as real processes."""

import json
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from accounts.models import ROLES
from tests import instances
from tests.server import ENVIRONMENT, Server, eventually, satyapan, submit

pytestmark = pytest.mark.long


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
    return bool(state.strip()) and "Z" not in state


def sql(folder, statement):
    with closing(sqlite3.connect(folder / "satyapan.sqlite3", timeout=30)) as database, database:
        return database.execute(statement).fetchall()


@pytest.fixture(scope="module")
def demo_server(tmp_path_factory):
    """These tests open the data folder, so it must hold everything."""
    with Server(instances.demo(tmp_path_factory.mktemp("serve") / "data", embedded=True), "--demo") as server:
        yield server


@pytest.fixture
def copy(tmp_path):
    """The demo's data folder, to start again and to damage."""
    return instances.demo(tmp_path / "data", embedded=True)


def test_the_demo_has_an_account_for_each_role_and_periods_at_several_stages(demo_server):
    accounts = demo_server.accounts.values()
    assert {(a["kind"], a["role"]) for a in accounts} == {
        (kind, role) for kind in ROLES for role in ROLES[kind]
    }
    assert len({account["organisation"] for account in accounts}) == 5
    assert len({account["password"] for account in accounts}) == len(accounts)
    assert (demo_server.folder / "demo-accounts.json").stat().st_mode & 0o077 == 0
    statuses = {period["status"] for period in demo_server.listed("periods")}
    assert statuses >= {"submitted", "in_review", "returned", "technical_review", "issued"}
    assert json.loads(demo_server.get("/healthz"))["status"] == "ok"


def test_the_demos_report_verifies_offline_under_its_own_root_only(demo_server, tmp_path):
    report = demo_server.listed("reports")[0]
    pdf, trust = tmp_path / "report.pdf", tmp_path / "trust.pem"
    pdf.write_bytes(demo_server.get(f"/api/v1/reports/{report['id']}/pdf/", "admin@solar.example"))
    trust.write_bytes(demo_server.get("/trust.pem"))
    verdict = json.loads(satyapan("verify", pdf, "--trust", trust, "--json").stdout)
    assert (verdict["valid"], verdict["credits"]) == (True, report["credits"])

    with Server(instances.empty(tmp_path / "another")) as another:
        trust.write_bytes(another.get("/trust.pem"))
        assert not (another.folder / "demo-accounts.json").exists()
        (worker,) = another.workers()
        assert another.stop(signal.SIGINT) == 0
    assert not is_running(worker)
    assert satyapan("verify", pdf, "--trust", trust).returncode == 1


def test_a_second_start_keeps_the_data_and_finishes_what_was_cut_short(demo_server, copy):
    sql(copy, "UPDATE jobs_job SET state = 'running'")
    with Server(copy, "--demo") as server:
        assert server.accounts == demo_server.accounts
        assert server.get("/trust.pem") == demo_server.get("/trust.pem")
        eventually(lambda: sql(copy, "SELECT DISTINCT state FROM jobs_job") == [("done",)])
        assert [r["sha256"] for r in server.listed("reports")] == [
            r["sha256"] for r in demo_server.listed("reports")
        ]
        (worker,) = server.workers()
        assert server.stop() == 0
    assert not is_running(worker)


def test_without_the_flag_demo_secrets_work_but_are_not_offered_and_a_dead_worker_is_replaced(copy):
    with Server(copy) as server:
        assert server.listed("projects")
        assert b"demo account" not in server.get("/accounts/login/")
        email, account = "admin@registry.example", server.accounts["admin@registry.example"]
        home = submit(f"{server.url}/accounts/login/", login=email, password=account["password"])
        assert "Waiting for you" in home

        (first,) = server.workers()
        sql(copy, "UPDATE jobs_job SET state = 'running' WHERE kind = 'run'")
        os.kill(first, signal.SIGKILL)
        eventually(lambda: sql(copy, "SELECT DISTINCT state FROM jobs_job") == [("done",)])
        (second,) = server.workers()
        server.stop(signal.SIGKILL)
    eventually(lambda: not is_running(second))


def test_the_demo_is_never_added_to_real_data(copy):
    (copy / "demo-accounts.json").unlink()
    refused = satyapan("serve", "--demo", "--port", 0, "--data-dir", copy)
    assert refused.returncode == 2 and "not the demo's" in refused.stderr


def test_a_port_or_folder_in_use_is_refused_with_the_way_out(demo_server, tmp_path):
    port = demo_server.url.rpartition(":")[2]
    for flags, way_out in (((port, tmp_path), "--port"), ((0, demo_server.folder), "--data-dir")):
        refused = satyapan("serve", "--port", flags[0], "--data-dir", flags[1])
        assert refused.returncode == 2 and way_out in refused.stderr and "Traceback" not in refused.stderr


def test_manage_py_offers_the_same_subcommands():
    root = Path(__file__).parents[2]
    command = [
        sys.executable,
        root / "manage.py",
        "calculate",
        root / "tests/calc/cases/bm-solar-week.json",
        "--json",
    ]
    assert json.loads(subprocess.check_output(command, env=ENVIRONMENT))["credits"] == 3852
