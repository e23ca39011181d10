import pytest
from playwright.sync_api import expect

from tests import instances
from tests.browser import axe
from tests.browser.chromium import chromium
from tests.browser.person import Person
from tests.server import Server

expect.set_options(timeout=60_000)


@pytest.fixture
def visitor(request):
    """Gives a person in a browser of their own, at a server's first page."""
    # `make test` does not install axe-core. A long test fails without it.
    is_audited = axe.SOURCE.exists() or bool(request.node.get_closest_marker("long"))
    with chromium() as browser:
        people = []

        def visitor(server, keyboard=False):
            page = browser.new_context(base_url=server.url, locale="en-IN").new_page()
            people.append(person := Person(page, keyboard, is_audited))
            page.goto("/")
            return person

        yield visitor
    assert [error for person in people for error in person.errors] == []


@pytest.fixture(scope="package")
def demo_server(tmp_path_factory):
    with Server(instances.demo(tmp_path_factory.mktemp("demo") / "data"), "--demo") as server:
        yield server


@pytest.fixture
def sign_in(demo_server, visitor):
    """Gives a person who has signed in through the demo's buttons."""

    def sign_in(role, organisation, keyboard=False):
        person = visitor(demo_server, keyboard)
        person.press(f"{role} at {organisation}")
        return person

    return sign_in
