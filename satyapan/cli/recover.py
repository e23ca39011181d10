import argparse
import os
from pathlib import Path

from satyapan import instance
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
    parser.add_argument(
        "--data-dir",
        type=Path,
        default=os.environ.get(instance.DATA_DIR_VARIABLE) or instance.DEFAULT_DATA_DIR,
        metavar="DIR",
        help=f"the instance's data folder (default ./{instance.DEFAULT_DATA_DIR})",
    )


def _fail(message: str) -> int:
    return refuse([{"message": message}], as_json=False)


def run(arguments: argparse.Namespace) -> int:
    address = arguments.data_dir / instance.ADDRESS_FILE
    if not address.is_file():
        return _fail(
            f"No instance has been served from {arguments.data_dir}. Name its folder with --data-dir."
        )
    os.environ[instance.DATA_DIR_VARIABLE] = str(arguments.data_dir.resolve())
    os.environ.setdefault("PUBLIC_URL", address.read_text())
    os.environ["DJANGO_SETTINGS_MODULE"] = "satyapan.settings"

    import django
    from django.db import DatabaseError

    django.setup()
    from accounts.personal import recovery_link
    from common.errors import Refused

    try:
        url = recovery_link(arguments.email, drops_authenticator=arguments.authenticator)
    except Refused as refusal:
        return _fail(str(refusal))
    except DatabaseError as error:
        return _fail(f"The database could not be read ({error}). Give this command the server's environment.")
    print(f"Pass this link to {arguments.email} alone. It works once, for a day:\n{url}")
    return 0
