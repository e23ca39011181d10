"""A total belongs to its days."""

from datetime import date

import pytest
from django.urls import reverse

from common.errors import Refused
from monitoring.periods.answer_set import answer_set_for
from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import projects
from tests.monitoring.corrections.item_client import ItemClient, billed_year, credits, row
from tests.pages import client_of, send, text_of

DECEMBER = date(2025, 12, 15)


def redate(steps, period, **days):
    typed = {"start": period.start, "end": period.end} | days
    assert (
        send(client_of(steps.preparer), reverse("period-dates", args=[period.id]), **typed).status_code == 302
    )
    period.refresh_from_db()


def lacks(period):
    return [lack for _, tasks in DraftPeriod(period).tasks for task in tasks for lack in task.lacks]


def test_a_shorter_year_asks_for_its_totals_again(mill, year):
    billed_year(mill, year)
    assert credits(year) == 398
    redate(mill, year, end=DECEMBER)
    assert DraftPeriod(year).computed[0].result is None
    assert lacks(year) == ["Production (t of cloth) (for the new dates)"]
    with pytest.raises(Refused, match="Production"):
        mill.submit(year)
    item_client = ItemClient(mill, year, "Old looms")
    assert "You gave 1,763 for 1 Apr 2025 to 31 Mar 2026" in item_client.read("period-item")
    assert item_client.program.get(item_client.route)["questions"][0]["answer"]["value"] is None
    item_client.send("period-item", units="1250")
    assert credits(year) == 286
    redate(mill, year, end=date(2026, 3, 31))
    assert credits(year) == 398


def test_a_cap_is_never_dropped_unasked(mill, year):
    mill.answer(year, "Old looms", max_units="1500")
    redate(mill, year, end=DECEMBER)
    mill.answer(year, "Old looms", units="1250")
    assert "Most production that counts (for the new dates)" in lacks(year)
    ItemClient(mill, year, "Old looms").send("period-item", units="1250")
    assert not any("production" in lack for lack in lacks(year))


def test_a_vintage_whose_days_stay_keeps_its_totals_and_fingerprints(mill, year):
    before = row(year, "units")["fingerprint"]
    redate(mill, year, end=date(2026, 4, 30))
    assert row(year, "units")["fingerprint"] == before


def test_a_lasting_answer_follows_its_latest_correction(mill, year):
    redate(mill, year, end=DECEMBER)
    mill.answer(year, "Shed", tdl="5")
    redate(mill, year, end=date(2026, 3, 31))
    assert row(year, "tdl")["value"] == "5"


def test_a_form_opened_for_the_old_days_is_not_saved(mill, year):
    item_client = ItemClient(mill, year, "Old looms")
    mill.answer(year, "Old looms", units=None)
    seen = answer_set_for(year, "2025-26").revision(str(item_client.item.id))
    redate(mill, year, end=DECEMBER)
    sent = item_client.client.post(
        item_client.url("period-item"), {"seen": seen, "asked": "units", "units": "1763"}
    )
    assert "changed after you opened" in text_of(sent)


def test_a_stock_is_asked_again_only_if_its_own_day_moves(factory):
    period = projects.factory_period(factory)
    redate(factory, period, end=date(2025, 5, 31))
    assert [lack.partition(" (")[0] for lack in lacks(period)] == [
        "Electricity generated",
        "Fuel burnt",
        "Closing stock",
    ]


def test_a_resumed_period_has_the_totals_of_its_submitted_days(mill, year):
    billed_year(mill, year)
    mill.submit(year)
    mill.start_review(year)
    mill.move(mill.acva["verifier"], year, "return", "Check July.")
    redate(mill, year, end=DECEMBER)
    mill.answer(year, "Old looms", units="1250")
    mill.move(mill.acva["lead_verifier"], year, "resume", "No answer came.")
    assert row(year, "units")["value"] == "1763"
