import argparse
from collections import Counter
from dataclasses import asdict

from satyapan import startup
from satyapan.cli.options import add_data_dir, add_json
from satyapan.cli.output import print_json, table

SUMMARY = "Check every stored file, the audit log, the serial blocks, each result and the keys."
EXAMPLES = """It changes nothing, and the server may keep running. Exits 0 if all is sound, and 1 if not.

examples:
  satyapan doctor
  satyapan doctor --data-dir ~/satyapan --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_data_dir(parser)
    add_json(parser)


def run(arguments: argparse.Namespace) -> int:
    from satyapan import maintenance

    with maintenance.refusing("The instance could not be checked"):
        startup.open_existing(arguments.data_dir)
        from accounts import demo
        from satyapan.doctor import CHECKS, examine

        found, is_demo = examine(), demo.is_demo()
    if arguments.json:
        print_json({"sound": not found.problems, "demo": is_demo, **asdict(found)})
    else:
        faults = Counter(problem.check for problem in found.problems)
        rows = [
            (
                check,
                f"{found.checked[check]:,}" if check in found.checked else "stopped",
                f"{faults[check]:,}",
            )
            for check in CHECKS
        ]
        if is_demo:
            print(demo.WARNING, end="\n\n")
        print(*table(("Check", "Checked", "Problems"), *rows), "", sep="\n")
        for label, remarks in (("Note", found.notes), ("Problem", found.problems)):
            for remark in remarks:
                print(f"{label} ({remark.check}): {remark.where}: {remark.message}")
        print(f"Problems: {len(found.problems):,}." if found.problems else "All is sound.")
    return 1 if found.problems else 0
