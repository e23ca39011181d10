"""What the methodologies ask for beyond arithmetic."""

from datetime import date
from decimal import Decimal

import pytest
from django.db import DatabaseError, transaction
from django.db.models import ProtectedError
from django.urls import reverse

from audit.models import Entry as LogEntry
from common.errors import Refused
from monitoring.checks import materiality
from monitoring.snapshotting.cases import compute
from monitoring.workflow.tasklist import DraftPeriod
from projects.models import PlanAnswer
from projects.plan import editing
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from projects.tasklist import plan_obstacles
from satyapan.demo import projects, rulebooks
from satyapan.demo.steps import PROCEDURES
from tests.monitoring.snapshots import on_the_data
from tests.pages import client_of, send, text_of

pytestmark = pytest.mark.long


def told(period, code):
    return [
        (c["severity"], c["where"].rpartition(": ")[2])
        for c in DraftPeriod(period).checks
        if c["code"] == code
    ]


def asked(steps, name):
    answer_set = AnswerSet(steps.project)
    return {question.field for question in answer_set.questions(answer_set.node(steps.item_id(name)))}


@pytest.mark.parametrize(
    ("tonnes", "days", "per_cent"),
    [(500_000, 365, "0.5"), (499_999, 365, "1"), (300_000, 365, "2"), (100_000, 73, "0.5"), (-5, 30, "2")],
)
def test_materiality_follows_the_yearly_tonnes(tonnes, days, per_cent):
    end = date.fromordinal(date(2025, 4, 1).toordinal() + days - 1)
    snapshot = {"period": {"start": "2025-04-01", "end": str(end)}, "scheme": {}}
    assert materiality.per_cent(snapshot, Decimal(tonnes)) == Decimal(per_cent)
    snapshot["scheme"]["materiality"] = [{"from_tco2_per_year": "0", "per_cent": "5"}]
    assert materiality.per_cent(snapshot, Decimal(tonnes)) == 5


def test_the_plan_needs_its_procedures_and_takes_them_in_paragraphs(parties):
    steps = projects.pumps(*parties)
    editing.remove_item(steps.preparer, steps.project.id, steps.item_id("Monitoring procedures"))
    assert plan_obstacles(AnswerSet(steps.project)) == ["Add a description of the monitoring to the plan."]
    client = client_of(steps.preparer)
    url = reverse("plan-add", args=[steps.project.id, steps.item_id(""), "procedures"])
    assert client.get(url).context["form"]["name"].value() == "Monitoring procedures"
    send(client, url, name="Procedures", **PROCEDURES | {"instruments": "A meter. " * 40 + "\r\nA logger."})
    page = client.get(reverse("project-submit", args=[steps.project.id])).content.decode()
    assert "<br>A logger." in page and "BM-T-003 para 27" in page


def test_a_project_registered_before_a_question_was_asked_can_answer_it(parties, monkeypatch):
    steps, _ = projects.pumps(*parties), monkeypatch.setattr("projects.registration.obstacles", lambda _: [])
    editing.remove_item(steps.preparer, steps.project.id, steps.item_id("Monitoring procedures"))
    PlanAnswer.objects.filter(field__in=["tdl_source", "connection_kv", "tdl_is_technical"]).delete()
    steps.register()
    period = projects.pumps_period(steps)
    assert "Source of the loss figure" in text_of(client_of(steps.preparer).get(period.get_absolute_url()))
    steps.add("procedures", "Procedures", **PROCEDURES)
    steps.change("Dye house", **projects.PUBLISHED_LOSSES)
    assert DraftPeriod(period).obstacles == []
    assert {severity for severity, _ in told(period, "differs_from_registration")} == {"note"}


def test_an_earlier_submission_of_wheeled_power_still_gives_its_figure(take):
    wheeled, later = take("wheeled_power"), ("ppa_new_plant", "ppa_term", "ppa_exclusive", "wheeling_plant")
    (now,) = compute(wheeled.snapshot, [], {})
    wheeled.snapshot["parameters"] = [r for r in wheeled.snapshot["parameters"] if r["field"] not in later]
    (before,) = compute(wheeled.snapshot, [], {})
    assert before.case == now.case and on_the_data(wheeled.checks()) == []


def test_a_fixed_factor_answers_to_the_plan_alone(parties):
    steps, period = rulebooks.wind_farm(*parties)
    assert not any(row["kind"] == "grid_data" for row in DraftPeriod(period).snapshot["parameters"])
    for change in ({"fixed_ef": "0.9"}, {"fixed_ef_edition": "19.0"}, {"fixed_ef_years": "2022-23"}):
        with pytest.raises(Refused, match="fixed for the crediting period"):
            steps.change("Pooling substation", **change)
    steps.change("Pooling substation", shared_by_third_party="no")
    assert told(period, "requirement_not_met") == [("blocking", "Shares worked out by a third party")]


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("factory", {"rated_mw", "date"}),
        ("wind_farm", {"pooled", "fixed_ef", "date"}),
        ("landfill", {"rated_mw", "tco2", "date"}),
        ("wheeled_power", {*rulebooks.CONDITIONS, "ppa_share", "tco2", "date"}),
        ("waste_heat", {"cogenerates", "on_site", "surplus", "for_export", "agreement", "boiler_efficiency"}),
    ],
)
def test_evidence_that_a_clause_demands_must_be_attached(take, name, fields):
    edited = take(name)
    for row in edited.snapshot["parameters"]:
        row["evidence"] = []
    assert {check["key"].rpartition(".")[2] for check in edited.raised("evidence_missing")} == fields


def test_an_answer_that_falls_short_is_saved_and_said_to_on_its_form(pumps):
    period = projects.pumps_period(pumps)
    pumps.change(
        "Dye house", tdl_is_technical="no", idle_plant=AnswerInput("yes", note="It is disconnected.")
    )
    assert told(period, "requirement_not_met") == [("blocking", "Technical losses at that voltage")]
    assert told(period, "evidence_missing") == [("blocking", "Captive plant that does not supply the site")]
    url = reverse("plan-item", args=[pumps.project.id, pumps.item_id("Dye house")])
    page = text_of(client_of(pumps.preparer).get(url))
    assert "leave out theft" in page and "Needed before verification: A single-line diagram" in page


def test_the_same_electricity_is_never_both_export_and_baseline_consumption(parties):
    steps, point = projects.pumps(*parties), "Substation"
    steps.add("generation", point, recipient="grid", pooled="no", also_baseline="no")
    period = projects.pumps_period(steps)
    steps.type_monthly(period, point, "300", "310", "320", direction="export")
    assert not told(period, "counted_twice")
    steps.add_meter(point, "dh old")
    assert told(period, "counted_twice") == [("blocking", "Baseline consumption")]
    editing.remove_item(steps.preparer, steps.project.id, steps.item_id("dh old"))
    steps.type_monthly(period, point, "300", "300", "300", direction="export")
    assert told(period, "counted_twice")
    steps.type_monthly(period, point, "200", "200", "200", direction="export")  # as the project's own motors
    assert not told(period, "counted_twice")


@pytest.mark.parametrize(
    ("first", "last", "mix", "generated", "severity"),
    [
        ("2022-04-01", "2025-03-31", "conservative_average", "3600", None),
        ("2024-04-01", "2025-03-31", "conservative_average", "3600", "blocking"),
        ("2024-04-01", "2025-03-31", "extremes", "3600", None),
        ("2024-04-01", "2025-03-31", "extremes", "0", "blocking"),
        ("2024-10-01", "2025-03-31", "extremes", "3600", "blocking"),
        ("2020-04-01", "2025-03-31", "extremes", "3600", "blocking"),
        ("2022-05-01", "2025-04-30", "extremes", "3600", "blocking"),
        ("2024-04-01", "2025-03-31", None, "3600", "warning"),
    ],
)
def test_a_history_is_dated(take, first, last, mix, generated, severity):
    factory = take("factory")
    factory.add(factory.row("has_history"), "history_from", first)
    factory.add(factory.row("has_history"), "history_to", last)
    factory.add(factory.row("scenario"), "fuel_mix", mix)
    factory.set("generated_mwh", generated)
    assert [check["severity"] for check in factory.raised("history_dates")] == [severity] * bool(severity)


def test_the_approach_to_a_captive_factor_cannot_change_between_periods(take):
    earlier, factory = take("factory"), take("factory")
    for edited in (earlier, factory):
        edited.add(edited.row("scenario"), "fuel_mix", "extremes")
    factory.follows(earlier)
    assert not factory.raised("approach_changed")
    factory.set("fuel_mix", "average")
    factory.only("approach_changed", "fuel_mix", "used “extremes”", severity="blocking")


def test_a_published_loss_figure_is_recent_and_evidenced(take):
    pumps = take("pumps")
    pumps.set("tdl", "4", evidence=pumps.row("date")["evidence"])
    pumps.set("tdl_year", "2023")
    assert pumps.raised("published_figure_old") == pumps.raised("tdl_not_evidenced") == []
    pumps.follows(take("pumps"))
    pumps.only("published_figure_old", "tdl_year", "though 2024's was used", severity="warning")
    pumps.snapshot["previous"] = None
    pumps.set("tdl_year", "2021", note="None has been published since.")
    pumps.only("published_figure_old", "tdl_year", "4 years before", severity="note")


def test_a_fuel_is_asked_about_its_gauge_or_its_reference_conditions_only_where_they_apply(parties):
    steps, extra = projects.factory(*parties), {"gauge", "at_reference_conditions"}
    assert not asked(steps, "Natural gas") & extra
    steps.change("Natural gas", unit="m3")
    assert asked(steps, "Natural gas") & extra == {"at_reference_conditions"}
    steps.change("Natural gas", fuel="gas_diesel_oil")
    assert asked(steps, "Natural gas") & extra == {"gauge"}


def test_a_ruler_gauge_is_calibrated_every_year(factory):
    factory.add("fuel", "Diesel", "Gas engine", fuel="gas_diesel_oil", unit="kl", gauge="ruler")
    period = projects.factory_period(factory)
    factory.answer(period, "Diesel", quantity="2", ruler_calibrated_on=date(2024, 6, 1))
    (check,) = (check for check in DraftPeriod(period).checks if check["code"] == "ruler_not_calibrated")
    assert "covers 1 Jun 2025 to 30 Jun 2025" in check["message"]
    factory.answer(period, "Diesel", ruler_recalibrated_on=date(2025, 6, 1))
    assert not told(period, "ruler_not_calibrated")


def test_output_is_cross_checked_with_sales(factory):
    factory.change("Gas engine", sells="power")
    period = projects.factory_period(factory)
    assert DraftPeriod(period).obstacles == ["Gas engine still needs: Electricity sold."]
    for sold, raised in (("3600", []), ("3700", [("blocking", "Electricity generated")])):
        factory.answer(period, "Gas engine", sold_mwh=sold)
        assert told(period, "sales_exceed_output") == raised


def test_a_measured_boiler_needs_a_test_of_a_heat_only_boiler_on_the_site(parties):
    steps = projects.factory(*parties)
    heat = {"cogeneration": "yes", "heat": "allocate", "boiler_option": "measured", "boiler_efficiency": "85"}
    steps.change("Spinning mill", heat_only_boiler="no", **heat)
    period = steps.open(date(2025, 4, 1), date(2025, 4, 30))
    assert told(period, "evidence_missing") == [("blocking", "Boiler efficiency")]
    assert told(period, "requirement_not_met") == [("blocking", "Test of a heat-only boiler on the site")]


def test_a_fuels_values_come_from_its_invoices_first_and_from_a_known_laboratory(take):
    factory = take("factory")
    factory.set("laboratory", "none", "Natural gas")
    factory.only("laboratory_not_accredited", "ncv", "ISO 17025")
    factory.set("ncv", "ipcc", origin="ipcc")
    factory.only("invoice_value_unused", "ncv", "average 48")
    assert not factory.raised("laboratory_not_accredited")
    factory.set("ef", "0.056", origin="measured")
    factory.only("value_not_per_delivery", "ef", "3 deliveries")


def test_a_value_outside_ipccs_range_needs_a_reason(take):
    landfill = take("landfill")
    landfill.set("ef", "0.06", origin="invoice")
    landfill.only("ipcc_range_not_justified", "ef", "0.06", severity="blocking")
    landfill.set("ef", "0.06", note="It is blended with biodiesel.")
    assert landfill.raised("outside_ipcc_range") and not landfill.raised("ipcc_range_not_justified")


@pytest.mark.parametrize("looser", [{"interval_months": "60"}, {"class": "1"}])
def test_with_no_rule_a_meter_is_class_half_and_calibrated_in_three_years(pumps, looser):
    period = projects.pumps_period(pumps)
    pumps.change("DH-NEW", **{"class": "0.5"})
    assert "rule" not in asked(pumps, "DH-NEW")
    pumps.change("DH-NEW", rule="none", **looser)
    assert told(period, "requirement_not_met") == [("blocking", "Rule for its class and interval")]
    pumps.change("DH-NEW", rule=AnswerInput("standard", note="The metering regulations."))
    assert not told(period, "requirement_not_met")


def test_an_unmonitored_source_stays_below_materiality_and_changes_no_figure(pumps):
    """2% of 219.859 tCO₂ is 4.397."""
    pumps.add("unmonitored", "Gatehouse")
    period = projects.pumps_period(pumps)
    for tonnes, count in (("4.39", 0), ("4.4", 1)):
        pumps.answer(period, "Gatehouse", unmonitored_tco2=AnswerInput(tonnes, note="It has its own panels."))
        assert len(told(period, "unmonitored_is_material")) == count
    assert DraftPeriod(period).computed[0].result.credits == 219


def test_sites_that_wheel_from_one_plant_claim_no_more_than_it_generated(take):
    wheeled = take("wheeled_power")
    wheeled.twin("Digester")
    wheeled.only("wheeled_exceeds_generation", "wheeled_mwh", "1,200.000 MWh", "generated 1,000.000 MWh")
    wheeled.set("wheeling_plant", "Another park", "Digester 2")
    assert not wheeled.raised("wheeled_exceeds_generation")
    wheeled.set("ef_uncertainty", None)
    wheeled.only("uncertainty_not_stated", "ef_uncertainty")


@pytest.mark.parametrize(("received", "severity"), [("9000", "blocking"), ("11000", "warning")])
def test_energy_supplied_is_cross_checked_with_energy_received(take, received, severity):
    waste = take("waste_heat")
    waste.set("received_tonnes", received)
    waste.only("supplied_not_received", "steam_tonnes", "10,000 t", received, severity=severity)


def test_evidence_submissions_and_the_log_cannot_be_deleted(pumps, in_review):
    submission, client = in_review.latest_submission, client_of(pumps.entity["admin"])
    document, entry = submission.evidence.first(), LogEntry.objects.last()
    for record in (document, document.blob, submission, entry, entry.chain, in_review, pumps.project):
        with pytest.raises((DatabaseError, ProtectedError)), transaction.atomic():
            type(record).objects.filter(pk=record.pk).delete()
    for name in ("New motors", "DH-NEW", "DH-NEW/2025-01"):
        with pytest.raises(Refused, match="on record"):
            editing.remove_item(pumps.preparer, pumps.project.id, pumps.item_id(name))
    url = reverse("evidence", args=[document.id])
    assert (client.delete(url).status_code, client.get(url).status_code) == (405, 200)
