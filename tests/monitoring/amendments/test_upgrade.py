"""What was changed, or calculated, before amendments existed is judged on upgrade."""

from datetime import date
from importlib import import_module
from unittest.mock import Mock

import pytest
from django.apps import apps

from jobs.models import Job
from monitoring.access import impacts_visible_to
from monitoring.amendments import in_question
from monitoring.models import Amendment
from monitoring.results import runs
from projects import amending
from tests.monitoring.amendments import plants
from tests.monitoring.amendments.plants import APRIL, in_the_way, issued_or_none
from tests.monitoring.amendments.test_judging import assess, holding
from tests.pages import client_of, text_of


@pytest.fixture
def before_amendments(monkeypatch):
    monkeypatch.setattr(amending.after_edit, "receivers", nothing := [])
    return lambda: nothing.append(import_module("monitoring.amendments.edits").amend)


def upgrade():
    import_module("monitoring.migrations.0009_judge_stored_submissions").hold_until_judged(apps, None)


def test_nothing_is_issued_until_it_is_judged_and_what_is_unchanged_then_passes(park, april):
    upgrade()
    assert "has not been recalculated yet" in in_the_way(april, "issue")
    park.work()
    assert not impacts_visible_to(park.preparer).exists() and issued_or_none(park, april) == 4200


def test_each_record_that_had_changed_is_judged_alone(late, late_april, before_amendments):
    plants.add_bare_certificate(late, "M-A", date(2025, 3, 1))
    late.change("M-B/2025-08", error="0.3")
    late.add_certificate("M-B", date(2025, 12, 1), "0.1")
    upgrade(), late.work()
    names = {change["name"] for each in holding() for change in each.impacts.get().changes}
    assert "B › M-B › M-B/2025-08: Error found" in names and not any("2025-12" in name for name in names)
    assert issued_or_none(late, late_april) is None


@pytest.mark.parametrize(("name", "field"), [("M-A/2025-01", "date"), ("Block A", "capacity_mw")])
def test_an_answer_that_had_been_cleared_holds(park, april, before_amendments, name, field):
    park.change(name, **{field: None})
    upgrade(), park.work()
    assert f"{name} still needs" in in_the_way(april, "issue")


def test_an_edit_that_comes_before_the_worker_hides_no_earlier_bill(park, april, before_amendments):
    park.add_bill("A", APRIL[0], date(2025, 4, 15), number="1042", export="1500")
    upgrade(), before_amendments()
    plants.remove_bill(park, APRIL[0])
    [found] = holding()
    assert found.cause == "upgrade" and "Invoice 1042" in found.impacts.get().changes[0]["name"]


def test_a_result_that_todays_rules_lower_is_held_until_it_is_assessed(park, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("monitoring.results.runs.credits_of", Mock(return_value=5000))
        park.issue(april := plants.accepted(park))
    upgrade(), park.work()
    [message] = in_question.obstacles(april)
    assert "calculation rules changed" in message and "from 5,000 to 4,200" in message
    assess(park, *holding())
    assert in_question.obstacles(april) == []


def test_a_result_of_an_earlier_engine_is_recalculated_before_it_is_signed(park, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("calc.ENGINE_VERSION", "1.0.0")
        park.start_review(april := plants.submitted(park))
    assert "rules have changed" in in_the_way(april, "send-for-technical-review")
    runs.recalculate(park.preparer, april.id)
    park.work()
    assert "rules have changed" not in in_the_way(april, "send-for-technical-review")


def test_a_judgement_that_failed_still_holds_and_can_be_tried_again(park, april, monkeypatch):
    upgrade()
    with monkeypatch.context() as patch:
        patch.setattr("monitoring.amendments.backfill.judge_rules", Mock(side_effect=KeyError))
        park.work()
    client, page = client_of(park.registry["admin"]), Amendment.objects.get().get_absolute_url()
    assert "The recalculation failed" in text_of(client.get(page)) and issued_or_none(park, april) is None
    client.post(f"{page}recalculate/")
    park.work()
    assert client.get(page, follow=True).status_code == 200
    assert not Job.objects.filter(state="failed").exists() and issued_or_none(park, april) == 4200
