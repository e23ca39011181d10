"""What happens by the clock. A second scheduler only repeats work that is safe to repeat."""

import logging
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from celery import current_app
from django.conf import settings
from django.core.management import call_command
from django.db import close_old_connections, connection
from django.utils import timezone

from jobs import heartbeat
from jobs.models import Pulse
from jobs.recovery import recover

logger = logging.getLogger(__name__)

TICK_SECONDS = 1


def tidy() -> None:
    Pulse.objects.filter(seen_at__lt=timezone.now() - timedelta(days=1)).delete()
    call_command("clearsessions")


def forget_delivered_messages() -> None:
    """The embedded broker only hides a message that it has delivered, and would grow for ever."""
    if not settings.REDIS_URL:
        with current_app.connection_for_write() as broker:
            channel: Any = broker.default_channel
            channel.session.query(channel.message_cls).filter_by(visible=False).delete()
            channel.session.commit()


def refresh_statistics() -> None:
    """PostgreSQL gathers its own. Without them, SQLite cannot tell a narrow index from a broad one."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA analysis_limit = 10000")
            cursor.execute("ANALYZE")


PERIODIC_TASKS: dict[Callable[[], object], timedelta] = {
    recover: timedelta(seconds=2),
    **dict.fromkeys((tidy, forget_delivered_messages, refresh_statistics), timedelta(hours=6)),
}


def register(task: Callable[[], object], *, every: timedelta) -> None:
    """It also runs at each start. It must be quick, and leave long work to a job."""
    PERIODIC_TASKS[task] = every


class Scheduler:
    def __init__(self) -> None:
        self.tasks = {
            heartbeat.Heartbeat([heartbeat.SCHEDULER]).beat: timedelta(seconds=heartbeat.BEAT_SECONDS),
            **PERIODIC_TASKS,
        }
        self.due = dict.fromkeys(self.tasks, 0.0)

    def tick(self) -> None:
        close_old_connections()
        for task, interval in self.tasks.items():
            if time.monotonic() >= self.due[task]:
                try:
                    task()
                except Exception:
                    logger.exception("A periodic task failed", extra={"task": task.__name__})
                    interval = min(interval, timedelta(minutes=1))
                self.due[task] = time.monotonic() + interval.total_seconds()
