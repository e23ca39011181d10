"""Stretches of work that every project goes through."""

from datetime import date, timedelta

from tests.browser import joining
from tests.browser.person import document

REGISTRY = ("Admin", "Demo Carbon Registry")


def enquire(preparer, what_it_does="Something else"):
    """As far as the methodology's own questions on eligibility."""
    preparer.follow("New project")
    preparer.choose(what_it_does)
    preparer.look("project-choose")
    preparer.press("Continue")
    preparer.fill("On what date did the project start?", "06/01/2025")
    preparer.choose("Yes", "Is the project voluntary")
    preparer.choose("Yes", "non-obligated entity?")


def cite_design_document(preparer):
    """For each answer on this page that must have evidence."""
    for question in preparer.question("Needed before").all():
        preparer.select("Or one already uploaded", "pdd.pdf", question)
    preparer.press("Save and continue")


def create_project(preparer, title, rulebook):
    enquire(preparer)
    preparer.press("Check whether it qualifies")
    preparer.choose(rulebook)
    preparer.fill("Project title", title)
    preparer.select("State", "Madhya Pradesh")
    preparer.select("Kind of project", "Other power generation")
    preparer.fill("Parent methodology", "Example methodology v1.0")
    preparer.look("project-new")
    preparer.press("Create the project")


def describe_project(preparer, title, first_day="2025-04-01"):
    create_project(preparer, title, "BM-T-003")
    # Tests share a server, and one design document in two projects holds their issuance.
    preparer.upload("Project design document", document("pdd.pdf", title))
    preparer.fill("Version", "1.2")
    preparer.fill("Validator", "Fictional Validation Bureau")
    preparer.press("Save and continue")
    preparer.sees("There is a problem", "pdd.pdf is uploaded")
    preparer.look("project-design-error")
    preparer.fill("Date of the validation", "10/03/2025")
    preparer.press("Save and continue")
    preparer.fill("First day", first_day)
    preparer.fill("Last day", "2030-03-31")
    preparer.press("Save and continue")
    preparer.fill("Year 1", "2,00,000")
    preparer.look("project-estimates")
    preparer.press("Save and continue")
    preparer.look("project-empty")
    preparer.follow("Eligibility")
    cite_design_document(preparer)


def create_under_methodology(preparer, title, kind):
    """From a completed form on eligibility, to a project that lacks only its plan."""
    preparer.look("project-qualify")
    preparer.press("Check whether it qualifies")
    preparer.sees("Your project qualifies")
    preparer.fill("Project title", title)
    preparer.select("State", "Madhya Pradesh")
    preparer.select("Kind of project", kind)
    preparer.look("project-qualifies")
    preparer.press("Create the project")
    preparer.upload("Project design document", document("pdd.pdf", title))
    preparer.fill("Version", "1.2")
    preparer.fill("Validator", "Fictional Validation Bureau")
    preparer.fill("Date of the validation", "10/03/2025")
    preparer.press("Save and continue")
    preparer.fill("First day", "01/04/2025")
    preparer.fill("Last day", "31/03/2030")
    preparer.press("Save and continue")
    preparer.fill("Year 1", "3,00,000")
    preparer.press("Save and continue")
    preparer.follow("Eligibility")
    preparer.look("plan-eligibility")
    cite_design_document(preparer)


def describe_monitoring(preparer):
    preparer.follow("Add a description of the monitoring")
    preparer.fill("Which instruments", "A class 0.2 meter at each point.\nA data logger reads them.")
    preparer.fill("Who reads", "The shift engineer, daily. The plant manager checks each month.")
    preparer.fill("How do you keep", "Yearly calibration, and a comparison with each bill.")
    preparer.look("plan-procedures")
    preparer.press("Save and continue")


def plan_solar_plant(preparer, owner):
    preparer.follow("Add a delivery point")
    preparer.fill("Name", "Pooling substation")
    preparer.choose("The grid")
    preparer.choose("No", "shared with other owners")
    preparer.sees_no("Weight of the operating margin")
    preparer.look("plan-delivery-point")
    preparer.press("Save and continue")
    preparer.follow("Next: Add a generating unit")
    preparer.fill("Name", "Solar field")
    preparer.fill("Owner", owner)
    preparer.fill("Place", "Example village")
    preparer.fill("Capacity", "250")
    preparer.fill("Commissioning date", "2025-01-15")
    preparer.press("Save and continue")
    describe_monitoring(preparer)


def declare(signatory, button):
    signatory.tick("I declare")
    signatory.press(button)


def register(signatory, registry, project_url, acva):
    signatory.page.goto(project_url)
    signatory.follow("Invite a verifier")
    signatory.choose(acva)
    signatory.look("project-appoint")
    signatory.press("Invite this agency")
    signatory.follow("Check and send for registration")
    signatory.look("project-submit")
    declare(signatory, "Send for registration")
    registry.page.goto(project_url)
    registry.follow("Register the project")
    registry.press("Register the project")
    registry.sees("The project is registered as P-")


def open_period(preparer, start, end):
    preparer.page.reload()
    preparer.follow("Open a monitoring period")
    preparer.fill("First day", start)
    preparer.fill("Last day", end)
    preparer.press("Open the period")
    return preparer.page.url


def record_meter(preparer, serial, tested_on, error="0.05"):
    preparer.follow("Add the meter")
    preparer.fill("Serial number", serial)
    preparer.choose("Class 0.2")
    preparer.fill("Calibration interval", "12")
    preparer.fill("First day in service", "01/01/2025")
    preparer.look("meter")
    preparer.press("Save and continue")
    record_certificate(preparer, "CC-1", serial, tested_on, error)


def record_gauge(preparer, serial):
    """A meter of a methodology's own quantity."""
    preparer.follow("Add the meter")
    preparer.fill("Serial number", serial)
    preparer.fill("Accuracy", "1.5")
    preparer.fill("Calibration interval", "12")
    preparer.fill("First day in service", "01/01/2025")
    preparer.press("Save and continue")
    record_certificate(preparer, "CC-1", serial, "10/01/2025", "0.4", accuracy="1.5")


def record_certificate(preparer, number, serial, tested_on, error, accuracy=None):
    preparer.follow("Add a calibration certificate")
    preparer.fill("Certificate number", number)
    preparer.fill("Date of calibration", tested_on)
    preparer.attach("Date of calibration", "Calibration certificates", "calibration.pdf")
    preparer.fill("Meter's serial number", serial)
    preparer.fill("Accuracy tested to", accuracy) if accuracy else preparer.choose("Class 0.2")
    preparer.fill("Error found", error)
    preparer.fill("Laboratory", "Fictional Meter Testing Laboratory")
    preparer.press("Save and continue")


def pick_cea_year(preparer):
    preparer.follow("Next: Emission factors")
    preparer.select("Which CEA edition", "Edition 22.0, 2025-26")
    preparer.press("Save and continue")


def accept(project_url, lead, reviewer, *others):
    """The lead accepts the engagement, and everyone declares impartiality."""
    lead.page.goto(project_url)
    lead.follow("Accept, and name the team")
    if others:
        lead.tick("Demo verifier")
    lead.look("team")
    lead.press("Accept the engagement")
    for member in (lead, reviewer, *others):
        declare_impartiality(member, project_url)


def declare_impartiality(member, url):
    member.page.goto(url)
    member.follow("Declare your impartiality")
    member.tick("I declare")
    member.press("Make the declaration")


def start_review(lead, period_url):
    lead.page.goto(period_url)
    lead.follow("Start the review")
    lead.press("Start the review")
    lead.follow("Write the plan")
    lead.fill("The plan", "A desk review, and a visit to the meters.")
    lead.press("Save the plan")
    lead.follow("Record a risk")
    lead.fill("What could be misstated?", "The readings")
    lead.choose("Medium")
    lead.fill("Why that level?", "They are copied by hand.")
    lead.fill("What you will do", "Trace each to its bill.")
    lead.press("Save")
    lead.follow("Record a site visit")
    for label in ("First day", "Last day"):
        lead.fill(label, f"{date.today() - timedelta(days=1):%d/%m/%Y}")
    lead.fill("Places visited", "The plant")
    lead.fill("Who attended", "The team, and the plant's engineer")
    lead.fill("What you did", "We read each meter.")
    lead.press("Save")
    lead.look("casework")
    lead.follow("Review the parameters")


def approve_the_rest(verifier):
    verifier.push("Tick all")
    verifier.select("How you checked it", "Cross-checked")
    verifier.press("Approve the ticked parameters")


def send_for_review(lead, period_url):
    lead.page.goto(period_url)
    lead.follow("Findings")
    if lead.page.get_by_role("button", name="Tick all the drafts").count():
        lead.push("Tick all the drafts")
        lead.fill("Why do they need no finding?", "Each was looked into, and overstates nothing.")
        lead.press("Dismiss the ticked drafts")
    lead.follow("Verification report", "Send for technical review")
    for field in lead.page.get_by_label("How did you check this?").all():
        lead.device.write(field, "We compared it with the official text.")
    lead.look("report-prepare")
    lead.press("Prepare the report")
    lead.sees("Awaiting technical review")


def read_and_sign(signer, button):
    signer.follow("Read and sign")
    signer.download("Download this PDF")
    signer.tick("I have read this PDF")
    if hasattr(signer, "phone"):
        joining.prove_identity(signer)
    signer.look("report-sign")
    signer.press(button)


def sign(lead, reviewer, period_url):
    reviewer.page.goto(period_url)
    reviewer.follow("Open the report")
    read_and_sign(reviewer, "Pass and sign the report")
    reviewer.sees("Awaiting the lead verifier's signature")
    lead.page.reload()
    read_and_sign(lead, "Sign the report")
    lead.sees("Download the signed report")
