import argparse
from dataclasses import asdict

from satyapan.cli.options import add_data_dir, add_json
from satyapan.cli.output import print_json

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
        maintenance.open_migrated(arguments.data_dir)
        from satyapan.doctor import examine

        found = examine()
    if arguments.json:
        print_json({"sound": not found.problems, **asdict(found)})
    else:
        print("Checked: " + ", ".join(f"{check} {count:,}" for check, count in found.checked.items()) + ".")
        for label, remarks in (("Note", found.notes), ("Problem", found.problems)):
            for remark in remarks:
                print(f"{label} ({remark.check}): {remark.where}: {remark.message}")
        print(f"Problems: {len(found.problems):,}." if found.problems else "All is sound.")
    return 1 if found.problems else 0
