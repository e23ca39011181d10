"""A registry's admin answers the three questions that people bring, by keyboard alone."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests import instances
from tests.browser import joining
from tests.browser.seeding import seed
from tests.server import Server

pytestmark = [pytest.mark.browser, pytest.mark.long]

ANY_DAY = re.compile(r"\d+ \w{3} \d{4}")
STUCK = [
    ("Efficient chillers", "Sample Audit Ltd", "finish the review", "97"),
    ("Efficient dryers", "Example Rice Mills Ltd", "answer the verifier and resubmit", "61"),
    ("Efficient blowers", "The registry", "register the project or return it", "23"),
]


def say_what_is_stuck(registrar):
    registrar.home()
    registrar.look("registry-home")
    registrar.follow("What is stuck, and with whom?")
    for title, party, step, days in STUCK:
        expect(registrar.row(title).locator("td")).to_have_text([party, step, ANY_DAY, days])
    registrar.sees_no("Efficient mixers")
    registrar.look("dashboard")
    registrar.follow("Periods that are still in time")
    registrar.sees("2 periods found", "Efficient mixers", "Efficient looms")
    registrar.look("periods-in-time")


def count_a_vintage(registrar):
    registrar.home()
    registrar.follow("How many credits has a vintage?", "2025-26")
    # At 0.704675 × 1.04 tCO₂/MWh: two months of the pumps' three give 146, and the fans 329.
    registrar.sees_credits("475")
    expect(registrar.row("Efficient pumps")).to_contain_text("146")
    expect(registrar.page.locator(".totals div", has_text="not yet issued")).to_contain_text("109")
    registrar.look("vintage")
    registrar.follow("2026-27")
    registrar.sees_credits("73")


def check(registrar, pdf):
    registrar.upload(
        "The verification report", {"name": "emailed.pdf", "mimeType": "application/pdf", "buffer": pdf}
    )
    registrar.press("Check the PDF")


def tell_a_genuine_report_from_a_tampered_one(registrar, pdf):
    registrar.home()
    registrar.follow("Is this PDF genuine?")
    check(registrar, pdf)
    registrar.sees(
        "This report is genuine", "The figures recompute", "This report still stands", "219 credits"
    )
    registrar.look("pdf-genuine")

    tampered = pdf.replace(b"Example Assurance LLP", b"Another Assurance LLP", 1)
    assert tampered != pdf
    check(registrar, tampered)
    registrar.sees(
        "Do not rely on this file", "The signatures are not valid", "It calls itself VR-P-00001-1-v1"
    )
    registrar.sees_no("This report is genuine")
    registrar.look("pdf-tampered")
    registrar.follow("Open the genuine one")
    assert registrar.download("Download the signed report").read_bytes() == pdf


def test_what_is_stuck_a_vintages_credits_and_whether_a_pdf_is_genuine(visitor, tmp_path):
    with Server(instances.empty(tmp_path / "data")) as server:
        registrar = visitor(server, keyboard=True)
        joining.first_admin(
            registrar, server.first_admin_link(), "Example Registry", "admin@registry.example"
        )
        registrar.follow("What is stuck, and with whom?")
        registrar.sees("Nothing is overdue", "No credits have been issued yet")
        registrar.look("dashboard-empty")
        pdf = Path(seed(server, "a_scheme_at_work")).read_bytes()
        say_what_is_stuck(registrar)
        count_a_vintage(registrar)
        tell_a_genuine_report_from_a_tampered_one(registrar, pdf)
