import uuid
from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.db import transaction
from django.utils import timezone

from common.errors import Refused
from jobs import queue
from jobs.models import Job

pytestmark = pytest.mark.django_db


@pytest.fixture
def handler(monkeypatch):
    monkeypatch.setitem(queue.HANDLERS, "test", handler := Mock())
    return handler


@pytest.fixture
def doorbell(monkeypatch):
    monkeypatch.setattr(queue, "current_app", app := Mock())
    return app.send_task


def job(state="queued", *, age=timedelta(), attempts=0):
    touched_at = timezone.now() - age
    return Job.objects.create(
        kind="test", subject_id=uuid.uuid4(), state=state, attempts=attempts, touched_at=touched_at
    )


def rung(doorbell):
    return {uuid.UUID(call.args[1][0]) for call in doorbell.call_args_list}


def test_the_worker_is_rung_only_after_the_commit(doorbell, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        with transaction.atomic():
            queue.enqueue("test", uuid.uuid4())
            transaction.set_rollback(True)
        kept = queue.enqueue("test", uuid.uuid4())
        assert not doorbell.called
    assert rung(doorbell) == {kept.id}


def test_a_broker_that_is_down_loses_nothing(doorbell, django_capture_on_commit_callbacks):
    doorbell.side_effect = ConnectionError
    with django_capture_on_commit_callbacks(execute=True):
        queue.enqueue("test", uuid.uuid4())
    assert Job.objects.get().is_pending


def test_a_message_delivered_twice_is_performed_once(handler):
    queued = job()
    queue.perform(queued.id)
    queue.perform(queued.id)
    handler.assert_called_once_with(queued.subject_id)


@pytest.mark.parametrize(
    ("error", "shown"),
    [(Refused("Not accredited."), "Not accredited."), (OSError("/secret/path"), "(OSError)")],
)
def test_a_failure_says_why_and_can_be_retried(handler, error, shown):
    handler.side_effect = [error, None]
    failing = job()
    queue.perform(failing.id)
    failing.refresh_from_db()
    assert failing.has_failed and shown in failing.error and "secret" not in failing.error
    queue.retry(failing)
    queue.perform_queued()
    assert Job.objects.get().state == "done"


def test_recovery_rings_for_lost_messages_and_dead_workers_only(doorbell):
    lost, dead = job(age=timedelta(minutes=1)), job("running", age=timedelta(hours=1))
    job(), job("done", age=timedelta(hours=1))
    busy = job("running", age=timedelta(minutes=1))
    queue.recover()
    assert rung(doorbell) == {lost.id, dead.id}
    queue.recover(workers_stopped=True)
    assert busy.id in rung(doorbell)


def test_a_job_that_keeps_killing_its_worker_is_given_up(doorbell):
    job("running", attempts=queue.MOST_ATTEMPTS)
    queue.recover(workers_stopped=True)
    assert Job.objects.get().has_failed and not doorbell.called
