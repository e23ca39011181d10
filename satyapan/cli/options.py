"""Options that several subcommands take."""

import argparse
import os
from pathlib import Path

from satyapan.instance import DATA_DIR_VARIABLE, DEFAULT_DATA_DIR


def add_data_dir(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data-dir",
        type=Path,
        default=os.environ.get(DATA_DIR_VARIABLE) or DEFAULT_DATA_DIR,
        metavar="DIR",
        help=f"where an embedded instance keeps its data (default ./{DEFAULT_DATA_DIR})",
    )


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON alone")


def processes(text: str) -> int:
    if not text.isdecimal() or int(text) > 64:
        raise argparse.ArgumentTypeError(f"give a number of processes up to 64, not {text!r}")
    return int(text)
