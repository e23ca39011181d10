"""A site on the grid alone adds a diesel set, through the pages."""

import pytest

from tests.browser import common_steps
from tests.browser.person import document

pytestmark = [pytest.mark.browser, pytest.mark.long]
MILL = "Example Textile Mills Ltd"


def test_a_plan_is_revised_returned_and_approved(sign_in):
    entity, registry = sign_in("Signatory", MILL), sign_in(*common_steps.REGISTRY)
    entity.follow("Efficient fans at the Example dye house", "Revise the monitoring plan")
    entity.fill("What has changed", "A standby diesel set was commissioned.")
    entity.fill("First day", "01/06/2025")
    entity.page.get_by_label("Evidence of the change").set_input_files(document("commissioning.pdf"))
    entity.press("Start the revision")
    entity.sees("can apply from 1 Jul 2025", "commissioning.pdf")
    entity.look("revision-new")
    entity.fill("First day", "01/07/2025")
    entity.press("Start the revision")
    entity.look("revision-empty")

    entity.follow("Dye house")
    entity.choose("Scenario C")
    entity.choose("Option B2")
    entity.look("revision-site")
    entity.press("Save and continue")
    entity.follow("Add a captive plant")
    entity.fill("Name", "Diesel set 1")
    entity.fill("Rated capacity", "0.5")
    entity.press("Save and continue")
    entity.follow("New motors", "Retire from the plan")
    entity.press("Retire it")
    entity.sees("Its emissions will no longer be deducted")
    entity.look("revision-draft")
    entity.press("Restore")

    def send():
        entity.follow("Check and send to the registry")
        entity.page.get_by_label("I declare").check()
        entity.look("revision-submit")
        entity.press("Send the revision")

    send()
    registry.home()
    registry.follow("Approve the revision or return it")
    registry.sees("Scenario A: the grid only", "Scenario C", "Diesel set 1", "commissioning.pdf")
    registry.look("revision-sent")
    registry.follow("Return it")
    registry.fill("What must the entity put right", "Say when the set first ran.")
    registry.press("Return the revision")

    entity.home()
    entity.follow("Correct the revision")
    entity.sees("Say when the set first ran.")
    send()
    registry.home()
    registry.follow("Approve the revision or return it", "Approve the revision")
    registry.look("revision-approve")
    registry.press("Approve the revision")
    registry.follow("Efficient fans")
    registry.sees("Registered", "The plan below is revision 1", "Diesel set 1")
    entity.page.goto(registry.page.url)
    entity.look("revision-project")
    entity.follow("Correct a fact in the plan as registered")
    entity.sees("1 Apr 2025 to 30 Jun 2025")
    entity.sees_no("Diesel set 1")
    entity.look("revision-version")
