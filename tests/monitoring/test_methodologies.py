"""Periods under a whole methodology: its terms, its conditions, and the entity's own equations."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

import pytest
from django.urls import reverse

from accounts.models import Role
from calc.questions.methodology.tools import draft_cap
from calc.questions.model import AMOUNT, Answer, Circumstances, Node, Origin
from common.errors import Refused
from monitoring.metering import readings
from monitoring.snapshotting.cases import reductions
from monitoring.workflow.tasklist import DraftPeriod
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from projects.revisions import proposing
from projects.tasklist import plan_obstacles
from satyapan.demo import methodologies, projects
from satyapan.demo.methodologies import EFFICIENCY, FIGURES, IPCC, by_design
from satyapan.demo.revising import Revising
from tests.pages import client_of, text_of
from verification.models import Weighing
from verification.reports import preparing
from verification.reports.html import report_html

APRIL = date(2025, 4, 1), date(2025, 4, 30)
CHARGING = "Grid power used to charge the storage"
MARGIN = Fraction("0.704675")
PUMPS_SAVE = 100 * MARGIN * Fraction("1.04")  # in a month


def tonnes(period):
    draft = DraftPeriod(period)
    assert draft.obstacles == []
    return reductions(draft.computed)


def blocking(period):
    return [(c["code"], c["where"]) for c in DraftPeriod(period).checks if c["severity"] == "blocking"]


@pytest.mark.long
def test_a_landfills_report_has_its_equations_and_says_how_an_unconfirmed_methodology_was_checked(
    parties, plain_reports
):
    flare = methodologies.landfill(*parties)
    flare.register()
    period = methodologies.landfill_period(flare)
    methane, pilot = 923_000 * Fraction("0.000716"), Fraction("0.19") * Fraction("52.2") * Fraction("0.0656")
    assert tonnes(period) == methane * Fraction("29.8") * Fraction("0.8") - pilot
    assert blocking(period) == [("methodology_unconfirmed", "")]
    flare.submit(period)
    flare.start_review(period)
    weights = Weighing.objects.get().weights
    gas = next(row for row in period.latest_submission.snapshot["parameters"] if row["symbol"] == "V_flare")
    assert round(Decimal(weights[gas["key"]])) == 158  # 1% of 15,755

    flare.approve_rest(period)
    flare.choose_opinion(period, "modified", "One seal was missing.")
    assert [c["code"] for c in preparing.checks_needing_reasons(period.latest_submission)] == [
        "methodology_unconfirmed"
    ]
    report = report_html(flare.send_for_technical_review(period))
    for words in ("BM WA03.002 v0.1 (unconfirmed)", "Methane sent to the flare", "Met, as declared"):
        assert words in report
    assert "We compared it with the methodology" in report and "A typed total" not in report


def test_a_battery_that_takes_over_two_per_cent_from_the_grid_fails_in_that_vintage(parties):
    park = methodologies.solar_park(
        *parties, title="Battery", serial="S-1", storage="battery", charging="delivery_point"
    )
    methodologies.add_gauge(park, CHARGING, "BATTERY-1")
    period = park.open(*APRIL)
    park.answer(period, "", grid_data=projects.CEA_YEAR)
    park.type_monthly(period, "132 kV substation", "9000", direction="export")
    park.type_monthly(period, "132 kV substation", "200")
    park.type_monthly(period, CHARGING, 0, direction=AMOUNT)
    park.answer(period, FIGURES, p_EC_fuel="0")
    plain, most = tonnes(period), tonnes(period) / MARGIN / 50
    before = {row["field"]: row["fingerprint"] for row in DraftPeriod(period).snapshot["parameters"]}
    park.type_monthly(period, CHARGING, int(most), direction=AMOUNT)
    assert blocking(period) == [("methodology_unconfirmed", "")]
    assert tonnes(period) == plain - int(most) * MARGIN / 5
    park.type_monthly(period, CHARGING, int(most) + 1, direction=AMOUNT)
    (failed,) = (check for check in DraftPeriod(period).checks if check["code"] == "condition_failed")
    assert failed["key"].startswith("2025-26.") and "at most 2%" in failed["where"]
    after = {row["field"]: row["fingerprint"] for row in DraftPeriod(period).snapshot["parameters"]}
    assert after["c_charging"] != before["c_charging"] and after["c_storage"] == before["c_storage"]


def test_a_condition_that_the_plan_fails_blocks_once_and_the_desk_shows_its_test(parties):
    park = methodologies.solar_park(*parties, title="Bare", serial="S-1", storage="none")
    period = projects.power_plant_period(park, date(2026, 3, 31), date(2026, 4, 1))
    assert [where for code, where in blocking(period) if code == "condition_failed"] == [
        "Eligibility: A solar or onshore wind plant has a battery or pumped storage"
    ]
    park.register()
    park.submit(period)
    key = f"plan.{park.item_id(methodologies.ELIGIBILITY)}.c_storage"
    desk = text_of(client_of(park.acva[Role.VERIFIER]).get(reverse("parameter", args=[period.id, key])))
    assert "storage is not “none”" in desk and "Not met in 2025-26" in desk and "Not met in 2026-27" in desk


def add_equation(steps, formula, role="baseline", **units):
    steps.add("other", "Methane", role=role)
    steps.add("equation", "BE_CH4", "Methane", formula=steps.shown_by(formula, "Page 12", "Equation 2."))
    for symbol, (unit, given, more) in units.items():
        steps.add("variable", symbol, "BE_CH4", meaning=symbol, measured_in=unit, given=given, **more)


def test_an_equation_from_the_design_document_replaces_a_typed_total(parties):
    steps = projects.pumps(*parties)
    add_equation(
        steps,
        "sum(V * w) * rho * GWP",
        V=("Nm3", "metered", {"side": "low"}),
        w=("1", "rate", {"side": "low"}),
        rho=("kgCH4/Nm3", "monitored", {}),
        GWP=("tCO2e/tCH4", "design", {"figure": steps.shown_by("28", "Warming potentials")}),
    )
    period = projects.pumps_period(steps, *APRIL)
    steps.type_monthly(period, "V", "1000", direction=AMOUNT)
    steps.type_monthly(period, "w", "0.5", direction=AMOUNT)
    steps.answer(period, "rho", figure="0.716")
    assert tonnes(period) == PUMPS_SAVE + 500 * Fraction("0.000716") * 28
    severities = {check["code"]: check["severity"] for check in DraftPeriod(period).checks}
    assert "typed_total" not in severities and severities["own_equation"] == "warning"


def test_a_wrong_equation_is_shown_on_its_own_form_and_stops_registration(parties):
    steps = projects.pumps(*parties)
    add_equation(steps, "Q * GWP", Q=("bags", "monitored", {}))
    assert any("GWP" in obstacle for obstacle in plan_obstacles(AnswerSet(steps.project)))
    described = {"meaning": "Any", "measured_in": "tCO2e/tCH4", "given": "monitored"}
    with pytest.raises(Refused, match="Start with a letter"):
        steps.add("variable", "G W P", "BE_CH4", **described)
    steps.add("variable", "GWP", "BE_CH4", **described)
    page = client_of(steps.preparer).get(
        reverse("plan-item", args=[steps.project.id, steps.item_id("BE_CH4")])
    )
    assert "bags" in text_of(page)
    with pytest.raises(Refused, match="bags"):
        steps.send_for_registration()
    steps.change("Q", measured_in="b" * 21)
    assert any("at most 20 characters" in each for each in plan_obstacles(AnswerSet(steps.project)))
    steps.change("Q", measured_in="tCH4")
    steps.send_for_registration()


def test_a_typed_total_blocks_even_inside_an_equation(parties):
    steps = methodologies.saves_electricity(projects.pumps(*parties, methodology=EFFICIENCY))
    add_equation(steps, "X", X=("kgCO2", "monitored", {}))
    steps.add("other", "Transport", role="project")
    period = projects.pumps_period(steps, *APRIL)
    steps.answer(period, "X", figure="9000")
    steps.answer(period, "Transport", tco2=steps.shown_by("2", "Working", "By the kilometre."))
    assert tonnes(period) == PUMPS_SAVE + 9 - 2
    assert {(code, where) for code, where in blocking(period) if code != "meter_not_recorded"} == {
        ("methodology_unconfirmed", ""),
        ("typed_total", "Transport: Emissions"),
        ("typed_total", "Methane › BE_CH4 › X: X"),
        ("own_equation", "Methane › BE_CH4: Equation"),
    }


def test_a_registered_project_needs_a_revision_to_swap_its_typed_total_for_an_equation(parties):
    steps = projects.pumps(*parties)
    steps.add("other", "Methane", role="baseline")
    steps.register()
    with pytest.raises(Refused, match="Revise the plan"):
        steps.add("equation", "BE", "Methane")
    revising = Revising.start(steps, date(2025, 5, 1))
    revising.add("equation", "BE", "Methane", formula=steps.shown_by("Q * 2", "Page 12", "Equation 2."))
    revising.add("variable", "Q", "BE", meaning="Any", measured_in="tCO2", given="monitored")
    revising.send()
    revising.approve()
    asked = [{row["field"] for row in DraftPeriod(p).snapshot["parameters"]} for p in periods(steps)]
    assert ["formula" in fields for fields in asked] == [False, True]


def periods(steps):
    return steps.open(*APRIL), steps.open(date(2025, 5, 1), date(2025, 5, 31))


def add_fuel(steps, name, place, fuel, unit, method="energy"):
    steps.add("fuel", name, place, fuel=fuel, unit=unit, laboratory="none", co2_method=method, gauge="meter")


def test_fuel_burnt_outside_a_power_plant_has_deliveries_a_stock_check_and_both_options(parties):
    steps = projects.pumps(*parties)
    steps.add("combustion", "Boiler", role="project")
    add_fuel(steps, "Oil", "Boiler", "residual_fuel_oil", "kl", "carbon")
    steps.add("combustion", "Old kiln", role="baseline")
    add_fuel(steps, "Old oil", "Old kiln", "residual_fuel_oil", "t")
    steps.register()
    add_fuel(steps, "More coal", "Old kiln", "lignite", "t")
    period = projects.pumps_period(steps, *APRIL)
    steps.add_delivery("Oil", date(2025, 4, 3), "70", "kl")
    stock = {"opening_stock": "0", "closing_stock": "10"}
    steps.answer(period, "Oil", quantity="50", density="950", carbon_fraction="85", **stock)
    worked = steps.shown_by("100", "Old records", "At the old rate.")
    steps.answer(period, "Old oil", quantity=worked, ncv=IPCC, ef=IPCC)
    steps.answer(period, "More coal", quantity=AnswerInput("0", Origin.ESTIMATE, "None."))
    burnt = 50 * Fraction("0.95") * Fraction("0.85") * Fraction(44, 12)
    assert tonnes(period) == PUMPS_SAVE + 100 * Fraction("39.8") * Fraction("0.0755") - burnt
    raised = {(check["code"], check["where"]) for check in DraftPeriod(period).checks}
    assert ("fuel_balance_differs", "Boiler › Oil: Fuel burnt") in raised
    assert not {code for code, __ in raised} & {"fuel_not_reconciled", "baseline_fuel_added"}

    steps.answer(period, "More coal", quantity=worked, ncv=IPCC, ef=IPCC)
    assert ("baseline_fuel_added", "Old kiln › More coal: Fuel type") in blocking(period)


@pytest.mark.parametrize(("factor", "pays"), [("0.9", True), ("0.7", False)])
def test_a_site_may_use_a_factor_from_its_design_document(parties, factor, pays):
    steps = methodologies.saves_electricity(projects.pumps(*parties, methodology=EFFICIENCY))
    stated = AnswerInput(factor, note="As validated.", attach=by_design(steps, any="")["any"].attach)
    source = {"fixed_ef_edition": "19.0", "fixed_ef_years": "2022-23", "fixed_ef_page": "4"}
    steps.change("Dye house", site_factor="fixed", grid_ef=stated, **source)
    period = projects.pumps_period(steps, *APRIL)
    assert tonnes(period) == 100 * Fraction(factor) * Fraction("1.04")
    assert all(row["field"] != "grid_data" for row in DraftPeriod(period).snapshot["parameters"])
    assert ("fixed_factor_pays" in dict(blocking(period))) == pays


def test_a_project_under_no_published_methodology_is_offered_no_fixed_factor_for_a_site(pumps):
    assert "site_factor" not in {row["field"] for row in AnswerSet(pumps.project).rows()}
    page = client_of(pumps.entity[Role.PREPARER]).get(projects.pumps_period(pumps).get_absolute_url())
    assert "is only named" in text_of(page)


def test_a_capped_baseline_comes_only_from_production_and_its_cap_is_fixed_at_registration(parties):
    steps = methodologies.saves_electricity(projects.pumps(*parties, methodology=EFFICIENCY))
    with pytest.raises(Refused, match="Choose one of the answers offered"):
        steps.change("Old motors", basis="metered")
    steps.change("Old motors", past_units=None)
    assert any("Mean yearly production" in each for each in plan_obstacles(AnswerSet(steps.project)))
    steps.change("Old motors", past_units="6100")
    steps.register()
    period = projects.pumps_period(steps, *APRIL)
    steps.answer(period, "Old motors", max_units="600")
    assert tonnes(period) == PUMPS_SAVE / 2  # 500 t of the 600 t count
    for field in ("past_units", "mwh_per_unit"):
        with pytest.raises(Refused, match="fixed for the crediting period"):
            steps.change("Old motors", **{field: "9000"})
    revising = Revising.start(steps, date(2025, 7, 1))
    revising.change("Old motors", past_units="9000")
    revising.send()
    assert "The design document fixed this" in proposing.cautions(revising.revision)[0]


@pytest.mark.parametrize(
    ("start", "end", "cap"),
    [
        ("2025-04-01", "2026-03-31", "1000"),
        ("2027-04-01", "2028-03-31", "1000"),
        ("2027-04-01", "2028-03-30", "997.267759"),
        ("2028-03-31", "2028-03-31", "2.73224"),
        ("2028-02-29", "2028-03-31", "87.431693"),
    ],
)
def test_a_cap_is_its_days_share_of_a_leap_year_rounded_down_unless_the_year_is_whole(start, end, cap):
    source = Node("1", "source", "Looms", {"past_units": Answer("1000")})
    assert draft_cap(source, Circumstances(start, end, {})).value == cap


def test_a_symbols_readings_keep_their_meaning(parties):
    steps = projects.pumps(*parties)
    add_equation(steps, "V * k", V=("kg", "metered", {"side": "low"}), k=("tCO2/t", "monitored", {}))
    steps.type_monthly(steps.open(*APRIL), "V", "1000", direction=AMOUNT)
    for change in ({"measured_in": "t"}, {"given": "rate"}, {"given": "monitored"}, {"measured_in": None}):
        with pytest.raises(Refused, match=r"V has readings.*Remove them first"):
            steps.change("V", **change)
    steps.change("V", meaning="Gas", measured_in=AnswerInput("kg", note="As weighed."))
    item = steps.item("V")
    readings.remove_batch(steps.preparer, steps.project.id, item.id, item.batches.get().id)
    steps.change("V", measured_in="t")
    steps.register()
    revising = Revising.start(steps, date(2025, 7, 1))
    revising.change("k", measured_in="kgCO2/t")
    with pytest.raises(Refused, match="Retire it, add a new symbol"):
        revising.change("V", measured_in="kg")
