"""The production web server: gunicorn, with threads so that a slow upload holds up nobody else."""

import os
import shutil
import tempfile
from contextlib import suppress
from typing import Any

from django.conf import settings
from gunicorn.app.base import BaseApplication

THREADS = 4


def share_metrics() -> str:
    """Before Prometheus's client is first imported, so that all the processes add to the same counts."""
    folder = os.environ["PROMETHEUS_MULTIPROC_DIR"] = tempfile.mkdtemp(prefix="satyapan-metrics-")
    return folder


def _hold_session(worker: object) -> None:
    """`restore` and `change-secret` know of a server by its sessions, and an idle one would have none."""
    from django.db import Error, connection

    with suppress(Error):  # pages answer 503 until the database is back
        connection.ensure_connection()


class Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, *, bind: str, processes: int, metrics: str) -> None:
        self.options = {
            "bind": bind,
            "workers": processes,
            "worker_class": "gthread",
            "threads": THREADS,
            "preload_app": True,
            "graceful_timeout": 25,
            "keepalive": 75,  # longer than a proxy's usual minute, so the proxy closes first
            "limit_request_line": 8190,  # several dropped documents put their ids in one address
            "control_socket_disable": True,
            "logconfig_dict": settings.LOGGING,
            "post_worker_init": _hold_session,
            "when_ready": lambda server: print(f"Ready: {server.LISTENERS[0]}", flush=True),
            "on_exit": lambda server: shutil.rmtree(metrics, ignore_errors=True),
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        from django.db import connections

        from satyapan.wsgi import application

        # The processes share what is imported before they fork. They must not share a connection.
        connections.close_all()
        return application
