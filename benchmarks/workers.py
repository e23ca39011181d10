"""One worker and two, on a queue of 1,000 runs, with PostgreSQL and Redis."""

import re
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psycopg

from benchmarks.instances import Instance, seeded, services

RUNS = 1000
PROGRESS = """SELECT count(*) FILTER (WHERE state IN ('queued', 'running')), max(touched_at) - min(touched_at)
FROM jobs_job WHERE id = ANY(%s::uuid[])"""
RESULTS = """SELECT count(credits) FROM monitoring_outcome JOIN monitoring_run run ON run.id = run_id
WHERE job_id = ANY(%s::uuid[])"""


def measure(folder: Path) -> list[bool]:
    instance = seeded(folder)[1].large
    with psycopg.connect(instance.database_url, autocommit=True) as database, instance.served() as server:
        # PostgreSQL logs each wait for a lock that lasts this long, which is the least that it allows.
        database.execute(f"ALTER DATABASE {database.info.dbname} SET deadlock_timeout = '1ms'")
        _prove_that_waits_show(instance)
        print(f"{RUNS:,} runs, from the first result to the last")
        (one, _), (two, waits) = (_clear(instance, server, database, workers) for workers in (1, 2))
        database.execute(f"ALTER DATABASE {database.info.dbname} RESET deadlock_timeout")
    print(f"  Speed-up: {one / two:.2f} (target: above 1, with no wait for a lock)")
    return [two < one, not waits]


def _waits() -> list[str]:
    """Each with the lines that name its holder and its statement."""
    return re.findall(r"still waiting(?:.*\n){3}.*", (services()[0].folder / "log").read_text())


def _prove_that_waits_show(instance: Instance) -> None:
    before = len(_waits())
    with psycopg.connect(instance.database_url) as holder, psycopg.connect(instance.database_url) as waiter:
        holder.execute("SELECT pg_advisory_xact_lock(1)")
        with suppress(psycopg.errors.LockNotAvailable):
            waiter.execute("SET lock_timeout = '100ms'; SELECT pg_advisory_xact_lock(1)")
    if len(_waits()) == before:
        raise SystemExit("PostgreSQL did not log a wait for a lock that was made on purpose.")


def _clear(instance: Instance, server: Any, database: Any, workers: int) -> tuple[float, list[str]]:
    server.stop("worker")
    jobs, before = instance.ask("benchmarks.seed.queueing", RUNS), len(_waits())
    server.commands["worker"] = ["worker", "--calculations", str(workers)]
    server.start("worker")
    deadline = time.monotonic() + 900
    while (progress := database.execute(PROGRESS, [jobs]).fetchone())[0] and time.monotonic() < deadline:
        time.sleep(2)
    if (results := database.execute(RESULTS, [jobs]).fetchone()[0]) != RUNS:
        raise SystemExit(f"Only {results} of {RUNS} runs gave a result.")
    seconds, waits = progress[1].total_seconds(), _waits()[before:]
    print(f"  With {workers}: {seconds:.1f} s, {RUNS / seconds:.1f} a second, {len(waits)} waits for a lock")
    for wait in waits[:10]:
        print(f"    {wait:.600}")
    return seconds, waits
