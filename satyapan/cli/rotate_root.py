import argparse

from satyapan import startup
from satyapan.cli.options import add_data_dir, add_json
from satyapan.cli.output import print_json
from satyapan.instance import CannotStart

SUMMARY = "Make a new signing root. Earlier reports still verify, and the server may keep running."
EXAMPLES = """examples:
  satyapan rotate-root
  satyapan rotate-root --data-dir ~/satyapan --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_data_dir(parser)
    add_json(parser)


def run(arguments: argparse.Namespace) -> int:
    from satyapan import maintenance

    with maintenance.refusing("The root was not rotated"):
        startup.open_existing(arguments.data_dir)
        from django.db import transaction

        from verification.signing import roots, rotation

        with transaction.atomic():
            # Under another secret, the server could not open the new root's key.
            if not roots.secret_opens_root():
                raise CannotStart(maintenance.WRONG_SECRET)
            root = rotation.rotate_root()
            waiting = [report.reference for report in rotation.unfinished_under_retired_roots()]
    fingerprint = roots.root_fingerprint(root)
    if arguments.json:
        print_json({"generation": root.generation, "sha256": fingerprint, "unfinished_reports": waiting})
        return 0
    print(f"New reports are signed under root {root.generation}. Its SHA-256 is {fingerprint}.")
    print("/trust.pem lists it with the retired roots. Whoever keeps a copy must fetch it again.")
    if waiting:
        print(f"A retired root keeps its key until these are signed or taken back: {', '.join(waiting)}.")
    else:
        print("No retired root keeps its key.")
    return 0
