"""The child worker of `satyapan serve`. It says when it is ready, and ends when its parent does."""

import os
import sys
import threading
import warnings
from typing import Any

import django
from celery.exceptions import SecurityWarning
from celery.signals import worker_ready

from satyapan.celery import app

READY = b"ready\n"


def _end_with_parent() -> None:
    # Standard input closes when the parent goes, however it goes. An unfinished job is queued again.
    while os.read(sys.stdin.fileno(), 1):
        pass
    os._exit(0)


@worker_ready.connect
def _announce(**kwargs: Any) -> None:
    os.write(1, READY)


def main() -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    # It runs as whoever ran `serve`, and takes nothing from the broker but a job's id in JSON.
    warnings.filterwarnings("ignore", category=SecurityWarning)
    django.setup()
    options = [
        "--pool=solo",
        "--concurrency=1",
        "--without-gossip",
        "--without-mingle",
        "--without-heartbeat",
    ]
    app.start(["--quiet", "worker", "--loglevel=WARNING", *options])


if __name__ == "__main__":
    main()
