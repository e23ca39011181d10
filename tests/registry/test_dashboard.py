"""The dashboard and the lists: what is where, and with whom."""

import csv
import io
from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from monitoring.models import Period
from projects.models import Project
from registry.credits import vintages
from registry.dashboard import statistics
from satyapan.demo import projects
from tests.pages import client_of, text_of
from tests.registry.credited import accepted, correct, submitted, withdraw_report

pytestmark = pytest.mark.usefixtures("plain_reports")

LISTS = ("home", "dashboard", "projects", "periods", "all-findings", "issuances", "overlaps", "cad-trust")


def exported(member, name, column, **query):
    content = client_of(member).get(reverse(name), {"format": "csv", **query}).content
    return [row[column] for row in csv.DictReader(io.StringIO(content.decode("utf-8-sig")))]


def counted(chart):
    return {bar.label: bar.value for bar, _ in chart if bar.value}


def test_projects_are_counted_and_listed_by_stage_state_and_methodology(pumps, solar, parties):
    registrar = pumps.registry["admin"]
    submitted(pumps)
    projects.pumps(*parties, "Sent").send_for_registration()
    projects.pumps(*parties, "Drafted")
    charts = statistics.project_charts(registrar)
    assert counted(charts["by_stage"]) == {"Awaiting registration": 1, "Registered": 1, "Being verified": 1}
    assert counted(charts["by_state"]) == {"Tamil Nadu": 2, "Rajasthan": 1}
    assert list(counted(charts["by_methodology"]).values()) == [3]
    assert exported(registrar, "projects", "Project", stage="submitted") == ["Sent"]
    assert exported(registrar, "projects", "State", q="p-2") == ["Rajasthan"]
    assert exported(registrar, "projects", "Project", q="drafted") == []
    assert exported(pumps.preparer, "projects", "Project", q="drafted") == ["Drafted"]
    assert exported(registrar, "projects", "State", sort="state")[0] == "Rajasthan"


@pytest.mark.long
def test_credits_by_vintage_are_net_of_cancellations(pumps):
    period = accepted(pumps, 3, 2026, 2)
    pumps.issue(period)
    withdraw_report(pumps, period)
    correct(pumps, period, "250", "200")
    pumps.issue(period)
    assert [(bar.label, bar.value, bar.note) for bar in statistics.credits_by_vintage()] == [
        ("2025-26", 36, "73 issued, less 37 cancelled"),
        ("2026-27", 73, ""),
    ]


@pytest.mark.long
def test_a_vintage_counts_only_its_own_share_of_each_issuance(pumps):
    def counted(vintage):
        return {name: credits for name, credits in vintages.totals(vintage).items() if credits}

    registrar, period = pumps.registry["admin"], accepted(pumps, 3, 2026, 2)
    assert counted("2025-26") == {"certified": 73}
    pumps.issue(period)
    assert "73 of 2025-26, 73 of 2026-27" in text_of(client_of(registrar).get(reverse("issuances")))
    withdraw_report(pumps, period)
    correct(pumps, period, "250", "200")
    assert counted("2025-26") == {"issued": 73, "in_force": 73, "in_question": 73}
    pumps.issue(period)
    assert counted("2025-26") == {"issued": 73, "cancelled": 37, "in_force": 36}
    page = text_of(
        client_of(registrar).get(reverse("vintage", args=["2025-26"]), {"q": "pumps", "sort": "issued"})
    )
    assert "Credits in force 36" in page and "Textile Mills Ltd 73 37 36" in page


@pytest.mark.long
def test_what_is_overdue_and_with_whom(pumps, parties):
    registrar, long_ago = pumps.registry["admin"], timezone.now() - timedelta(days=20)
    pumps.issue(accepted(pumps))
    waiting, in_time = accepted(pumps, 5), submitted(pumps, 6)
    projects.pumps(*parties, "Sent").send_for_registration()
    assert statistics.overdue(registrar)["late"] == []
    Period.objects.update(status_since=long_ago)
    Project.objects.update(status_since=long_ago)
    found = statistics.overdue(registrar)
    assert {(late.detail, late.days) for late in found["late"]} == {("Period 2", 20), ("Registration", 20)}
    assert counted(found["late_with"]) == {"The registry": 2}
    assert exported(registrar, "periods", "First day", overdue="no") == [str(in_time.start)]
    Period.objects.filter(id=in_time.id).update(status_since=long_ago - timedelta(days=30))
    assert statistics.overdue(registrar)["late"][0].party == pumps.acva.organisation.name
    days = exported(registrar, "periods", "First day", overdue="yes", sort="since")
    assert days == [str(in_time.start), str(waiting.start)]


def test_a_stage_is_timed_from_the_move_that_began_it(pumps, monkeypatch):
    period, later = submitted(pumps), timezone.now() + timedelta(days=3, hours=12)
    monkeypatch.setattr(timezone, "datetime", Mock(now=lambda tz: later))
    pumps.start_review(period)
    timed = {bar.label: bar.value for bar in statistics.durations(pumps.registry["admin"])}
    assert timed == {"Waiting for registration": 0, "Waiting for the review to start": 3.5}


def test_the_registry_sees_every_raised_finding(pumps, in_review, tenants):
    answered = pumps.raise_finding(in_review, "CL", "Whose motors?", "Say whose they are.")
    pumps.raise_finding(in_review, "CAR", "Wrong losses", "Use the order's.")
    pumps.reply(answered, "Ours.")
    registrar = pumps.registry["admin"]
    assert len(exported(registrar, "all-findings", "Finding")) == 2
    assert exported(registrar, "all-findings", "Finding", status="answered") == [f"{answered}: Whose motors?"]
    assert exported(tenants["solar"]["admin"], "all-findings", "Finding") == []


@pytest.mark.long
def test_no_list_makes_more_queries_as_it_grows(parties):
    def grow():
        steps = projects.pumps(*parties, f"Pumps {Project.objects.count()}")
        steps.register()
        steps.add_meter("Old motors", f"O-{steps.project.serial}")
        steps.add_meter("New motors", f"N-{steps.project.serial}")
        steps.issue(accepted(steps))
        later = submitted(steps, 5)
        steps.start_review(later)
        steps.raise_finding(later, "CL", "Whose motors?", "Say whose they are.")
        steps.move(steps.acva["lead_verifier"], later, "return", "See the finding.")
        projects.pumps(*parties, f"Sent {steps.project.serial}").send_for_registration()
        for model in (Period, Project):
            model.objects.update(status_since=timezone.now() - timedelta(days=99))

    def queries():
        counts = {}
        for member in (parties[0]["admin"], parties[1]["lead_verifier"], parties[2]["admin"]):
            browser = client_of(member)
            for name in (*LISTS, "public-projects", "public-issuances"):
                browser.get(reverse(name))
                with CaptureQueriesContext(connection) as made:
                    browser.get(reverse(name))
                counts[member.kind, name] = len(made)
        return counts

    grow()
    few = queries()
    grow()
    grow()
    assert queries() == few
