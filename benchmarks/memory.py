"""What the embedded server and its worker keep resident while they are idle."""

import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path
from typing import Any

from satyapan.instance import DATABASE_FILE
from tests.server import Server, children_of, eventually

IDLE_SECONDS = 10
MOST_MB = 400


def measure(folder: Path) -> list[bool]:
    print(f"Resident and idle, embedded (target: under {MOST_MB} MB)")
    with Server(folder / "empty") as server:
        server.get("/accounts/login/")
        empty = _idle("Empty", server)
    with Server(folder / "demo", "--demo") as server:
        eventually(lambda: _has_rendered(server))
        server.get("/public/")
        return [empty, _idle("The demo, its report rendered", server)]


def _has_rendered(server: Any) -> bool:
    """The API shows no report until it is signed."""
    with closing(sqlite3.connect(server.folder / DATABASE_FILE)) as database:
        return bool(
            database.execute("SELECT 1 FROM verification_report WHERE status = 'awaiting_review'").fetchall()
        )


def _family(pid: int) -> list[int]:
    return [pid, *(descendant for child in children_of(pid) for descendant in _family(child))]


def _idle(state: str, server: Any) -> bool:
    time.sleep(IDLE_SECONDS)
    asked = (["ps", "-o", "rss=", "-p", str(pid)] for pid in _family(server.process.pid))
    web, *others = (int(subprocess.check_output(command)) * 1024 / 10**6 for command in asked)
    print(f"  {state}: {web + sum(others):.0f} MB; web {web:.0f}, worker {sum(others):.0f}")
    return web + sum(others) < MOST_MB
