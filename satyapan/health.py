"""Whether each part of the instance is working."""

import logging
import time
from collections.abc import Callable
from functools import lru_cache

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from accounts.acting import public_page
from jobs import heartbeat
from jobs.lanes import GENERAL, LANES
from satyapan.celery import app

logger = logging.getLogger(__name__)

OK, FAILING = "ok", "failing"
PROBE_FILE = "health/probe"


def _database() -> bool:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
        return bool(cursor.fetchone())


def _storage() -> bool:
    default_storage.save(PROBE_FILE, ContentFile(b"ok"))
    with default_storage.open(PROBE_FILE) as file:
        return bool(file.read() == b"ok")


def _broker() -> bool:
    with app.connection_for_write() as broker:
        return app.amqp.queues[GENERAL].bind(broker.default_channel).queue_declare() is not None


PARTS: dict[str, Callable[[], bool]] = {
    "database": _database,
    "storage": _storage,
    "broker": _broker,
    "worker": lambda: heartbeat.alive().keys() >= LANES.keys(),
    "scheduler": lambda: heartbeat.SCHEDULER in heartbeat.alive(),
}


@lru_cache(maxsize=len(PARTS))
def _works(part: str, second: int) -> bool:
    """Anyone may ask, so each part is tried at most once a second."""
    try:
        return PARTS[part]()
    except Exception as fault:
        logger.warning("A health check failed", extra={"part": part, "cause": repr(fault)})
        return False


def works(part: str) -> bool:
    return _works(part, int(time.monotonic()))


@never_cache
@public_page
def healthz(request: HttpRequest) -> JsonResponse:
    asked = request.GET.get("only", ",".join(PARTS)).split(",")
    if not PARTS.keys() >= set(asked):
        return JsonResponse({"errors": [{"message": f"The parts are {', '.join(PARTS)}."}]}, status=400)
    parts = {part: OK if works(part) else FAILING for part in asked}
    status = FAILING if FAILING in parts.values() else OK
    return JsonResponse({"status": status, **parts}, status=200 if status == OK else 503)
