"""A year of monthly bills, a late certificate and an invoice that disagrees with its meter."""

import math
import re
from datetime import date
from fractions import Fraction as F
from io import BytesIO

import pytest
from playwright.sync_api import expect
from pypdfium2 import PdfDocument

from reference.vintages import months
from satyapan.demo.papers import paper
from tests.browser import common_steps
from tests.browser.test_solar_week import ENTITY

pytestmark = [pytest.mark.browser, pytest.mark.long]

MONTHS = months(date(2025, 4, 1), date(2026, 3, 31))
EXPORT_KWH = [(30_000 + 250 * number) * 1000 for number in (0, 1, 2, 11, 10, 9, 8, 7, 3, 4, 5, 6)]
IMPORT_KWH = 200_000
JULY, AUGUST, NOVEMBER = 3, 4, 7
SHORT_KWH = 150_000


def lakhs(number):
    return re.sub(r"(\d)(?=(\d\d)*\d{3}$)", r"\1,", str(number))


def table(name, export_kwh, skipping=None):
    lines = ["मासिक ऊर्जा विवरण;;;", "From;To;Export (kWh);Import (kWh)"]
    for number, ((first, last), kwh) in enumerate(zip(MONTHS, export_kwh, strict=True)):
        if number != skipping:
            lines.append(f"{first:%d.%m.%Y};{last:%d.%m.%Y};{lakhs(kwh)};{lakhs(IMPORT_KWH)}")
    return {"name": name, "mimeType": "text/csv", "buffer": "\r\n".join(lines).encode("utf-16")}


def twice(pdf):
    document, file = PdfDocument(pdf), BytesIO()
    document.import_pages(PdfDocument(pdf))
    document.save(file)
    return file.getvalue()


def upload(preparer, file):
    preparer.page.get_by_label("Meter files").set_input_files(file)
    preparer.press("Upload and preview")


def enter_the_readings(preparer):
    preparer.follow("Next: Pooling substation", "Upload a meter file")
    preparer.look("upload")
    upload(preparer, table("meter-first.csv", [EXPORT_KWH[0] + 9000, *EXPORT_KWH[1:]]))
    preparer.sees("The columns are chosen from their headings", "376,509.000")
    preparer.look("upload-preview")
    preparer.press("Save these readings")
    preparer.follow("Upload a meter file")
    upload(preparer, table("meter-corrected.csv", EXPORT_KWH))
    preparer.sees("as this meter's last one was", "This replaces 1 reading", "30,009.000 MWh goes")
    preparer.look("upload-corrected")
    preparer.press("Save these readings")


def enter_the_invoices(preparer):
    preparer.follow("Add bills or a check meter", "upload a table of invoices")
    upload(preparer, table("invoices.csv", EXPORT_KWH, skipping=NOVEMBER))
    preparer.press("Save these readings")
    kwh = lakhs(EXPORT_KWH[NOVEMBER] - SHORT_KWH)
    invoice = paper("november.pdf", "Sales invoice S-11", "November 2025", f"Export: {kwh} kWh")
    preparer.follow("Enter one bill")
    preparer.upload(
        "Or upload it", {"name": invoice.name, "mimeType": "application/pdf", "buffer": twice(invoice.read())}
    )
    preparer.fill("First day billed", "")
    preparer.press("Save")
    preparer.sees("There is a problem", "Page 1 of 2")
    preparer.page.get_by_role("link", name="Next", exact=True).click()
    expect(preparer.page.get_by_label("Page", exact=True)).to_have_value("2")
    preparer.fill("First day billed", "01/11/2025")
    preparer.fill("Its number", "S-11")
    preparer.fill("Electricity exported", kwh)
    preparer.fill("Electricity imported", lakhs(IMPORT_KWH))
    preparer.look("bill")
    preparer.press("Save")
    preparer.sees("1 Nov 2025 to 30 Nov 2025 is saved", "Differs", "The bill counts", "difference −150.000")
    preparer.look("bills")
    preparer.follow("Back to Pooling substation")


def try_to_leave_a_typed_note(preparer):
    """The browser asks on following a link, and not on saving."""
    page, asked = preparer.page, []

    def stay(dialog):
        asked.append(dialog.type)
        dialog.dismiss()

    page.on("dialog", stay)
    question = page.locator(".question").first
    question.locator("details:not([open]) > summary").first.click()
    question.get_by_label("Note for the verifier").fill("From the utility's table.")
    with page.expect_event("dialog"):
        page.get_by_role("link", name="Upload a meter file").first.click(no_wait_after=True)
    preparer.settle()
    preparer.press("Save and continue")
    page.remove_listener("dialog", stay)
    assert asked == ["beforeunload"]


def expected_credits():
    """The certificate lapses on 10 July and is renewed on 20 August, with an error of 0.35%."""
    error = [F("0.0035") if month in (JULY, AUGUST) else 0 for month in range(12)]
    counted = [kwh - SHORT_KWH * (month == NOVEMBER) for month, kwh in enumerate(EXPORT_KWH)]
    # The meter read low, beyond its class, so import is raised in the covered months before it too.
    net_kwh = sum(kwh * (1 - e) - IMPORT_KWH for kwh, e in zip(counted, error, strict=True))
    net_kwh -= IMPORT_KWH * F("0.0035") * (AUGUST + 1)
    return math.floor(net_kwh / 1000 * F("0.704675"))


def test_a_year_of_bills_gives_the_right_result_and_the_right_warnings(sign_in):
    preparer = sign_in("Preparer", ENTITY)
    common_steps.describe_project(preparer, "A year of bills")
    common_steps.plan_solar_plant(preparer, ENTITY)
    common_steps.open_period(preparer, "2025-04-01", "2026-03-31")
    enter_the_readings(preparer)
    enter_the_invoices(preparer)
    common_steps.record_meter(preparer, "MAIN-001", "10/07/2024")
    preparer.sees("Its calibration ran out on 9 Jul 2025")
    common_steps.record_certificate(preparer, "CC-2", "MAIN-001", "20/08/2025", "-0.35")
    preparer.sees("Covers 20 Aug 2025 to 19 Aug 2026", "No valid calibration")
    try_to_leave_a_typed_note(preparer)
    common_steps.pick_cea_year(preparer)
    preparer.look("period-with-checks")
    preparer.follow("Pooling substation")
    preparer.page.get_by_text("Each reading of electricity exported").click()
    preparer.look("data-year")
    preparer.follow("meter-corrected.csv, “Export (kWh)”, row 5")
    preparer.sees("Row 5", "01.06.2025", "3,05,00,000")
    preparer.look("file-rows")

    preparer.follow("Go back", "Period 1")
    preparer.press("Preview the result")
    preparer.sees_credits(f"{expected_credits():,}")
    warnings = preparer.page.locator(".checks li").all_inner_texts()
    for words, how_many in (
        ("no calibration covers 10 Jul 2025 to 19 Aug 2025", 2),
        ("beyond the meter's class", 2),
        ("Invoice S-11 gives 31,600.000 MWh for 1 Nov 2025 to 30 Nov 2025, and the meter 31,750.000", 1),
        ("above the design document's 200,000.0 tCO₂ for 365 days", 1),
    ):
        assert sum(words in warning for warning in warnings) == how_many, words
    assert sum(warning.startswith("Warning") for warning in warnings) == 6
    assert [warning for warning in warnings if warning.startswith("Blocking")] == warnings[:1]
    assert "is only named" in warnings[0]
