"""The embedded server: the web application in this process, and a Celery worker as its child."""

import fcntl
import logging
import os
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack
from pathlib import Path
from typing import IO

from satyapan import instance

logger = logging.getLogger(__name__)

HOST = "127.0.0.1"
SWEEP_SECONDS = 2
GRACE_SECONDS = 2  # a job cut short is queued again at the next start
# One upload may be 256 MB; a form may carry a few, and a larger one still gets a page that explains.
LARGEST_REQUEST = 1024**3


class CannotServe(Exception):
    pass


class Worker:
    def __init__(self) -> None:
        self.start()

    def start(self) -> None:
        # In a session of its own, Ctrl-C reaches it only through `stop`.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "satyapan.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )

    def wait_until_ready(self) -> None:
        assert self.process.stdout is not None
        if not any(line == b"ready\n" for line in self.process.stdout):
            raise CannotServe("The worker could not start. Its error is above.")

    def stop(self) -> None:
        self.process.terminate()
        try:
            self.process.wait(GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except (OSError, OverflowError) as error:
        raise CannotServe(f"Cannot listen on port {port} ({error}). Choose another with --port.") from error


def _claim(folder: Path) -> IO[str]:
    os.environ[instance.DATA_DIR_VARIABLE] = str(folder.resolve())
    try:
        lock = (instance.data_dir() / "serve.lock").open("w")
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError as error:
        raise CannotServe(
            f"Another server is using {folder}. Stop it, or choose another --data-dir."
        ) from error
    except OSError as error:
        raise CannotServe(
            f"Cannot keep data in {folder} ({error.strerror}). Choose another --data-dir."
        ) from error
    return lock


def _interrupt(*_: object) -> None:
    # A second signal must not cut the shutdown short.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    raise KeyboardInterrupt


def _prepare(stack: ExitStack, *, demo: bool) -> Worker:
    import django
    from django.core.management import call_command

    django.setup()
    from jobs import queue
    from satyapan.celery import create_broker_tables
    from satyapan.demo.story import set_up_demo
    from verification.roots import trust_pem

    call_command("migrate", verbosity=0)
    create_broker_tables()
    try:
        trust_pem()
    except (OSError, ValueError) as error:
        raise CannotServe(f"FURTHER_ROOTS must name a readable file of root certificates. {error}") from error
    queue.recover(workers_stopped=True)
    worker = Worker()
    stack.callback(worker.stop)
    if demo and (problem := set_up_demo()):
        raise CannotServe(problem)
    worker.wait_until_ready()
    return worker


def _first_step() -> str:
    from accounts.first_start import new_link

    link = new_link()
    return link and f"\nTo make the first admin, open this link. It works once, for a day:\n{link}"


def _supervise(worker: Worker) -> None:
    from django.db import DatabaseError, close_old_connections

    from activity import reminders
    from jobs import queue

    while True:
        time.sleep(SWEEP_SECONDS)
        has_died = worker.process.poll() is not None
        try:
            queue.recover(workers_stopped=has_died)
            reminders.schedule()
        except DatabaseError:
            logger.exception("Could not look for lost jobs")
            close_old_connections()
            continue
        if has_died:
            logger.warning("The worker stopped. Starting another.")
            worker.start()


def serve(*, port: int, folder: Path, demo: bool) -> None:
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, _interrupt)
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(port))
        stack.enter_context(_claim(folder))
        url = f"http://{HOST}:{listener.getsockname()[1]}"
        os.environ.setdefault("PUBLIC_URL", url)
        os.environ["DJANGO_SETTINGS_MODULE"] = "satyapan.settings"
        worker = _prepare(stack, demo=demo)

        from django.core.wsgi import get_wsgi_application
        from waitress.server import create_server

        web = create_server(
            get_wsgi_application(), sockets=[listener], threads=8, max_request_body_size=LARGEST_REQUEST
        )
        threading.Thread(target=web.run, daemon=True).start()
        # Requests under way get a moment to finish.
        stack.callback(web.task_dispatcher.shutdown, timeout=2)
        instance.write_private(instance.data_dir() / instance.ADDRESS_FILE, os.environ["PUBLIC_URL"])
        print(f"Ready: {url}{_first_step()}", flush=True)
        _supervise(worker)
