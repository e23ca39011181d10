"""One worker process, for the lanes that it is given. It says when it is ready, and ends with its parent."""

import logging
import os
import sys
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import django
from celery.exceptions import SecurityWarning
from celery.signals import setup_logging, worker_ready, worker_shutting_down
from django.conf import settings

from satyapan import memory
from satyapan.celery import app

logger = logging.getLogger(__name__)

READY = b"ready\n"
LONGEST_JOB_SECONDS = 30 * 60
BUSY_SECONDS = 2  # of the processor, after which an idle worker gives back its spare memory
OPTIONS = ["--pool=solo", "--concurrency=1", "--without-gossip", "--without-mingle", "--without-heartbeat"]


def _end_with_parent() -> None:
    # Standard input closes when the parent goes, however it goes. An unfinished job is queued again.
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(0)


def _keep_beating(lanes: list[str]) -> None:
    from django.db import Error, connection

    from jobs import heartbeat, queue

    own_heartbeat, is_announced, tidied_at = heartbeat.Heartbeat(lanes), False, 0.0
    while True:
        if any(time.monotonic() - began > LONGEST_JOB_SECONDS for began in list(queue.UNDER_WAY.values())):
            logger.error("A job has run for too long, so this worker stops")
            os._exit(1)
        try:
            own_heartbeat.beat()
        except Error as fault:
            # Until it is ready, the demo may be holding the database.
            logger.log(logging.WARNING if is_announced else logging.INFO, "No heartbeat: %s", fault)
            connection.close()
        else:
            is_announced = is_announced or bool(os.write(1, READY))
        if not queue.UNDER_WAY and time.process_time() - tidied_at > BUSY_SECONDS:
            memory.release_memory()
            tidied_at = time.process_time()
        time.sleep(heartbeat.BEAT_SECONDS if is_announced else 0.1)


@setup_logging.connect
def _keep_djangos_logging(**kwargs: Any) -> None:
    """Celery leaves logging alone if anything hears this signal."""


@worker_ready.connect
def _begin(**kwargs: Any) -> None:
    threading.Thread(target=_keep_beating, args=[sys.argv[1:]], daemon=True).start()


@worker_shutting_down.connect
def _end_at_once_if_idle(**kwargs: Any) -> None:
    """Celery takes seconds to leave an idle broker. An embedded instance's next start resends what waits."""
    from jobs import queue

    if not (settings.REDIS_URL or queue.UNDER_WAY):
        os._exit(0)


def main() -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # It runs as whoever ran the command, and takes nothing from the broker but a job's id in JSON.
    warnings.filterwarnings("ignore", category=SecurityWarning)
    os.environ["CELERY_SKIP_CHECKS"] = "1"  # Django's checks would load every view, and it serves none
    memory.collect_seldom()
    django.setup()
    if not settings.REDIS_URL:
        from kombu.transport import TRANSPORT_ALIASES

        TRANSPORT_ALIASES["sqla"] = "satyapan.embedded_broker:Transport"
    memory.keep_what_is_loaded()
    from jobs.tasks import THREADS

    if len(lanes := sys.argv[1:]) > 1:
        THREADS.update({lane: ThreadPoolExecutor(1, lane) for lane in lanes})
    app.start(["--quiet", "worker", f"--queues={','.join(lanes)}", *OPTIONS])


if __name__ == "__main__":
    main()
