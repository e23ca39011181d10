"""From an empty instance, through sign-up and a methodology that is not shipped, to a stranger's check."""

import pytest

from tests import instances
from tests.browser import common_steps, joining
from tests.browser import methodology_entry as kilns
from tests.mailbox import Mailbox
from tests.server import Server

pytestmark = [pytest.mark.browser, pytest.mark.long]

ENTITY, ACVA = "Example Brickworks Ltd", "Example Assurance LLP"


def join(visitor, server, mailbox):
    registrar, company, agency, engineer, lead, reviewer = (visitor(server) for _ in range(6))
    joining.first_admin(registrar, server.first_admin_link(), "Example Registry", "admin@registry.example")
    joining.sign_up(company, "entity", ENTITY, "admin@brickworks.example", mailbox)
    joining.sign_up(agency, "acva", ACVA, "admin@agency.example", mailbox)
    joining.approve(registrar, ENTITY)
    joining.approve(registrar, ACVA)
    joining.accredit(registrar, ACVA)
    for admin, person, email, name, roles in (
        (company, engineer, "engineer@brickworks.example", "Plant engineer", ("Preparer", "Signatory")),
        (agency, lead, "lead@agency.example", "Lead verifier", ("Lead verifier",)),
        (agency, reviewer, "reviewer@agency.example", "Technical reviewer", ("Technical reviewer",)),
    ):
        joining.join(person, joining.invite(admin, email, *roles, mailbox=mailbox), name)
    return registrar, engineer, lead, reviewer


def plan_a_kiln(engineer):
    common_steps.enquire(engineer, kilns.SUMMARY)
    engineer.fill(kilns.COAL, "0.15")
    engineer.choose("Yes", kilns.DECLARED)
    common_steps.create_under_methodology(engineer, "A new kiln", "Switching or saving fuel")
    common_steps.describe_monitoring(engineer)


def submit_a_month(engineer):
    period_url = common_steps.open_period(engineer, "01/04/2025", "30/04/2025")
    engineer.follow("Next: Figures for the methodology")
    engineer.fill(kilns.BRICKS, "10,00,000")
    engineer.press("Save and continue")
    engineer.follow("Check and submit")
    common_steps.declare(engineer, "Submit for verification")
    engineer.sees_credits("350")
    engineer.sees("No check was raised")
    return period_url


def test_strangers_join_an_empty_instance_and_end_with_credits_that_anyone_can_check(visitor, tmp_path):
    with Mailbox() as mailbox, Server(instances.empty(tmp_path / "data"), EMAIL_URL=mailbox.url) as server:
        registrar, engineer, lead, reviewer = join(visitor, server, mailbox)
        kilns.enter_kilns(registrar, registrar.look)
        plan_a_kiln(engineer)
        project_url = engineer.page.url
        common_steps.register(engineer, registrar, project_url, ACVA)
        common_steps.accept(project_url, lead, reviewer)
        period_url = submit_a_month(engineer)

        common_steps.start_review(lead, period_url)
        common_steps.approve_the_rest(lead)
        common_steps.send_for_review(lead, period_url)
        common_steps.sign(lead, reviewer, period_url)
        with lead.page.expect_download() as download:
            lead.page.get_by_role("link", name="Download the signed report").click()
        download.value.save_as(pdf := tmp_path / "report.pdf")

        registrar.home()
        registrar.follow("Accept", "Accept the report")
        registrar.press("Accept the report")
        registrar.follow("Issue the credits")
        registrar.look("issue")
        registrar.press("Issue 350 credits")
        registrar.sees("P00001-V2025-0000001 to 0000350")

        stranger = visitor(server)
        stranger.follow("Check a report")
        stranger.page.get_by_label("The verification report").set_input_files(pdf)
        stranger.press("Check the PDF")
        stranger.sees("The signatures are valid", "The figures recompute", "This report still stands")
        stranger.sees("350 credits", "IS-P-00001-1-1")
        stranger.look("public-pdf")
        stranger.follow("Look up a serial")
        stranger.fill("Serial number", "P00001-V2025-0000350")
        stranger.press("Look it up")
        stranger.sees("Issued, on a report that stands", ENTITY)
