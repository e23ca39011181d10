"""Real processes under faults. Nothing acknowledged is lost or done twice, and the page tells the truth."""

import socket
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import datetime, timedelta
from threading import Barrier
from urllib.parse import urlsplit

import pytest

from tests.pages import text_of
from tests.server import eventually
from tests.stack.faults.callers import (
    LEAD,
    PREPARER,
    REGISTRAR,
    Browser,
    Program,
    credits_shown,
    session,
    signature,
    submission,
)
from tests.stack.faults.instances import Embedded, OnStack

CREDITS, CLIENTS = "219", 20
DRAFTS = ("run", "import", "lost", "twice", "redis", "postgres", "upload", "race", "lane")
SCENES = dict.fromkeys(DRAFTS, "draft") | dict.fromkeys(("sign", "store", "signers", "slow"), "reviewed")


@pytest.fixture(scope="module", params=[Embedded, OnStack])
def running(request, tmp_path_factory):
    with ExitStack() as stack:
        yield request.param(stack, tmp_path_factory.mktemp("faults") / "data", SCENES)


@pytest.fixture
def instance(running):
    yield running
    running.settle()
    eventually(lambda: health(running)["status"] == "ok")


@pytest.fixture
def on_stack(instance):
    if isinstance(instance, Embedded):
        pytest.skip("An embedded instance has no such server.")
    return instance


def health(instance):
    return session().get(f"{instance.server.url}/healthz", timeout=120).json()


def was_calculated_once(instance, scene, *, attempts):
    instance.settle()
    assert instance.count("monitoring_submission", period_id=scene.period) == 1
    assert (
        instance.count("monitoring_outcome JOIN monitoring_run r ON r.id = run_id", period_id=scene.period)
        == 1
    )
    assert instance.last_job("run").attempts == attempts
    assert credits_shown(instance, scene) == CREDITS


def was_signed_once(instance, scene, lead):
    instance.settle()
    assert instance.count("verification_signature", report_id=scene.report) == 2
    assert "Download the signed report" in lead.reads(f"/periods/{scene.period}/report/")
    pdf = lead.get(f"/reports/{scene.report}/pdf/").content
    assert "The figures recompute" in text_of(lead.post("/check/", files={"pdf": ("report.pdf", pdf)}))


def kill_in_the_middle(instance, act, *write):
    """The job has made this write, and not committed it."""
    with ThreadPoolExecutor(1) as caller:
        with instance.stalling(*write) as wait:
            reply = caller.submit(act)
            wait()
            instance.kill_workers()
        return reply.result()


def test_a_worker_killed_during_a_run(instance):
    scene = instance.scenes["run"]
    reply = kill_in_the_middle(
        instance, submission(instance, scene), "INSERT", "monitoring_vintageresult", "run"
    )
    assert reply.status_code == 200
    was_calculated_once(instance, scene, attempts=2)


def test_a_worker_killed_during_an_import(instance):
    scene, preparer = instance.scenes["import"], Program(instance, PREPARER)
    minutes = (datetime(2025, 7, 1) + timedelta(minutes=minute) for minute in range(160 * 1440))
    content = "Time,Import (kWh)\n" + "".join(f"{minute},1.25\n" for minute in minutes)
    file = preparer.upload(scene, "minutes.csv", content).json()["id"]
    route = f"periods/{scene.period}/data/2025-26/{scene.item}/meter-files/{file}/"
    reply = kill_in_the_middle(
        instance, lambda: preparer.call("get", route), "UPDATE OF outcome", "evidence_scan", "scan"
    )
    assert reply.status_code == 202
    instance.settle()
    assert instance.last_job("scan").attempts == 2
    eventually(lambda: preparer.call("get", route).status_code == 200)
    assert preparer.get(route)["totals_mwh"] == {"import": "288"}


def test_a_worker_killed_during_a_signing(instance):
    scene = instance.scenes["sign"]
    signing = signature(instance, scene)
    reply = kill_in_the_middle(instance, signing.send, "INSERT", "verification_signature", "report.sign")
    assert reply.status_code == 302
    was_signed_once(instance, scene, signing.lead)
    assert instance.last_job("report.sign").attempts == 2


def test_a_message_lost(instance):
    scene = instance.scenes["lost"]
    with instance.losing_messages():
        assert submission(instance, scene)().status_code == 200
        assert instance.last_job("run").state == "queued"
    was_calculated_once(instance, scene, attempts=1)


def test_a_message_delivered_twice(instance):
    scene = instance.scenes["twice"]
    with instance.doubling_messages():
        assert submission(instance, scene)().status_code == 200
    was_calculated_once(instance, scene, attempts=1)


def test_redis_down_at_submission_and_empty_afterwards(on_stack):
    scene = on_stack.scenes["redis"]
    on_stack.redis.stop()
    reply = submission(on_stack, scene)()
    assert reply.status_code == 200
    assert "waiting for the worker" in Browser(on_stack, PREPARER).reads(f"/periods/{scene.period}/result/")
    assert (health(on_stack)["broker"], health(on_stack)["database"]) == ("failing", "ok")
    on_stack.redis.start()
    was_calculated_once(on_stack, scene, attempts=1)

    request_id = reply.headers["X-Request-ID"]
    told = {line.get("kind") for line in on_stack.server.logged("worker") if line["request_id"] == request_id}
    assert told >= {"run", "run.weigh"}
    log = str([on_stack.server.logged(part) for part in on_stack.server.commands])
    secrets = (on_stack.redis.password, on_stack.postgres.password, on_stack.environment["SECRET_KEY"])
    assert not [secret for secret in (*secrets, Program(on_stack, PREPARER).token) if secret in log]


def test_postgresql_restarted_during_a_run(on_stack):
    scene, preparer = on_stack.scenes["postgres"], Browser(on_stack, PREPARER)
    with on_stack.stalling("INSERT", "monitoring_vintageresult", "run") as wait:
        assert submission(on_stack, scene)().status_code == 200
        wait()
        on_stack.postgres.stop()
        page, reply = preparer.get("/"), Program(on_stack, PREPARER).call("get", "periods/")
        assert page.status_code == reply.status_code == 503
        assert "The database is not available" in text_of(page)
        assert reply.json()["errors"][0]["code"] == "unavailable"
        assert health(on_stack)["database"] == "failing"
        on_stack.postgres.start()
    was_calculated_once(on_stack, scene, attempts=2)


def test_the_web_process_killed_during_an_upload(instance):
    scene, preparer = instance.scenes["upload"], Program(instance, PREPARER)
    content = bytes(range(256)) * 40_000
    kept = preparer.upload(scene, "acknowledged.bin", content[::-1]).json()["id"]
    before = instance.count("evidence_evidence")
    head = (
        f"POST /api/v1/evidence/ HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {preparer.token}\r\n"
        f"Content-Type: multipart/form-data; boundary=b\r\nContent-Length: {2 * len(content)}\r\n\r\n"
        f'--b\r\nContent-Disposition: form-data; name="project"\r\n\r\n{scene.project}\r\n'
        '--b\r\nContent-Disposition: form-data; name="file"; filename="cut.bin"\r\n\r\n'
    )
    with socket.create_connection(("127.0.0.1", urlsplit(instance.server.url).port)) as upload:
        upload.sendall(head.encode() + content)
        instance.kill_web()
    assert instance.count("evidence_evidence") == before
    assert preparer.call("get", f"evidence/{kept}/file/").content == content[::-1]
    again = preparer.upload(scene, "cut.bin", content).json()["id"]
    assert preparer.call("get", f"evidence/{again}/file/").content == content


def test_storage_that_refuses_a_write(instance):
    scene, preparer = instance.scenes["store"], Browser(instance, PREPARER)
    signing, before = signature(instance, scene), instance.count("evidence_evidence")
    library, files = f"/projects/{scene.project}/documents/", {"documents": ("bill.txt", b"A bill")}
    with instance.refusing_writes():
        assert "did not take the file" in text_of(preparer.post(library, files, kind="other"))
        assert Program(instance, PREPARER).upload(scene, "bill.txt", b"A bill").status_code == 503
        assert instance.count("evidence_evidence") == before
        assert health(instance)["storage"] == "failing"
        signing.send()
        instance.settle()
        page = signing.lead.reads(f"/periods/{scene.period}/report/")
        assert "The signature was not applied The file store" in page
    assert preparer.post(library, files, kind="other").status_code == 302
    assert instance.count("evidence_evidence") == before + 1
    signing.send()
    was_signed_once(instance, scene, signing.lead)


def race(act):
    start = Barrier(CLIENTS)
    with ThreadPoolExecutor(CLIENTS) as clients:
        replies = clients.map(lambda _: (start.wait(), act())[1], range(CLIENTS))
        return Counter(reply.status_code for reply in replies)


def one_wins(statuses, winning):
    assert statuses.pop(winning) == 1 and statuses.keys() <= {409, 412}


def test_twenty_clients_race_to_submit_and_to_approve(instance):
    scene, lead = instance.scenes["race"], Program(instance, LEAD)
    one_wins(race(submission(instance, scene)), 200)
    was_calculated_once(instance, scene, attempts=1)

    period = f"periods/{scene.period}"
    lead.post(f"{period}/moves/", move="start-review", seen=lead.get(f"{period}/")["seen"])
    first, before = lead.get(f"{period}/parameters/")["results"][0], instance.count("verification_verdict")
    approval = {
        "outcome": "approved",
        "method": "document",
        "parameters": [{k: first[k] for k in ("key", "seen")}],
    }
    one_wins(race(lambda: lead.post(f"{period}/verdicts/", **approval)), 201)
    assert instance.count("verification_verdict") == before + 1


def test_twenty_clients_race_to_sign_and_to_issue(instance):
    scene, registrar = instance.scenes["signers"], Program(instance, REGISTRAR)
    signing = signature(instance, scene)
    assert race(signing.send).keys() <= {200, 302}
    was_signed_once(instance, scene, signing.lead)
    assert instance.count("jobs_job", subject_id=scene.report) == 3  # rendering, and each signature

    period = f"periods/{scene.period}/"
    seen = registrar.get(period)["seen"]
    one_wins(race(lambda: registrar.post(f"{period}accept/", seen=seen)), 200)
    seen = registrar.get(period)["seen"]
    one_wins(race(lambda: registrar.post("issuances/", period=scene.period, seen=seen)), 201)
    assert instance.sql("SELECT first, last FROM registry_block") == [(1, int(CREDITS))]


def test_a_calculation_does_not_wait_behind_a_pdf(instance):
    scene, signing = instance.scenes["lane"], signature(instance, instance.scenes["slow"])
    with instance.holding_up_a_signature(signing.sha256):
        signing.send()
        eventually(lambda: instance.last_job("report.sign").state == "running")
        assert submission(instance, scene)().status_code == 200
        eventually(lambda: instance.last_job("run").state == "done")
        assert instance.last_job("report.sign").state == "running"
