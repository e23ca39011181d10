"""What the commands that read or rewrite a whole instance have in common."""

import os
import signal
import sqlite3
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from satyapan import instance
from satyapan.instance import CannotStart

IN_USE = "Another process is using the database. Stop the server, or `web`, `worker` and `scheduler`, first."
WRONG_SECRET = "The secret does not open the signing root. Set SECRET_KEY as it is set for the server."


def cause_of(fault: BaseException) -> str:
    """One line: the later lines of a database's error quote the row."""
    from django.conf import settings

    from satyapan.logs import without_secrets

    words = getattr(fault, "strerror", None) or str(fault).partition("\n")[0] or type(fault).__name__
    return without_secrets(words) if settings.configured else words


def _interrupt_again(lost: "sys.UnraisableHookArgs") -> None:
    """Python drops an interrupt that lands in a finaliser, and migrating runs thousands of those."""
    if lost.exc_type is KeyboardInterrupt:
        threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGTERM]).start()
    else:
        sys.__unraisablehook__(lost)


@contextmanager
def refusing(failure: str) -> Iterator[None]:
    """Turn what a disk, a database, a file store or a signal can do into a refusal."""
    from django.db import Error

    from common.errors import Refused

    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    hook, sys.unraisablehook = sys.unraisablehook, _interrupt_again
    try:
        yield
    except KeyboardInterrupt:
        raise CannotStart(f"{failure}: the command was interrupted. Run it again.") from None
    except (OSError, Error, sqlite3.Error, Refused) as fault:
        raise CannotStart(
            f"{failure}: {cause_of(fault).rstrip('.')}. Put that right, and run it again."
        ) from fault
    finally:
        sys.unraisablehook = hook
        signal.signal(signal.SIGTERM, before)


@contextmanager
def snapshot() -> Iterator[None]:
    """Every read sees the database as it stood at the first, and no writer is kept waiting."""
    from django.db import connections, transaction

    connection = connections["default"]
    if connection.in_atomic_block:
        with transaction.atomic():
            yield
        return
    connection.ensure_connection()
    mode = getattr(connection, "transaction_mode", None)  # SQLite's, which would take the writers' lock
    vars(connection)["transaction_mode"] = "DEFERRED"
    try:
        with transaction.atomic():
            if connection.vendor == "postgresql":
                connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
    finally:
        vars(connection)["transaction_mode"] = mode


def require_unopened(database: Path) -> None:
    """`web` and `worker` do not claim the folder, but SQLite knows of every connection to its file."""
    if not database.is_file():
        return
    # A file that is too damaged to open is being served by nobody.
    with suppress(sqlite3.DatabaseError), closing(sqlite3.connect(database, timeout=1)) as probe:
        try:
            probe.execute("PRAGMA locking_mode=EXCLUSIVE")
            probe.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as fault:
            if fault.sqlite_errorname.startswith("SQLITE_BUSY"):
                raise CannotStart(IN_USE) from None


def require_no_other_session() -> None:
    """On PostgreSQL. A process that has just stopped gets a moment to be seen gone."""
    from django.db import connection

    for _ in range(10):
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT 1 FROM pg_stat_activity "
                "WHERE datname = current_database() AND usename = session_user AND pid <> pg_backend_pid()"
            )
            if not cursor.fetchone():
                return
        time.sleep(0.2)
    raise CannotStart(IN_USE)


def flush(*paths: Path) -> None:
    """To the disk itself, be each a file or a folder."""
    for path in paths:
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def write_durably(path: Path, text: str) -> None:
    instance.write_private(path, text)
    flush(path, path.parent)
