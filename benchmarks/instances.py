"""The seeded instances, small and large, on each stack. They are made once, for all the parts."""

import json
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import psycopg

from tests.production import Production
from tests.server import ENVIRONMENT, Server
from tests.services import Postgres, Redis, describe, share_of

# Closed when the last part has run.
SERVICES = ExitStack()


@dataclass
class Instance:
    folder: Path
    environment: dict[str, str] = field(default_factory=dict)

    @property
    def database_url(self) -> str:
        return self.environment.get("DATABASE_URL", "")

    def start(self, module: str, *arguments: object) -> "subprocess.Popen[str]":
        """A module of ours, with this instance's settings."""
        command = [sys.executable, "-m", module, str(self.folder), *map(str, arguments)]
        environment = ENVIRONMENT | self.environment
        return subprocess.Popen(
            command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )

    def ask(self, module: str, *arguments: object) -> Any:
        with self.start(module, *arguments) as process:
            return answer_of(process)

    @contextmanager
    def served(self) -> Iterator[Any]:
        """With each command's defaults."""
        server = Production(self.folder, self.environment) if self.database_url else Server(self.folder)
        try:
            yield server
        finally:
            server.stop()


def answer_of(process: "subprocess.Popen[str]") -> Any:
    assert process.stdout is not None
    if not (line := process.stdout.readline()):
        raise SystemExit("A part of the benchmark stopped. Its error is above.")
    return json.loads(line)


@dataclass(frozen=True)
class Seeded:
    stack: str
    small: Instance
    large: Instance
    visitors: dict[str, Any]
    crowd: list[dict[str, Any]]


@cache
def services() -> tuple[Any, Any]:
    return SERVICES.enter_context(Postgres(durable=True)), SERVICES.enter_context(Redis())


def _clone(source: Instance, folder: Path) -> Instance:
    shutil.copytree(source.folder, folder)
    if not source.database_url:
        return Instance(folder)
    environment = share_of(describe(*services())) | {"SECRET_KEY": source.environment["SECRET_KEY"]}
    old, new = (url.rpartition("/")[2] for url in (source.database_url, environment["DATABASE_URL"]))
    with psycopg.connect(f"{services()[0].server}/postgres", autocommit=True) as server:
        server.execute(f"DROP DATABASE {new}")
        server.execute(f"CREATE DATABASE {new} TEMPLATE {old}")
    return Instance(folder, environment)


def _seed(stack: str, large: Instance) -> Seeded:
    began = time.monotonic()
    large.folder.mkdir()
    with large.start("benchmarks.seed") as seeding:
        first, small = answer_of(seeding), _clone(large, large.folder.with_suffix(".small"))
        print(file=seeding.stdin, flush=True)
        second = answer_of(seeding)
    for url in filter(None, (small.database_url, large.database_url)):
        with psycopg.connect(url, autocommit=True) as database:
            database.execute("VACUUM ANALYZE")  # or autovacuum would do it during the timing
            database.execute("CHECKPOINT")
    sizes = (", ".join(f"{n:,} {name}" for name, n in said["counts"].items()) for said in (first, second))
    print(f"Seeded, {stack}, in {time.monotonic() - began:.0f} s: {'; and '.join(sizes)}")
    return Seeded(stack, small, large, first["visitors"], second["crowd"])


@cache
def seeded(folder: Path) -> list[Seeded]:
    """Embedded, then production."""
    large = Instance(folder / "embedded"), Instance(folder / "production", share_of(describe(*services())))
    with ThreadPoolExecutor() as pool:
        return list(pool.map(_seed, ("embedded", "production"), large))
