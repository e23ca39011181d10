"""The demo's projects under published methodologies: what each must state to qualify, and its own figures."""

from datetime import date
from typing import Any

from calc.questions.model import AMOUNT, Origin
from monitoring.models import Period
from projects.plan.answers import AnswerInput
from satyapan.demo import projects
from satyapan.demo.accounts import Staff
from satyapan.demo.steps import Steps

RENEWABLES, EFFICIENCY, LANDFILL_GAS = "BM EN01.001", "BM IN02.001", "BM WA03.002"
ELIGIBILITY, FIGURES = "Eligibility", "Figures for the methodology"
GAS, METHANE = "Gas sent to the flare", "Methane fraction of the gas"
IPCC = AnswerInput(origin=Origin.IPCC)


def by_design(steps: Steps, **answers: Any) -> dict[str, AnswerInput]:
    """Answers that have the design document as their evidence."""
    design = ((str(steps.project.design_document_id), 1),)
    return {field: AnswerInput(value, attach=design) for field, value in answers.items()}


def state_eligibility(steps: Steps, *declared: str, **figures: Any) -> None:
    """`declared` are the ids of the conditions that the entity says it meets."""
    answers = {"started_on": date(2025, 1, 6), "not_required_by_law": "yes", "not_obligated": "yes"}
    answers |= {f"p_{symbol}": value for symbol, value in figures.items()}
    steps.change(ELIGIBILITY, **by_design(steps, **answers, **{f"c_{each}": "yes" for each in declared}))


def add_gauge(steps: Steps, name: str, serial: str) -> None:
    """A meter of something other than the electricity that the tool counts."""
    steps.add_meter(name, serial, interval_months="24")


def solar_park(*parties: Staff, title: str, serial: str, storage: str, charging: str = "plant_only") -> Steps:
    """Without storage it does not qualify."""
    entity, acva, registry = parties
    steps = projects.power_plant(entity, acva, registry, title, serial, methodology=RENEWABLES)
    state_eligibility(
        steps, "no-fuel-switch", technology="solar", storage=storage, works="new", charging=charging
    )
    return steps


def saves_electricity(steps: Steps, *, fuel: str = "no") -> Steps:
    state_eligibility(steps, "measured", "equivalent", "not-maintenance", n_history="3")
    steps.change(FIGURES, **by_design(steps, p_fuel=fuel, p_refrigerant="no"))
    return steps


def landfill(*parties: Staff) -> Steps:
    """An enclosed flare, with a pilot flame on bottled gas."""
    entity, acva, registry = parties
    steps = Steps.create(
        entity,
        acva,
        registry,
        title="Enclosed flare at the Example landfill",
        description="Wells collect the landfill's gas, and an enclosed flare burns it.",
        state="Telangana",
        activity="landfill_gas",
        methodology=LANDFILL_GAS,
        yearly_tonnes=65_000,
    )
    state_eligibility(steps, "burnt", "recycling", "operation")
    steps.change(FIGURES, **by_design(steps, p_use="flare", p_flare="enclosed", p_earlier="no"))
    add_gauge(steps, GAS, "FLOW-1")
    add_gauge(steps, METHANE, "CH4-1")
    steps.add("combustion", "Pilot flame", role="project")
    bottled = {"fuel": "liquefied_petroleum_gases", "unit": "kg", "co2_method": "energy", "gauge": "meter"}
    steps.add("fuel", "Bottled gas", "Pilot flame", laboratory="none", **bottled)
    return steps


def landfill_period(steps: Steps) -> Period:
    period = steps.open(date(2025, 4, 1), date(2025, 6, 30))
    steps.type_monthly(period, GAS, "600000", "700000", "500000", direction=AMOUNT)
    steps.type_monthly(period, METHANE, "0.52", "0.48", "0.55", direction=AMOUNT)
    steps.answer(period, "Bottled gas", quantity="190", ncv=IPCC, ef=IPCC)
    return period
