"""A year of bills and a daily report of twelve turbines are dropped, and no figure is typed from them."""

import math
from datetime import date
from fractions import Fraction as F

import pytest
from playwright.sync_api import expect

from reference.vintages import months
from tests.browser import common_steps
from tests.browser.test_solar_week import ENTITY
from tests.browser.turbine_report import enter_turbine_report, export_kwh, import_kwh
from tests.monitoring.papers.made_up import bill, bundle, photo

pytestmark = [pytest.mark.browser, pytest.mark.long]

YEAR = date(2025, 4, 1), date(2026, 3, 31)
SHORT_KWH = 40_000  # November's bill is for less than the turbines report
UNUSUAL = (2, 3)  # these months' bills have a label that the reader cannot know


def bill_for(first, last):
    exported = export_kwh(first, last) - SHORT_KWH * (first.month == 11)
    stated = {"imported": import_kwh(first, last), "year": first.year}
    if first.month in UNUSUAL:
        return bill(first.month, f"Schedule Q entry: {exported:,}", **stated)
    net = f"Net energy: {exported - stated['imported']:,} kWh"
    return bill(first.month, net, "Amount payable: Rs 54,21,300.00", export=exported, **stated)


def drop_the_bills(preparer):
    april, *bills = (bill_for(*days) for days in months(*YEAR))
    files = [photo(april), bundle("may-to-december.pdf", *bills[:8]), *bills[8:]]
    preparer.follow("Add bills or a check meter")
    preparer.upload(
        "Documents",
        *({"name": f.name, "mimeType": "application/octet-stream", "buffer": f.read()} for f in files),
    )
    preparer.press("Upload and read them")
    preparer.sees("may-to-december.pdf, page 8")


def point_at_the_unusual_figure(preparer):
    page, (february, march) = preparer.page, (f"{export_kwh(*days):,}" for days in months(*YEAR)[-2:])
    page.get_by_label("Export (kWh), bill-2026-02.pdf").click()
    preparer.sees("It was not read. Click it on the page")
    preparer.push(february)
    preparer.sees("The same label is on 1 other document")
    expect(page.get_by_label("Export (kWh), bill-2026-03.pdf")).to_have_value(march)
    page.get_by_label("Export (kWh), bill-2025-04.jpg").click()
    expect(page.locator(".viewer:has-text('bill-2025-04.jpg') .mark")).to_be_in_viewport()
    preparer.look("papers")


def test_dropped_files_give_the_right_result(sign_in):
    preparer = sign_in("Preparer", ENTITY)
    common_steps.describe_project(preparer, "Twelve turbines")
    common_steps.plan_solar_plant(preparer, ENTITY)
    common_steps.open_period(preparer, *map(str, YEAR))
    preparer.follow("Next: Pooling substation")
    exported, imported = enter_turbine_report(preparer, *YEAR)
    drop_the_bills(preparer)
    point_at_the_unusual_figure(preparer)
    preparer.press("Confirm the ticked rows")
    preparer.sees("12 documents are confirmed", "Invoice EB-202603", "difference −40.000")
    preparer.follow("Back to Pooling substation")
    common_steps.record_meter(preparer, "MAIN-001", "01/04/2025")
    preparer.press("Save and continue")
    common_steps.pick_cea_year(preparer)
    preparer.press("Preview the result")
    net_mwh = F(exported - imported) - F(SHORT_KWH, 1000)
    preparer.sees_credits(f"{math.floor(net_mwh * F('0.704675')):,}")
