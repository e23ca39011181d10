"""The garbage collector's settings, and giving back the memory that a burst of work took."""

import atexit
import ctypes
import gc
from contextlib import suppress


def collect_seldom() -> None:
    """Commands and workers build large, long-lived trees, which Python would rescan all the time."""
    gc.set_threshold(50_000, 20, 100)
    atexit.register(gc.freeze)  # taking them apart at the end is a third of a short command's time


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
