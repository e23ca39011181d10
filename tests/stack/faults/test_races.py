"""Many clients take the same step at once, and one of them wins."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from tests.stack.faults.callers import (
    LEAD,
    REGISTRAR,
    Program,
    signature,
    submission,
)
from tests.stack.faults.outcomes import CREDITS, was_calculated_once, was_signed_once

CLIENTS = 20


def race(act):
    start = Barrier(CLIENTS)
    with ThreadPoolExecutor(CLIENTS) as clients:
        replies = clients.map(lambda _: (start.wait(), act())[1], range(CLIENTS))
        return Counter(reply.status_code for reply in replies)


def one_wins(statuses, winning):
    assert statuses.pop(winning) == 1 and statuses.keys() <= {409, 412}


def test_twenty_clients_race_to_submit_and_to_approve(instance):
    ids, lead = instance.seeded["race"], Program(instance, LEAD)
    one_wins(race(submission(instance, ids)), 200)
    was_calculated_once(instance, ids, attempts=1)

    period = f"periods/{ids.period}"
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
    ids, registrar = instance.seeded["signers"], Program(instance, REGISTRAR)
    signing = signature(instance, ids)
    assert race(signing.send).keys() <= {200, 302}
    was_signed_once(instance, ids, signing.lead)
    assert instance.count("jobs_job", subject_id=ids.report) == 3  # rendering, and each signature

    period = f"periods/{ids.period}/"
    seen = registrar.get(period)["seen"]
    one_wins(race(lambda: registrar.post(f"{period}accept/", seen=seen)), 200)
    seen = registrar.get(period)["seen"]
    one_wins(race(lambda: registrar.post("issuances/", period=ids.period, seen=seen)), 201)
    assert instance.sql("SELECT first, last FROM registry_block") == [(1, int(CREDITS))]
