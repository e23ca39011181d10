"""Notifications, the timeline and the audit command, on the demo."""

import json

import pytest

from tests.server import satyapan

pytestmark = [pytest.mark.browser, pytest.mark.long]


def test_notifications_are_read_and_the_log_holds(sign_in, demo_server):
    entity = sign_in("Signatory", "Example Textile Mills Ltd")
    entity.follow("Efficient fans at the Example dye house", "Activity")
    entity.sees("Registered as")
    entity.look("activity")
    entity.follow("Notifications")
    entity.sees("The project is registered.")
    entity.look("notifications")
    entity.press("Mark all as read")
    entity.sees_no("Mark as read")

    audit = json.loads(satyapan("audit", "--json", "--data-dir", demo_server.folder).stdout)
    assert audit["intact"]
    assert audit["entries"] > 100
