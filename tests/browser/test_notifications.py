"""Notifications, the timeline and the audit command, on the demo."""

import json

import pytest

from tests.server import satyapan

pytestmark = pytest.mark.browser


def page_back_to(person, words):
    """Other tests may have added to the demo."""
    while words not in person.page.locator("main").inner_text():
        person.follow("Older")


def test_notifications_are_read_and_the_log_holds(sign_in, demo_server):
    entity = sign_in("Signatory", "Example Textile Mills Ltd")
    entity.follow("Efficient fans at the Example dye house", "Activity")
    page_back_to(entity, "Registered as")
    entity.look("activity")
    entity.follow("Notifications")
    page_back_to(entity, "The project is registered.")
    entity.look("notifications")
    entity.press("Mark all as read")
    entity.sees_no("Mark as read")

    audit = json.loads(satyapan("audit", "--json", "--data-dir", demo_server.folder).stdout)
    assert audit["intact"]
    assert audit["entries"] > 100
