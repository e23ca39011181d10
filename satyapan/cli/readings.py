"""`satyapan readings`: total a meter file."""

import argparse
import os
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from common import progress
from satyapan.cli.options import add_json
from satyapan.cli.output import print_json, refuse

if TYPE_CHECKING:
    from importers.errors import Problem
    from importers.meters import MeterReadings, Options

SUMMARY = "Total a meter file: electricity, gas, fuel, steam or product."
EXAMPLES = """\
examples:
  satyapan readings bills.csv
  satyapan readings week.csv --column "Actual (MWH)" --json
  satyapan readings blocks.csv --column Plant --unit MW --date 2025-04-01
  satyapan readings jmr.xlsx --sheet April --column Export --import-column Import
  satyapan readings meter.csv --kind register --multiplier 60000
  satyapan readings turbines.csv --column KWH --sum
  satyapan readings log.csv --where Meter=Main --zone UTC
  satyapan readings flare.csv --quantity Nm3
  satyapan readings flare.csv --quantity 1 --intensive --column CH4"""

# The flag that answers a problem, by the option that the problem names.
FLAGS = {
    "column": "--column NAME",
    "unit": "--unit UNIT",
    "kind": "--kind register, --kind daily-register or --kind interval",
    "multiplier": "--multiplier N",
    "date": "--date YYYY-MM-DD",
    "date_order": "--date-order dmy or --date-order mdy",
    "sheet": "--sheet NAME",
    "import_column": "--import-column NAME",
    "decimal": "--decimal point or --decimal comma",
    "keep_row": "--keep-row N",
    "skip_row": "--skip-row N",
    "quantity": "--quantity UNIT",
    "weight_column": "--weight-column NAME, or --weight-column none",
    "new_meter_row": "--new-meter-row N",
    "date_column": "--date-column NAME",
    "time_column": "--time-column NAME, or --time-column none",
    "zone": "--zone ZONE",
    "where": "--where COLUMN=VALUE",
    "sum": "--sum",
    "header_row": "--header-row N",
    "stamps": "--stamps start or --stamps end",
    "step_minutes": "--step-minutes N",
    "capacity_mw": "--capacity-mw N",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, xlsx, xls or ods")
    parser.add_argument("--sheet", metavar="NAME", help="a workbook's sheet, by its name or position")
    parser.add_argument("--column", metavar="NAME", help="the heading of the column to total")
    parser.add_argument("--import-column", metavar="NAME", help="a column of import, beside one of export")
    parser.add_argument(
        "--quantity",
        metavar="UNIT",
        help="for other than electricity, the unit to give it in: Nm3, t, kl, GJ, or 1 for none",
    )
    parser.add_argument("--intensive", action="store_true", help="average it, as for a methane fraction")
    parser.add_argument("--weight-column", metavar="NAME", help="the flow that weights each day's average")
    parser.add_argument("--unit", help="the file's unit, such as kWh, MU, MW, kg, Nm3/h or %%")
    parser.add_argument(
        "--kind",
        choices=("interval", "register", "daily-register"),
        help="an amount in each row, a cumulative register, or a counter that restarts each day",
    )
    parser.add_argument("--multiplier", type=multiplier, metavar="N", help="the meter's multiplying factor")
    parser.add_argument("--date", type=iso_date, metavar="YYYY-MM-DD", help="the day of a file with no dates")
    parser.add_argument("--date-order", choices=("dmy", "mdy"), help="how to read a date such as 04/01/2025")
    parser.add_argument("--decimal", choices=("point", "comma"), help="how to read a number such as 1,234")
    rows: dict[str, Any] = {"type": int, "action": "append", "default": [], "metavar": "N"}
    parser.add_argument("--keep-row", **rows, help="a questioned row is right; it may be repeated")
    parser.add_argument("--skip-row", **rows, help="a row's value is missing; it may be repeated")
    parser.add_argument("--new-meter-row", **rows, help="a register starts afresh here; it may be repeated")
    parser.add_argument("--header-row", type=int, metavar="N", help="the header's last row, or 0 for none")
    parser.add_argument("--date-column", metavar="NAME", help="the column of dates, or of months")
    parser.add_argument("--time-column", metavar="NAME", help="the column of times or blocks, or none")
    parser.add_argument("--zone", help="of times that state none: IST, UTC or the like of UTC+04:00")
    parser.add_argument("--stamps", choices=("start", "end"), help="which end of its interval a time marks")
    parser.add_argument("--step-minutes", type=int, metavar="N", help="how long each row or block lasts")
    parser.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="read only these rows; it may be repeated",
    )
    parser.add_argument("--sum", action="store_true", help="add the rows of several machines or sites")
    parser.add_argument(
        "--capacity-mw", type=multiplier, metavar="N", help="the plant's; more is asked about"
    )
    add_json(parser)


def multiplier(text: str) -> Decimal:
    from importers.meters.numerals import POINT, numeral_in

    numeral = numeral_in(text)
    value = numeral.value(POINT) if numeral and not numeral.unit else None
    if value is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number")
    return value


def iso_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2025-04-01") from None


def run(arguments: argparse.Namespace) -> int:
    # NumPy would start a thread on every core, for algebra that is never asked of it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from importers.errors import FileRefused
    from importers.meters import Options, read

    options = Options(**{option: getattr(arguments, option) for option in (*FLAGS, "intensive")})
    try:
        with arguments.file.open("rb") as file, progress.meter("Reading") as advance:
            readings = read(file, options, advance)
    except OSError as error:
        message = f"Cannot read {arguments.file}: {error.strerror or 'it is not an ordinary file'}."
        return refuse([{"message": message}], as_json=arguments.json)
    except FileRefused as refusal:
        return refuse([with_flag(problem) for problem in refusal.problems], as_json=arguments.json)
    if arguments.json:
        print_json(totals(readings, options))
    else:
        print("\n".join(describe(readings, options)))
    return 0


def with_flag(problem: "Problem") -> dict[str, Any]:
    options = dict.fromkeys(filter(None, [problem.option, *(each["option"] for each in problem.answers)]))
    advice = f" Use {', or '.join(FLAGS[option] for option in options)}." if options else ""
    return problem.as_json() | {"message": problem.message + advice}


def figures(readings: "MeterReadings", options: "Options") -> dict[str, Decimal]:
    if options.intensive:
        return {"mean": readings.mean, "lowest": min(readings.levels), "highest": max(readings.levels)}
    return {"positive": readings.positive_mwh, "negative": readings.negative_mwh, "net": readings.net_mwh}


def totals(readings: "MeterReadings", options: "Options") -> dict[str, Any]:
    ending, unit = ("_mwh", {}) if options.quantity is None else ("", {"unit": options.quantity})
    return {
        **{name + ending: f"{figure:f}" for name, figure in figures(readings, options).items()},
        **unit,
        "first_day": readings.first_day.isoformat(),
        "last_day": readings.last_day.isoformat(),
        "warnings": readings.warnings,
        "how_read": readings.how_read,
        "mapping": readings.mapping,
        "answers": readings.answers,
    }


def describe(readings: "MeterReadings", options: "Options") -> list[str]:
    unit = {None: " MWh", "1": ""}.get(options.quantity, f" {options.quantity}")
    return [
        *([f"Sheet     {readings.sheet}"] if readings.sheet else []),
        f"Column    {readings.column}, read as {readings.unit}",
        f"Days      {readings.first_day} to {readings.last_day}",
        *(f"{name.capitalize():10}{figure:,f}{unit}" for name, figure in figures(readings, options).items()),
        *(f"{'' if number else 'How read':10}{line}" for number, line in enumerate(readings.how_read)),
        *(f"Warning: {warning}" for warning in readings.warnings),
    ]
