"""The demo's projects, and a period's data for each."""

from datetime import date
from decimal import Decimal
from typing import Any

from calc.questions.model import Origin
from common import formats
from evidence.models import Evidence
from monitoring.models import Period, Series
from projects.plan.answers import AnswerInput
from reference.vintages import months
from satyapan.demo.accounts import Staff
from satyapan.demo.papers import paper, solar_meter_file
from satyapan.demo.steps import Steps

CEA_YEAR = "22.0/2025-26"
RENEWABLES = "Example methodology for grid-connected renewables v1.0"
EFFICIENCY = "Example methodology for industrial efficiency v1.0"
LABORATORY = AnswerInput("accredited", note="Fictional Fuel Testing Laboratory, TC-0000.")
MWH_PER_T_OF_YARN, MWH_PER_T_OF_CLOTH = "2.4", "0.5"
GRID_FACTOR = {"site_factor": "combined_margin"}  # asked where the methodology allows another
PUBLISHED_LOSSES = {
    "tdl_option": "published",
    "tdl_source": "The distribution company's tariff order",
    "connection_kv": "11",
    "tdl_is_technical": "yes",
}


def power_plant(
    entity: Staff,
    acva: Staff,
    registry: Staff,
    title: str = "Example 50 MW solar park",
    serial: str = "MAIN-132",
    methodology: str = "",
) -> Steps:
    steps = Steps.create(
        entity,
        acva,
        registry,
        title=title,
        activity="solar",
        description="Two blocks of 25 MW export to the state grid through one 132 kV meter.",
        state="Rajasthan",
        parent_methodology=RENEWABLES,
        methodology=methodology,
        yearly_tonnes=84_000,
    )
    steps.add(
        "generation",
        "132 kV substation",
        recipient="grid",
        pooled="no",
        factor_option="combined_margin",
    )
    certificate = steps.cite(
        paper("commissioning.pdf", "Commissioning certificate", "Blocks 1 and 2: 25 MW AC each")
    )
    for block, commissioned_on in (("Block 1", date(2025, 2, 14)), ("Block 2", date(2025, 3, 3))):
        steps.add(
            "unit",
            block,
            "132 kV substation",
            owner=entity.organisation.name,
            place="Example village, Jodhpur district",
            capacity_mw=AnswerInput("25", attach=(certificate,)),
            commissioned_on=commissioned_on,
        )
    steps.add_meter("132 kV substation", serial)
    return steps


def power_plant_period(steps: Steps, start: date, end: date) -> Period:
    period = steps.open(start, end)
    steps.upload("132 kV substation", solar_meter_file(start, end), "Net energy (kWh)")
    held = steps.item("132 kV substation").readings.filter(series=Series.MAIN)
    for first, last in months(start, end):
        read = list(held.filter(first_day__range=(first, last)))
        mwh: dict[str, Any] = {
            way: formats.total([r.mwh for r in read if r.direction == way]) for way in ("export", "import")
        }
        lines = (f"{way.capitalize()}: {energy * 1000:,.0f} kWh" for way, energy in mwh.items())
        invoice = paper(f"invoice-{first:%Y-%m}.pdf", "Sales invoice", formats.days(first, last), *lines)
        cited = steps.cite(invoice, Evidence.Kind.INVOICE)
        steps.add_bill("132 kV substation", first, last, number=f"S-{first:%y%m}", cited=cited, **mwh)
    steps.answer(period, "", grid_data=CEA_YEAR)
    return period


def _add_baseline(steps: Steps, name: str, site: str, unit: str, mwh_per_unit: str, yearly: str) -> None:
    """The published methodology works it out from production. One that is only named lets it be metered."""
    way: dict[str, Any] = {"basis": "metered"}
    if steps.project.methodology:
        past = steps.shown_by(yearly, "Production before the project")
        way = {"basis": "production", "unit_name": unit, "mwh_per_unit": mwh_per_unit, "past_units": past}
    steps.add("source", name, site, role="baseline", **way)


def _enter_baseline(steps: Steps, period: Period, name: str, mwh_per_unit: str, *monthly_mwh: str) -> None:
    """From production, the period must lie in one vintage."""
    if steps.project.methodology:
        steps.answer(period, name, units=formats.total(list(monthly_mwh)) / Decimal(mwh_per_unit))
    else:
        steps.type_monthly(period, name, *monthly_mwh)


def factory(entity: Staff, acva: Staff, registry: Staff, methodology: str = "") -> Steps:
    """Scenario C, with a gas engine that is cleaner than the grid: a doubted C.I claim costs it tonnes."""
    steps = Steps.create(
        entity,
        acva,
        registry,
        title="Efficient ring frames at the Example spinning mill",
        description="New ring frames replace old ones at a mill with a grid supply and a gas engine.",
        state="Gujarat",
        parent_methodology=EFFICIENCY,
        methodology=methodology,
        yearly_tonnes=3_000,
    )
    supply = {"scenario": "C", "captive_option": "B1", "cogeneration": "no", "tdl_option": "default"}
    supply |= GRID_FACTOR
    steps.add("site", "Spinning mill", captive_renewable="no", **supply)
    _add_baseline(steps, "Old ring frames", "Spinning mill", "t of yarn", MWH_PER_T_OF_YARN, "5400")
    steps.add("source", "New ring frames", "Spinning mill", role="project")
    rated = steps.shown_by("2", "Engine nameplate")
    steps.add("plant", "Gas engine", "Spinning mill", rated_mw=rated, sells="no", has_history="no")
    steps.add("fuel", "Natural gas", "Gas engine", fuel="natural_gas", unit="t", laboratory=LABORATORY)
    return steps


def factory_period(steps: Steps, start: date = date(2025, 4, 1), end: date = date(2025, 6, 30)) -> Period:
    period = steps.open(start, end)
    if not steps.project.methodology:
        steps.ensure_meter("Old ring frames", "RF-OLD")
    steps.ensure_meter("New ring frames", "RF-NEW")
    study = steps.cite(
        paper("load-study.pdf", "Load study", "Lowest site demand: 2.6 MW", "Engine capacity: 2 MW")
    )
    claim = AnswerInput(
        "C.I", note="The mill's demand never falls below the engine's capacity.", attach=(study,)
    )
    steps.answer(period, "Spinning mill", period_scenario="C", case=claim)
    _enter_baseline(steps, period, "Old ring frames", MWH_PER_T_OF_YARN, "1000", "1040", "960")
    steps.type_monthly(period, "New ring frames", "660", "690", "650")
    steps.answer(period, "Gas engine", generated_mwh="3600")
    for (day, _), tonnes in zip(months(start, end), ("230", "240", "230"), strict=True):
        invoice = paper(
            f"gas-{day:%Y-%m}.pdf",
            "Gas invoice",
            formats.day(day),
            f"Delivered: {tonnes} t",
            "GCV: 52.8 GJ/t",
        )
        stated = {"number": f"G-{day:%y%m}", "document_id": steps.cite(invoice, Evidence.Kind.INVOICE)[0]}
        gross = {"calorific_value": "52.8", "calorific_unit": "GJ/t", "basis": "gcv"}
        steps.add_delivery("Natural gas", day, tonnes, "t", **stated, **gross)
    steps.answer(
        period,
        "Natural gas",
        quantity="700",
        opening_stock="0",
        closing_stock="0",
        ncv=AnswerInput(origin=Origin.DELIVERIES),
        ef=AnswerInput(origin=Origin.IPCC),
    )
    steps.answer(period, "", grid_data=CEA_YEAR)
    return period


def pumps(
    entity: Staff,
    acva: Staff,
    registry: Staff,
    title: str = "Variable-speed pumps at the Example dye house",
    methodology: str = "",
) -> Steps:
    steps = Steps.create(
        entity,
        acva,
        registry,
        title=title,
        state="Tamil Nadu",
        parent_methodology=EFFICIENCY,
        methodology=methodology,
        yearly_tonnes=900,
    )
    supply = {"scenario": "A", "idle_plant": "no", **PUBLISHED_LOSSES, **GRID_FACTOR}
    steps.add("site", "Dye house", captive_renewable="no", **supply)
    _add_baseline(steps, "Old motors", "Dye house", "t of cloth", MWH_PER_T_OF_CLOTH, "7800")
    steps.add("source", "New motors", "Dye house", role="project")
    return steps


def pumps_period(
    steps: Steps,
    start: date = date(2025, 4, 1),
    end: date = date(2025, 6, 30),
    *,
    old: str = "300",
    new: str = "200",
) -> Period:
    period, count = steps.open(start, end), len(months(start, end))
    if not steps.project.methodology:
        steps.ensure_meter("Old motors", "DH-OLD")
    steps.ensure_meter("New motors", "DH-NEW")
    steps.answer(period, "Dye house", period_scenario="A", tdl="4", tdl_year=2024)
    _enter_baseline(steps, period, "Old motors", MWH_PER_T_OF_CLOTH, *[old] * count)
    steps.type_monthly(period, "New motors", *[new] * count)
    steps.answer(period, "", grid_data=CEA_YEAR)
    return period
