"""A project under each of the other methodologies, with a period that is ready to submit."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from calc.questions.by_rulebook.vcs import CONDITIONS
from calc.questions.model import Origin
from monitoring.metering.readings import NewReading
from monitoring.models import Period
from projects.plan.answers import AnswerInput
from satyapan.demo.accounts import Staff
from satyapan.demo.projects import CEA_YEAR
from satyapan.demo.steps import Steps

IPCC = AnswerInput(origin=Origin.IPCC)
QUARTER = date(2025, 4, 1), date(2025, 6, 30)
KINDS = {
    "cdm-tool05-v2": "wind",
    "cdm-eb32-v1": "other_generation",
    "vcs-draft-2023": "biomass",
    "cdm-am00xx": "waste_energy",
}


def _create(parties: tuple[Staff, ...], rulebook: str, title: str, state: str, yearly_tonnes: int) -> Steps:
    about = {
        "title": title,
        "state": state,
        "rulebook": rulebook,
        "activity": KINDS[rulebook],
        "parent_methodology": "Example methodology v1.0",
    }
    entity, acva, registry = parties
    return Steps.create(entity, acva, registry, yearly_tonnes=yearly_tonnes, **about)


def _avoid_methane(steps: Steps, period: Period, tonnes: str) -> None:
    worked = steps.shown_by(tonnes, "Methane calculation", "From the gas flow and its methane content.")
    steps.answer(period, "Methane avoided", tco2=worked)


def wind_farm(*parties: Staff) -> tuple[Steps, Period]:
    """TOOL05: a pooled meter read on the 22nd, a late calibration, two owners and two vintages."""
    steps = _create(parties, "cdm-tool05-v2", "Example wind farm", "Karnataka", 9_000)
    point = "Pooling substation"
    design = (str(steps.project.design_document_id), 1)
    steps.add(
        "generation",
        point,
        recipient="grid",
        pooled=steps.shown_by(
            "yes", "Apportioning method", "The distribution company, in each joint reading."
        ),
        shared_by_third_party="yes",
        factor_option="fixed",
        fixed_ef=AnswerInput(
            "0.704675", note="CEA's combined margin when the project was validated.", attach=(design,)
        ),
        fixed_ef_edition="22.0",
        fixed_ef_years="2025-26",
        fixed_ef_page="1",
    )
    for turbine, owner in (
        ("Turbine 1", steps.entity.organisation.name),
        ("Turbine 2", "Example Wind Partners"),
    ):
        built = {"capacity_mw": "2.5", "commissioned_on": date(2025, 2, 1)}
        steps.add("unit", turbine, point, owner=owner, place="Example ridge, Gadag district", **built)
    steps.add_meter(
        point, "BULK-33", (date(2025, 3, 1), "0.1"), (date(2026, 4, 10), "-0.3"), interval_months="12"
    )
    opening = {"periods": "1", "last_day": date(2026, 2, 28), "credits": "8100", "deficit_tco2": "0"}
    steps.add("opening", "The first period", **opening)
    steps.register()
    period = steps.open(date(2026, 3, 1), date(2026, 4, 30))
    bills = [(date(2026, month, 22), date(2026, month + 1, 21)) for month in (2, 3, 4)]
    for direction, bulk in (("export", ("6000", "6400", "8000")), ("import", ("24", "16", "8"))):
        steps.type_readings(
            point, [NewReading(direction, *d, Decimal(m)) for d, m in zip(bills, bulk, strict=True)]
        )
        steps.detail_readings(point, direction, *[{"share": {"own": "1", "all": "8"}}] * 3)
    for (first, last), sold in zip(bills, ("750", "800", "1000"), strict=True):
        steps.add_bill(point, first, last, number=f"W-{last:%y%m}", export=sold)
    return steps, period


def landfill(*parties: Staff) -> tuple[Steps, Period]:
    """The EB 32 tool: blowers on the grid, with a diesel set beside it."""
    steps = _create(parties, "cdm-eb32-v1", "Example landfill gas flare", "Maharashtra", 20_000)
    options = {"scenario": "C", "captive_option": "C1", "cogeneration": "no", "grid_option": "A1"}
    steps.add("site", "Landfill", captive_renewable="no", tdl_option="default", **options)
    steps.add("source", "Blowers", "Landfill", role="project")
    steps.add_meter("Blowers", "LF-1")
    rated = steps.shown_by("0.2", "Diesel set nameplate")
    steps.add("plant", "Diesel set", "Landfill", rated_mw=rated, is_net="yes", sells="no")
    steps.add("fuel", "Diesel", "Diesel set", fuel="gas_diesel_oil", unit="kl", laboratory="none")
    steps.add("other", "Methane avoided", role="baseline")
    steps.register()
    period = steps.open(*QUARTER)
    steps.answer(period, "Landfill", period_scenario="C")
    steps.type_monthly(period, "Blowers", "40", "42", "38")
    steps.answer(period, "Diesel set", generated_mwh="10")
    steps.answer(period, "Diesel", quantity="3.5", ncv=IPCC, density="830", ef=IPCC)
    _avoid_methane(steps, period, "5000")
    steps.answer(period, "", grid_data=CEA_YEAR)
    return steps, period


def wheeled_power(*parties: Staff) -> tuple[Steps, Period]:
    """The VCS draft: a digester that takes wheeled wind power, and the rest from the grid."""
    steps = _create(parties, "vcs-draft-2023", "Example digester on wheeled wind power", "Gujarat", 20_000)
    agreed = steps.shown_by("yes", "Power purchase agreement")
    conditions = dict.fromkeys(CONDITIONS, agreed) | {"ppa_share": replace(agreed, value="60")}
    options = {"scenario": "D", "tdl_option": "default", "grid_rank": "1", "plant_type": "wind"}
    steps.add("site", "Digester", excluded="no", wheeling_plant="Example wind park", **options, **conditions)
    steps.add("source", "Mixers and pumps", "Digester", role="project")
    steps.add_meter("Mixers and pumps", "DG-1")
    steps.add("other", "Methane avoided", role="baseline")
    steps.register()
    period = steps.open(*QUARTER)
    steps.answer(period, "Digester", period_scenario="D", wheeled_mwh="600", wheeling_plant_mwh="1000")
    steps.type_monthly(period, "Mixers and pumps", "270", "270", "260")
    steps.answer(period, "Mixers and pumps", mwh_uncertainty="0.5", ef_uncertainty="10")
    _avoid_methane(steps, period, "5000")
    steps.answer(period, "", grid_data=CEA_YEAR)
    return steps, period


def waste_heat(*parties: Staff) -> tuple[Steps, Period]:
    """AM00XX: power and steam from waste gas, sold to a neighbour."""
    steps = _create(parties, "cdm-am00xx", "Example waste gas cogeneration", "Odisha", 22_000)
    shown = steps.shown_by("yes", "Site plan and energy balance")
    conditions = dict.fromkeys(("cogenerates", "on_site", "surplus", "for_export"), shown)
    ratings = {"rated_mw": "2.5", "rated_gj_per_hour": "18"}
    steps.add("cogeneration", "Waste gas plant", scenario="1", **conditions, **ratings)
    boiler = {
        "boiler_ef": "0.0774",
        "boiler_oxidation": "99",
        "boiler_efficiency": steps.shown_by("90", "Boiler data sheets", "The higher of two makers' figures."),
    }
    steps.add(
        "recipient",
        "Tyre works",
        "Waste gas plant",
        agreement=steps.shown_by("yes", "Supply agreement"),
        is_producer="no",
        power="grid",
        makes_heat="steam",
        **boiler,
    )
    steps.add("fuel", "Pilot gas", "Waste gas plant", fuel="natural_gas", unit="t", oxidation="99.5")
    steps.register()
    period = steps.open(*QUARTER)
    steam = {"steam_tonnes": "10000", "steam_state": "superheated", "steam_celsius": "350", "steam_mpa": "2"}
    steam |= {"condensate_tonnes": "7000", "condensate_celsius": "90", "received_tonnes": "9980"}
    steps.answer(period, "Waste gas plant", running_hours="2050")
    steps.answer(period, "Tyre works", mwh="4000", received_mwh="3995", **steam)
    steps.answer(period, "Pilot gas", quantity="30", ncv=IPCC, ef=IPCC)
    steps.answer(period, "", grid_data=CEA_YEAR)
    return steps, period


ONE_OF_EACH = (wind_farm, landfill, wheeled_power, waste_heat)
