"""Fifty people at once on the large scheme, who read and write with no pause."""

import random
import sqlite3
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPException
from pathlib import Path
from typing import Any

import psycopg

from benchmarks.calls import Caller, Unexpected, percentile
from benchmarks.instances import Instance, Seeded, seeded
from satyapan.instance import DATABASE_FILE

SECONDS = 120
# Of the turns of a preparer or a verifier. The others open a page.
WRITING = 0.15


class Person:
    def __init__(self, url: str, user: dict[str, Any], number: int) -> None:
        self.caller, self.user, self.chance = Caller(url), user, random.Random(number)
        self.times: dict[str, list[float]] = defaultdict(list)
        self.errors: list[str] = []

    def _api(self, route: str, body: dict[str, Any] | None = None) -> Any:
        answer = self.caller.api(route, self.user["token"], body)
        self.times["Reads" if body is None else "Writes"].append(self.caller.ms)
        return answer

    def _read(self) -> None:
        self.caller.open(self.chance.choice(list(self.user["pages"].values())), self.user["cookie"])
        self.times["Reads"].append(self.caller.ms)

    def _correct_and_preview(self) -> None:
        draft = f"periods/{self.user['draft']}"
        held = self._api(route := f"{draft}/data/{self.user['item']}/readings/")
        old = self.chance.choice(held["results"])
        new = {name: old[name] for name in ("direction", "first_day", "last_day")}
        new["energy"] = str(self.chance.randrange(5000, 7000))
        self._api(route, {"seen": held["seen"], "unit": "kWh", "readings": [new], "replacing": [old["id"]]})
        self._api(f"{draft}/preview/", {})

    def _judge_and_note(self) -> None:
        period = f"periods/{self.user['period']}"
        row = self.chance.choice(self._api(f"{period}/parameters/")["results"])
        judged = [{"key": row["key"], "seen": row["seen"]}]
        self._api(
            f"{period}/verdicts/", {"parameters": judged, "outcome": "approved", "method": "recalculated"}
        )
        self._api(f"{period}/notes/", {"text": f"Checked {row['label']}."})

    def work_until(self, end: float) -> None:
        write = {"entity": self._correct_and_preview, "acva": self._judge_and_note}.get(self.user["kind"])
        while time.monotonic() < end:
            try:
                (write if write and self.chance.random() < WRITING else self._read)()
            except (Unexpected, HTTPException, OSError) as fault:
                self.errors.append(repr(fault))
                self.caller.connection.close()


def measure(folder: Path) -> list[bool]:
    return [_load(scheme) for scheme in seeded(folder)]


def _jobs(instance: Instance) -> dict[str, int]:
    url = instance.database_url
    with closing(
        psycopg.connect(url) if url else sqlite3.connect(instance.folder / DATABASE_FILE)
    ) as database:
        counted = database.execute("SELECT state, count(*) FROM jobs_job GROUP BY state")
        return defaultdict(int, counted.fetchall())


def _load(scheme: Seeded) -> bool:
    with scheme.large.served() as server:
        people = [Person(server.url, user, number) for number, user in enumerate(scheme.crowd)]
        before, began = _jobs(scheme.large), time.monotonic()
        with ThreadPoolExecutor(len(people)) as pool:
            list(pool.map(lambda person: person.work_until(began + SECONDS), people))
        seconds, deadline = time.monotonic() - began, time.monotonic() + 120
        while (jobs := _jobs(scheme.large))["queued"] + jobs["running"] and time.monotonic() < deadline:
            time.sleep(0.5)
    errors = [error for person in people for error in person.errors]
    undone = sum(jobs.values()) - jobs["done"]
    print(f"{len(people)} users for {seconds:.0f} s, {scheme.stack}: {len(errors)} errors (target: none)")
    for sort in ("Reads", "Writes"):
        if times := [ms for person in people for ms in person.times[sort]]:
            ranks = ", ".join(f"p{rank} {percentile(times, rank):,.0f}" for rank in (50, 95, 99, 100))
            print(f"  {sort}: {len(times):,}, {len(times) / seconds:.1f} a second; ms: {ranks}")
    print(f"  Jobs: {jobs['done'] - before['done']:,} done, {undone} failed or left")
    for error in errors[:10]:
        print(f"  {error}")
    return not errors and not undone
