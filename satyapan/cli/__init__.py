"""The `satyapan` command. Each subcommand imports its machinery only when it runs."""

import argparse
import importlib
import sys
from collections.abc import Sequence
from typing import NoReturn

from common import progress
from satyapan import memory
from satyapan.cli.output import refuse
from satyapan.instance import CannotStart

COMMANDS = (
    *("serve", "calculate", "readings", "bill", "cea", "verify"),
    *("prepare", "web", "worker", "scheduler", "recover", "audit"),
    *("backup", "restore", "doctor", "rotate-root", "change-secret"),
)
EXAMPLES = """`calculate`, `readings`, `bill`, `cea` and `verify` work on files alone, and need no instance.
`satyapan COMMAND --help` gives a command's options and examples.

examples:
  satyapan serve --demo
  satyapan readings bills.csv
  satyapan verify report.pdf --trust trust.pem"""


class UsageError(Exception):
    def __init__(self, parser: argparse.ArgumentParser, message: str) -> None:
        super().__init__(message)
        self.parser = parser


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(self, message)


def build_parser() -> Parser:
    parser = Parser(
        prog="satyapan",
        description="From meter files to a signed verification report.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    commands = parser.add_subparsers(title="commands", dest="command", required=True, metavar="COMMAND")
    for name in COMMANDS:
        module = importlib.import_module(f"satyapan.cli.{name.replace('-', '_')}")
        command = commands.add_parser(
            name,
            help=module.SUMMARY,
            description=module.SUMMARY,
            epilog=module.EXAMPLES,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    memory.collect_seldom()
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        arguments = build_parser().parse_args(words)
    except UsageError as error:
        if "--json" not in words:
            error.parser.print_usage(sys.stderr)
        message = f"{error}. See `{error.parser.prog} --help`."
        return refuse([{"message": message}], as_json="--json" in words)
    try:
        with progress.shown(quiet="--json" in words):
            status: int = arguments.run(arguments)
    except CannotStart as error:
        return refuse([{"message": str(error)}], as_json="--json" in words)
    return status
