"""Every page fits a phone and passes axe-core, and no link that anyone is shown leads to an error.

The pages come from Django's test client, because no server can see into the world's transaction.
"""

import re
from urllib.parse import urlsplit

import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.contrib.staticfiles import finders
from django.http import HttpResponse
from django.template.loader import render_to_string
from django.test import Client
from django.urls import reverse

from accounts.models import Organisation
from accounts.organisations.people import add_member
from accounts.services import create_user
from tests.access.areas import PUBLIC, RULES
from tests.access.rules import ACVA, ENTITY, LEAD, REGISTRY, REVIEWER, SIGNATORY, VERIFIER, Rule, nothing
from tests.browser.chromium import chromium
from tests.browser.person import Person
from tests.crawling import body_of, crawl
from tests.pages import client_of

pytestmark = [pytest.mark.browser, pytest.mark.long, pytest.mark.django_db]

SITE = "http://127.0.0.1"  # Nothing is sent there: `serve` answers each request inside the browser.
ROLES = [SIGNATORY, LEAD, REVIEWER, VERIFIER, (ENTITY, "preparer")]
ROLES += [(organisation, "admin") for organisation in (ENTITY, ACVA, REGISTRY)]
# With these people and records, each leads to another page. The journeys in a browser look at them.
LEADING_ON = {"first-admin", "mfa_authenticate", "period-unchanged", "plan-version", "recovery-codes"}
NEVER_A_PAGE = {"account_logout", "api-add-slash", "notification", "open-as"}


def is_html(response):
    return response.get("Content-Type", "").startswith("text/html")


def addresses(world):
    """Each route that answers a GET, with an address and someone whom its rule lets in."""
    for name, rules in RULES.items():
        for rule in (rule for rule in rules if rule.method == "get" and not name.startswith("api-")):
            for who in (who for who in ROLES if rule.expects(who) == "allowed"):
                yield name, who[0], world.browsers[who], reverse(name, args=rule.args(world))
    for name, args in PUBLIC.items():
        if not isinstance(args, Rule):
            yield name, "public", Client(), reverse(name, args=args(world))


def newcomers():
    """Their organisations have nothing yet, so their lists are empty."""
    for kind in ("entity", "acva"):
        organisation = Organisation.objects.create(name=f"Example new {kind}", kind=kind, status="approved")
        user = create_user(email=f"admin@new-{kind}.example", name="New admin", password=None)
        yield f"new-{kind}", client_of(add_member(organisation, user, ["admin"]))


def with_a_history(world):
    """Pages that only follow a step."""
    user = create_user(email="careful@mill.example", name="Careful preparer", password=None)
    TOTP.activate(user, generate_totp_secret())
    careful = client_of(add_member(world.tenants[ENTITY].organisation, user, ["preparer"]))
    yield from ((name, careful) for name in ("mfa_deactivate_totp", "mfa_generate_recovery_codes"))
    session = (applicant := Client()).session
    session["signed_up_as"] = "applicant@example.example"
    session.save()
    yield "sign-up-sent", applicant


def with_its_parts(client, url, response):
    pictures = re.findall(r'<img [^>]*src="(/(?!static)[^"]*)', response.content.decode())
    found = {url: response} | {picture: client.get(picture) for picture in pictures}
    return url, {address: (dict(reply.headers), body_of(reply)) for address, reply in found.items()}


def gather(world):
    """Each page as each kind of organisation sees it, and the routes that gave no page or file."""
    pages, asked, answered = {}, set(), set()
    for name, whose, client, url in addresses(world):
        asked.add(name)
        if f"{name}.{whose}" not in pages and (response := client.get(url)).status_code == 200:
            answered.add(name)
            is_page = is_html(response) and b"<html" in response.content
            pages[f"{name}.{whose}"] = is_page and with_its_parts(client, url, response)
    for whose, client in newcomers():
        for name in (name for name, rules in RULES.items() if rules[0].args is nothing):
            response = client.get(url := reverse(name))
            if response.status_code == 200 and is_html(response) and b'class="empty' in response.content:
                pages[f"{name}.{whose}"] = with_its_parts(client, url, response)
    for name, client in with_a_history(world):
        if (response := client.get(url := reverse(name))).status_code == 200:
            answered.add(name)
            pages[name] = with_its_parts(client, url, response)
    client = world.browsers[ENTITY, "preparer"]
    for name, url in {"403": "/people/", "404": "/none/", "api-topic": "/api/v1/docs/?topic=bills"}.items():
        pages[name] = with_its_parts(client, url, client.get(url))
    for name in ("400", "403_csrf", "413", "500", "503"):
        page = render_to_string(f"{name}.html", {"reference": "0" * 32})
        pages[name] = with_its_parts(client, "/", HttpResponse(page))
    return {name: page for name, page in pages.items() if page}, asked - answered


def serve(route, parts):
    address = urlsplit(route.request.url)
    if address.path.startswith("/static/"):
        route.fulfill(path=finders.find(address.path.removeprefix("/static/")))
    elif (
        part := parts.get(route.request.url.removeprefix(SITE))
    ) and "hx-request" not in route.request.headers:
        route.fulfill(headers=part[0], body=part[1])
    else:
        route.fulfill(status=204)


def faults_of(pages):
    faults, parts = [], {}
    with chromium() as browser:
        person = Person(browser.new_context(base_url=SITE, locale="en-IN").new_page())
        person.page.route("**/*", lambda route: serve(route, parts))
        for name, (url, its_parts) in pages.items():
            parts.update(its_parts)
            person.page.goto(url)
            faults += [f"{name}: {fault}" for fault in person.faults(f"page-{name}")]
    return faults + person.errors


def test_every_page_fits_a_phone_and_passes_axe(world):
    pages, unseen = gather(world)
    assert faults_of(pages) == []
    assert unseen == LEADING_ON | NEVER_A_PAGE


def test_a_page_with_faults_is_caught():
    page = b'<html lang="en"><title>Bad</title><input><p style="width: 900px">Wide</p>'
    faults = "\n".join(faults_of({"bad": ("/", {"/": ({"Content-Type": "text/html"}, page)})}))
    assert "wider than 360px" in faults and "label at 1280px" in faults


@pytest.mark.parametrize("who", [*ROLES, None], ids=str)
def test_no_link_leads_to_an_error(world, who):
    client = client_of(world.members[who]) if who else Client()
    replies = {url: response.status_code for url, response in crawl(client, each_kind=1)}
    assert {url: status for url, status in replies.items() if status != 200} == {}
    assert len(replies) > 8
