"""Runs each test with room on Python's stack of frames.

CPython keeps frames in blocks of 16 KB, and unmaps a block as soon as it is left. That is slow where a busy
loop calls across the edge of one, as Django's compiler of queries often does.
"""

from _pytest import runner


def _run(item, nextitem):
    return runner.pytest_runtest_protocol(item, nextitem)


# A frame of just over 256 KB gets a block of 512 KB, and the frames above it share the rest.
_run.__code__ = _run.__code__.replace(co_stacksize=33_000)


def pytest_runtest_protocol(item, nextitem):
    return _run(item, nextitem)
