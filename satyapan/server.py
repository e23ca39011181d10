"""The embedded server: the web application and the scheduler in this process, and a worker as its child."""

import fcntl
import os
import socket
import threading
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO

from jobs.lanes import LANES
from satyapan import instance, startup
from satyapan.child_process import run_in_child
from satyapan.instance import CannotStart
from satyapan.processes import Worker, interrupt_on_signals, stop

HOST = "127.0.0.1"
GRACE_SECONDS = 2


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except (OSError, OverflowError) as error:
        raise CannotStart(f"Cannot listen on port {port} ({error}). Choose another with --port.") from error


def claim(folder: Path) -> IO[str]:
    """The folder is this process's until the file is closed."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = (folder / "serve.lock").open("w")
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError as error:
        raise CannotStart(
            f"Another server is using {folder}. Stop it, or choose another --data-dir."
        ) from error
    except OSError as error:
        raise CannotStart(
            f"Cannot keep data in {folder} ({error.strerror}). Choose another --data-dir."
        ) from error
    return lock


def _take_back_jobs() -> None:
    """Unless other hosts may have workers, whatever was running has stopped."""
    from django.conf import settings
    from django.db import Error

    from jobs.models import Pulse
    from jobs.recovery import recover

    if not settings.REDIS_URL:
        with suppress(Error):  # their leases will end
            Pulse.objects.filter(duty__in=LANES).delete()
            recover(workers_stopped=True)


def _start_web(stack: ExitStack, listener: socket.socket) -> None:
    from django.conf import settings
    from waitress.server import create_server

    from satyapan.wsgi import application

    # Only a proxy on this machine can connect, and it need not say that it ended TLS.
    scheme = settings.PUBLIC_URL.partition(":")[0]
    web = create_server(
        application,
        sockets=[listener],
        threads=8,
        max_request_body_size=settings.LARGEST_REQUEST,
        url_scheme=scheme,
    )
    threading.Thread(target=web.run, daemon=True).start()
    # Requests under way get a moment to finish.
    stack.callback(web.task_dispatcher.shutdown, timeout=2)


def _run(stack: ExitStack, listener: socket.socket, url: str, *, demo: bool) -> None:
    from jobs.scheduler import TICK_SECONDS, Scheduler
    from satyapan.demo.populate import set_up_demo

    run_in_child(startup.prepare)
    startup.warn_of_missing_fonts()
    startup.warn_of_wrong_secret()
    _take_back_jobs()
    worker = Worker(*LANES)
    stack.callback(stop, [worker], GRACE_SECONDS)
    if demo:
        run_in_child(set_up_demo)
    # With the data made, this only offers the accounts.
    if demo and (problem := set_up_demo()):
        raise CannotStart(problem)
    worker.wait_until_ready()
    scheduler = Scheduler()
    scheduler.tick()
    _start_web(stack, listener)
    instance.write_private(instance.data_dir() / instance.ADDRESS_FILE, os.environ["PUBLIC_URL"])
    print(f"Ready: {url}{startup.first_step()}", flush=True)
    while True:
        time.sleep(TICK_SECONDS)
        if worker.has_died:
            _take_back_jobs()
            worker.replace()
        scheduler.tick()


def serve(*, port: int, folder: Path, demo: bool) -> None:
    interrupt_on_signals()
    with ExitStack() as stack:
        listener = stack.enter_context(_listen(port))
        stack.enter_context(claim(folder))
        url = f"http://{HOST}:{listener.getsockname()[1]}"
        os.environ.setdefault("PUBLIC_URL", url)
        if not os.environ.get("SECRET_KEY"):
            instance.secret_key(folder)
        startup.load(folder)
        _run(stack, listener, url, demo=demo)
