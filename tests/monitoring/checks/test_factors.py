"""A project's own factors are held to CEA's, and no day goes unreported."""

from datetime import date
from fractions import Fraction as F

import pytest
from django.urls import reverse

from common.errors import Refused
from monitoring.checks import all_checks
from monitoring.models import Period
from monitoring.snapshotting.cases import compute
from monitoring.workflow.tasklist import DraftPeriod
from projects.plan.answers import AnswerInput
from satyapan.demo import projects
from satyapan.demo.revising import Revising
from satyapan.demo.steps import Steps
from tests.monitoring.outcomes import CM, outcome_of
from tests.monitoring.snapshots import on_the_data
from tests.pages import client_of, text_of

POINT, ABOVE = "132 kV substation", "factor_above_combined_margin"
DAYS = date(2025, 4, 1), date(2025, 4, 2)
FIXED = {
    "factor_option": "fixed",
    "fixed_ef_edition": "19.0",
    "fixed_ef_years": "2022-23",
    "fixed_ef_page": "1",
}
WEIGHTED = {"factor_option": "weighted", "om_weight": "75"}


def blocking(checks):
    return {check["code"]: check["message"] for check in on_the_data(checks)}


def park(parties, **factor):
    steps = projects.power_plant(*parties)
    if "fixed_ef" in factor:
        factor["fixed_ef"] = steps.shown_by(factor["fixed_ef"], "Design document", "As validated.")
    steps.change(POINT, **factor)
    steps.register()
    return steps


def test_a_new_delivery_point_starts_at_the_combined_margin(parties):
    steps = projects.power_plant(*parties)
    url = reverse("plan-add", args=[steps.project.id, steps.item_id(""), "generation"])
    page = client_of(steps.preparer).get(url)
    assert page.context["form"]["factor_option"].value() == "combined_margin"
    assert "75:25" not in text_of(page)


@pytest.mark.parametrize(
    ("factor", "words"),
    [
        (WEIGHTED, "0.8340 tCO₂/MWh, is 18.4% above CEA's combined margin of 0.704675"),
        (FIXED | {"fixed_ef": "0.9777"}, "0.9777 tCO₂/MWh, is 38.7% above"),
        (FIXED | {"fixed_ef": "0.704675"}, None),
        (WEIGHTED | {"om_weight": "50"}, None),
    ],
)
def test_a_factor_above_the_combined_margin_blocks(parties, factor, words):
    steps = park(parties, **factor)
    period = steps.open(*DAYS)
    if "om_weight" in factor:
        steps.answer(period, "", grid_data=projects.CEA_YEAR)
    message = blocking(DraftPeriod(period).checks).get(ABOVE)
    assert words in message if words else message is None


@pytest.mark.parametrize(("new", "blocks"), [("200", True), ("400", False)])
def test_a_note_does_not_excuse_older_data_that_raises_the_reductions(pumps, new, blocks):
    period = projects.pumps_period(pumps, new=new)
    pumps.answer(period, "", grid_data=AnswerInput("19.0/2022-23", note="We prefer it."))
    # 300 MWh saved × 1.04 × (0.919 − 0.704675)
    assert (
        "66.869 tCO₂ more" in blocking(DraftPeriod(period).checks).get("older_cea_data_pays", "")
    ) == blocks


def test_the_lead_verifiers_reason_lets_a_higher_factor_through(parties, plain_reports):
    steps = park(parties, **WEIGHTED)
    steps.submit(period := projects.power_plant_period(steps, *DAYS))
    steps.start_review(period)
    steps.approve_rest(period)
    with pytest.raises(Refused, match="Give a reason for each blocking check"):
        steps.prepare_report(period)
    assert steps.hand_to_reviewer(period, ("Its para 40 sets these weights for solar plants.",))


def test_a_revision_brings_a_registered_project_back_to_the_combined_margin(parties):
    steps = park(parties, **WEIGHTED)
    period = projects.power_plant_period(steps, *DAYS)
    revising = Revising.start(steps, DAYS[0], "The parent methodology sets no other weights.")
    revising.change(POINT, factor_option="combined_margin")
    revising.send()
    revising.approve("It lowers the factor.")
    outcome = outcome_of(steps, Period.objects.get(id=period.id))
    assert (on_the_data(outcome.checks), F(outcome.vintages.get().result["generation"][0]["ef"])) == ([], CM)


def test_check_and_submit_shows_an_outdated_edition_without_a_preview(pumps):
    period = projects.pumps_period(pumps)
    pumps.answer(period, "", grid_data="21.0/2024-25")
    page = text_of(client_of(pumps.entity["signatory"]).get(reverse("period-submit", args=[period.id])))
    assert f"The latest is edition 22.0, 2025-26, with {float(CM)}" in page
    assert "lower the reductions by 9.898" in page and "Use the latest CEA data" in page


def test_days_skipped_before_the_first_period_block(pumps):
    period = projects.pumps_period(pumps, date(2025, 5, 1), date(2025, 5, 31))
    assert "Start this period on 1 Apr 2025" in blocking(DraftPeriod(period).checks)["days_skipped"]


@pytest.fixture
def off_grid(parties):
    """Under option B2, it saves 5,000 MWh."""
    steps = Steps.create(
        *parties, title="Off grid", state="Goa", parent_methodology="M", yearly_tonnes=20_000
    )
    steps.add("site", "Works", captive_renewable="no", scenario="B", captive_option="B2")
    steps.add("plant", "Diesel set", "Works", rated_mw=steps.shown_by("20", "Nameplate"))
    steps.add("source", "Old", "Works", role="baseline", basis="metered")
    steps.add("source", "New", "Works", role="project")
    steps.register()
    period = steps.open(date(2025, 4, 1), date(2025, 4, 30))
    steps.answer(period, "Works", period_scenario="B")
    for source, mwh in (("Old", "9000"), ("New", "4000")):
        steps.ensure_meter(source, f"M-{source}")
        steps.type_monthly(period, source, mwh)
    return steps, period


def test_option_b2_asks_nothing_and_takes_ceas_more_conservative_figure(off_grid):
    outcome = outcome_of(*off_grid)
    assert (outcome.credits, on_the_data(outcome.checks)) == (4495, [])
    (note,) = (check for check in outcome.checks if check["code"] == "captive_from_older_edition")
    assert "edition 21.0, 2024-25: 0.899010 and 0.952403" in note["message"]


@pytest.mark.parametrize(("typed", "blocks"), [("2.9", True), ("0.899", True), ("0.952403", False)])
def test_a_typed_figure_in_an_earlier_submission_blocks_outside_ceas_two(off_grid, typed, blocks):
    steps, period = off_grid
    snapshot = DraftPeriod(period).snapshot
    del snapshot["vintages"][0]["cea_captive"]
    item, like = steps.item_id(""), snapshot["parameters"][0]
    place = {"key": f"2025-26.{item}.captive_factor", "item": item, "field": "captive_factor"}
    snapshot["parameters"].append(like | place | {"kind": "number", "value": typed, "shown": typed})
    vintages = list(compute(snapshot, [], {}))
    assert vintages[0].result.credits == int(5000 * F(typed))
    assert ("captive_factor_not_cea" in blocking(all_checks(snapshot, vintages))) == blocks
