import argparse
from contextlib import suppress

from satyapan.cli.options import add_data_dir

SUMMARY = "Run the web application and its worker on this machine."
EXAMPLES = """examples:
  satyapan serve --demo
  satyapan serve --port 8080 --data-dir ~/satyapan"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--demo", action="store_true", help="fill a new data folder with made-up projects and accounts"
    )
    parser.add_argument(
        "--port", type=int, default=8000, metavar="N", help="default 8000; 0 takes any free port"
    )
    add_data_dir(parser)


def run(arguments: argparse.Namespace) -> int:
    from satyapan.server import serve

    with suppress(KeyboardInterrupt):
        serve(port=arguments.port, folder=arguments.data_dir, demo=arguments.demo)
    return 0
