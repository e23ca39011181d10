"""`satyapan cea`: read the grid's margins from CEA's workbook."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from satyapan.cli.options import add_json
from satyapan.cli.output import print_json, refuse, table

if TYPE_CHECKING:
    from importers.cea import Edition

SUMMARY = "Read the grid's margins from an edition of CEA's CO2 Baseline Database."
EXAMPLES = """\
examples:
  satyapan cea database.xlsx
  satyapan cea database.xlsm --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("workbook", type=Path, metavar="WORKBOOK", help="the workbook as CEA publishes it")
    add_json(parser)


def run(arguments: argparse.Namespace) -> int:
    from importers.cea import read
    from importers.errors import FileRefused

    try:
        with arguments.workbook.open("rb") as file:
            edition = read(file)
    except OSError as error:
        message = f"Cannot read {arguments.workbook}: {error.strerror or 'it is not an ordinary file'}."
        return refuse([{"message": message}], as_json=arguments.json)
    except FileRefused as refusal:
        return refuse([problem.as_json() for problem in refusal.problems], as_json=arguments.json)
    if arguments.json:
        print_json(edition.as_json())
    else:
        print("\n".join(describe(edition)))
    return 0


def describe(edition: "Edition") -> list[str]:
    published = f", published {edition.published:%B %Y}" if edition.published else ""
    rows = (
        (year.financial_year, str(year.operating_margin), str(year.build_margin), str(year.combined_margin))
        for year in edition.years
    )
    lines = [
        f"Edition {edition.version}{published}",
        "Margins in tCO2/MWh, including imports",
        "",
        *table(("Year", "Operating", "Build", "Combined"), *rows),
    ]
    if captive := [(year.financial_year, str(year.low), str(year.high)) for year in edition.captive]:
        lines += [
            "",
            "Captive factors in tCO2/MWh, for option B2",
            "",
            *table(("Year", "Low", "High"), *captive),
        ]
    return lines
