"""Doing a step of starting in a child process, so that the server stays small."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection

from satyapan.instance import CannotStart


def _end_with_parent(pipe: Connection) -> None:
    pipe.poll(None)  # nothing is sent, so this is the pipe closing
    os._exit(1)


def _in_child(work: Callable[[], object], pipe: Connection, parents_end: Connection) -> None:
    from django.db import connections

    parents_end.close()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, args=[pipe], daemon=True).start()
    try:
        work()
    except CannotStart as problem:
        pipe.send(str(problem))
    else:
        connections.close_all()
        pipe.send("")


def run_in_child(work: Callable[[], object]) -> None:
    """Do a step of starting in a child, whose memory ends with it. Call it before any thread is started."""
    from django.db import connections

    connections.close_all()
    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(target=_in_child, args=(work, theirs, ours))
    child.start()
    theirs.close()
    try:
        problem = ours.recv()
    except EOFError:
        problem = "Starting failed. Its error is above."
    finally:
        child.kill()
        child.join()
        ours.close()
    if problem:
        raise CannotStart(problem)
