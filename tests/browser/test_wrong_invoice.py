"""A verifier with ten open engagements finds the one wrong invoice among sixty, by keyboard alone."""

import pytest
from playwright.sync_api import expect

from tests import instances
from tests.browser import common_steps, joining
from tests.browser.seeding import seed
from tests.server import Server

pytestmark = [pytest.mark.browser, pytest.mark.long]

WIND_FARM = "Example Ridge wind farm"


def find_the_invoice_that_disagrees_with_its_document(verifier):
    expect(verifier.page.locator(".tasks li")).to_have_count(10)
    expect(verifier.row(f"Start the review: {WIND_FARM}")).to_contain_text("1 invoice to look into")
    verifier.look("queue-of-ten")
    verifier.follow(f"Start the review: {WIND_FARM}", "Invoices")
    verifier.sees("All 60", "Not in its document 1", "Found in its document 59")
    verifier.look("invoices")
    verifier.follow("Start the review")
    verifier.press("Start the review")
    verifier.follow("Invoice R-2511")
    verifier.sees("1,675,653 kWh", "“Export of energy: 1,585,653 kWh”", "The meter agrees", "Page 1 of 1")
    verifier.look("invoice")
    verifier.follow("Raise a finding")
    verifier.press("Raise the finding")
    verifier.sees("CAR-1 is raised", "Finding raised 1")


def approve_the_rest_and_return_the_period(verifier):
    verifier.follow("Review the parameters")
    verifier.look("desk-paged")
    for shown in ("Parameters 1 to 100 of", "Parameters 101 to"):
        verifier.sees(shown)
        verifier.push("Approve several at once", role="link")
        common_steps.approve_the_rest(verifier)
    verifier.sees("what is left waits for the entity")
    verifier.follow("Return to the entity")
    verifier.press("Return to the entity")
    verifier.sees("Answer CAR-1", "Next: Example Wind Power Ltd")


def query_the_invoice_that_disagrees_with_its_meter(verifier):
    verifier.home()
    verifier.follow("Go on with the review: Efficient chillers")
    verifier.sees("Import is +18,000 kWh from the meter")
    verifier.follow("Next to check")
    verifier.sees("Invoice D-2505", "The meter gives 200,000 kWh", "The bill counts")
    verifier.look("invoice-differs")
    verifier.follow("Raise a finding")
    verifier.choose("CL")
    verifier.press("Raise the finding")
    verifier.follow("Findings")
    verifier.sees("CL-1: Invoice D-2505 does not agree with the meter")
    verifier.sees_no("Invoice D-2505 gives 218.000 MWh")


def close_the_finding(verifier):
    verifier.home()
    verifier.follow(f"Assess 1 answered finding: {WIND_FARM}", "CAR-1")
    verifier.sees("It is now as invoiced", "As last submitted: Export 1,585,653 kWh", "Page 1 of 1")
    verifier.look("finding-on-an-invoice")
    verifier.fill("Your assessment", "The entry now agrees with the invoice.")
    verifier.choose("Corrected, and closed")
    verifier.press("Record the assessment")
    verifier.press("Approve")
    # 90 MWh, at the combined margin
    verifier.sees("every parameter is settled", "Invoice R-2511: 1,585.653", "−63.421")
    verifier.look("desk-corrected")
    verifier.follow("Invoice R-2511")
    verifier.fill("Your remark", "The buyer disputed 90 MWh. The lower figure counts.")
    verifier.press("It needs no finding")
    verifier.sees("Checked 1", "Found in its document 59")
    verifier.follow("Verification report")
    expect(verifier.row("No CAR or CL is open")).to_contain_text("Met")
    verifier.sees_no("to look into")


def test_the_wrong_invoice_is_found_queried_and_corrected_in_a_sitting(visitor, tmp_path):
    with Server(instances.empty(tmp_path / "data")) as server:
        seed(server, "ten_engagements")
        verifier = visitor(server, keyboard=True)
        verifier.email = "lead_verifier@agency.example"
        joining.sign_in(verifier)
        joining.set_up_authenticator(verifier)
        find_the_invoice_that_disagrees_with_its_document(verifier)
        approve_the_rest_and_return_the_period(verifier)
        query_the_invoice_that_disagrees_with_its_meter(verifier)
        seed(server, "wind_farm_corrects_its_invoice")
        close_the_finding(verifier)
