"""The garbage collector's settings, and giving back the memory that a burst of work took."""

import ctypes
import gc
import os
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from satyapan.instance import CannotStart

if TYPE_CHECKING:
    from multiprocessing.connection import Connection


def collect_seldom() -> None:
    """Commands and workers build large, long-lived trees, which Python would rescan all the time."""
    gc.set_threshold(50_000, 20, 100)


def collect_briefly() -> None:
    """For serving pages, where the long collections would stall one request in twenty by some 60 ms."""
    gc.set_threshold(5_000, 2, 200)


def keep_what_is_loaded() -> None:
    """Once everything is imported, so that no later collection walks it."""
    gc.collect()
    gc.freeze()


def release_memory() -> None:
    gc.collect()
    with suppress(AttributeError):  # only glibc has it
        ctypes.CDLL(None).malloc_trim(0)


def _end_with_parent(pipe: "Connection") -> None:
    pipe.poll(None)  # nothing is sent, so this is the pipe closing
    os._exit(1)


def _in_child(work: Callable[[], object], pipe: "Connection", parents_end: "Connection") -> None:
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
    import multiprocessing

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
