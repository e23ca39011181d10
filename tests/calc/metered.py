"""Metered quantities in 2025, and the MWh that the engine makes of them."""

from dataclasses import replace

from calc.metering_policy import Use
from calc.parsing.case import Case
from calc.parsing.measures import Measure
from calc.rulebooks import RULEBOOKS
from calc.rules.metering import read_quantity
from calc.topics import Topic
from tests.calc.builders import at, case, exporter, grid_site

APRIL = {"start": "2025-04-01", "end": "2025-04-30"}
YEAR = {"start": "2025-01-01", "end": "2025-12-31"}
EXPORT, CONSUMPTION = "generation[0].export_mwh", "sources[0].mwh"


def reading(first, last, mwh=100, **more):
    return {"from": f"2025-{first}", "to": f"2025-{last}", "mwh": mwh, **more}


def series(*readings, **more):
    return {"readings": list(readings), **more}


def meter(*calibrations, **more):
    """Class 0.5 and yearly, with calibrations as (date, error)."""
    tests = [{"date": day, "error": error} for day, error in calibrations]
    return {"class": "0.5", "interval_months": 12, "calibrations": tests, **more}


def used_as(use, quantity, period=APRIL):
    if use in ("export", "import"):
        return case(generation=[exporter(**{f"{use}_mwh": quantity})], **period)
    return at(grid_site(), **{use: quantity}) | period


def mwh(use, quantity, period=APRIL, **policy):
    """Under BM-T-003's policy, with any changes given."""
    a_case = Case(period | {"mwh": quantity}, replace(RULEBOOKS["bm-t-003"].metering, **policy))
    measure = Measure("electricity", "E", "MWh", Topic.PROJECT_CONSUMPTION)
    return read_quantity(a_case.field["mwh"], measure, a_case, Use[use.upper()]).value
