"""Answers on forms become the right case. Each expected figure is worked by hand beside it."""

import json
import math
from datetime import date
from fractions import Fraction as F

import pytest

import calc
from monitoring.results import runs
from projects.plan.answers import AnswerInput
from satyapan.demo import projects
from satyapan.demo.steps import Steps
from tests.monitoring.outcomes import CM, assert_reductions, outcome_of
from tests.monitoring.snapshots import on_the_data
from tests.replay import replayed

QUARTER = date(2025, 4, 1), date(2025, 6, 30)
IPCC = AnswerInput(origin="ipcc")
UNTESTED = {"laboratory": "none", "gauge": "meter"}


def invoiced(value):
    return AnswerInput(value, "invoice")


@replayed
def steps(parties):
    return Steps.create(*parties, title="Works", state="Goa", parent_methodology="Any", yearly_tonnes=1)


def engine_checks(outcome):
    return [check for check in outcome.checks if "path" in check]


def site(steps, *roles, **answers):
    steps.add("site", "Works", captive_renewable="no", **answers)
    for role in roles:
        steps.add("source", role, "Works", role=role, basis="metered")


def quarter(steps, scenario, **monthly_mwh):
    period = steps.open(*QUARTER)
    steps.answer(period, "Works", period_scenario=scenario)
    steps.answer(period, "", grid_data=projects.CEA_YEAR)
    for role, mwh in monthly_mwh.items():
        steps.type_monthly(period, role, mwh, mwh, mwh)
    return period


def test_published_losses_are_asked_in_per_cent(pumps):
    outcome = outcome_of(pumps, projects.pumps_period(pumps))
    assert_reductions(outcome, (900 - 600) * CM * F("1.04"))
    assert outcome.credits == 219


@pytest.mark.parametrize(("unit", "quantity"), [("kl", "1300"), ("l", "1300000"), ("m3", "1300")])
def test_density_in_kg_per_cubic_metre_serves_every_volume(steps, unit, quantity):
    site(steps, "project", scenario="B", captive_option="B1", cogeneration="no")
    steps.add("plant", "Set", "Works", sells="no", rated_mw="5")
    steps.add("fuel", "Diesel", "Set", fuel="gas_diesel_oil", unit=unit, **UNTESTED)
    steps.register()
    period = quarter(steps, "B", project="300")
    steps.answer(period, "Set", generated_mwh="4000")
    steps.answer(period, "Diesel", quantity=quantity, ncv=IPCC, density="830", ef=IPCC)
    assert_reductions(outcome_of(steps, period), -900 * 1300 * F("0.83") * F("43.3") * F("0.0748") / 4000)


def test_cogeneration_with_two_fuels_a_history_and_a_measured_boiler(steps):
    heat = {"cogeneration": "yes", "heat": "allocate", "boiler_option": "measured", "boiler_efficiency": "85"}
    site(steps, "baseline", "project", scenario="B", captive_option="B1", heat_only_boiler="yes", **heat)
    history = {"history_from": date(2022, 4, 1), "history_to": date(2025, 3, 31), "history_heat_gj": "280000"}
    steps.add(
        "plant",
        "Unit",
        "Works",
        rated_mw="10",
        sells="no",
        makes_heat="yes",
        has_history="yes",
        history_generated_mwh="57000",
        **history,
    )
    fuels = {
        "other_bituminous_coal": ("20", "0.0946", "15000", "10000"),
        "natural_gas": ("48", "0.0561", "12500", "2500"),
    }
    for fuel, (ncv, ef, before, _) in fuels.items():
        burnt = {"history_quantity": before, "history_ncv": invoiced(ncv), "history_ef": invoiced(ef)}
        steps.add("fuel", fuel, "Unit", fuel=fuel, unit="t", startup="no", **burnt, **UNTESTED)
    steps.change("Works", fuel_mix="conservative_average")
    steps.register()
    period = quarter(steps, "B", baseline="3000", project="1000")
    steps.answer(period, "Unit", generated_mwh="20000", heat_gj="100000")
    for fuel, (ncv, ef, _, now) in fuels.items():
        steps.answer(period, fuel, quantity=now, ncv=invoiced(ncv), ef=invoiced(ef))
    historic_mean = (300_000 * F("0.0946") + 600_000 * F("0.0561")) / 900_000
    assert_reductions(
        outcome_of(steps, period), 6000 * (320_000 - 100_000 / F("0.85")) * historic_mean / 20_000
    )


def test_a_standby_set_that_never_ran_needs_no_fuel_values(steps):
    site(steps, "project", scenario="C", captive_option="B1", cogeneration="no", tdl_option="default")
    steps.add("plant", "Set", "Works", sells="no", rated_mw="1")
    steps.add("fuel", "Diesel", "Set", fuel="gas_diesel_oil", unit="kl", **UNTESTED)
    steps.register()
    period = quarter(steps, "C", project="100")
    steps.answer(period, "Works", case="C.III")
    steps.answer(period, "Set", generated_mwh="0")
    steps.answer(period, "Diesel", quantity="0")
    outcome = outcome_of(steps, period)
    assert_reductions(outcome, -300 * CM * F("1.2"))
    assert [check["code"] for check in engine_checks(outcome)] == ["plant_idle"]


def test_option_b2_a_stated_generation_factor_and_another_term(steps):
    site(steps, "leakage", scenario="B", captive_option="B2")
    steps.add("plant", "Set", "Works", sells="no", rated_mw="1")
    steps.add("generation", "Customer", recipient="facility", pooled="no", factor_option="stated")
    steps.add(
        "unit",
        "Turbine",
        "Customer",
        owner="Us",
        place="Here",
        capacity_mw="2",
        commissioned_on=date(2025, 1, 1),
    )
    steps.add("other", "Methane", role="baseline")
    steps.register()
    period = quarter(steps, "B", leakage="10")
    steps.type_monthly(period, "Customer", "100", "100", "100", direction="export")
    steps.type_monthly(period, "Customer", "1", "1", "1")
    steps.answer(period, "Customer", baseline_ef=AnswerInput("0.8", note="Annex 3."))
    steps.answer(period, "Methane", tco2=AnswerInput("50", note="Annex 4."))
    assert_reductions(outcome_of(steps, period), 297 * F("0.8") + 50 - 30 * F("0.952403"))


def test_a_claim_with_no_evidence_falls_to_the_conservative_case(factory):
    period = projects.factory_period(factory)
    study = str(factory.project.documents.get(name="load-study.pdf").id)
    factory.answer(
        period, "Spinning mill", case=AnswerInput("C.I", note="Trust us.", detach=frozenset([study]))
    )
    outcome = outcome_of(factory, period)
    assert_reductions(outcome, 1000 * 700 * 48 * F("0.0543") / 3600 * F("1.03"))
    assert [(check["code"], check["where"]) for check in engine_checks(outcome)] == [
        ("case_defaulted", "Spinning mill: Case claimed")
    ]


def test_a_scenario_c_site_may_report_a_period_on_the_grid_alone(factory):
    period = projects.factory_period(factory)
    factory.answer(
        period, "Spinning mill", period_scenario=AnswerInput("A", note="The engine was away for repair.")
    )
    assert_reductions(outcome_of(factory, period), 1000 * CM * F("1.03"))
    assert "Fuel burnt" not in [row["label"] for row in period.latest_submission.snapshot["parameters"]]


def test_export_above_the_units_capacity_is_blocked(solar):
    period = solar.open(date(2025, 4, 1), date(2025, 4, 1))
    solar.type_monthly(period, "132 kV substation", "1200.001", direction="export")
    solar.type_monthly(period, "132 kV substation", "0")
    solar.answer(period, "", grid_data=projects.CEA_YEAR)
    assert [check["code"] for check in on_the_data(outcome_of(solar, period).checks)] == [
        "output_exceeds_capacity"
    ]


def test_the_stored_case_gives_the_stored_result(factory):
    (vintage,) = outcome_of(factory, projects.factory_period(factory)).vintages.all()
    assert calc.calculate(calc.load_case(vintage.case)).as_json() == vintage.result


def test_a_deficit_carries_from_vintage_to_vintage(pumps):
    period = projects.pumps_period(pumps, date(2026, 3, 1), date(2026, 4, 30))
    pumps.type_monthly(period, "New motors", "350", "100")
    outcome = outcome_of(pumps, period)
    assert [(v.vintage, v.credits) for v in outcome.vintages.all()] == [("2025-26", 0), ("2026-27", 109)]
    assert outcome.credits == int((200 - 50) * CM * F("1.04"))


def test_a_later_vintages_loss_comes_off_the_periods_own_credits(pumps):
    period = projects.pumps_period(pumps, date(2026, 3, 1), date(2026, 4, 30))
    pumps.type_monthly(period, "New motors", "100", "350")
    outcome = outcome_of(pumps, period)
    net = math.floor(200 * CM * F("1.04")) - math.ceil(50 * CM * F("1.04"))
    assert [(v.credits, v.result["credits"]) for v in outcome.vintages.all()] == [(net, net), (0, 0)]
    assert (outcome.credits, F(outcome.carried_forward["deficit_tco2"])) == (net, 0)
    for vintage in outcome.vintages.all():
        assert calc.calculate(calc.load_case(vintage.case)).as_json() == vintage.result


def test_a_deficit_carries_to_the_next_period_and_a_correction_makes_that_stale(pumps):
    first = projects.pumps_period(pumps, new="310")
    pumps.submit(first)
    second = projects.pumps_period(pumps, date(2025, 7, 1), date(2025, 9, 30))
    assert outcome_of(pumps, second).credits == int((300 - 30) * CM * F("1.04"))

    pumps.move(pumps.entity["signatory"], first, "withdraw", "A wrong reading.")
    pumps.type_monthly(first, "New motors", "320", "320", "320")
    pumps.submit(first)
    assert not runs.is_current(second.latest_submission.current_run)
    runs.recalculate(pumps.acva["verifier"], second.id)
    pumps.work()
    assert second.latest_submission.current_run.outcome.credits == int((300 - 60) * CM * F("1.04"))


def test_fuels_fired_earlier_carry_to_the_next_period(factory):
    factory.submit(projects.factory_period(factory))
    second = projects.factory_period(factory, date(2025, 7, 1), date(2025, 9, 30))
    case = json.loads(outcome_of(factory, second).vintages.get().case)
    assert case["sites"][0]["plants"][0]["earlier_fuels"] == [{"fuel": "natural_gas", "ef": "ipcc"}]


def test_a_plan_to_ignore_heat_shares_the_fuel_in_a_period_that_saves_electricity(steps):
    site(steps, "baseline", scenario="B", captive_option="B1", cogeneration="yes", heat="ignore")
    steps.change("Works", boiler_option="default")
    steps.add("plant", "Unit", "Works", sells="no", rated_mw="10", makes_heat="yes", has_history="no")
    steps.add("fuel", "Coal", "Unit", fuel="other_bituminous_coal", unit="t", startup="no", **UNTESTED)
    steps.register()
    period = quarter(steps, "B", baseline="3000")
    steps.answer(period, "Works", period_heat="allocate")
    steps.answer(period, "Unit", generated_mwh="20000", heat_gj="150000")
    steps.answer(period, "Coal", quantity="20000", ncv=invoiced("20"), ef=invoiced("0.0946"))
    assert_reductions(outcome_of(steps, period), 9000 * (400_000 - 150_000 / F("0.6")) * F("0.0946") / 20_000)
