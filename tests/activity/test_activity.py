import re
from datetime import date, timedelta
from pathlib import Path

import pytest
from django.urls import reverse
from django.utils import timezone

from accounts.models import Mail
from activity import notifications, reminders
from activity.models import Notification
from activity.timeline import entries
from activity.wording import wording_of
from audit import log
from jobs.models import Job
from jobs.queue import perform_queued
from registry.models import Overlap
from satyapan.demo import projects
from satyapan.demo.revising import Revising
from tests.mailbox import Mailbox
from tests.pages import client_of, text_of
from tests.registry.credited import accepted, correct, withdraw_report


def told(member):
    return " ".join(notifications.notifications_of(member).values_list("text", flat=True))


def seen(member, project):
    return " ".join(line.text for line in entries(member, project))


def test_the_timeline_names_what_was_changed_to_the_entity_alone(pumps):
    projects.pumps_period(pumps)
    assert "Readings changed: New motors" in seen(pumps.preparer, pumps.project)
    assert "New motors" not in seen(pumps.acva["lead_verifier"], pumps.project)


def test_each_party_hears_of_its_turn_and_sees_only_its_part(pumps, tenants, plain_reports, caplog):
    pumps.issue(accepted(pumps))
    Revising.start(pumps, date(2025, 7, 1))
    lead, registry = pumps.acva["lead_verifier"], pumps.registry["admin"]
    assert "start the review" in told(lead)
    assert "awaits your signature" in told(lead)
    assert "awaits your technical review" in told(pumps.acva["technical_reviewer"])
    assert "accept the report" in told(registry)
    assert "Credits issued for period 1" in told(pumps.preparer)
    assert "Nobody could be told" not in caplog.text
    assert not Notification.objects.filter(member__organisation=tenants["solar"].organisation).exists()

    for words, who in (
        ("Revision 1", [pumps.preparer]),
        ("Report prepared", [lead]),
        ("Credits issued", [pumps.preparer, lead, registry]),
    ):
        assert [m for m in (pumps.preparer, lead, registry) if words in seen(m, pumps.project)] == who
    browser = client_of(pumps.preparer)
    assert "Credits issued" in text_of(browser.get(reverse("project-activity", args=[pumps.project.id])))
    assert "Mark all as read" in text_of(browser.get(reverse("notifications")))
    browser.post(reverse("notifications-read"), {"only": notifications.unread(lead)[0].id})
    assert not Notification.objects.exclude(read_at=None).exists()
    browser.post(reverse("notifications-read"))
    assert not notifications.unread(pumps.preparer).exists()
    pumps.preparer.only_projects = []
    assert told(pumps.preparer) == ""


def test_mail_links_to_the_place_to_act_unless_it_is_off(parties, mailbox):
    steps = projects.pumps(*parties)
    client_of(steps.preparer).post(reverse("notifications-email"), {"email": "off"})
    steps.register()
    perform_queued()
    admin = steps.registry["admin"]
    link = mailbox.link_for(admin.user.email, "awaits registration")
    assert str(admin.id) in link
    assert str(steps.project.id) in link
    assert "is registered" in told(steps.preparer)
    assert mailbox.to(steps.preparer.user.email) == []


def test_a_mail_server_that_is_down_holds_nothing_up(parties, settings):
    with Mailbox() as stopped:
        settings.EMAIL_URL = stopped.url
    steps = projects.pumps(*parties)
    steps.register()
    perform_queued()
    assert "is registered" in told(steps.preparer)
    assert "could not be reached" in Mail.objects.first().error


def test_a_lapsing_accreditation_is_told_once(parties):
    agency = parties[1]
    agency.organisation.accreditations.update(valid_to=timezone.localdate() + timedelta(days=10))
    reminders.schedule()
    reminders.schedule()
    perform_queued()
    reminders.sweep(Job.objects.get(kind=reminders.JOB).subject_id)
    assert told(agency["lead_verifier"]).count("runs out") == 1
    assert told(agency["verifier"]) == ""


def test_every_event_of_a_project_has_wording():
    call = re.compile(
        r'\b_?(?:record|note|switch)\(\s*[\w.]+,\s*(?:actor|signer),(?: item,)?\s*f?"(\w+\.\w*)'
    )
    packages = ("projects", "monitoring", "verification", "registry")
    files = [file for name in packages for file in (Path(__file__).parents[2] / name).rglob("*.py")]
    events = {event for file in files for event in call.findall(file.read_text())}
    assert len(events) > 30
    # A period's moves are worded from the table of transitions.
    assert {event for event in events if not wording_of(event)[1]} == {"period."}


def test_a_lapsing_calibration_is_told_once_and_to_the_entity_alone(solar, monkeypatch):
    monkeypatch.setattr("monitoring.metering.coverage.NOTICE", timedelta(days=3650))
    reminders.sweep(None)
    first = told(solar.preparer)
    reminders.sweep(None)
    assert "The calibration of meter" in first
    assert told(solar.preparer) == first
    assert "calibration" not in told(solar.registry["admin"]) + told(solar.acva["lead_verifier"])


def test_double_counting_is_told_to_the_registry_alone_and_an_edition_to_the_rest(parties):
    registry = parties[2]["admin"]
    Overlap.objects.create(key="k", facts="f", holds_issuance=True, since=timezone.now()).save()
    assert list(Notification.objects.values_list("member__organisation__kind", flat=True).distinct()) == [
        "registry"
    ]
    assert told(registry).count("double counting") == 1
    log.record(registry.organisation_id, "cea_edition.published", by=registry.signature)
    perform_queued()
    assert "new edition" in told(parties[0]["preparer"])


def test_a_findings_reply_is_told_to_the_other_side_and_following_it_marks_it_read(pumps, in_review):
    finding = pumps.raise_finding(in_review, "CL", "Whose motors?", "Say whose they are.")
    pumps.reply(finding, "Ours.")
    assert "CL-1 was raised" in told(pumps.preparer) and "has a reply" not in told(pumps.preparer)
    assert "CL-1" not in told(pumps.registry["admin"])
    lead = pumps.acva["lead_verifier"]
    news = notifications.unread(lead).get(text__contains="CL-1 has a reply")
    assert client_of(lead).get(reverse("notification", args=[news.id])).url == finding.get_absolute_url()
    assert news not in notifications.unread(lead)


@pytest.mark.long
def test_a_withdrawn_report_and_cancelled_credits_are_told(pumps, plain_reports):
    pumps.issue(period := accepted(pumps))
    withdraw_report(pumps, period)
    assert "withdrawn" in told(pumps.registry["admin"]) and "withdrawn" in told(pumps.preparer)
    correct(pumps, period, "250")
    pumps.issue(period)
    assert "Credits cancelled for period 1: 37." in told(pumps.preparer)
