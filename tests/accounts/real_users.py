"""People outside the demo, to whom every rule about signing in applies."""

from urllib.parse import urlsplit

from allauth.mfa.totp.internal.auth import generate_totp_secret
from django.test import Client

from accounts import services
from accounts.organisations.people import add_member
from accounts.sign_in import authenticators
from jobs.queue import perform_queued
from tests.phone import Phone

PASSWORD = "seven meters and a turbine"
CHOSEN = {"new_password": PASSWORD, "again": PASSWORD}


def add_colleague(staff, *roles, email="someone@work.example", only_projects=None):
    user = services.create_user(email=email, name="Colleague", password=PASSWORD)
    return add_member(staff.organisation, user, roles, only_projects)


def add_authenticator(user):
    """The phone, and the recovery codes."""
    secret = generate_totp_secret()
    return Phone(secret), authenticators.set_up(user, secret)


def sign_in(email, password=PASSWORD, **headers):
    """The page on which it ends. Its `client` goes on from there."""
    return Client(**headers).post("/accounts/login/", {"login": email, "password": password}, follow=True)


def is_signed_in(client):
    return client.get("/accounts/").status_code == 200


def status_with(token):
    return Client().get("/api/v1/projects/", headers={"Authorization": f"Bearer {token}"}).status_code


def mailed_path(mailbox, address, about=""):
    perform_queued()
    return urlsplit(mailbox.link_for(address, about)).path
