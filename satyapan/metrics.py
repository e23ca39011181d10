"""Prometheus metrics, for whoever holds METRICS_TOKEN. None names a tenant."""

import os
from collections.abc import Iterator
from contextlib import suppress

from django.conf import settings
from django.db import Error
from django.db.models import Count, Min
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Histogram, generate_latest, multiprocess
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from accounts.acting import public_page
from jobs import heartbeat
from jobs.lanes import LANES
from jobs.models import Job
from jobs.recovery import in_lane
from monitoring.models import Period
from satyapan import health

REQUESTS = Histogram(
    "satyapan_request_seconds",
    "Time to answer a request.",
    ["route", "status"],
    buckets=(0.025, 0.1, 0.25, 1, 2.5, 10),
    registry=None,
)
UNFINISHED = (Job.State.QUEUED, Job.State.RUNNING, Job.State.FAILED)


def _gauge(
    name: str, meaning: str, labels: list[str], values: dict[tuple[str, ...], float]
) -> GaugeMetricFamily:
    gauge = GaugeMetricFamily(f"satyapan_{name}", meaning, labels=labels)
    for labelled, value in values.items():
        gauge.add_metric(labelled, value)
    return gauge


def _from_database() -> Iterator[GaugeMetricFamily]:
    now, alive = timezone.now(), heartbeat.alive()
    jobs: dict[tuple[str, ...], float] = {}
    waits: dict[tuple[str, ...], float] = {}
    for lane in LANES:
        counted = dict(in_lane(lane).filter(state__in=UNFINISHED).values_list("state").annotate(Count("id")))
        jobs |= {(lane, state): counted.get(state, 0) for state in UNFINISHED}
        due = in_lane(lane).filter(state=Job.State.QUEUED, touched_at__lte=now)
        waits[lane,] = (now - (due.aggregate(first=Min("created_at"))["first"] or now)).total_seconds()
    yield _gauge("jobs", "Jobs that are not done.", ["lane", "state"], jobs)
    yield _gauge("oldest_job_seconds", "The age of the oldest queued job.", ["lane"], waits)
    yield _gauge("workers", "Workers with a recent heartbeat.", ["lane"], {(n,): alive[n] for n in LANES})
    periods = Period.objects.order_by().values_list("status").annotate(Count("id"))
    yield _gauge("periods", "Monitoring periods.", ["status"], {(status,): n for status, n in periods})


class Instance(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        yield _gauge("up", "Whether a part works.", ["part"], {(p,): health.works(p) for p in health.PARTS})
        with suppress(Error):  # `up` has said so
            yield from _from_database()


@public_page
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        return HttpResponse("Set METRICS_TOKEN to offer metrics.\n", "text/plain", status=404)
    if not constant_time_compare(
        request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"
    ):
        challenge = {"WWW-Authenticate": "Bearer"}
        return HttpResponse("Send METRICS_TOKEN as a bearer token.\n", "text/plain", 401, headers=challenge)
    registry = CollectorRegistry()
    registry.register(Instance())
    if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
        multiprocess.MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
    else:
        registry.register(REQUESTS)
    return HttpResponse(generate_latest(registry), CONTENT_TYPE_LATEST)
