"""A late invoice puts issued credits in question, until the lead verifier has assessed it."""

import pytest

from tests import instances
from tests.browser import joining
from tests.browser.seeding import seed
from tests.server import Server

pytestmark = [pytest.mark.browser, pytest.mark.long]


def signed_in(visitor, server, email):
    person = visitor(server)
    person.email = email
    joining.sign_in(person)
    return person


def enter_the_late_invoice(preparer):
    preparer.follow("Example plant", "Period 2")
    preparer.go(preparer.page.get_by_role("link", name="A", exact=True))
    preparer.follow("Add bills or a check meter")
    preparer.page.goto(f"{preparer.page.url}new/")
    typed = {"Its number": "1042", "First day billed": "01/04/2025", "Last day billed": "30/04/2025"}
    for label, text in (typed | {"Electricity exported": "5990000"}).items():
        preparer.fill(label, text)
    preparer.choose("kWh")
    preparer.press("Save")
    preparer.sees("This change touches period 1", "from 4,200 to 4,193")
    preparer.look("amendment-asked")
    preparer.fill("Why are you making this change?", "The buyer sent April's invoice in June.")
    preparer.press("Save the amendment")
    preparer.sees("is saved")
    preparer.follow("Example plant")
    preparer.sees("In question", "Awaits assessment")
    preparer.look("project-amended")
    preparer.follow("Period 1")
    preparer.sees("Next: Example Assurance LLP, to assess an amendment")
    preparer.look("period-held")


def test_a_late_invoice_is_explained_questioned_and_assessed(visitor, tmp_path):
    with Server(instances.empty(tmp_path / "data")) as server:
        seed(server, "an_issued_month")
        enter_the_late_invoice(signed_in(visitor, server, "preparer@solar.example"))
        stranger = visitor(server)
        stranger.follow("Public register", "Example plant")
        stranger.sees("In question")
        stranger.look("public-in-question")

        lead = signed_in(visitor, server, "lead_verifier@agency.example")
        joining.set_up_authenticator(lead)
        lead.follow("Assess an amendment")
        lead.sees("Invoice 1042", "The buyer sent April's invoice in June.")
        lead.look("amendment")
        lead.fill("Why do the submitted figures still hold?", "The buyer billed those 10 MWh with May.")
        lead.press("Record that the submitted figures stand")
        lead.look("amendment-assessed")
        stranger.page.reload()
        stranger.sees_no("In question")
