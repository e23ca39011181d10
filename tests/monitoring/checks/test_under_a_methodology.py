"""Ways to earn too much under a shipped methodology, each of which must raise a blocking check."""

from datetime import date

import pytest

from calc.questions.model import AMOUNT
from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import methodologies, projects
from satyapan.demo.methodologies import EFFICIENCY, ELIGIBILITY, FIGURES, IPCC, by_design
from tests.monitoring.snapshots import on_the_data

APRIL = date(2025, 4, 1), date(2025, 4, 30)


def blocking(period):
    draft = DraftPeriod(period)
    assert draft.obstacles == []
    return [(check["code"], check["where"]) for check in on_the_data(draft.checks)]


@pytest.mark.long
def test_a_switch_of_fuel_blocks_while_the_project_burns_none(parties):
    steps = methodologies.saves_electricity(projects.pumps(*parties, methodology=EFFICIENCY), fuel="yes")
    steps.change(FIGURES, **by_design(steps, p_P_hist="12000", p_FC_hist="120000", p_EF_hist="0.0895"))
    period = projects.pumps_period(steps, *APRIL)
    steps.answer(period, FIGURES, p_P="900")
    assert blocking(period) == [("project_use_missing", "")]

    steps.add("combustion", "Boiler", role="project")
    gas = {"fuel": "natural_gas", "unit": "t", "laboratory": "none", "co2_method": "energy"}
    steps.add("fuel", "Gas", "Boiler", **gas)
    steps.answer(period, "Gas", quantity="0")
    assert blocking(period) == [("project_use_missing", "")]
    steps.answer(period, "Gas", quantity="150", ncv=IPCC, ef=IPCC)
    assert blocking(period) == []


def test_so_does_a_saving_of_electricity_while_the_project_uses_none(parties):
    steps = methodologies.saves_electricity(projects.pumps(*parties, methodology=EFFICIENCY))
    period = projects.pumps_period(steps, *APRIL)
    assert blocking(period) == []
    steps.type_monthly(period, "New motors", "0")
    assert blocking(period) == [("project_use_missing", "")]


@pytest.mark.long
def test_a_unit_that_is_older_than_the_project_earns_only_as_a_retrofit_and_by_the_year(parties):
    park = methodologies.solar_park(*parties, title="Old sun", serial="S-1", storage="battery")
    park.change("Block 1", commissioned_on=date(2016, 3, 1))
    period = projects.power_plant_period(park, *APRIL)
    where = "132 kV substation › Block 1: Commissioning date"
    assert blocking(period) == [("unit_older_than_project", where)]

    park.change(ELIGIBILITY, **by_design(park, p_works="retrofit", p_n_history="5"))
    park.change(FIGURES, **by_design(park, p_EG_mean="30000", p_EG_sd="1000"))
    park.answer(period, FIGURES, p_s_season="0.1", p_old_plant="running")
    ((code, where),) = blocking(period)
    assert code == "condition_failed" and "whole year" in where
    park.answer(period, FIGURES, p_s_season="1")  # so that it earns nothing
    assert blocking(period) == []


def test_a_landfill_earns_for_no_more_electricity_than_its_gas_could_give(parties):
    flare = methodologies.landfill(*parties)
    point = {"recipient": "grid", "pooled": "no", "factor_option": "combined_margin"}
    flare.add("generation", "Substation", **point)
    built = {"capacity_mw": "5", "commissioned_on": date(2025, 2, 1)}
    flare.add("unit", "Solar block", "Substation", owner="The town", place="The landfill's cap", **built)
    flare.add_meter("Substation", "SUN-1")
    period = methodologies.landfill_period(flare)
    flare.type_monthly(period, "Substation", "700", "710", "720", direction="export")
    flare.type_monthly(period, "Substation", "1", "2", "3")
    flare.answer(period, "", grid_data=projects.CEA_YEAR)
    ((code, where),) = blocking(period)
    assert code == "condition_failed" and "electricity" in where

    flare.change(FIGURES, **by_design(flare, p_use="both"))
    methodologies.add_gauge(flare, "Gas sent to the engine", "FLOW-2")
    flare.type_monthly(period, "Gas sent to the engine", "400000", "410000", "420000", direction=AMOUNT)
    assert blocking(period) == []
