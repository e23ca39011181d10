import uuid
from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.db import OperationalError, transaction
from django.utils import timezone

from common.errors import Refused, Unavailable
from jobs import queue
from jobs.heartbeat import Heartbeat
from jobs.lanes import GENERAL
from jobs.models import Job
from jobs.recovery import recover

pytestmark = pytest.mark.django_db


@pytest.fixture
def handler(monkeypatch):
    monkeypatch.setitem(queue.HANDLERS, "test", handler := Mock())
    return handler


@pytest.fixture
def send_task(monkeypatch):
    monkeypatch.setattr(queue, "current_app", app := Mock())
    return app.send_task


def job(state="queued", *, age=timedelta(), attempts=0):
    touched_at = timezone.now() - age
    return Job.objects.create(
        kind="test", subject_id=uuid.uuid4(), state=state, attempts=attempts, touched_at=touched_at
    )


def dispatched(send_task):
    return {uuid.UUID(call.args[1][0]) for call in send_task.call_args_list}


def test_a_job_is_dispatched_only_after_the_commit(send_task, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        with transaction.atomic():
            queue.enqueue("test", uuid.uuid4())
            transaction.set_rollback(True)
        kept = queue.enqueue("test", uuid.uuid4())
        assert not send_task.called
    assert dispatched(send_task) == {kept.id}


def test_a_broker_that_is_down_loses_nothing(send_task, django_capture_on_commit_callbacks):
    send_task.side_effect = ConnectionError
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


def test_recovery_dispatches_for_lost_messages_and_dead_workers_only(send_task):
    Heartbeat([GENERAL, GENERAL]).beat()
    lost, dead = job(age=timedelta(minutes=1)), job("running", age=timedelta(minutes=1))
    job(), job("done", age=timedelta(hours=1))
    busy = job("running")
    recover()
    assert dispatched(send_task) == {lost.id, dead.id}
    recover(workers_stopped=True)
    assert busy.id in dispatched(send_task)


def test_a_long_queue_is_not_dispatched_again_unless_a_later_job_overtakes_it(send_task):
    waiting = job(age=timedelta(minutes=5))
    recover()
    assert not send_task.called, "no worker would hear it"
    Heartbeat([GENERAL]).beat()
    busy = job("running")
    Job.objects.filter(id=busy.id).update(created_at=timezone.now() - timedelta(minutes=6))
    recover()
    assert not send_task.called
    job("done")
    recover()
    assert dispatched(send_task) == {waiting.id}


def test_a_workers_beat_keeps_a_long_job_its_own(handler, send_task):
    def take_an_hour(subject_id):
        Job.objects.update(touched_at=timezone.now() - timedelta(hours=1))
        Heartbeat([GENERAL]).beat()
        recover()

    handler.side_effect = take_an_hour
    queue.perform(job().id)
    assert Job.objects.get().state == "done" and not send_task.called


@pytest.mark.parametrize("fault", [Unavailable("The store is down."), OperationalError()])
def test_a_passing_fault_is_tried_again_but_not_for_ever(handler, fault):
    handler.side_effect = [fault, None, *[fault] * queue.MOST_ATTEMPTS]
    job(), queue.perform_queued()
    job(), queue.perform_queued()
    assert sorted(Job.objects.values_list("state", "attempts")) == [("done", 2), ("failed", 3)]


def test_a_job_that_keeps_killing_its_worker_is_given_up(send_task):
    job("running", attempts=queue.MOST_ATTEMPTS)
    recover(workers_stopped=True)
    assert Job.objects.get().has_failed and not send_task.called
