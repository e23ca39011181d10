"""The registry changes the scheme settings by making a new version."""

from datetime import date

import pytest
from django.urls import reverse

from common.errors import Refused, Stale
from reference.models import SchemeSettings
from reference.selectors import scheme_settings
from registry.forms.scheme import SchemeForm, in_words
from registry.scheme import change_settings
from satyapan.demo import projects
from tests.pages import client_of, text_of
from tests.registry.credited import accepted, submitted


def change(steps, **changes):
    return change_settings(
        steps.registry["admin"], seen=scheme_settings().version, reason="Notified.", **changes
    )


def save(member, **typed):
    shown = {field.name: field.value() for field in SchemeForm(None, scheme_settings()) if field.value()}
    return client_of(member).post(reverse("scheme-change"), shown | typed, follow=True)


def test_the_page_makes_a_version_and_everyone_can_read_what_changed(pumps):
    old, registrar = scheme_settings(), pumps.registry["admin"]
    assert "Nothing differs" in text_of(save(registrar, reason="None."))
    assert "from 1 to 3,650" in text_of(save(registrar, reason="Notified.", days_acva="0"))
    assert "now in force" in text_of(save(registrar, reason="Order 12.", check_meter_per_cent="0.3"))
    assert in_words(SchemeSettings.objects.get(id=old.id)) == in_words(old)
    page = text_of(client_of(pumps.preparer).get(reverse("scheme-settings")))
    assert "Order 12." in page and "0.3%" in page
    with pytest.raises(Stale):
        change_settings(registrar, seen=old.version, reason="Again.", site_visit_years=9)


def test_a_submission_keeps_its_version_and_a_draft_follows(pumps):
    frozen = submitted(pumps)
    draft = projects.pumps_period(pumps, date(2025, 5, 1), date(2025, 5, 31))
    first, second = scheme_settings(), change(pumps, site_visit_years=9)
    calendar_years = change(pumps, vintage_start_month=1)
    for period in (frozen, draft):
        period.refresh_from_db()
    assert (frozen.scheme, draft.scheme) == (first, second)
    assert pumps.open(date(2025, 6, 1), date(2025, 6, 30)).scheme == calendar_years


def test_issuance_follows_the_settings_of_its_day(pumps, plain_reports):
    period = accepted(pumps)
    change(pumps, issuing_rulebooks=[])
    with pytest.raises(Refused, match="cannot lead to issuance"):
        pumps.issue(period)
    assert not period.awaits_issuance
    change(pumps, issuing_rulebooks=["bm-t-003"])
    assert pumps.issue(period).issued == 73
