"""The demo's projects, and a period's data for each."""

from datetime import date

from calc.questions.model import Origin
from common import formats
from evidence.models import Evidence
from monitoring.models import Period
from projects.answers import Entry
from reference.vintages import months
from satyapan.demo.accounts import Staff
from satyapan.demo.papers import paper, solar_meter_file
from satyapan.demo.steps import Steps

CEA_YEAR = "21.0/2024-25"
RENEWABLES = "Example methodology for grid-connected renewables v1.0"
EFFICIENCY = "Example methodology for industrial efficiency v1.0"


def power_plant(
    entity: Staff, acva: Staff, registry: Staff, title: str = "Example 50 MW solar park"
) -> Steps:
    steps = Steps.create(
        entity,
        acva,
        registry,
        title=title,
        description="Two blocks of 25 MW export to the state grid through one 132 kV meter.",
        state="Rajasthan",
        parent_methodology=RENEWABLES,
        yearly_tonnes=84_000,
    )
    steps.add(
        "generation",
        "132 kV substation",
        recipient="grid",
        pooled="no",
        factor_option="weighted",
        om_weight="75",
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
            capacity_mw=Entry("25", attach=(certificate,)),
            commissioned_on=commissioned_on,
        )
    steps.add_meter("132 kV substation", "MAIN-132")
    return steps


def power_plant_period(steps: Steps, start: date, end: date) -> Period:
    period = steps.open(start, end)
    steps.upload("132 kV substation", solar_meter_file(start, end), "Net energy (kWh)")
    exported = steps.item("132 kV substation").readings.filter(
        direction="export", first_day__range=(start, end)
    )
    billed = []
    for first, last in months(start, end):
        mwh = formats.total([reading.mwh for reading in exported if first <= reading.first_day <= last])
        billed.append(f"{first:%B %Y}: {mwh * 1000:,.0f} kWh")
    invoice = paper(f"sales-invoices-{start:%Y-%m}.pdf", "Sales invoices", *billed)
    evidence = (steps.cite(invoice, Evidence.Kind.INVOICE),)
    steps.answer(period, "132 kV substation", export_mwh=Entry(attach=evidence))
    steps.answer(period, "", grid_data=CEA_YEAR)
    return period


def factory(entity: Staff, acva: Staff, registry: Staff) -> Steps:
    """Scenario C, with a gas engine that is cleaner than the grid: a doubted C.I claim costs it tonnes."""
    steps = Steps.create(
        entity,
        acva,
        registry,
        title="Efficient ring frames at the Example spinning mill",
        description="New ring frames replace old ones at a mill with a grid supply and a gas engine.",
        state="Gujarat",
        parent_methodology=EFFICIENCY,
        yearly_tonnes=3_000,
    )
    supply = {"scenario": "C", "captive_option": "B1", "cogeneration": "no", "tdl_option": "default"}
    steps.add("site", "Spinning mill", captive_renewable="no", **supply)
    steps.add("source", "Old ring frames", "Spinning mill", role="baseline", basis="metered")
    steps.add("source", "New ring frames", "Spinning mill", role="project")
    steps.add("plant", "Gas engine", "Spinning mill", rated_mw="2", has_history="no")
    steps.add("fuel", "Natural gas", "Gas engine", fuel="natural_gas", unit="t")
    return steps


def factory_period(steps: Steps, start: date = date(2025, 4, 1), end: date = date(2025, 6, 30)) -> Period:
    period = steps.open(start, end)
    study = steps.cite(
        paper("load-study.pdf", "Load study", "Lowest site demand: 2.6 MW", "Engine capacity: 2 MW")
    )
    claim = Entry("C.I", note="The mill's demand never falls below the engine's capacity.", attach=(study,))
    steps.answer(period, "Spinning mill", period_scenario="C", case=claim)
    steps.type_monthly(period, "Old ring frames", "1000", "1040", "960")
    steps.type_monthly(period, "New ring frames", "660", "690", "650")
    steps.answer(period, "Gas engine", generated_mwh="3600")
    invoice = paper("gas-invoices.pdf", "Gas invoices", "Delivered: 700 t", "NCV: 48 GJ/t")
    cited = (steps.cite(invoice, Evidence.Kind.INVOICE),)
    steps.answer(
        period,
        "Natural gas",
        quantity=Entry("700", Origin.INVOICE, attach=cited),
        ncv=Entry("48", Origin.INVOICE, attach=cited),
        ef=Entry(origin=Origin.IPCC),
    )
    steps.answer(period, "", grid_data=CEA_YEAR)
    return period


def pumps(
    entity: Staff, acva: Staff, registry: Staff, title: str = "Variable-speed pumps at the Example dye house"
) -> Steps:
    steps = Steps.create(
        entity,
        acva,
        registry,
        title=title,
        state="Tamil Nadu",
        parent_methodology=EFFICIENCY,
        yearly_tonnes=900,
    )
    steps.add(
        "site", "Dye house", captive_renewable="no", scenario="A", idle_plant="no", tdl_option="published"
    )
    steps.add("source", "Old motors", "Dye house", role="baseline", basis="metered")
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
    steps.answer(period, "Dye house", period_scenario="A", tdl="4", tdl_year=2024)
    steps.type_monthly(period, "Old motors", *[old] * count)
    steps.type_monthly(period, "New motors", *[new] * count)
    steps.answer(period, "", grid_data=CEA_YEAR)
    return period
