"""A made-up wind farm's daily report, with a row for each turbine, entered by clicks alone."""

from datetime import timedelta
from decimal import Decimal

from common import formats

TURBINES = [f"WTG-{number:02}" for number in range(1, 13)]


def daily_kwh(day, turbine):
    """Each turbine gives 4,000 to 6,000 kWh a day, so the farm needs a capacity of 3 MW or more."""
    return 4000 + (day.toordinal() * 577 + TURBINES.index(turbine) * 131) % 2000


def days_from(first, last):
    return [first + timedelta(days=number) for number in range((last - first).days + 1)]


def export_kwh(first, last):
    return sum(daily_kwh(day, turbine) for day in days_from(first, last) for turbine in TURBINES)


def import_kwh(first, last):
    return sum(daily_kwh(day, turbine) % 7 + 5 for day in days_from(first, last) for turbine in TURBINES)


def report(first, last):
    lines = [
        "Fictional Wind Farm: daily report",
        "Date,Turbine,Export (kWh),Import (kWh),Run hours",
    ]
    lines += [
        f"{day:%d-%b-%Y},{turbine},{(kwh := daily_kwh(day, turbine))},{kwh % 7 + 5},{20 + kwh % 40 / 10}"
        for day in days_from(first, last)
        for turbine in TURBINES
    ]
    return {"name": "daily-report.csv", "mimeType": "text/csv", "buffer": "\r\n".join(lines).encode()}


def enter_turbine_report(preparer, first, last):
    """From a delivery point's page, and back to it. Gives the export and the import in MWh."""
    totals = [Decimal(kwh(first, last)) / 1000 for kwh in (export_kwh, import_kwh)]
    preparer.follow("Upload a meter file")
    preparer.upload("Meter files", report(first, last))
    preparer.press("Upload and preview")
    preparer.sees("Which rows count?")
    preparer.look("meter-file-question")
    preparer.push("Add them together")
    preparer.sees(*(formats.number(mwh, 3) for mwh in totals), "How the file was read")
    preparer.look("meter-file-summed")
    preparer.press("Save these readings")
    return tuple(totals)
