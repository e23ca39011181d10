"""One instance on each stack, with the means to look inside it and to break it."""

import json
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager, nullcontext
from pathlib import Path
from types import SimpleNamespace

import psycopg
import redis

from tests import instances
from tests.production import Production
from tests.server import ENVIRONMENT, Server, children_of, eventually
from tests.services import ObjectStore, Postgres, Redis, describe, share_of, shared_stack

QUICK = {"JOB_LEASE_SECONDS": "9"}
ROOT, IDS = Path(__file__).parents[3], "ids.json"


def seeded(wanted):
    """An embedded instance with those periods, from which each stack takes its own."""

    def fill(folder):
        settings = {"DJANGO_SETTINGS_MODULE": "satyapan.settings", "SATYAPAN_DATA_DIR": str(folder)}
        command = [sys.executable, "-m", "tests.stack.faults.seed", json.dumps(wanted)]
        instances.empty(folder, embedded=True)
        ids = subprocess.check_output(command, env=ENVIRONMENT | settings, cwd=ROOT)
        (folder / IDS).write_bytes(ids)

    return instances.made_once("faults", fill)


class Instance:
    def __init__(self, original):
        ids = json.loads((original / IDS).read_text())
        self.seeded = {name: SimpleNamespace(**its) for name, its in ids.items()}

    def count(self, table, **ids):
        where = " AND ".join(f"{name} = '{value.replace('-', '')}'" for name, value in ids.items())
        return self.sql(f"SELECT count(*) FROM {table} WHERE {where or '1 = 1'}")[0][0]

    def settle(self):
        """No job is stuck."""
        eventually(lambda: not self.sql("SELECT 1 FROM jobs_job WHERE state IN ('queued', 'running')"))

    def last_job(self, kind):
        columns = "state, attempts, request_id"
        [row] = self.sql(
            f"SELECT {columns} FROM jobs_job WHERE kind = '{kind}' ORDER BY created_at DESC LIMIT 1"
        )
        return SimpleNamespace(**dict(zip(columns.split(", "), row, strict=True)))

    def kill_workers(self):
        for pid in self.server.workers():
            os.kill(pid, signal.SIGKILL)


class Embedded(Instance):
    def __init__(self, stack, folder, original):
        super().__init__(original)
        self.folder = instances.copy_of(original, folder)
        self.server = Server(folder, **QUICK)
        stack.callback(lambda: self.server.stop())

    def sql(self, statement, file="satyapan.sqlite3", timeout=60):
        with closing(sqlite3.connect(self.folder / file, timeout=timeout)) as database, database:
            return database.execute(statement).fetchall()

    def _is_locked(self):
        try:
            self.sql("BEGIN IMMEDIATE", timeout=2)
        except sqlite3.OperationalError:
            return True
        return False

    @contextmanager
    def stalling(self, write, table, kind):
        """A job's first attempt hangs at this write. Gives a function that waits until it does."""
        first = f"SELECT 1 FROM jobs_job WHERE kind = '{kind}' AND state = 'running' AND attempts = 1"
        for_ever = f"SELECT count(*) FROM {', '.join(['django_migrations'] * 8)}"
        self.sql(f"CREATE TRIGGER stall AFTER {write} ON {table} WHEN EXISTS ({first}) BEGIN {for_ever}; END")
        try:
            yield lambda: eventually(lambda: self.sql(first) and self._is_locked())
        finally:
            self.sql("DROP TRIGGER stall")

    @contextmanager
    def holding_up_a_signature(self, sha256):
        """A stalled write would hold SQLite's one lock, so the PDF is read from a pipe instead."""
        path = self.folder / "files" / sha256[:2] / sha256
        aside = path.rename(self.folder / "aside")
        os.mkfifo(path)
        yield
        with path.open("wb") as pipe:
            pipe.write(aside.read_bytes())
        aside.replace(path)

    @contextmanager
    def _each_message(self, action):
        self.sql(f"CREATE TRIGGER fault AFTER INSERT ON kombu_message BEGIN {action}; END", "broker.sqlite3")
        yield
        self.sql("DROP TRIGGER fault", "broker.sqlite3")

    def losing_messages(self):
        return self._each_message("DELETE FROM kombu_message WHERE id = NEW.id")

    def doubling_messages(self):
        columns = "visible, timestamp, payload, version, queue_id"
        copy = f"SELECT {columns} FROM kombu_message WHERE id = NEW.id"
        return self._each_message(f"INSERT INTO kombu_message ({columns}) {copy}")

    def kill_web(self):
        self.server.stop(signal.SIGKILL)
        self.server = Server(self.folder, **QUICK)

    @contextmanager
    def refusing_writes(self):
        # No permission stops root, so a file takes the folder's place.
        files = self.folder / "files"
        aside = files.rename(self.folder / "aside")
        files.touch()
        try:
            yield
        finally:
            files.unlink()
            aside.rename(files)


class OnStack(Instance):
    def __init__(self, stack, folder, original):
        """Its PostgreSQL and Redis are its own, so that a test can stop them."""
        super().__init__(original)
        self.postgres, self.redis = stack.enter_context(Postgres()), stack.enter_context(Redis())
        shared = shared_stack()
        store = stack.enter_context(nullcontext() if shared else ObjectStore())
        parts = describe(self.postgres, self.redis, store) | ({"s3": shared["s3"]} if shared else {})
        self.environment = instances.move(original, folder, share_of(parts, with_store=True)) | QUICK
        self.server = stack.enter_context(
            Production(folder, self.environment, worker=["--calculations", "2"])
        )

    def connect(self):
        return psycopg.connect(self.environment["DATABASE_URL"], autocommit=True)

    def sql(self, statement):
        with self.connect() as database:
            cursor = database.execute(statement)
            return cursor.fetchall() if cursor.description else None

    @contextmanager
    def stalling(self, write, table, kind):
        body = "BEGIN PERFORM pg_advisory_xact_lock(7); RETURN NULL; END"
        self.sql(f"CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS '{body}'")
        self.sql(f"CREATE TRIGGER stall AFTER {write} ON {table} EXECUTE FUNCTION stall()")
        waiting = "SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"
        with closing(self.connect()) as holder:
            holder.execute("SELECT pg_advisory_lock(7)")
            yield lambda: eventually(lambda: self.sql(waiting))
        self.sql("DROP FUNCTION stall CASCADE")

    def holding_up_a_signature(self, sha256):
        return self.stalling("INSERT", "verification_signature", "report.sign")

    @contextmanager
    def _messages(self):
        self.server.stop("worker")
        with redis.Redis.from_url(self.environment["REDIS_URL"]) as broker:
            yield broker
        self.server.start("worker")

    @contextmanager
    def losing_messages(self):
        with self._messages() as broker:
            yield
            assert broker.delete("calculations")

    @contextmanager
    def doubling_messages(self):
        with self._messages() as broker:
            yield
            broker.lpush("calculations", *broker.lrange("calculations", 0, -1))

    def kill_web(self):
        master = self.server.processes["web"].pid
        os.kill(master, signal.SIGSTOP)
        for pid in children_of(master):
            os.kill(pid, signal.SIGKILL)
        self.server.stop("web", how=signal.SIGKILL)
        self.server.start("web")

    @contextmanager
    def refusing_writes(self):
        self.server.stop("web", "worker")
        self.server.start("web", "worker", AWS_ACCESS_KEY_ID="reader")
        try:
            yield
        finally:
            self.server.stop("web", "worker")
            self.server.start("web", "worker")
