from concurrent.futures import ThreadPoolExecutor
from logging import getLogger
from typing import Any
from uuid import UUID

from celery import shared_task
from django.db import close_old_connections

from jobs import queue

logger = getLogger(__name__)

# A process that serves several lanes gives each a thread. A message that it loses is dispatched again.
THREADS: dict[str, ThreadPoolExecutor] = {}


def _perform(job_id: UUID) -> None:
    close_old_connections()
    try:
        queue.perform(job_id)
    except Exception:
        logger.exception("A job could not be begun or ended", extra={"job": job_id})


@shared_task(name=queue.TASK, bind=True)
def perform(task: Any, job_id: str) -> None:
    if thread := THREADS.get(task.request.delivery_info["routing_key"]):
        thread.submit(_perform, UUID(job_id))
    else:
        _perform(UUID(job_id))
