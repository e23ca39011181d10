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

from jobs import pulse
from jobs.models import Pulse
from jobs.recovery import recover

logger = logging.getLogger(__name__)

Chore = Callable[[], object]
CHORES: dict[Chore, timedelta] = {recover: timedelta(seconds=2)}
TICK_SECONDS = 1


def every(interval: timedelta) -> Callable[[Chore], Chore]:
    """A chore is also done at each start. It must be quick, and leave long work to a job."""

    def register(chore: Chore) -> Chore:
        CHORES[chore] = interval
        return chore

    return register


@every(timedelta(hours=6))
def tidy() -> None:
    Pulse.objects.filter(seen_at__lt=timezone.now() - timedelta(days=1)).delete()
    call_command("clearsessions")


@every(timedelta(hours=6))
def forget_delivered_messages() -> None:
    """The embedded broker only hides a message that it has delivered, and would grow for ever."""
    if not settings.REDIS_URL:
        with current_app.connection_for_write() as broker:
            channel: Any = broker.default_channel
            channel.session.query(channel.message_cls).filter_by(visible=False).delete()
            channel.session.commit()


@every(timedelta(hours=6))
def refresh_statistics() -> None:
    """PostgreSQL gathers its own. Without them, SQLite cannot tell a narrow index from a broad one."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA analysis_limit = 10000")
            cursor.execute("ANALYZE")


class Scheduler:
    def __init__(self) -> None:
        self.chores = {pulse.Heart([pulse.SCHEDULER]).beat: timedelta(seconds=pulse.BEAT_SECONDS), **CHORES}
        self.due = dict.fromkeys(self.chores, 0.0)

    def tick(self) -> None:
        close_old_connections()
        for chore, interval in self.chores.items():
            if time.monotonic() >= self.due[chore]:
                try:
                    chore()
                except Exception:
                    logger.exception("A chore failed", extra={"chore": chore.__name__})
                    interval = min(interval, timedelta(minutes=1))
                self.due[chore] = time.monotonic() + interval.total_seconds()
