import argparse

from satyapan import startup
from satyapan.cli.options import add_data_dir

SUMMARY = "Make or migrate the database, before `web`, `worker` and `scheduler` start."
EXAMPLES = """Until the registry has an admin, it prints a one-time link that makes one.

examples:
  satyapan prepare"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_data_dir(parser)


def run(arguments: argparse.Namespace) -> int:
    startup.load(arguments.data_dir)
    startup.prepare()
    startup.require_ready()
    startup.warn_of_demo()
    print(f"The database is ready.{startup.first_step()}")
    return 0
