"""Times work by the clock and by the processor. The second is steadier on a busy machine."""

import resource
import time
from collections.abc import Callable, Sequence
from statistics import median
from typing import NamedTuple


class Seconds(NamedTuple):
    wall: float
    cpu: float

    def __str__(self) -> str:
        return f"{self.wall:.3f} s wall, {self.cpu:.3f} s CPU"

    def ratio_to(self, other: "Seconds") -> str:
        return f"{self.wall / other.wall:.1f} by wall time, {self.cpu / other.cpu:.1f} by CPU time"


def medians(jobs: Sequence[Callable[[], object]], rounds: int) -> list[Seconds]:
    """The jobs take turns, so that a change in the machine's load falls on them all."""
    timings = [[_timed(job) for job in jobs] for _ in range(rounds)]
    return [
        Seconds(median(run.wall for run in runs), median(run.cpu for run in runs))
        for runs in zip(*timings, strict=True)
    ]


def _timed(job: Callable[[], object]) -> Seconds:
    wall, cpu = time.perf_counter(), _cpu_seconds()
    job()
    return Seconds(time.perf_counter() - wall, _cpu_seconds() - cpu)


def _cpu_seconds() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)
