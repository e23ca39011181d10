"""From an empty instance to a company's engineer, a verifier and a registrar, who all use only keys."""

from dataclasses import dataclass

from tests.browser import common_steps, joining
from tests.browser.person import Person, document

ACVA = "Example Assurance LLP"


@dataclass
class Users:
    registrar: Person
    engineer: Person
    lead: Person


def arrive(visitor, server, company):
    registrar, owner, agency, engineer, lead = (visitor(server, keyboard=True) for _ in range(5))
    joining.first_admin(registrar, server.first_admin_link(), "Example Registry", "admin@registry.example")
    joining.sign_up(owner, "entity", company, "admin@company.example")
    joining.sign_up(agency, "acva", ACVA, "admin@agency.example")
    joining.approve(registrar, company)
    joining.approve(registrar, ACVA)
    joining.accredit(registrar, ACVA)
    invitation = joining.invite(owner, "engineer@company.example", "Preparer", "Signatory")
    joining.join(engineer, invitation, "Plant engineer")
    joining.join(lead, joining.invite(agency, "lead@agency.example", "Lead verifier"), "Lead verifier")
    return Users(registrar, engineer, lead)


def describe(engineer, title, kind, first_day, last_day, yearly_tonnes):
    common_steps.enquire(engineer)
    engineer.press("Check whether it qualifies")
    engineer.fill("Project title", title)
    engineer.select("State", "Gujarat")
    engineer.select("Kind of project", kind)
    engineer.fill("Parent methodology", "Example methodology v1.0")
    engineer.press("Create the project")
    engineer.upload("Project design document", document("pdd.pdf"))
    engineer.fill("Version", "1.2")
    engineer.fill("Validator", "Fictional Validation Bureau")
    engineer.fill("Date of the validation", "10/03/2025")
    engineer.press("Save and continue")
    engineer.fill("First day", first_day)
    engineer.fill("Last day", last_day)
    engineer.press("Save and continue")
    engineer.fill("Year 1:", yearly_tonnes)
    engineer.press("Save and continue")
    engineer.follow("Eligibility")
    common_steps.cite_design_document(engineer)


def register(tenants):
    """From the project's page, with its plan complete."""
    url = tenants.engineer.page.url
    common_steps.register(tenants.engineer, tenants.registrar, url, ACVA)
    tenants.lead.page.goto(url)
    tenants.lead.follow("Accept, and name the team")
    tenants.lead.press("Accept the engagement")
    common_steps.declare_impartiality(tenants.lead, url)
    tenants.engineer.page.reload()


def add_certificate(engineer, number, serial, tested_on, error, laboratory=None):
    """On its form. The laboratory is asked for once in a project."""
    engineer.fill("Certificate number", number)
    engineer.fill("Date of calibration", tested_on)
    engineer.attach("Date of calibration", "Calibration certificates", f"{number}.pdf")
    engineer.fill("Meter's serial number", serial)
    engineer.choose("Class 0.2")
    engineer.fill("Error found", error)
    if laboratory:
        engineer.fill("Laboratory", laboratory)
    engineer.look("certificate")
    engineer.press("Save and continue")


def add_meter(engineer, serial, in_service, tested_on, *, is_first=False):
    """On its form, and on through its certificate's. Later meters start as the first one was."""
    engineer.fill("Serial number", serial)
    if is_first:
        engineer.choose("Class 0.2")
        engineer.fill("Calibration interval", "12")
    engineer.fill("First day in service", in_service)
    engineer.look("meter" if is_first else "meter-like-the-last")
    engineer.press("Save and continue")
    engineer.follow(f"Add a calibration certificate for {serial}")
    laboratory = "Fictional Meter Testing Laboratory" if is_first else None
    add_certificate(engineer, f"CC-{serial}", serial, tested_on, "0.05", laboratory)


def submit(engineer):
    engineer.follow("Check and submit")
    engineer.look("period-check-answers")
    common_steps.declare(engineer, "Submit for verification")
