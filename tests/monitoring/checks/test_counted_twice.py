"""One meter earns once within a project, from its registration to the signing gate."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.urls import reverse

from common.errors import Refused
from monitoring.metering.readings import NewReading
from monitoring.workflow.tasklist import DraftPeriod
from projects import registration
from projects.plan import editing
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from registry.registration import register_project
from satyapan.demo import projects
from tests.monitoring.snapshots import on_the_data
from tests.pages import client_of, text_of
from tests.replay import replayed

APRIL = date(2025, 4, 1), date(2025, 4, 30)
SUBTRACTED = ("submeter", "Canteen", "New motors")


@replayed
def draft(parties):
    steps = projects.pumps(*parties)
    steps.add("source", "Old fans", "Dye house", role="baseline", basis="metered")
    steps.add_meter("Old motors", "15079647")
    return steps


def blocking(period):
    return {check["code"]: check for check in on_the_data(DraftPeriod(period).checks)}


def in_the_way(steps):
    return " ".join(registration.obstacles(AnswerSet(steps.project)))


def test_two_baseline_sources_with_one_meter_are_never_signed(draft):
    draft.register()
    draft.add_meter("Old fans", "015079647")
    period = projects.pumps_period(draft, *APRIL)
    draft.type_monthly(period, "Old fans", "300")
    assert "Old motors (baseline consumption) and Old fans" in blocking(period)["counted_twice"]["message"]
    draft.submit(period)
    assert [check["code"] for check in on_the_data(period.latest_submission.current_run.result.checks)] == [
        "counted_twice"
    ]
    draft.start_review(period)
    draft.approve_rest(period)
    with pytest.raises(Refused, match="No reason lifts this"):
        draft.send_for_technical_review(period, ("They are twin machines.",))


def test_a_reason_lifts_one_meter_as_both_baseline_and_project(pumps):
    pumps.add_meter("New motors", "dh old")
    period = projects.pumps_period(pumps, *APRIL, new="300")
    assert list(blocking(period)) == ["meter_in_two_places"]
    pumps.submit(period)
    pumps.start_review(period)
    pumps.approve_rest(period)
    assert pumps.send_for_technical_review(period, ("Only the supply changed.",))


def test_a_meter_that_moves_counts_in_the_vintages_where_its_days_meet(draft):
    draft.register()
    draft.add_meter("Old fans", "FAN-1", to=date(2026, 3, 31), testable="yes")
    draft.add_meter("Old fans", "015079647", **{"from": date(2026, 4, 1)})
    period = projects.pumps_period(draft, date(2026, 3, 1), date(2026, 4, 30))
    draft.type_monthly(period, "Old fans", "50", "60")
    assert [c["vintage"] for c in DraftPeriod(period).checks if c["code"] == "counted_twice"] == ["2026-27"]
    draft.change("15079647", to=date(2026, 3, 31), testable="yes")
    draft.add_meter("Old motors", "MOTOR-2", **{"from": date(2026, 4, 1)})
    assert "counted_twice" not in blocking(period)


def test_a_failed_test_follows_a_meter_back_to_where_it_was(draft):
    draft.register()
    draft.change("15079647", to=APRIL[1], testable="yes")
    draft.add_meter("Old fans", "FAN-1", to=APRIL[1], testable="yes")
    draft.add_meter("Old fans", "015079647", (date(2025, 6, 1), "5"), **{"from": date(2025, 5, 1)})
    period = projects.pumps_period(draft, *APRIL)
    draft.type_monthly(period, "Old fans", "50")
    assert "outside its class on 1 Jun 2025" in blocking(period)["certificate_on_other_record"]["message"]
    draft.add_certificate("15079647", date(2025, 6, 1), "5")
    assert not blocking(period)


def test_a_subtracted_meter_may_be_another_sources_own_if_it_reads_the_same(draft):
    draft.add(*SUBTRACTED, sign="subtract")
    draft.add_meter("Canteen", "SUB-1")
    draft.add_meter("Old fans", "sub 01")
    draft.register()
    period = projects.pumps_period(draft, *APRIL)
    days = [APRIL[0] + timedelta(days=number) for number in range(30)]
    draft.type_readings("Canteen", [NewReading("import", day, day, Decimal(2)) for day in days])
    draft.type_monthly(period, "Old fans", "60")
    assert not blocking(period)
    draft.type_monthly(period, "Old fans", "90")
    assert "60.000 MWh against 90.000 MWh" in blocking(period)["meter_readings_differ"]["message"]


@pytest.mark.parametrize(("figures", "severity"), [(30, "blocking"), (2, "warning")])
def test_the_same_readings_under_two_serials(draft, figures, severity):
    draft.register()
    draft.add_meter("Old fans", "15079674")
    period = projects.pumps_period(draft, *APRIL)
    days = [APRIL[0] + timedelta(days=number) for number in range(30)]
    for name in ("Old motors", "Old fans"):
        draft.type_readings(name, [NewReading("import", d, d, Decimal(9 + d.day % figures)) for d in days])
    assert [c["severity"] for c in DraftPeriod(period).checks if c["code"] == "same_readings"] == [severity]


def test_two_delivery_points_whose_serials_differ_by_a_zero(take):
    solar = take("solar")
    solar.twin("132 kV substation")
    first, second = (item for item in solar.snapshot["items"] if item["kind"] == "meter")
    first["name"], second["name"] = "15079647", "015079647"
    solar.only("shares_exceed_meter", "export_mwh", "15079647", "1 Apr 2025", severity="blocking")


def test_a_certificate_counts_however_its_serial_is_typed(take):
    solar = take("solar")
    solar.set("serial", "main 0132")
    assert not solar.raised("certificate_for_other_meter") + solar.raised("calibration_overdue")


def test_a_meter_cannot_replace_itself(draft):
    with pytest.raises(Refused, match="same serial number as 15079647"):
        draft.add_meter("Old motors", "0150 79647", **{"from": date(2025, 6, 1)})


@pytest.mark.parametrize("name", ["Old fans", "New motors"])
def test_a_plan_with_one_meter_in_two_places_is_not_sent(draft, name):
    draft.add_meter(name, "015079647")
    with pytest.raises(Refused, match=r"Meter 15079647 is recorded for .* from 1 Apr 2025"):
        draft.send_for_registration()
    page = client_of(draft.preparer).get(reverse("project-submit", args=[draft.project.id]))
    assert "Meter 15079647 is recorded for" in text_of(page)
    editing.remove_item(draft.preparer, draft.project.id, draft.item_id("015079647"))
    assert not in_the_way(draft)


def test_nor_is_it_registered_if_an_earlier_release_sent_it(draft, monkeypatch):
    draft.add_meter("Old fans", "015079647")
    monkeypatch.setattr(registration, "obstacles", lambda answer_set: [])
    draft.send_for_registration()
    with pytest.raises(Refused, match="Return this project"):
        register_project(draft.registry["admin"], draft.project.id, seen=1)


def test_delivery_points_may_plan_one_meter_only_if_both_pool_it(parties):
    steps, pooled = projects.power_plant(*parties), AnswerInput("yes", note="The utility.")
    steps.add("generation", "Second bay", recipient="grid", pooled=pooled, factor_option="combined_margin")
    steps.add_meter("Second bay", "main 132")
    assert "Meter MAIN-132" in in_the_way(steps)
    steps.change("132 kV substation", pooled=pooled)
    assert "MAIN-132" not in in_the_way(steps)
