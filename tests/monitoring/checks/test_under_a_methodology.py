"""Ways to earn too much under a shipped methodology, each of which must raise a blocking check."""

from datetime import date
from decimal import Decimal

import pytest

from calc.questions.model import AMOUNT
from monitoring.metering.readings import NewReading
from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import methodologies, projects
from satyapan.demo.methodologies import EFFICIENCY, ELIGIBILITY, FIGURES, IPCC, by_design
from satyapan.demo.steps import Steps
from tests.monitoring.snapshots import on_the_data

APRIL = date(2025, 4, 1), date(2025, 4, 30)
CHARGING = "Grid power used to charge the storage"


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


def differences(period):
    draft = DraftPeriod(period)
    assert draft.obstacles == []
    found = [check for check in draft.checks if check["code"] == "energy_differs_from_tool"]
    assert all(check["severity"] == "blocking" for check in found)
    return " ".join(check["message"] for check in found)


def first_half_of_april(direction, mwh):
    return [NewReading(direction, date(2025, 4, 1), date(2025, 4, 15), Decimal(mwh))]


@pytest.mark.long
def test_the_grid_power_typed_for_hydrogen_must_be_that_of_the_sources(parties):
    about = {"title": "Hydrogen", "state": "Goa", "methodology": "BM EN01.002", "yearly_tonnes": 900}
    steps = Steps.create(*parties, activity="hydrogen_electrolysis", **about)
    methodologies.state_eligibility(steps, "consumer", W_used="1", W_local="900")
    design = {"p_feedstock": "coal", "p_EF_own": "17", "p_leaks": "default", "p_GWP_H2": "6"}
    steps.change(FIGURES, **by_design(steps, p_delivery="pipeline", **design))
    period = steps.open(*APRIL)
    steps.type_monthly(period, "Hydrogen supplied to the consumer", "9000", direction=AMOUNT)

    def typing(mwh):
        steps.answer(period, FIGURES, p_EC_grid=mwh, p_EC_RE="90000")
        return differences(period)

    assert "is 300.000 MWh, but the project's sources used 0.000 MWh" in typing("300")
    supply = {"scenario": "A", "idle_plant": "no", "tdl_option": "default", **projects.GRID_FACTOR}
    steps.add("site", "Works", captive_renewable="no", **supply)
    steps.add("source", "Stack", "Works", role="project")
    steps.answer(period, "Works", period_scenario="A")
    steps.answer(period, "", grid_data=projects.CEA_YEAR)
    # Half of the month is filled at 720 MWh, and the rest is raised by 5% for a late calibration.
    steps.add_meter("Stack", "H-1", (date(2025, 6, 1), "-5"))
    steps.type_readings("Stack", first_half_of_april("import", "400"))
    steps.answer(period, "Stack", mwh_gap_method="rated", mwh_rated_mw=steps.shown_by("2", "Nameplate"))
    assert "is 390.000 MWh, but the project's sources used 1,140.000 MWh" in typing("390")
    assert [typing(mwh) for mwh in ("397", "1150")] == ["", ""] and typing("1160")
    steps.add_bill("Stack", *APRIL, number="7", **{"import": "800"})
    assert typing("400") and not typing("800")


@pytest.mark.long
def test_charging_is_taken_to_be_in_the_import_only_if_the_import_is_that_large(parties):
    park = methodologies.solar_park(
        *parties, title="Battery", serial="S-1", storage="battery", charging="delivery_point"
    )
    period = park.open(*APRIL)
    park.answer(period, "", grid_data=projects.CEA_YEAR)
    park.answer(period, FIGURES, p_EC_fuel="0")
    park.type_monthly(period, "132 kV substation", "9000", direction="export")
    park.type_monthly(period, "132 kV substation", "0")
    # The engine counts 105 MWh for these readings and 360 MWh for the gap, which no import need hold.
    park.add_meter(CHARGING, "B-1", (date(2025, 6, 1), "-5"))
    park.type_readings(CHARGING, first_half_of_april(AMOUNT, "100"))
    rated = park.shown_by("1", "Nameplate")
    park.answer(period, CHARGING, amount_gap_method="rated", amount_rated_per_hour=rated)
    assert "is 465.000 MWh, but the delivery points imported only 0.000 MWh" in differences(period)
    for imported, is_short in (("98", True), ("99.5", False)):
        park.type_monthly(period, "132 kV substation", imported)
        assert bool(differences(period)) == is_short
