import argparse
from dataclasses import asdict

from satyapan import startup
from satyapan.cli.options import add_data_dir, add_json
from satyapan.cli.output import print_json

SUMMARY = "Check every chain of the audit log, and say where one breaks."
EXAMPLES = """Exits 0 if every chain holds, and 1 if one does not.

examples:
  satyapan audit
  satyapan audit --data-dir ~/satyapan --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_data_dir(parser)
    add_json(parser)


def run(arguments: argparse.Namespace) -> int:
    startup.open_existing(arguments.data_dir)
    from audit.checking import check_log

    audit = check_log()
    if arguments.json:
        print_json({"intact": not audit.breaks, **asdict(audit)})
    else:
        for found in audit.breaks:
            print(f"Chain {found.chain} breaks at entry {found.entry}. {found.message}")
        print(f"Chains: {audit.chains:,}. Entries: {audit.entries:,}. Broken chains: {len(audit.breaks)}.")
    return 1 if audit.breaks else 0
