import argparse

from satyapan import startup
from satyapan.cli.options import add_data_dir
from satyapan.cli.output import refuse

SUMMARY = "Print a one-time link for someone who has lost their password or their authenticator."
EXAMPLES = """Make sure of who is asking: whoever opens the link sets the account's password.

examples:
  satyapan recover engineer@mill.example
  satyapan recover lead@agency.example --authenticator --data-dir ~/satyapan"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("email", metavar="EMAIL", help="the account's address")
    parser.add_argument(
        "--authenticator",
        action="store_true",
        help="the link also removes the authenticator and revokes tokens",
    )
    add_data_dir(parser)


def run(arguments: argparse.Namespace) -> int:
    startup.open_existing(arguments.data_dir)
    from accounts.sign_in.personal import recovery_link
    from common.errors import Refused

    try:
        url = recovery_link(arguments.email, drops_authenticator=arguments.authenticator)
    except Refused as refusal:
        return refuse([{"message": str(refusal)}], as_json=False)
    print(f"Pass this link to {arguments.email} alone. It works once, for a day:\n{url}")
    return 0
