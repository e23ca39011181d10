"""From an empty instance, through sign-up, accreditation and invitation, to a stranger's check."""

import pytest

from tests import instances
from tests.browser import common_steps, joining
from tests.mailbox import Mailbox
from tests.server import Server

pytestmark = [pytest.mark.browser, pytest.mark.long]

ENTITY, ACVA = "Example Sunshine Ltd", "Example Assurance LLP"
# 7 × (1,000 − 10) MWh at 0.704675 tCO₂/MWh is 4,883.40 tonnes.
WEEK = "Date;Export (MWh);Import (MWh)\n" + "".join(f"{day}/07/2025;1000;10\n" for day in range(14, 21))


def join(visitor, server, mailbox):
    registrar, company, agency, engineer, lead, reviewer = (visitor(server) for _ in range(6))
    joining.first_admin(registrar, server.first_admin_link(), "Example Registry", "admin@registry.example")
    joining.sign_up(company, "entity", ENTITY, "admin@sunshine.example", mailbox)
    joining.sign_up(agency, "acva", ACVA, "admin@agency.example", mailbox)
    joining.approve(registrar, ENTITY)
    joining.approve(registrar, ACVA)
    joining.accredit(registrar, ACVA)
    for admin, person, email, name, roles in (
        (company, engineer, "engineer@sunshine.example", "Plant engineer", ("Preparer", "Signatory")),
        (agency, lead, "lead@agency.example", "Lead verifier", ("Lead verifier",)),
        (agency, reviewer, "reviewer@agency.example", "Technical reviewer", ("Technical reviewer",)),
    ):
        joining.join(person, joining.invite(admin, email, *roles, mailbox=mailbox), name)
    return registrar, engineer, lead, reviewer


def submit_a_week(engineer):
    period_url = common_steps.open_period(engineer, "14/07/2025", "20/07/2025")
    engineer.follow("Next: Pooling substation", "Upload a meter file")
    file = {"name": "week.csv", "mimeType": "text/csv", "buffer": WEEK.encode()}
    engineer.page.get_by_label("Meter file").set_input_files(file)
    engineer.press("Upload and preview")
    engineer.press("Save these readings")
    common_steps.record_meter(engineer, "MAIN-001", "10/01/2025")
    engineer.press("Save and continue")
    common_steps.pick_cea_year(engineer)
    engineer.follow("Check and submit")
    common_steps.declare(engineer, "Submit for verification")
    engineer.sees_credits("4,883")
    return period_url


def test_strangers_join_an_empty_instance_and_end_with_credits_that_anyone_can_check(visitor, tmp_path):
    with Mailbox() as mailbox, Server(instances.empty(tmp_path / "data"), EMAIL_URL=mailbox.url) as server:
        registrar, engineer, lead, reviewer = join(visitor, server, mailbox)
        common_steps.describe_project(engineer, "A week of sun", "14/07/2025")
        common_steps.plan_solar_plant(engineer, ENTITY)
        project_url = engineer.page.url
        common_steps.register(engineer, registrar, project_url, ACVA)
        common_steps.accept(project_url, lead, reviewer)
        period_url = submit_a_week(engineer)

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
        registrar.press("Issue 4,883 credits")
        registrar.sees("P00001-V2025-0000001 to 0004883")

        stranger = visitor(server)
        stranger.follow("Check a report")
        stranger.page.get_by_label("The verification report").set_input_files(pdf)
        stranger.press("Check the PDF")
        stranger.sees("The signatures are valid", "The figures recompute", "This report still stands")
        stranger.sees("4,883 credits", "IS-P-00001-1-1")
        stranger.look("public-pdf")
        stranger.follow("Look up a serial")
        stranger.fill("Serial number", "P00001-V2025-0004883")
        stranger.press("Look it up")
        stranger.sees("Issued, on a report that stands", ENTITY)
