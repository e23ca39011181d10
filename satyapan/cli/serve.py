import argparse
import os
from pathlib import Path

from satyapan.cli.output import refuse
from satyapan.instance import DATA_DIR_VARIABLE, DEFAULT_DATA_DIR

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
    parser.add_argument(
        "--data-dir",
        type=Path,
        default=os.environ.get(DATA_DIR_VARIABLE) or DEFAULT_DATA_DIR,
        metavar="DIR",
        help=f"where the database, files and keys are kept (default ./{DEFAULT_DATA_DIR})",
    )


def run(arguments: argparse.Namespace) -> int:
    from satyapan.server import CannotServe, serve

    try:
        serve(port=arguments.port, folder=arguments.data_dir, demo=arguments.demo)
    except CannotServe as error:
        return refuse([{"message": str(error)}], as_json=False)
    except KeyboardInterrupt:
        pass
    return 0
