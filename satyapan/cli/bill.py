"""`satyapan bill`: read the number, days, export and import from electricity bills."""

import argparse
import io
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from common import progress
from satyapan.cli.output import print_json, refuse

if TYPE_CHECKING:
    from importers.paperwork import Proposal

SUMMARY = "Read the number, days, export and import from electricity bills."
EXAMPLES = """examples:
  satyapan bill april.pdf
  satyapan bill scans/*.pdf photo.jpg --json

What is unsure is left blank. Exits 0, or 2 if any file was refused.
"""
FIELDS = {
    "number": "Number",
    "first_day": "First day",
    "last_day": "Last day",
    "export_mwh": "Export",
    "import_mwh": "Import",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="a PDF, PNG, JPEG or WebP")
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each bill, in order")


def run(arguments: argparse.Namespace) -> int:
    from importers.errors import FileRefused

    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every terminal can show ×
    status = 0
    for index, path in enumerate(arguments.files):
        if len(arguments.files) > 1 and not arguments.json:
            print(f"\n== {path}" if index else f"== {path}", flush=True)
        try:
            bills = _read(path)
        except OSError as error:
            message = f"Cannot read {path}: {error.strerror or 'it is not an ordinary file'}."
            status = refuse([{"message": message}], as_json=arguments.json)
        except FileRefused as refusal:
            status = refuse([problem.as_json() for problem in refusal.problems], as_json=arguments.json)
        else:
            _show(bills, as_json=arguments.json)
    return status


def _read(path: Path) -> list["Proposal"]:
    from importers.paperwork import propose, recognise
    from importers.paperwork.recognition.limits import MOST_BYTES

    with path.open("rb") as file:
        content = file.read(MOST_BYTES + 1)
    with progress.meter("Reading") as advance:
        return propose(recognise(content, advance), "bill")


def _show(bills: list["Proposal"], *, as_json: bool) -> None:
    if not as_json:
        print("\n\n".join(describe(bill, is_one_of_many=len(bills) > 1) for bill in bills), flush=True)
        return
    for bill in bills:
        values = {name: bill.fields[name].value if name in bill.fields else None for name in FIELDS}
        print_json({**values, "warnings": bill.warnings})


def describe(bill: "Proposal", *, is_one_of_many: bool) -> str:
    lines = []
    if is_one_of_many:
        is_one_page = bill.first_page == bill.last_page
        lines.append(
            f"Page {bill.first_page}" if is_one_page else f"Pages {bill.first_page} to {bill.last_page}"
        )
    for name, title in FIELDS.items():
        found = bill.fields.get(name)
        shown = (
            "Not read"
            if not found
            else f"{found.value} {found.unit}. {found.working}"
            if found.unit
            else found.value
        )
        lines.append(f"{title:<12}{shown}")
    return "\n".join([*lines, *(f"Warning: {warning}" for warning in bill.warnings)])
