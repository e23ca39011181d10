"""Strangers join an empty instance: the real server, its worker, and a real mail server or none."""

import pytest

from tests import instances
from tests.browser import joining
from tests.mailbox import Mailbox
from tests.server import Server, satyapan

pytestmark = pytest.mark.long
MILL, AGENCY = "Example Paper Mills Ltd", "Example Assurance LLP"


def test_a_registry_admits_an_entity_and_an_agency_who_invite_their_people(visitor, tmp_path):
    with Mailbox() as mailbox, Server(instances.empty(tmp_path / "data"), EMAIL_URL=mailbox.url) as server:
        registrar, company, agency, lead = (visitor(server) for _ in range(4))
        registrar.look("sign-in")
        joining.first_admin(
            registrar, server.first_admin_link(), "Example Registry", "admin@registry.example"
        )
        joining.sign_up(company, "entity", MILL, "admin@mill.example", mailbox)
        company.look("awaiting-approval")
        joining.sign_up(agency, "acva", AGENCY, "admin@agency.example", mailbox)
        joining.approve(registrar, AGENCY)
        joining.accredit(registrar, AGENCY)
        registrar.look("agency")
        registrar.follow("Organisations")
        registrar.look("organisations")

        registrar.follow(MILL, "Refuse")
        registrar.fill("Why?", "Give your CIN.")
        registrar.press("Refuse")
        company.page.goto(mailbox.link_for(company.email, "refused"))
        company.look("refused")
        company.follow("Correct it and apply again")
        company.fill("How can the registry check it?", "CIN U00000XX0000PLC000000")
        company.press("Apply again")
        joining.approve(registrar, MILL)

        link = joining.invite(agency, "lead@agency.example", "Lead verifier", mailbox=mailbox)
        joining.join(lead, link, "Lead verifier")
        for code in (None, lead.recovery_codes[0]):
            lead.press("Sign out")
            joining.sign_in(lead, code)
            lead.sees(AGENCY, "Waiting for you")
        joining.menu(lead, "Security")
        lead.sees("9 unused codes")
        lead.look("security")

        joining.menu(agency, "People")
        agency.look("people")
        agency.follow("Remove Lead verifier")
        agency.look("remove")
        agency.press("Remove this person")
        lead.home()
        lead.sees("Sign in")


def test_an_agency_hosts_for_its_client_with_no_mail_server(visitor, tmp_path):
    with Server(instances.empty(tmp_path / "data")) as server:
        host, company, consultant = (visitor(server) for _ in range(3))
        joining.first_admin(
            host, server.first_admin_link(), AGENCY, "admin@agency.example", "Example Registry"
        )
        joining.sign_up(company, "entity", MILL, "admin@mill.example")
        host.page.locator("summary", has_text="Switch organisation").click()
        host.look("switch")
        host.follow("To do, across them all")
        host.sees(MILL, "Record the accreditation")
        host.look("to-do")
        joining.switch(host, f"{AGENCY} (registry desk)")
        joining.approve(host, MILL)
        joining.accredit(host, AGENCY, granted_by="Example Accreditation Board")

        link = joining.invite(company, "consultant@advice.example", "Preparer", projects=[])
        company.look("people-link")
        joining.join(consultant, link, "Consultant")
        consultant.sees_no("New project")

        printed = satyapan("recover", host.email, "--authenticator", "--data-dir", server.folder).stdout
        host.page.goto(printed.split()[-1])
        joining.choose_password(host)
        host.press("Save the password")
        del host.phone
        joining.sign_in(host)
        joining.set_up_authenticator(host)
        host.sees("Waiting for you")
