from datetime import date

from satyapan.demo import projects
from satyapan.demo.steps import Steps
from tests.replay import replayed


@replayed
def mill(parties):
    """Its baseline is a typed total, and its project consumption is known only from bills."""
    steps = Steps.create(
        *parties, title="Looms", state="Gujarat", parent_methodology=projects.EFFICIENCY, yearly_tonnes=400
    )
    steps.add(
        "site", "Shed", captive_renewable="no", scenario="A", idle_plant="no", **projects.PUBLISHED_LOSSES
    )
    made = {"basis": "production", "unit_name": "t of cloth", "mwh_per_unit": "1"}
    steps.add("source", "Old looms", "Shed", role="baseline", **made)
    steps.add("source", "New looms", "Shed", role="project")
    steps.add_meter("New looms", "LOOM-1")
    steps.register()
    return steps


@replayed
def year(mill):
    period = mill.open(date(2025, 4, 1), date(2026, 3, 31))
    mill.answer(period, "Shed", period_scenario="A", tdl="20", tdl_year=2024)
    mill.answer(period, "Old looms", units="1763")
    mill.answer(period, "", grid_data="21.0/2024-25")
    return period
