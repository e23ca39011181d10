"""Writes a set of made-up documents to a folder, to look at."""

import argparse
from pathlib import Path

from benchmarks.bills import sets

parser = argparse.ArgumentParser(prog="python -m benchmarks.bills", description=__doc__)
parser.add_argument("layouts", type=Path, help="a file such as benchmarks/bills/layouts/bill-one.toml")
parser.add_argument("folder", type=Path)
parser.add_argument("--seed", type=int, default=0, help="another seed gives other figures and other pictures")
options = parser.parse_args()
sets.write(options.layouts, options.folder, options.seed)
