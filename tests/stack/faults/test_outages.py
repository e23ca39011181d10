"""Redis, PostgreSQL, the web process and the file store, each failing while it is in use."""

import socket
from urllib.parse import urlsplit

import pytest

from tests.pages import text_of
from tests.stack.faults.callers import (
    PREPARER,
    Browser,
    Program,
    signature,
    submission,
)
from tests.stack.faults.instances import Embedded
from tests.stack.faults.outcomes import health, is_failing, was_calculated_once, was_signed_once


@pytest.fixture
def on_stack(instance):
    if isinstance(instance, Embedded):
        pytest.skip("An embedded instance has no such server.")
    return instance


def test_redis_down_at_submission_and_empty_afterwards(on_stack):
    ids = on_stack.seeded["redis"]
    with on_stack.redis.stopped():
        reply = submission(on_stack, ids)()
        assert reply.status_code == 200
        page = Browser(on_stack, PREPARER).reads(f"/periods/{ids.period}/result/")
        assert "waiting for the worker" in page
        assert is_failing(on_stack, "broker") and health(on_stack)["database"] == "ok"
    was_calculated_once(on_stack, ids, attempts=1)

    request_id = reply.headers["X-Request-ID"]
    told = {line.get("kind") for line in on_stack.server.logged("worker") if line["request_id"] == request_id}
    assert told >= {"run", "run.weigh"}
    log = str([on_stack.server.logged(part) for part in on_stack.server.commands])
    secrets = (on_stack.redis.password, on_stack.postgres.password, on_stack.environment["SECRET_KEY"])
    assert not [secret for secret in (*secrets, Program(on_stack, PREPARER).token) if secret in log]


def test_postgresql_restarted_during_a_run(on_stack):
    ids, preparer = on_stack.seeded["postgres"], Browser(on_stack, PREPARER)
    with on_stack.stalling("INSERT", "monitoring_vintageresult", "run") as wait:
        assert submission(on_stack, ids)().status_code == 200
        wait()
        with on_stack.postgres.stopped():
            page, reply = preparer.get("/"), Program(on_stack, PREPARER).call("get", "periods/")
            assert page.status_code == reply.status_code == 503
            assert "The database is not available" in text_of(page)
            assert reply.json()["errors"][0]["code"] == "unavailable"
            assert is_failing(on_stack, "database")
    was_calculated_once(on_stack, ids, attempts=2)


def test_the_web_process_killed_during_an_upload(instance):
    ids, preparer = instance.seeded["upload"], Program(instance, PREPARER)
    content = bytes(range(256)) * 40_000
    kept = preparer.upload(ids, "acknowledged.bin", content[::-1]).json()["id"]
    before = instance.count("evidence_evidence")
    head = (
        f"POST /api/v1/evidence/ HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer {preparer.token}\r\n"
        f"Content-Type: multipart/form-data; boundary=b\r\nContent-Length: {2 * len(content)}\r\n\r\n"
        f'--b\r\nContent-Disposition: form-data; name="project"\r\n\r\n{ids.project}\r\n'
        '--b\r\nContent-Disposition: form-data; name="file"; filename="cut.bin"\r\n\r\n'
    )
    with socket.create_connection(("127.0.0.1", urlsplit(instance.server.url).port)) as upload:
        upload.sendall(head.encode() + content)
        instance.kill_web()
    assert instance.count("evidence_evidence") == before
    assert preparer.call("get", f"evidence/{kept}/file/").content == content[::-1]
    again = preparer.upload(ids, "cut.bin", content).json()["id"]
    assert preparer.call("get", f"evidence/{again}/file/").content == content


def test_storage_that_refuses_a_write(instance):
    ids, preparer = instance.seeded["store"], Browser(instance, PREPARER)
    signing, before = signature(instance, ids), instance.count("evidence_evidence")
    library, files = f"/projects/{ids.project}/documents/", {"documents": ("bill.txt", b"A bill")}
    with instance.refusing_writes():
        assert "did not take the file" in text_of(preparer.post(library, files, kind="other"))
        assert Program(instance, PREPARER).upload(ids, "bill.txt", b"A bill").status_code == 503
        assert instance.count("evidence_evidence") == before
        assert is_failing(instance, "storage")
        signing.send()
        instance.settle()
        page = signing.lead.reads(f"/periods/{ids.period}/report/")
        assert "The signature was not applied The file store" in page
    assert preparer.post(library, files, kind="other").status_code == 302
    assert instance.count("evidence_evidence") == before + 1
    signing.send()
    was_signed_once(instance, ids, signing.lead)
