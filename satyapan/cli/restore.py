import argparse
import os
import sys
from dataclasses import asdict
from pathlib import Path

from satyapan.cli.options import add_data_dir, add_json
from satyapan.cli.output import print_json

SUMMARY = "Check a backup, and bring it back: into the data folder, or wherever the environment points."
EXAMPLES = """A backup that does not hold its instance's secret needs it in SECRET_KEY, or asks for it.

examples:
  satyapan restore monday.zip --data-dir ~/satyapan
  satyapan restore monday.zip --replace"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="what `satyapan backup` wrote")
    parser.add_argument(
        "--replace", action="store_true", help="replace the instance that is there, once stopped"
    )
    parser.add_argument(
        "--lose-issuances",
        action="store_true",
        help="replace it even if it has issuances that the backup lacks",
    )
    add_data_dir(parser)
    add_json(parser)


def _about_the_secret(file: Path | None) -> str:
    if file is None:
        return "Start it with the same SECRET_KEY."
    if os.environ.get("DATABASE_URL"):
        return f"Set SECRET_KEY on every host to what {file} holds. Keep a copy, and remove the file."
    return f"Its secret is in {file}."


def run(arguments: argparse.Namespace) -> int:
    from satyapan import maintenance
    from satyapan.backup.restoring import restore

    with maintenance.refusing("The restore did not finish"):
        done = restore(
            arguments.file,
            arguments.data_dir,
            replace=arguments.replace,
            prompt=not arguments.json,
            lose_issuances=arguments.lose_issuances,
        )
    manifest = done.manifest
    if arguments.json:
        counts = {"rows": manifest.rows, "files": done.files, "migrations": done.migrated}
        places = {"secret_file": done.secret_file, "set_aside": done.set_aside}
        named = {name: path and str(path) for name, path in places.items()}
        replaced = {"replaced_schema": done.schema, "carried_over": done.carried and asdict(done.carried)}
        print_json(
            {"made_at": manifest.made_at, **counts, **named, **replaced, "lost_files": manifest.lost_files}
        )
        return 0
    print(f"Restored the backup of {manifest.made_at}. Rows: {manifest.rows:,}. Files: {done.files:,}.")
    if done.migrated:
        print("It was an earlier release's, and has been migrated.")
    if done.set_aside:
        print(f"What it replaced in the folder is in {done.set_aside}. Remove that when you are sure.")
    if done.schema:
        print(f"The tables that it replaced are in the schema {done.schema}. Drop that when you are sure.")
    if done.carried:
        print(
            f"Access that was withdrawn after the backup stays withdrawn. Changes: {done.carried.changes:,}."
        )
        for admin in done.carried.last_admins:
            print(f"{admin} is an admin again, as the backup has no other. Have them invite their successor.")
    else:
        print(
            "Nothing here shows what happened after the backup. If the instance was used since, revoke again "
            "what was revoked, and have the registry check its last serial numbers before it issues any."
        )
    print(_about_the_secret(done.secret_file))
    for sha256, state in manifest.lost_files.items():
        print(f"Not in the backup: the stored file {sha256} was already {state}.", file=sys.stderr)
    return 0
