"""Workers killed in the middle of a job, and messages lost or delivered twice."""

from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta

from tests.server import eventually
from tests.stack.faults.callers import (
    PREPARER,
    Program,
    signature,
    submission,
)
from tests.stack.faults.outcomes import was_calculated_once, was_signed_once


def kill_in_the_middle(instance, act, *write):
    """The job has made this write, and not committed it."""
    with ThreadPoolExecutor(1) as caller:
        with instance.stalling(*write) as wait:
            reply = caller.submit(act)
            wait()
            instance.kill_workers()
        return reply.result()


def test_a_worker_killed_during_a_run(instance):
    ids = instance.seeded["run"]
    reply = kill_in_the_middle(
        instance, submission(instance, ids), "INSERT", "monitoring_vintageresult", "run"
    )
    assert reply.status_code == 200
    was_calculated_once(instance, ids, attempts=2)


def test_a_worker_killed_during_an_import(instance):
    ids, preparer = instance.seeded["import"], Program(instance, PREPARER)
    minutes = (datetime(2025, 7, 1) + timedelta(minutes=minute) for minute in range(160 * 1440))
    content = "Time,Import (kWh)\n" + "".join(f"{minute},1.25\n" for minute in minutes)
    file = preparer.upload(ids, "minutes.csv", content).json()["id"]
    route = f"periods/{ids.period}/data/2025-26/{ids.item}/meter-files/{file}/"
    reply = kill_in_the_middle(
        instance, lambda: preparer.call("get", route), "UPDATE OF outcome", "evidence_scan", "scan"
    )
    assert reply.status_code == 202
    instance.settle()
    assert instance.last_job("scan").attempts == 2
    eventually(lambda: preparer.call("get", route).status_code == 200)
    assert preparer.get(route)["totals_mwh"] == {"import": "288"}


def test_a_worker_killed_during_a_signing(instance):
    ids = instance.seeded["sign"]
    signing = signature(instance, ids)
    reply = kill_in_the_middle(instance, signing.send, "INSERT", "verification_signature", "report.sign")
    assert reply.status_code == 302
    was_signed_once(instance, ids, signing.lead)
    assert instance.last_job("report.sign").attempts == 2


def test_a_message_lost(instance):
    ids = instance.seeded["lost"]
    with instance.losing_messages():
        assert submission(instance, ids)().status_code == 200
        assert instance.last_job("run").state == "queued"
    was_calculated_once(instance, ids, attempts=1)


def test_a_message_delivered_twice(instance):
    ids = instance.seeded["twice"]
    with instance.doubling_messages():
        assert submission(instance, ids)().status_code == 200
    was_calculated_once(instance, ids, attempts=1)


def test_a_calculation_does_not_wait_behind_a_pdf(instance):
    ids, signing = instance.seeded["lane"], signature(instance, instance.seeded["slow"])
    with instance.holding_up_a_signature(signing.sha256):
        signing.send()
        eventually(lambda: instance.last_job("report.sign").state == "running")
        assert submission(instance, ids)().status_code == 200
        eventually(lambda: instance.last_job("run").state == "done")
        assert instance.last_job("report.sign").state == "running"
