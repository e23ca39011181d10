"""A CAR, a CL and a FAR over three submissions, a technical review that sends it back, and signing."""

import pytest
from playwright.sync_api import expect

from tests import instances
from tests.browser import common_steps
from tests.browser.person import document
from tests.browser.test_solar_week import ACVA, ENTITY
from tests.server import Server

pytestmark = [pytest.mark.browser, pytest.mark.long]

EXPORT = "Electricity exported"


@pytest.fixture
def demo_server(tmp_path):
    """One of its own, because this moves the demo's solar park on."""
    with Server(instances.demo(tmp_path / "data"), "--demo") as server:
        yield server


def open_period(person, number):
    person.home()
    person.page.get_by_role("link", name="Example 50 MW solar park", exact=True).click()
    person.follow(f"Period {number}")
    return person.page.url


def accept_the_report(registry, number):
    open_period(registry, number)
    registry.follow("Accept the report")
    registry.press("Accept the report")


def raise_finding(verifier, kind, title):
    verifier.choose(kind)
    verifier.fill("In a few words", title)
    verifier.fill("What you found", f"{title}, please.")
    verifier.look("finding-new")
    verifier.press("Raise the finding")


def assess(verifier, period_url, finding, outcome):
    verifier.page.goto(period_url)
    verifier.follow("Findings", finding)
    verifier.fill("Your assessment", "We have looked at it.")
    verifier.choose(outcome)
    verifier.look("finding")
    verifier.press("Record the assessment")


def send_back(verifier, period_url):
    verifier.page.goto(period_url)
    verifier.follow("Return to the entity")
    verifier.fill("What should the entity do?", "See the findings.")
    verifier.press("Return to the entity")


def reply(entity, period_url, finding, words):
    entity.page.goto(period_url)
    entity.follow(finding)
    entity.fill("Your reply", words)
    entity.page.get_by_label("Documents").set_input_files(document("credit-note.pdf"))
    entity.press("Send the reply")


def lower_an_invoice_and_resubmit(entity, period_url, invoice):
    entity.follow("Correct this", "Open the bills", invoice)
    kwh = int(entity.page.get_by_label(EXPORT).input_value())
    entity.fill(EXPORT, str(kwh - 10_000))
    entity.press("Save")
    entity.page.goto(period_url)
    entity.follow("Check and submit")
    common_steps.declare(entity, "Resubmit for verification")
    expect(entity.page.locator("#credits")).to_be_visible()


def press_key(verifier, key):
    with verifier.page.expect_navigation():
        verifier.page.keyboard.press(key)


def first_round(lead, verifier, period_url):
    common_steps.start_review(lead, period_url)
    assess(verifier, period_url, "FAR-1", "Closed")
    verifier.follow("Parameters", "Heaviest first")
    verifier.page.get_by_text("2 months").first.click()
    verifier.look("desk-list")
    verifier.follow("Next unchecked")
    verifier.sees(EXPORT, "A 1% error moves", "In period 1", "Page 1 of 1")
    verifier.page.keyboard.press("t")
    verifier.fill("Another total", "1")
    verifier.page.get_by_role("button", name="Show the effect").click()
    verifier.sees("for 0 credits in place of")
    verifier.page.get_by_text("Internal notes").click()
    verifier.fill("Add a note", "They hid a credit note.")
    verifier.page.get_by_role("button", name="Keep the note").click()
    verifier.sees("Internal notes: 1")
    verifier.look("desk")
    press_key(verifier, "f")
    raise_finding(verifier, "CAR", "Deduct the credit notes")
    for kind, title in (("CL", "Say who reads the meter"), ("FAR", "Keep a log of outages")):
        verifier.page.goto(period_url)
        verifier.follow("Findings", "Raise a finding")
        raise_finding(verifier, kind, title)
    verifier.follow("Parameters")
    common_steps.approve_the_rest(verifier)
    verifier.follow("Verification report")
    verifier.sees("Still open: CAR-1, CL-2")
    verifier.look("gate")
    send_back(verifier, period_url)


def last_round(verifier, period_url):
    verifier.page.goto(period_url)
    verifier.follow("Parameters")
    # 10 MWh, at the combined margin
    verifier.sees("Changed in submission 3", "Changed 1", "−7.047")
    verifier.look("desk-resubmitted")
    verifier.follow("Findings")
    verifier.look("findings")
    assess(verifier, period_url, "CAR-1", "Corrected, and closed")
    press_key(verifier, "a")
    verifier.sees("every parameter is settled")


def technical_review(lead, reviewer, period_url):
    common_steps.send_for_review(lead, period_url)
    reviewer.home()
    reviewer.look("queue")
    reviewer.follow("Do the technical review", "Send back to the team")
    reviewer.fill("What must the team put right?", "The conclusion is missing.")
    reviewer.press("Send back to the team")
    lead.page.reload()
    lead.follow("Write the report's text")
    lead.fill("G Conclusion", "Two invoices were corrected.")
    lead.press("Save the text")
    common_steps.send_for_review(lead, period_url)
    common_steps.sign(lead, reviewer, period_url)
    lead.sees("-2-v2", "Discarded")
    lead.look("report-signed")


def test_three_rounds_end_in_a_signed_report_and_its_far_reaches_the_next_period(sign_in):
    entity, registry = sign_in("Signatory", ENTITY), sign_in(*common_steps.REGISTRY)
    lead, verifier = sign_in("Lead verifier", ACVA), sign_in("Verifier", ACVA)
    period_url = open_period(verifier, 2)
    first_round(lead, verifier, period_url)

    entity.page.goto(period_url)
    entity.sees("Findings to deal with", "Correct 132 kV substation: Electricity exported")
    entity.look("findings-to-do")
    reply(entity, period_url, "CL-2", "The shift engineer.")
    reply(entity, period_url, "CAR-1", "May's is deducted.")
    lower_an_invoice_and_resubmit(entity, period_url, "Invoice S-2505")
    assess(verifier, period_url, "CL-2", "Closed")
    assess(verifier, period_url, "CAR-1", "Still open")
    send_back(verifier, period_url)

    reply(entity, period_url, "CAR-1", "And now June's.")
    lower_an_invoice_and_resubmit(entity, period_url, "Invoice S-2506")
    entity.follow("Parameters", "132 kV substation: Electricity exported")
    entity.sees_no("They hid a credit note")
    last_round(verifier, period_url)
    technical_review(lead, sign_in("Technical reviewer", ACVA), period_url)
    accept_the_report(registry, 2)

    next_url = open_period(entity, 3)
    entity.sees("FAR-2: Keep a log of outages", "From period 2")
    entity.follow("132 kV substation", "Type readings")
    entity.fill(f"{EXPORT}, row 1", "7,500")
    entity.fill("Electricity imported, row 1", "37")
    entity.press("Save the readings")
    entity.page.goto(next_url)
    entity.follow("Next: Confirm what has not changed")
    entity.press("Confirm the ticked answers")
    entity.follow("Monitoring report")
    entity.press("Prepare a draft PDF")
    entity.sees("Download the draft")
    entity.look("monitoring-report")
    entity.follow("Overview", "Check and submit")
    common_steps.declare(entity, "Submit for verification")
    verifier.page.goto(next_url)
    verifier.follow("Verification report")
    verifier.sees("Inherited, and still to be assessed: FAR-2.")
