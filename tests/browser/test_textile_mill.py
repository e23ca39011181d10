"""A textile mill's efficiency project, from an empty instance and by keyboard alone.

The mill has the grid, two diesel sets and a coal cogeneration plant. Its baseline comes from production,
and its consumption is one meter less a sub-meter. The verifier doubts its claim of case C.I. Its second
quarter then takes only the new readings and invoices.
"""

import math
from dataclasses import dataclass
from fractions import Fraction as F

import pytest

from tests import instances
from tests.browser import common_steps, onboarding
from tests.browser.person import document
from tests.server import Server

pytestmark = [pytest.mark.browser, pytest.mark.long]

COMPANY, SITE = "Example Textile Mills Ltd", "Spinning mill"
SET_1, SET_2, COGENERATION = PLANTS = ("Diesel set 1", "Diesel set 2", "Coal cogeneration plant")
MWH_PER_TONNE, LOSSES_PER_CENT, DENSITY = "2.4", "4.5", "835"
COMBINED_MARGIN = F("0.704675")
# IPCC's lower and upper bounds, in tCO2/GJ, for diesel and for sub-bituminous coal.
BOUNDS = ((F("0.0726"), F("0.0928")), (F("0.0748"), F("0.1")))


@dataclass(frozen=True)
class Plant:
    mwh: int
    deliveries: list[tuple[str, int, int]]  # the day, kl of diesel or tonnes of coal, and GCV in kcal/kg
    opening: int
    closing: int
    heat_gj: int = 0

    @property
    def bought(self):
        return sum(quantity for _, quantity, _ in self.deliveries)

    @property
    def burnt(self):
        return self.opening + self.bought - self.closing

    @property
    def fuel_gj(self):
        """By CEA's allowances, gross is 3.6% above net for Indian coal, and 5% for oil."""
        gcv = F(sum(quantity * gcv for _, quantity, gcv in self.deliveries), self.bought)
        net_tonnes = self.burnt / F("1.036") if self.heat_gj else self.burnt * F(DENSITY) / 1000 / F("1.05")
        return net_tonnes * gcv * F("4.1868") / 1000


@dataclass(frozen=True)
class Quarter:
    yarn_tonnes: int
    feeder_kwh: tuple[int, ...]
    canteen_kwh: tuple[int, ...]
    plants: tuple[Plant, ...]

    def _reductions(self, baseline_factor, project_factor):
        baseline_mwh = self.yarn_tonnes * F(MWH_PER_TONNE)
        project_mwh = F(sum(self.feeder_kwh) - sum(self.canteen_kwh), 1000)
        return (baseline_mwh * baseline_factor - project_mwh * project_factor) * (
            1 + F(LOSSES_PER_CENT) / 100
        )

    def _captive_factor(self, diesel, coal, boiler_efficiency):
        """BM-T-003's equation 5."""
        tonnes = sum(
            (plant.fuel_gj - plant.heat_gj / boiler_efficiency) * (coal if plant.heat_gj else diesel)
            for plant in self.plants
        )
        return tonnes / sum(plant.mwh for plant in self.plants)

    @property
    def credits_on_the_grid(self):
        return math.floor(self._reductions(COMBINED_MARGIN, COMBINED_MARGIN))

    @property
    def credits_under_c3(self):
        """The lowest of the grid's factor and the plants' own, at either of IPCC's bounds."""
        captive = (
            self._reductions(self._captive_factor(*bound, F("0.6")), self._captive_factor(*bound, F(1)))
            for bound in BOUNDS
        )
        return min(self.credits_on_the_grid, *map(math.floor, captive))


FIRST = Quarter(
    1_500,
    (640_000, 655_000, 625_000),
    (40_000, 42_000, 38_000),
    (
        Plant(150, [("08/04/2025", 24, 10_800), ("27/05/2025", 20, 10_750)], 6, 8),
        Plant(110, [("15/04/2025", 32, 10_820)], 4, 5),
        Plant(1_000, [("05/04/2025", 560, 3_900), ("20/05/2025", 480, 3_750)], 120, 160, 6_000),
    ),
)
SECOND = Quarter(
    1_620,
    (660_000, 671_000, 648_000),
    (41_000, 43_500, 39_000),
    (
        Plant(130, [("22/07/2025", 34, 10_790)], 8, 6),
        Plant(120, [("04/08/2025", 36, 10_810)], 5, 7),
        Plant(1_050, [("09/07/2025", 1_020, 3_840)], 160, 130, 6_200),
    ),
)


def plan_the_site(engineer):
    engineer.follow("Add a site")
    engineer.fill("Name", SITE)
    engineer.choose("No", "renewable plant")
    engineer.choose("Scenario C")
    engineer.choose("Option B1")
    engineer.choose("Yes", "steam or hot water")
    engineer.choose("Share the fuel")
    engineer.choose("The default", "How efficient")
    engineer.choose("A published figure")
    engineer.fill("Source of the loss figure", "The distribution company's tariff order")
    engineer.fill("Voltage", "33")
    engineer.choose("Yes", "technical losses alone")
    engineer.look("mill-site")
    engineer.press("Save and continue")

    engineer.follow("Next: Add a consumption source")
    engineer.fill("Name", "Old ring frames")
    engineer.choose("Baseline")
    engineer.choose("From production")
    engineer.fill("Unit of production", "t of yarn")
    engineer.fill("Electricity for each unit", MWH_PER_TONNE)
    engineer.look("mill-baseline")
    engineer.press("Save and continue")
    engineer.follow("Add another consumption source")
    engineer.fill("Name", "New ring frames")
    engineer.choose("Project")
    engineer.press("Save and continue")
    engineer.follow("Add a metering point to add or subtract")
    engineer.fill("Name", "Canteen sub-meter")
    engineer.choose("Subtract it")
    engineer.press("Save and continue")


def plan_a_plant(engineer, name, megawatts=None, heat="No"):
    """Without a rating, the form is a copy of another's."""
    engineer.fill("Name", name)
    engineer.attach("Rated capacity", "Documents", f"nameplate-{PLANTS.index(name) + 1}.pdf")
    if megawatts:
        engineer.fill("Rated capacity", megawatts)
        engineer.choose(heat, "steam or hot water")
        engineer.choose("No", "output sold")
        engineer.choose("No", "records from before")
    engineer.look("mill-plant")
    engineer.press("Save and continue")
    engineer.follow("Next: Add a fuel")


def plan_a_fuel(engineer, name, kind, unit):
    engineer.fill("Name", name)
    engineer.select("Fuel type", kind)
    engineer.choose(unit)
    engineer.choose("A laboratory accredited")
    engineer.fill("Its name and accreditation number", "Fictional Fuel Testing Laboratory")
    engineer.choose("No", "only to start")


def plan_the_plants(engineer):
    engineer.follow("Next: Add a captive plant")
    plan_a_plant(engineer, SET_1, "1")
    plan_a_fuel(engineer, "Diesel", "Diesel", "Kilolitres")
    engineer.choose("With a flow meter")
    engineer.look("mill-fuel")
    engineer.press("Save and continue")

    engineer.follow("Add another captive plant", f"Copy the answers of {SITE} › {SET_1}")
    plan_a_plant(engineer, SET_2)
    engineer.follow("Copy the answers of")
    engineer.press("Save and continue")

    engineer.follow("Add another captive plant")
    plan_a_plant(engineer, COGENERATION, "1.5", "Yes, and we record the heat in GJ")
    plan_a_fuel(engineer, "Coal", "Coal, sub-bituminous", "Tonnes")
    engineer.press("Save and continue")
    common_steps.describe_monitoring(engineer)
    engineer.look("mill-plan")


def open_a_quarter(engineer, last_day):
    engineer.follow("Open a monitoring period")
    engineer.fill("Last day", last_day)
    engineer.press("Open the period")
    return engineer.page.url


def claim_case_c1(engineer):
    engineer.look("mill-period-empty")
    engineer.follow(f"Next: {SITE}")
    engineer.choose("Scenario C")
    engineer.choose("Case C.I:")
    engineer.fill("Why does this case apply?", "Demand never falls below what the plants can make.")
    engineer.attach("Which supply", "Documents", "load-study.pdf")
    engineer.fill("Grid losses", LOSSES_PER_CENT)
    engineer.attach("Technical losses only", "Documents", "tariff-order.pdf")
    engineer.fill("Year of the loss figure", "2024")
    engineer.open("Explain", engineer.question("Technical losses only"))
    engineer.sees("lost as heat in lines and transformers")
    engineer.look("mill-claim")
    engineer.press("Save and continue")


def enter_the_consumption(engineer, quarter):
    engineer.follow("Next: Old ring frames")
    engineer.fill("Production", f"{quarter.yarn_tonnes:,}")
    engineer.look("mill-production")
    engineer.press("Save and continue")
    for name, label, serial, readings in (
        ("New ring frames", "Project consumption", "RF-01", quarter.feeder_kwh),
        ("Canteen sub-meter", "Electricity to subtract", "CN-01", quarter.canteen_kwh),
    ):
        is_first = (quarter, serial) == (FIRST, "RF-01")
        engineer.follow(f"Next: {name}", "Type readings")
        if is_first:
            engineer.choose("kWh")
        for row, kwh in enumerate(readings, 1):
            engineer.fill(f"{label}, row {row}", f"{kwh:,}")
        engineer.look("mill-readings")
        engineer.press("Save the readings")
        if quarter is FIRST:
            engineer.follow("Add the meter")
            onboarding.add_meter(engineer, serial, "01/02/2025", "15/01/2025", is_first=is_first)
        engineer.press("Save and continue")


def enter_the_invoices(engineer, plant):
    """They are read for the engineer, who types only the density that they do not state."""
    unit, invoices = "MT" if plant.heat_gj else "KL", []
    for day, quantity, gcv in plant.deliveries:
        number = f"F-{day[3:5]}{day[:2]}"
        stated = (f"Invoice No: {number}", f"Invoice date: {day}", f"Quantity: {quantity} {unit}")
        invoices.append(document(f"{number}.pdf", *stated, f"GCV: {gcv:,} kcal/kg"))
    engineer.follow("Upload invoices")
    engineer.upload("Documents", *invoices)
    engineer.press("Upload and read them")
    engineer.sees("Confirm the ticked rows")
    for invoice in () if plant.heat_gj else invoices:
        engineer.fill(f"Density (kg/m³), {invoice['name']}", DENSITY)
    engineer.look("mill-invoice")
    engineer.press("Confirm the ticked rows")


def enter_the_plants(engineer, quarter):
    for name, plant in zip(PLANTS, quarter.plants, strict=True):
        engineer.follow(f"Next: {name}")
        engineer.fill("Electricity generated", str(plant.mwh))
        if plant.heat_gj:
            engineer.fill("Heat supplied", str(plant.heat_gj))
        engineer.press("Save and continue")
        engineer.follow("Next: Coal" if plant.heat_gj else "Next: Diesel")
        engineer.look("mill-fuel-empty")
        enter_the_invoices(engineer, plant)
        engineer.fill("Fuel burnt", str(plant.burnt))
        engineer.fill("Closing stock", str(plant.closing))
        if quarter is FIRST:
            engineer.fill("Opening stock", str(plant.opening))
            engineer.choose("Average of the deliveries", "Net calorific value")
            engineer.choose("IPCC default", "CO₂ emission factor")
        engineer.look("mill-fuel-full")
        engineer.press("Save and continue")


def sees_no_fault_in_the_data(engineer):
    engineer.sees("is only named")
    assert engineer.page.locator(".checks .blocking").count() == 1


def submit_the_first_quarter(engineer):
    common_steps.pick_cea_year(engineer)
    sees_no_fault_in_the_data(engineer)
    engineer.look("mill-period")
    onboarding.submit(engineer)
    engineer.sees_credits(f"{FIRST.credits_on_the_grid:,}")


def doubt_the_claim(tenants, period_url):
    lead, engineer = tenants.lead, tenants.engineer
    lead.page.goto(period_url)
    lead.follow("Start the review")
    lead.press("Start the review")
    lead.follow("Parameters", "Case claimed")
    lead.sees("load-study.pdf", "Demand never falls")
    lead.fill("Your remark", "The diesel sets run only when the grid fails, so their output does change.")
    lead.press("Doubt this claim")
    engineer.page.goto(period_url)
    engineer.sees("so their output does change")
    engineer.look("mill-doubted")
    engineer.follow("Result")
    engineer.sees_credits(f"{FIRST.credits_under_c3:,}")
    engineer.look("mill-result-doubted")


def confirm_what_has_not_changed(engineer):
    engineer.look("mill-second-empty")
    engineer.follow("Next: Confirm what has not changed")
    engineer.sees("tariff-order.pdf", "The verifier set this claim aside")
    engineer.look("mill-unchanged")
    engineer.press("Confirm the ticked answers")
    engineer.look("mill-second-confirmed")
    engineer.follow(f"Next: {SITE}")
    engineer.choose("Case C.III")
    engineer.press("Save and continue")


def test_a_textile_mill_through_a_doubt_and_its_second_quarter(visitor, tmp_path):
    assert 0 < FIRST.credits_under_c3 < FIRST.credits_on_the_grid
    with Server(instances.empty(tmp_path / "data")) as server:
        tenants = onboarding.arrive(visitor, server, COMPANY)
        engineer, kind = tenants.engineer, "Saving electricity in industry"
        onboarding.describe(engineer, "Efficient ring frames", kind, "01/04/2025", "31/03/2035", "6,000")
        plan_the_site(engineer)
        plan_the_plants(engineer)
        onboarding.register(tenants)

        period_url = open_a_quarter(engineer, "30/06/2025")
        claim_case_c1(engineer)
        enter_the_consumption(engineer, FIRST)
        enter_the_plants(engineer, FIRST)
        submit_the_first_quarter(engineer)
        doubt_the_claim(tenants, period_url)

        engineer.follow("Efficient ring frames")
        open_a_quarter(engineer, "30/09/2025")
        confirm_what_has_not_changed(engineer)
        enter_the_consumption(engineer, SECOND)
        enter_the_plants(engineer, SECOND)
        sees_no_fault_in_the_data(engineer)
        onboarding.submit(engineer)
        engineer.sees_credits(f"{SECOND.credits_under_c3:,}")
