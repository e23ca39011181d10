"""Prints each ratio with its target, and exits 1 if one is missed by CPU time."""

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import calculation, readings

BENCHMARKS = {"calculation": calculation.measure, "readings": readings.measure}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("only", nargs="?", choices=BENCHMARKS, help="run this one alone")
    only = parser.parse_args().only
    with TemporaryDirectory() as folder:
        met = [all(BENCHMARKS[name](Path(folder))) for name in ([only] if only else BENCHMARKS)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
