"""Worker processes, and the signals that end whatever watches over them."""

import logging
import signal
import subprocess
import sys
import time
from collections.abc import Sequence

from satyapan.instance import CannotStart

logger = logging.getLogger(__name__)

SIGNALS = (signal.SIGINT, signal.SIGTERM)


class Worker:
    def __init__(self, *lanes: str) -> None:
        self.lanes = lanes
        self.start()

    def start(self) -> None:
        # In a session of its own, Ctrl-C reaches it only through `stop`.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "satyapan.worker", *self.lanes],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )

    def wait_until_ready(self) -> None:
        assert self.process.stdout is not None
        if not any(line == b"ready\n" for line in self.process.stdout):
            raise CannotStart("The worker could not start. Its error is above.")

    @property
    def has_died(self) -> bool:
        return self.process.poll() is not None

    def replace(self) -> None:
        logger.warning("A worker stopped, so another starts", extra={"status": self.process.returncode})
        self.start()


def stop(workers: Sequence[Worker], grace_seconds: float) -> None:
    """A job that the grace cuts short is queued again."""
    deadline = time.monotonic() + grace_seconds
    for worker in workers:
        worker.process.terminate()
    for worker in workers:
        try:
            worker.process.wait(max(0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            worker.process.kill()
            worker.process.wait()


def interrupt_on_signals() -> None:
    def interrupt(*_: object) -> None:
        # A second signal must not cut the shutdown short.
        for number in SIGNALS:
            signal.signal(number, signal.SIG_IGN)
        raise KeyboardInterrupt

    for number in SIGNALS:
        signal.signal(number, interrupt)
