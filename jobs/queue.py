"""Queueing and performing jobs. A handler may run twice, so it must be idempotent."""

import logging
import time
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from uuid import UUID

from celery import current_app
from django.conf import settings
from django.db import InterfaceError, OperationalError, connection, transaction
from django.db.models import F
from django.utils import timezone

from common import request_ids
from common.errors import Refused, Unavailable
from jobs.lanes import GENERAL
from jobs.models import Job

logger = logging.getLogger(__name__)

Handler = Callable[[UUID], None]
HANDLERS: dict[str, Handler] = {}
LANE_OF: dict[str, str] = {}
# The jobs that this process is performing, each with when it began by the monotonic clock.
UNDER_WAY: dict[UUID, float] = {}

TASK = "jobs.perform"
LEASE = timedelta(seconds=settings.JOB_LEASE_SECONDS)
REDISPATCH_AFTER = LEASE / 3
MOST_ATTEMPTS = 3


def register(kind: str, handler: Handler, lane: str) -> None:
    HANDLERS[kind], LANE_OF[kind] = handler, lane


def _create(kind: str, subject_id: UUID, wait: timedelta) -> Job:
    return Job.objects.create(
        kind=kind,
        subject_id=subject_id,
        touched_at=timezone.now() + wait,
        request_id=request_ids.request_id.get(),
    )


def enqueue(kind: str, subject_id: UUID) -> Job:
    job = _create(kind, subject_id, timedelta())
    transaction.on_commit(partial(dispatch, job.id, kind))
    return job


def enqueue_later(kind: str, subject_id: UUID, wait: timedelta) -> Job:
    """The scheduler dispatches it once the wait is over."""
    return _create(kind, subject_id, wait - REDISPATCH_AFTER)


def retry(job: Job) -> None:
    failed = Job.objects.filter(id=job.id, state=Job.State.FAILED)
    if failed.update(state=Job.State.QUEUED, attempts=0, error="", touched_at=timezone.now()):
        transaction.on_commit(partial(dispatch, job.id, job.kind))


def dispatch(job_id: UUID, kind: str) -> bool:
    try:
        current_app.send_task(TASK, [str(job_id)], queue=LANE_OF.get(kind, GENERAL), retry=False)
    except Exception as fault:
        # The change is committed and the job is on record, so the scheduler will dispatch it again.
        logger.warning("The broker did not take the job", extra={"job": job_id, "cause": repr(fault)})
        return False
    return True


def _attempt(job: Job) -> tuple[Job.State, str]:
    after_a_passing_fault = Job.State.QUEUED if job.attempts < MOST_ATTEMPTS else Job.State.FAILED
    try:
        HANDLERS[job.kind](job.subject_id)
    except Unavailable as fault:
        return after_a_passing_fault, str(fault)
    except Refused as refusal:
        return Job.State.FAILED, str(refusal)
    except (OperationalError, InterfaceError):
        logger.exception("The database failed during a job", extra={"job": job.id})
        if not connection.in_atomic_block:
            connection.close()
        return after_a_passing_fault, "The database was not available."
    except Exception as fault:
        logger.exception("A job failed", extra={"job": job.id})
        # The exception's own words may hold paths or data, so they stay in the server's log.
        where = f"Its log has the details, under job {job.id}."
        return Job.State.FAILED, f"The server met an error ({type(fault).__name__}). {where}"
    return Job.State.DONE, ""


def perform(job_id: UUID) -> None:
    queued = Job.objects.filter(id=job_id, state=Job.State.QUEUED)
    if not queued.update(state=Job.State.RUNNING, attempts=F("attempts") + 1, touched_at=timezone.now()):
        return
    job = Job.objects.get(id=job_id)
    began = UNDER_WAY[job_id] = time.monotonic()
    with request_ids.traced(job.request_id):
        try:
            state, error = _attempt(job)
            Job.objects.filter(id=job_id, attempts=job.attempts).update(
                state=state, error=error, touched_at=timezone.now()
            )
        finally:
            UNDER_WAY.pop(job_id, None)
        took = round((time.monotonic() - began) * 1000)
        logger.info("Job", extra={"job": job_id, "kind": job.kind, "state": state, "ms": took})


def perform_queued() -> None:
    """Work through the queue in this process, without a worker."""
    while job := Job.objects.filter(state=Job.State.QUEUED).order_by("created_at").first():
        perform(job.id)
