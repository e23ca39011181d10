import argparse
import sys
from pathlib import Path

from satyapan import startup
from satyapan.cli.options import add_data_dir, add_json
from satyapan.cli.output import print_json

SUMMARY = "Write the database, files and keys to one archive. The server may keep running."
EXAMPLES = """Exits 1 if a stored file is missing or damaged; the archive then holds everything else.

examples:
  satyapan backup monday.zip
  satyapan backup monday.zip --data-dir ~/satyapan --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("out", type=Path, metavar="OUT", help="a new file, or an earlier backup to replace")
    add_data_dir(parser)
    add_json(parser)


def run(arguments: argparse.Namespace) -> int:
    from satyapan import maintenance

    with maintenance.refusing("No backup was written"):
        startup.require_instance(arguments.data_dir)
        startup.load(arguments.data_dir)
        startup.connect()
        from satyapan.backup.saving import back_up

        saved = back_up(arguments.out)
    rows, lost = saved.manifest.rows, saved.manifest.lost_files
    if arguments.json:
        about = {"archive": str(arguments.out), "made_at": saved.manifest.made_at, "rows": rows}
        print_json({**about, "files": saved.files, "holds_secret": saved.holds_secret, "lost_files": lost})
        return 1 if lost else 0
    print(f"Wrote {arguments.out}. Rows: {rows:,}. Files: {saved.files:,}.")
    print(
        "It holds the instance's secret, so whoever has it can sign as this instance. Keep it private."
        if saved.holds_secret
        else "It does not hold SECRET_KEY, and cannot be restored without it. Keep a copy of that elsewhere."
    )
    for sha256, state in lost.items():
        print(f"Left out: the stored file {sha256} is {state}.", file=sys.stderr)
    if lost:
        print("Keep your earlier backups, which may hold them. Run `satyapan doctor`.", file=sys.stderr)
    return 1 if lost else 0
