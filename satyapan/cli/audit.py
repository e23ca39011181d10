import argparse
import os
from dataclasses import asdict
from pathlib import Path

from satyapan import instance
from satyapan.cli.output import print_json, refuse

SUMMARY = "Check every chain of the audit log, and say where one breaks."
EXAMPLES = """Exits 0 if every chain holds, and 1 if one does not.

examples:
  satyapan audit
  satyapan audit --data-dir ~/satyapan --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data-dir",
        type=Path,
        default=os.environ.get(instance.DATA_DIR_VARIABLE) or instance.DEFAULT_DATA_DIR,
        metavar="DIR",
        help=f"the instance's data folder (default ./{instance.DEFAULT_DATA_DIR})",
    )
    parser.add_argument("--json", action="store_true", help="print JSON alone")


def run(arguments: argparse.Namespace) -> int:
    def fail(message: str) -> int:
        return refuse([{"message": message}], as_json=arguments.json)

    folder = arguments.data_dir
    if not os.environ.get("DATABASE_URL") and not os.access(folder / "secret-key", os.F_OK):
        return fail(f"No instance has been served from {folder}. Name its folder with --data-dir.")
    os.environ[instance.DATA_DIR_VARIABLE] = str(folder.resolve())
    os.environ["DJANGO_SETTINGS_MODULE"] = "satyapan.settings"

    import django
    from django.core.exceptions import ImproperlyConfigured
    from django.db import DatabaseError

    try:
        django.setup()
        from audit.checking import check_log

        audit = check_log()
    except (DatabaseError, ImproperlyConfigured, OSError) as error:
        return fail(f"The database could not be read ({error}). Give this command the server's environment.")
    if arguments.json:
        print_json({"intact": not audit.breaks, **asdict(audit)})
    else:
        for found in audit.breaks:
            print(f"Chain {found.chain} breaks at entry {found.entry}. {found.message}")
        print(f"Chains: {audit.chains}. Entries: {audit.entries}. Broken chains: {len(audit.breaks)}.")
    return 1 if audit.breaks else 0
