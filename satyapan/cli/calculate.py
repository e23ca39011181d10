"""`satyapan calculate`: work out cases from JSON files, with no database."""

import argparse
import io
import sys
from pathlib import Path

from satyapan.cli.output import print_json, refuse

SUMMARY = "Work out the reductions and credits of one or more cases."
EXAMPLES = """examples:
  satyapan calculate case.json
  satyapan calculate case.json --trace
  satyapan calculate 2024-25.json 2025-26.json --json

Exits 0, or 2 if any case was refused.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("cases", nargs="+", type=Path, metavar="CASE", help="a case, as a JSON file")
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each case, in order")
    parser.add_argument("--trace", action="store_true", help="print the working of every figure too")


def run(arguments: argparse.Namespace) -> int:
    from calc import CaseRefused, calculate
    from calc.output.summary import summarise
    from calc.reading.loading import load_case_file

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every terminal can show × or a Hindi name
    status = 0
    for index, path in enumerate(arguments.cases):
        if len(arguments.cases) > 1 and not arguments.json:
            print(f"\n== {path}" if index else f"== {path}", flush=True)
        try:
            result = calculate(load_case_file(path)).as_json()
        except CaseRefused as refused:
            status = refuse([fault.as_json() for fault in refused.faults], as_json=arguments.json)
            continue
        if arguments.json:
            print_json(result)
        else:
            print(summarise(result, with_trace=arguments.trace))
    return status
