"""Restoring: build the archive's own tables, fill them, migrate them, and only then put them in place."""

import getpass
import os
import sys
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from common import progress
from satyapan import instance, maintenance, startup
from satyapan.backup.archive import Archive, BackupManifest, reading
from satyapan.backup.folder import Folder
from satyapan.instance import SECRET_FILE, CannotStart
from satyapan.server import claim

if TYPE_CHECKING:
    from satyapan.backup.later_changes import CarriedChanges, ReplacedInstance

ASK = "Choose an empty one, or add --replace to put the backup in its place."


@dataclass(frozen=True)
class Restored:
    manifest: BackupManifest
    files: int
    migrated: int
    secret_file: Path | None
    set_aside: Path | None
    schema: str | None  # that holds the tables that were replaced, on PostgreSQL
    carried: "CarriedChanges | None"  # None if there was nothing to tell what happened after the backup


def _ask(prompt: bool) -> str:
    if not (prompt and sys.stdin and sys.stdin.isatty()):
        raise CannotStart("This backup does not hold its instance's secret. Set SECRET_KEY to it.")
    try:
        return getpass.getpass("The SECRET_KEY of the instance that was backed up: ").strip()
    except EOFError:
        return ""


def _secret(archive: Archive, path: Path, *, prompt: bool) -> str:
    held = archive.private.get(SECRET_FILE, "").strip()
    secret = os.environ.get("SECRET_KEY") or held or _ask(prompt)
    if archive.manifest.is_secret(secret):
        return secret
    way_out = (
        f"The backup holds the right one: set SECRET_KEY to what `unzip -p {path} {SECRET_FILE}` prints, "
        "or unset it."
        if held
        else "Give the one that it had on that day."
    )
    raise CannotStart(f"That SECRET_KEY is not the secret of the instance that was backed up. {way_out}")


def _load(folder: Path, stack: ExitStack) -> None:
    """The settings make a data folder where there is none, which a refusal must not leave behind."""

    def remove_if_empty() -> None:
        with suppress(OSError):
            folder.rmdir()

    if not folder.exists():
        stack.callback(remove_if_empty)
    elif not folder.is_dir():
        raise CannotStart(f"{folder} is not a folder. Choose another --data-dir.")
    startup.load(folder, even_unfinished=True)


def _check_tables(manifest: BackupManifest, path: Path) -> None:
    from satyapan.backup import tables

    if later := tables.unknown(manifest.migrations):
        raise CannotStart(f"{path} is from a later release (it has {later[0]}). Upgrade, then restore it.")
    made = tables.tables_after(manifest.migrations)
    expected = {table: sorted(tables.fields_of(model)) for table, model in made.items()}
    if expected != {table: sorted(map(str, stated["columns"])) for table, stated in manifest.tables.items()}:
        raise CannotStart(f"{path} is not a sound backup: its tables are not those that its migrations make.")


def _check_postgres(*, replace: bool) -> None:
    from django.db import connection

    from satyapan.backup import tables

    startup.connect()
    if connection.vendor != "postgresql":
        raise CannotStart("DATABASE_URL must name a PostgreSQL database. For SQLite, unset it.")
    maintenance.require_no_other_session()
    if connection.introspection.table_names():
        if "audit.0001_initial" not in tables.applied():
            raise CannotStart(
                "DATABASE_URL names a database with tables that are not Satyapan's. Choose an empty one."
            )
        if not replace:
            raise CannotStart(f"DATABASE_URL names a database that already holds an instance. {ASK}")


def _put_files(archive: Archive) -> None:
    """Each is named by its hash, so adding one takes nothing from an instance that is already there."""
    from django.core.files import File
    from django.core.files.storage import default_storage

    from common.errors import Unavailable
    from evidence.checking import state_of
    from evidence.store import storage_name

    for sha256 in filter(state_of, progress.each("Restoring the files", archive.files)):
        with archive.open_file(sha256) as file:
            try:
                default_storage.save(storage_name(sha256), File(file))
            except Exception as fault:  # each kind of storage has errors of its own
                raise Unavailable(
                    f"the file store did not take a file ({maintenance.cause_of(fault)})"
                ) from fault


def _build(archive: Archive) -> int:
    """Gives the number of migrations that came after the archive's own."""
    from satyapan.backup import tables

    manifest = archive.manifest
    tables.migrate(only=manifest.migrations)
    listed = progress.each("Restoring the database", manifest.tables.items())
    contents = ((table, stated["columns"], archive.rows(table)) for table, stated in listed)
    try:
        tables.fill(tables.tables_after(manifest.migrations), contents)
    except tables.RowsRefused as table:
        raise CannotStart(
            f"The database refused a row of {table} ({maintenance.cause_of(table.__cause__ or table)}), so "
            "nothing was restored. Correct it in the instance, and back that up again."
        ) from table
    tables.migrate()
    return len(tables.applied()) - len(manifest.migrations)


def _replaced(archive: Archive, *, lose_issuances: bool) -> "ReplacedInstance | None":
    """None if the database is another instance's, or is too damaged to read."""
    from django.db import DatabaseError, transaction

    from satyapan.backup.later_changes import ReplacedInstance

    try:
        with transaction.atomic():
            replaced = ReplacedInstance(archive)
    except DatabaseError as fault:
        if not _is_damage(fault):
            raise
        return None
    if replaced.issuances and not lose_issuances:
        issued, cancelled = (sum(row[name] for row in replaced.issuances) for name in ("issued", "cancelled"))
        raise CannotStart(
            f"The backup lacks {len(replaced.issuances):,} of this instance's issuances, with {issued:,} "
            f"credits issued and {cancelled:,} cancelled. Restoring it would let their serial numbers be "
            "issued again, and bring cancelled credits back. Use a later backup. If there is none, and the "
            "registry has its own record of them, add --lose-issuances."
        )
    return replaced if replaced.is_same_instance else None


def _is_damage(fault: Exception) -> bool:
    cause = fault.__cause__
    code = getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None) or ""
    return code.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB", "XX"))  # the last is PostgreSQL's class


def _carry_over(replaced: "ReplacedInstance | None") -> "CarriedChanges | None":
    from django.db import transaction

    with transaction.atomic():
        return replaced.carry_over() if replaced else None


def _into_postgres(
    archive: Archive, *, lose_issuances: bool
) -> "tuple[int, CarriedChanges | None, str | None]":
    from django.db import connection, transaction

    from satyapan.backup import tables

    maintenance.require_no_other_session()  # copying the files may have taken hours
    with transaction.atomic():
        connection.cursor().execute("SELECT pg_advisory_xact_lock(%s)", [startup.MIGRATION_LOCK])
        tables.lock_all()
        replaced = _replaced(archive, lose_issuances=lose_issuances)
        schema = tables.set_aside()
        return _build(archive), _carry_over(replaced), schema


def _into_sqlite(
    archive: Archive, folder: Folder, *, lose_issuances: bool
) -> "tuple[int, CarriedChanges | None, None]":
    from django.db import connection

    try:
        is_there = (folder.path / instance.DATABASE_FILE).is_file()
        replaced = _replaced(archive, lose_issuances=lose_issuances) if is_there else None
    finally:
        connection.close()
    (database := folder.staging / instance.DATABASE_FILE).touch(mode=0o600)
    connection.settings_dict["NAME"] = database
    try:
        connection.cursor().execute("PRAGMA synchronous=OFF")  # it is flushed once, when it is whole
        migrated, carried = _build(archive), _carry_over(replaced)
        # Closing would do the same, but would not say if the disk was full.
        connection.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)")
    finally:
        connection.close()
    maintenance.require_unopened(folder.path / instance.DATABASE_FILE)
    return migrated, carried, None


def restore(
    path: Path, data_dir: Path, *, replace: bool, prompt: bool, lose_issuances: bool = False
) -> Restored:
    from django.conf import settings

    is_embedded = not os.environ.get("DATABASE_URL")
    with ExitStack() as stack:
        archive = stack.enter_context(reading(path))
        secret, private = _secret(archive, path, prompt=prompt), dict(archive.private)
        # A secret that was typed for PostgreSQL, or that the environment holds, is not written down.
        if not os.environ.get("SECRET_KEY") and is_embedded:
            private[SECRET_FILE] = secret
        elif os.environ.get("SECRET_KEY") and not is_embedded:
            private.pop(SECRET_FILE, None)
        os.environ["SECRET_KEY"] = secret
        _load(data_dir, stack)
        _check_tables(archive.manifest, path)

        folder = Folder(data_dir, private, has_database=is_embedded)
        if is_embedded:
            stack.enter_context(claim(data_dir))
            maintenance.require_unopened(data_dir / instance.DATABASE_FILE)
        else:
            _check_postgres(replace=replace)
        if folder.in_the_way() and not (replace or folder.was_interrupted):
            raise CannotStart(f"The folder {data_dir} already holds an instance. {ASK}")

        settings.DATA_DIR = folder.staging  # a migration reads the demo's accounts from it
        with folder.staged():
            _put_files(archive)
            migrated, carried, schema = (
                _into_sqlite(archive, folder, lose_issuances=lose_issuances)
                if is_embedded
                else _into_postgres(archive, lose_issuances=lose_issuances)
            )
    secret_file = data_dir / SECRET_FILE if SECRET_FILE in private else None
    return Restored(
        archive.manifest, len(archive.files), migrated, secret_file, folder.set_aside, schema, carried
    )
