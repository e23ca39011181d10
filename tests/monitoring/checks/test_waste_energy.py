"""AM00XX's lifetime and running hours, from the questions to the checks."""

from datetime import date

import pytest

from common.errors import Refused
from monitoring.amendments.backfill import _changes
from monitoring.workflow.tasklist import DraftPeriod
from projects.plan.answer_set import AnswerSet
from projects.registration import obstacles
from satyapan.demo import rulebooks
from satyapan.demo.steps import Steps
from tests.monitoring.snapshots import Edited
from tests.projects.renewing import confirm_options, register_as_renewable, started


@pytest.fixture
def works(parties):
    """A plan with only the answers that were always asked."""
    about = {"title": "Works", "state": "Goa", "parent_methodology": "Any", "rulebook": "cdm-am00xx"}
    steps = Steps.create(*parties, yearly_tonnes=10_000, **about)
    shown = steps.shown_by("yes", "Site plan and agreements")
    conditions = dict.fromkeys(("cogenerates", "on_site", "surplus", "for_export"), shown)
    steps.add("cogeneration", "Plant", scenario="2", **conditions)
    efficiency = steps.shown_by("80", "Data sheets", "The maker's.")
    plant = {"cogen_ef": "0.09", "cogen_oxidation": "98", "cogen_efficiency": efficiency}
    steps.add("recipient", "Foundry", "Plant", makes_heat="no", agreement=shown, is_producer="no", **plant)
    return steps


def draft(steps):
    steps.register()
    period = steps.open(*rulebooks.QUARTER)
    steps.answer(period, "Foundry", mwh="1000", received_mwh="1000")
    return DraftPeriod(period)


def test_blanks_can_be_submitted_but_block_and_are_no_change_to_an_earlier_submission(works):
    period = draft(works)
    assert period.obstacles == []
    assert [task.status[1] for task in period.tasks[0][1]] == ["Not started", "Done"]
    today = Edited(period.snapshot)
    for code, fields in {
        "answer_missing": {"cogen_exists", "running_hours"},
        "capacity_not_stated": {"rated_mw", "rated_gj_per_hour"},
    }.items():
        assert {check["key"].rpartition(".")[2] for check in today.raised(code)} == fields
    earlier = Edited(period.snapshot)
    earlier.snapshot["parameters"] = [
        row for row in period.snapshot["parameters"] if row["value"] is not None
    ]
    assert not earlier.raised("answer_missing")
    assert _changes(earlier.snapshot, today.snapshot) == {"items": {}, "rows": {}}


def test_the_plant_replaced_must_outlast_the_crediting_period(works):
    works.project.refresh_from_db()
    end = works.project.crediting_end
    works.change("Foundry", cogen_exists="yes", cogen_life_ends=works.shown_by(end, "Life study"))
    (obstacle,) = obstacles(AnswerSet(works.project))
    assert "must outlast the crediting period" in obstacle
    works.change("Foundry", cogen_life_ends=works.shown_by(date(2060, 1, 1), "Second life study"))
    edited = Edited(draft(works).snapshot)
    assert not edited.raised("baseline_life_too_short")
    edited.set("cogen_life_ends", end.isoformat())
    edited.only("baseline_life_too_short", "cogen_life_ends", severity="blocking")
    assert not edited.raised("baseline_plant_closed")
    edited.set("cogen_life_ends", "2025-05-31")
    edited.only("baseline_plant_closed", "cogen_life_ends", "2025-06-01 to 2025-06-30")


def test_it_must_outlast_a_renewed_crediting_period_too(works):
    works.change("Foundry", cogen_exists="yes", cogen_life_ends=works.shown_by(date(2026, 1, 1), "Study"))
    confirm_options(revising := started(register_as_renewable(works)))
    with pytest.raises(Refused, match="must outlast the crediting period, which runs to 30 Apr 2026"):
        revising.send()


def test_running_hours_and_capacity_reach_the_engine(take):
    waste = take("waste_heat")
    waste.set("running_hours", "1598")
    waste.only("output_exceeds_capacity", "running_hours", "only 3995 MWh in 1598 hours")
