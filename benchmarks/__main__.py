"""Prints each figure with its target, and exits 1 if one is missed."""

import argparse
import signal
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import bills, calculation, desk, instances, load, memory, pages, readings, report, workers

BENCHMARKS = {
    part.__name__.rpartition(".")[2]: part.measure
    for part in (calculation, readings, pages, load, workers, desk, report, memory, bills)
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("only", nargs="*", help=f"run these alone: {', '.join(BENCHMARKS)}")
    only = parser.parse_args().only
    if unknown := [name for name in only if name not in BENCHMARKS]:
        parser.error(f"there is no benchmark named {unknown[0]}. Choose from {', '.join(BENCHMARKS)}.")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with TemporaryDirectory() as folder, instances.SERVICES:
        met = [all(part(Path(folder))) for name, part in BENCHMARKS.items() if name in only or not only]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
