"""Queueing, performing and recovering jobs. A handler may run twice, so it must be idempotent."""

import logging
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from uuid import UUID

from celery import current_app
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from common.errors import Refused
from jobs.models import Job

logger = logging.getLogger(__name__)

Handler = Callable[[UUID], None]
HANDLERS: dict[str, Handler] = {}

TASK = "jobs.perform"
RING_AGAIN_AFTER = timedelta(seconds=30)
PRESUMED_DEAD_AFTER = timedelta(minutes=15)
MOST_ATTEMPTS = 3


def handles(kind: str) -> Callable[[Handler], Handler]:
    def register(handler: Handler) -> Handler:
        HANDLERS[kind] = handler
        return handler

    return register


def enqueue(kind: str, subject_id: UUID) -> Job:
    job = Job.objects.create(kind=kind, subject_id=subject_id, touched_at=timezone.now())
    transaction.on_commit(partial(_ring, job.id))
    return job


def enqueue_later(kind: str, subject_id: UUID, wait: timedelta) -> Job:
    """Nothing rings now. `recover` does, once the wait is over."""
    due = timezone.now() + wait
    return Job.objects.create(kind=kind, subject_id=subject_id, touched_at=due - RING_AGAIN_AFTER)


def retry(job: Job) -> None:
    failed = Job.objects.filter(id=job.id, state=Job.State.FAILED)
    if failed.update(state=Job.State.QUEUED, attempts=0, error="", touched_at=timezone.now()):
        transaction.on_commit(partial(_ring, job.id))


def _ring(job_id: UUID) -> None:
    try:
        current_app.send_task(TASK, [str(job_id)], retry=False)
    except Exception:
        # The change is committed and the job is on record, so `recover` will ring again.
        logger.exception("The broker did not take job %s", job_id)


def perform(job_id: UUID) -> None:
    queued = Job.objects.filter(id=job_id, state=Job.State.QUEUED)
    if not queued.update(state=Job.State.RUNNING, attempts=F("attempts") + 1, touched_at=timezone.now()):
        return
    job = Job.objects.get(id=job_id)
    state, error = Job.State.FAILED, ""
    try:
        HANDLERS[job.kind](job.subject_id)
        state = Job.State.DONE
    except Refused as refusal:
        error = str(refusal)
    except Exception as fault:
        logger.exception("Job %s (%s) failed", job.id, job.kind)
        # The exception's own words may hold paths or data, so they stay in the server's log.
        error = (
            f"The server met an error ({type(fault).__name__}). Its log has the details, under job {job.id}."
        )
    Job.objects.filter(id=job_id, attempts=job.attempts).update(
        state=state, error=error, touched_at=timezone.now()
    )


def perform_queued() -> None:
    """Work through the queue in this process, without a worker."""
    while job := Job.objects.filter(state=Job.State.QUEUED).order_by("created_at").first():
        perform(job.id)


def recover(*, workers_stopped: bool = False) -> None:
    """Ring again for jobs whose message or worker was lost."""
    now = timezone.now()
    dead = Job.objects.filter(state=Job.State.RUNNING)
    if not workers_stopped:
        dead = dead.filter(touched_at__lt=now - PRESUMED_DEAD_AFTER)
    dead.filter(attempts__gte=MOST_ATTEMPTS).update(
        state=Job.State.FAILED, error=f"The worker stopped during each of {MOST_ATTEMPTS} attempts."
    )
    dead.update(state=Job.State.QUEUED)
    unheard = Job.objects.filter(state=Job.State.QUEUED)
    if not workers_stopped:
        unheard = unheard.filter(touched_at__lt=now - RING_AGAIN_AFTER)
    for job_id in list(unheard.order_by("created_at").values_list("id", flat=True)):
        Job.objects.filter(id=job_id, state=Job.State.QUEUED).update(touched_at=now)
        _ring(job_id)
