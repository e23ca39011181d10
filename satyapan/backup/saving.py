"""Backing up: one snapshot of the database, then every file that it names. Stored files never change."""

import os
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone

from common import progress
from evidence.checking import FileLost, verified_file
from satyapan import instance, maintenance
from satyapan.backup import archive, tables
from satyapan.backup.archive import BackupManifest, Writer
from satyapan.instance import CannotStart
from verification.signing.roots import opens


@dataclass(frozen=True)
class Saved:
    manifest: BackupManifest
    files: int
    holds_secret: bool


def _check_place(out: Path) -> None:
    if not out.parent.is_dir():
        raise CannotStart(f"There is no folder {out.parent}. Make it, or choose another place.")
    if out.exists() and not (out.is_file() and (not out.stat().st_size or archive.is_an_archive(out))):
        raise CannotStart(f"{out} exists, and is not a backup. Give the name of a new file.")


def _save_database(writer: Writer) -> tuple[BackupManifest, list[str]]:
    """Also gives the hashes of the files that it names."""
    migrations = tables.applied()
    if later := tables.unknown(migrations):
        raise CannotStart(
            f"The database is a later release's (it has {later[0]}). Back it up with that release."
        )
    known = tables.tables_after(migrations)
    if "verification_signingroot" not in known:
        raise CannotStart("The database is empty, so there is nothing to back up. Check its name.")
    newest = known["verification_signingroot"]._base_manager.values_list("key", flat=True).last()
    if newest is not None and not opens(newest):
        raise CannotStart(maintenance.WRONG_SECRET)
    made_at = timezone.localtime().isoformat(timespec="seconds")
    manifest = BackupManifest(
        made_at, version("satyapan"), migrations, archive.secret_check(settings.SECRET_KEY)
    )
    for table, model in progress.each("Saving the database", known.items()):
        try:
            rows = writer.add_table(table, tables.lines_of(model))
        except ValueError as fault:  # SQLite keeps anything in any column
            raise CannotStart(f"The table {table} holds a damaged value ({fault}). Put it right.") from fault
        manifest.tables[table] = {"columns": list(tables.fields_of(model)), "rows": rows}
    return manifest, list(known["evidence_blob"]._base_manager.values_list("sha256", flat=True))


def back_up(out: Path) -> Saved:
    _check_place(out)
    holds_secret = connection.vendor == "sqlite" and not os.environ.get("SECRET_KEY")
    with archive.writing(out) as writer:
        with maintenance.snapshot():
            manifest, hashes = _save_database(writer)
        for sha256 in progress.each("Saving the files", hashes):
            try:
                with verified_file(sha256) as file:
                    writer.add_file(sha256, file)
            except FileLost as state:
                manifest.lost_files[sha256] = str(state)
        if manifest.lost_files and out.exists() and out.stat().st_size:
            sha256, how = next(iter(manifest.lost_files.items()))
            raise CannotStart(
                f"The stored file {sha256} is {how}, and {out} may hold its only sound copy, so it was not "
                "replaced. Back up under another name, and run `satyapan doctor`."
            )
        if holds_secret:
            writer.add(instance.SECRET_FILE, settings.SECRET_KEY.encode())
        if (accounts := Path(settings.DATA_DIR, instance.DEMO_FILE)).is_file():
            writer.add(instance.DEMO_FILE, accounts.read_bytes())
        writer.add_manifest(manifest)
    return Saved(manifest, len(hashes) - len(manifest.lost_files), holds_secret)
