import argparse

from satyapan.cli.options import add_data_dir, add_json
from satyapan.cli.output import print_json

SUMMARY = "Change the secret of a stopped instance, and encrypt again all that it protects."
EXAMPLES = """Where the secret comes from SECRET_KEY, give the new one in NEW_SECRET_KEY.

examples:
  satyapan change-secret --data-dir ~/satyapan
  NEW_SECRET_KEY=$(cat new-secret) satyapan change-secret"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_data_dir(parser)
    add_json(parser)


def run(arguments: argparse.Namespace) -> int:
    from satyapan import maintenance
    from satyapan.changing_secret import change_secret

    with maintenance.refusing("The change of secret did not finish"):
        file = change_secret(arguments.data_dir)
    if arguments.json:
        print_json({"secret_file": file and str(file)})
        return 0
    print(f"The new secret is in {file}." if file else "Now set SECRET_KEY to the new secret on every host.")
    print("Everyone must sign in again. Earlier backups still go with the old secret, so make a new one.")
    return 0
