"""`satyapan calculate`: work out cases from JSON files, with no database."""

import argparse
import io
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from common import progress
from satyapan.cli.output import print_json, refuse

SUMMARY = "Work out the reductions and credits of one or more cases."
EXAMPLES = """examples:
  satyapan calculate case.json
  satyapan calculate case.json --trace
  satyapan calculate 2024-25.json 2025-26.json --json
  satyapan calculate case.json --caution
  satyapan calculate case.json --xlsx audit.xlsx
  satyapan calculate 2024-25.json 2025-26.json --xlsx workbooks/

Exits 0, or 2 if any case was refused or its workbook could not be written.
"""


class _NotWritten(Exception):
    """Why a workbook could not be written, worded for people."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("cases", nargs="+", type=Path, metavar="CASE", help="a case, as a JSON file")
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each case, in order")
    parser.add_argument("--trace", action="store_true", help="print the working of every figure too")
    parser.add_argument("--caution", action="store_true", help="rerun the case to show what caution costs")
    parser.add_argument(
        "--xlsx",
        type=Path,
        metavar="OUT",
        help="write the audit workbook; for several cases, OUT is a folder",
    )


def run(arguments: argparse.Namespace) -> int:
    from calc import CaseRefused

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every terminal can show × or a Hindi name
    status = 0
    workbooks = _workbook_paths(arguments.cases, arguments.xlsx) if arguments.xlsx else None
    for index, path in enumerate(arguments.cases):
        if len(arguments.cases) > 1 and not arguments.json:
            print(f"\n== {path}" if index else f"== {path}", flush=True)
        try:
            with progress.meter(f"Working out case {index + 1:,} of {len(arguments.cases):,}") as advance:
                advance(index / len(arguments.cases))
                result = _work_out(path, with_caution=arguments.caution)
                if workbooks:
                    _write_workbook(result, workbooks[index], arguments.cases)
        except CaseRefused as refused:
            status = refuse([fault.as_json() for fault in refused.faults], as_json=arguments.json)
        except _NotWritten as failure:
            status = refuse([{"path": "", "message": str(failure), "clause": ""}], as_json=arguments.json)
        else:
            _show(result, arguments)
    return status


def _work_out(path: Path, *, with_caution: bool) -> dict[str, Any]:
    from calc import calculate
    from calc.parsing.loading import load_case_file

    case = load_case_file(path)
    result = calculate(case)
    if not with_caution:
        return result.as_json()

    from calc.caution import costs

    return result.as_json() | {"caution": costs(case, result)}


def _show(result: Mapping[str, Any], arguments: argparse.Namespace) -> None:
    if arguments.json:
        print_json(result)
        return

    from calc.output.summary import summarise

    print(summarise(result, with_trace=arguments.trace))
    if arguments.caution:
        from calc.caution.summary import summarise_costs

        print(f"\n{summarise_costs(result['caution'])}")


def _workbook_paths(cases: Sequence[Path], out: Path) -> list[Path]:
    """Named after the cases. Two cases of one name, from different folders, must not share a workbook."""
    if len(cases) == 1:
        return [out]
    paths: dict[str, Path] = {}
    for case in cases:
        name, copies = case.stem, 1
        while name.casefold() in paths:
            copies += 1
            name = f"{case.stem}-{copies}"
        paths[name.casefold()] = out / f"{name}.xlsx"
    return list(paths.values())


def _write_workbook(result: Mapping[str, Any], path: Path, cases: Sequence[Path]) -> None:
    from documents.workbook import WorkbookTooLarge, audit_workbook

    try:
        if len(cases) > 1:
            path.parent.mkdir(parents=True, exist_ok=True)
        elif path.exists() and path.samefile(cases[0]):
            raise _NotWritten(f"The workbook would overwrite the case, {path}. Give --xlsx another name.")
        path.write_bytes(audit_workbook(result))
    except OSError as error:
        raise _NotWritten(f"Cannot write {path}: {error.strerror}. Give --xlsx another place.") from None
    except WorkbookTooLarge as error:
        raise _NotWritten(f"Cannot write {path}. {error}") from None
