from uuid import UUID

from celery import shared_task

from jobs import queue


@shared_task(name=queue.TASK)
def perform(job_id: str) -> None:
    queue.perform(UUID(job_id))
