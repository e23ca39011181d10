"""Steps from an empty instance to people who can work. A person keeps their `email`, and any `phone`."""

from datetime import date, timedelta

from tests.phone import Phone

PASSWORD = "seven meters and a turbine"
KINDS = {"entity": "A non-obligated entity", "acva": "A verification agency"}


def menu(person, link):
    person.open("Account")
    person.follow(link)


def switch(person, organisation):
    person.open("Switch organisation")
    person.press(organisation)


def choose_password(person):
    person.fill("Choose a password", PASSWORD)
    person.fill("Type it again", PASSWORD)


def set_up_authenticator(person):
    """On the page that a signer or a registry's admin is led to."""
    person.phone = Phone(person.page.locator("#key").inner_text())
    person.look("authenticator")
    person.fill("Code that the app now shows", person.phone.first_code())
    person.press("Turn it on")
    person.recovery_codes = person.page.locator("#codes li").all_inner_texts()
    person.look("recovery-codes")
    person.follow("I have kept them")


def first_admin(person, link, organisation, email, outside_registry=""):
    person.email = email
    person.page.goto(link)
    person.choose("An ACVA" if outside_registry else "The registry")
    person.fill("Organisation's name", organisation)
    person.fill("Name of the official registry", outside_registry)
    person.fill("Your full name", "First admin")
    person.fill("Your email address", email)
    choose_password(person)
    person.look("first-admin")
    person.press("Set up this instance")
    set_up_authenticator(person)


def sign_up(person, kind, organisation, email, mailbox=None):
    """Ends signed in, awaiting the registry. Give the mailbox if the server sends mail."""
    person.email = email
    person.home()
    person.follow("Sign up your organisation")
    person.choose(KINDS[kind])
    person.fill("Organisation's name", organisation)
    person.fill("Your full name", "Company admin" if kind == "entity" else "Agency admin")
    person.fill("Your email address", email)
    if not mailbox:
        choose_password(person)
    person.look("sign-up")
    person.press("Sign up")
    if mailbox:
        confirm(person, mailbox)
    else:
        sign_in(person)
    person.sees(f"{organisation} awaits the registry's approval")


def confirm(person, mailbox):
    person.sees("Check your email")
    person.page.goto(mailbox.link_for(person.email, "Confirm your sign-up"))
    choose_password(person)
    person.press("Finish signing up")


def approve(registrar, organisation):
    registrar.home()
    registrar.follow("", within=registrar.row(organisation))
    registrar.look("applicant")
    registrar.press("Approve")
    registrar.sees(f"{organisation} is approved")


def accredit(registrar, organisation, number="EX-001", sectors=("01", "02", "03"), granted_by=""):
    """`granted_by` is asked for on a hosted instance alone."""
    registrar.follow("Organisations", organisation, "Record the accreditation")
    if granted_by:
        registrar.fill("Accrediting body", granted_by)
    registrar.fill("Accreditation number", number)
    registrar.tick(*(f"{sector}." for sector in sectors))
    registrar.fill("First day", "01/01/2025")
    registrar.fill("Last day", f"{date.today() + timedelta(days=700):%d/%m/%Y}")
    registrar.look("accredit")
    registrar.press("Record the accreditation")
    registrar.sees("In force")


def invite(admin, email, *roles, mailbox=None, projects=None):
    """The link: from the mailbox if the server sends mail, and else from the page."""
    admin.home()
    menu(admin, "People")
    admin.follow("Invite someone")
    admin.fill("Their email address", email)
    admin.tick(*roles)
    if projects is not None:
        admin.choose("Only named projects")
        admin.tick(*projects)
    admin.look("invite")
    admin.press("Send the invitation" if mailbox else "Make the invitation")
    return mailbox.link_for(email, "Invitation") if mailbox else admin.page.locator("#link").inner_text()


def join(person, link, name):
    """As a newcomer, who sets up an authenticator if the role requires one. Ends on the home page."""
    person.page.goto(link)
    person.email = person.page.locator(".facts dd").first.inner_text()
    person.fill("Your full name", name)
    choose_password(person)
    person.look("join")
    person.press("Accept the invitation")
    if person.page.locator("#key").count():
        set_up_authenticator(person)
    person.sees("Waiting for you")


def enter_code(person, code=None):
    person.fill("Code from your authenticator app", code or person.phone.code())


def sign_in(person, code=None):
    person.page.goto("/accounts/login/")
    person.fill("Email address", person.email)
    person.fill("Password", PASSWORD)
    person.press("Sign in")
    if hasattr(person, "phone"):
        enter_code(person, code)
        person.look("second-step")
        person.press("Sign in")


def prove_identity(person):
    """On the signing page, before its button is pressed."""
    person.fill("Your password", PASSWORD)
    enter_code(person)
