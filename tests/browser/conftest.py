import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.person import Person

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
expect.set_options(timeout=60_000)


@pytest.fixture
def sign_in(demo_server):
    """Gives a person in a browser of their own, signed in through the demo's buttons."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        people = []

        def sign_in(role, organisation):
            page = browser.new_context(base_url=demo_server.url, locale="en-IN").new_page()
            people.append(person := Person(page))
            page.goto("/")
            person.press(f"{role} at {organisation}")
            return person

        yield sign_in
        browser.close()
    assert [error for person in people for error in person.errors] == []
