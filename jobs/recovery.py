"""Dispatching again the jobs whose message or worker was lost."""

from datetime import datetime

from django.db.models import Count, Max, Q, QuerySet
from django.utils import timezone

from jobs import heartbeat, queue
from jobs.lanes import GENERAL, LANES
from jobs.models import Job

MOST_AT_ONCE = 500


def in_lane(lane: str) -> QuerySet[Job]:
    if lane == GENERAL:
        return Job.objects.exclude(kind__in=[kind for kind, its in queue.LANE_OF.items() if its != lane])
    return Job.objects.filter(kind__in=[kind for kind, its in queue.LANE_OF.items() if its == lane])


def _lost(lane: str, workers: int, now: datetime) -> QuerySet[Job]:
    """A long queue is no loss. A job is lost if a worker is idle, or if a later job has overtaken it."""
    jobs, lately = in_lane(lane), now - queue.REDISPATCH_AFTER
    running = Q(state=Job.State.RUNNING)
    ended = Q(state__in=(Job.State.DONE, Job.State.FAILED), touched_at__gte=lately)
    seen = jobs.filter(running | ended).aggregate(busy=Count("id"), newest=Max("created_at"))
    if seen["busy"] >= workers:
        lately = seen["newest"] - queue.REDISPATCH_AFTER
    return jobs.filter(state=Job.State.QUEUED, touched_at__lt=lately)


def _dispatch(jobs: QuerySet[Job], most: int | None = None) -> None:
    for job_id, kind in list(jobs.order_by("created_at").values_list("id", "kind")[:most]):
        if not queue.dispatch(job_id, kind):
            return
        Job.objects.filter(id=job_id, state=Job.State.QUEUED).update(touched_at=timezone.now())


def recover(*, workers_stopped: bool = False) -> None:
    """`workers_stopped` says that no worker is left anywhere, so nothing need wait for a lease to end."""
    now = timezone.now()
    dead = Job.objects.filter(state=Job.State.RUNNING)
    if not workers_stopped:
        dead = dead.filter(touched_at__lt=now - queue.LEASE)
    if ids := list(dead.values_list("id", flat=True)):
        stopped = f"The worker stopped during each of {queue.MOST_ATTEMPTS} attempts."
        dead.filter(attempts__gte=queue.MOST_ATTEMPTS).update(state=Job.State.FAILED, error=stopped)
        dead.filter(id__in=ids).update(state=Job.State.QUEUED)
    due = Job.objects.filter(state=Job.State.QUEUED, touched_at__lte=now)
    _dispatch(due if workers_stopped else due.filter(id__in=ids))
    for lane, workers in heartbeat.alive().items():
        if lane in LANES:
            _dispatch(_lost(lane, workers, now), MOST_AT_ONCE)
