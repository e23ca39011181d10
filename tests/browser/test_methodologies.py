"""A project under each of three shipped methodologies, from "What does it do?" to a signed report.

None has a typed total, so `verify` recomputes every tonne from the PDF alone.
"""

import json
import subprocess

import pytest

from tests.browser import common_steps
from tests.browser.common_steps import cite_design_document, record_gauge, record_meter
from tests.server import satyapan

pytestmark = [pytest.mark.browser, pytest.mark.long]

ENTITY, ACVA = "Example Solar Power Ltd", "Sample Verification Services"
WEEK = "Date;Export (MWh);Import (MWh)\n" + "".join(f"2025-04-0{day};1000;10\n" for day in range(1, 8))


@pytest.fixture
def entity(sign_in):
    return sign_in("Signatory", ENTITY)


@pytest.fixture
def scheme(sign_in):
    """The registry, the lead verifier and the reviewer."""
    return (
        sign_in(*common_steps.REGISTRY),
        sign_in("Lead verifier", ACVA),
        sign_in("Technical reviewer", ACVA),
    )


@pytest.fixture
def signed(entity, scheme, demo_server, tmp_path):
    """From the period's page, with its data complete. Gives the report's path and what `verify` says."""

    def signed(period_url, credits, picture):
        __, lead, reviewer = scheme
        entity.follow("Check and submit")
        common_steps.declare(entity, "Submit for verification")
        entity.sees_credits(f"{credits:,}")
        entity.sees("is unconfirmed", "Met, as declared")
        entity.sees_no("typed total")
        entity.look(picture)
        common_steps.start_review(lead, period_url)
        lead.sees("No law requires the project")
        common_steps.approve_the_rest(lead)
        common_steps.send_for_review(lead, period_url)
        common_steps.sign(lead, reviewer, period_url)
        pdf, trust = tmp_path / "report.pdf", tmp_path / "trust.pem"
        pdf.write_bytes(lead.download("Download the signed report").read_bytes())
        trust.write_bytes(demo_server.get("/trust.pem"))
        verdict = json.loads(satyapan("verify", pdf, "--trust", trust, "--json").stdout)
        assert (verdict["valid"], verdict["credits"], len(verdict["signers"])) == (True, credits, 2)
        return pdf

    return signed


def register(entity, scheme):
    registry, lead, reviewer = scheme
    url = entity.page.url
    common_steps.register(entity, registry, url, ACVA)
    common_steps.accept(url, lead, reviewer)


def declare(entity, *conditions):
    for condition in conditions:
        entity.choose("Yes", condition)


def type_readings(entity, point, label, *figures):
    entity.follow(f"Next: {point}", "Type readings")
    for row, figure in enumerate(figures, 1):
        entity.fill(f"{label}, row {row}", figure)
    entity.press("Save the readings")


def test_solar_with_a_battery(entity, scheme, signed):
    """(7 × 990 − 14 × 20% lost in the grid) MWh at 0.704675 tCO₂/MWh."""
    common_steps.enquire(entity, "It generates electricity for the grid")
    entity.select("What does the plant generate from?", "Sun")
    entity.choose("No", "store its electricity")
    entity.choose("Yes", "Is the plant new?")
    declare(entity, "does not replace fossil fuel")
    entity.sees("Not met")
    entity.press("Check whether it qualifies")
    entity.sees("Your project does not qualify", "has a battery or pumped storage")
    entity.look("project-does-not-qualify")
    entity.press("Change my answers")
    entity.choose("Yes, in a battery")
    entity.choose("Only through")
    common_steps.create_under_methodology(entity, "Sun and battery", "Solar power")
    common_steps.plan_solar_plant(entity, ENTITY)
    register(entity, scheme)

    period_url = common_steps.open_period(entity, "01/04/2025", "07/04/2025")
    entity.follow("Next: Figures for the methodology")
    entity.fill("Power from a fuel-fired generator", "0")
    entity.press("Save and continue")
    charging = "Grid power used to charge the storage"
    type_readings(entity, charging, charging, "14")
    record_gauge(entity, "BATTERY-1")
    entity.press("Save and continue")
    entity.follow("Next: Pooling substation", "Upload a meter file")
    entity.upload("Meter file", {"name": "week.csv", "mimeType": "text/csv", "buffer": WEEK.encode()})
    entity.press("Upload and preview")
    entity.press("Save these readings")
    record_meter(entity, "SUN-002", "10/01/2025")
    entity.press("Save and continue")
    common_steps.pick_cea_year(entity)
    pdf = signed(period_url, 4881, "result-solar")
    checked = subprocess.run(["pdfsig", pdf], capture_output=True, text=True).stdout
    assert checked.count("Signature is Valid") == 2


def plan_the_mill(entity):
    entity.follow("Next: Figures for the methodology")
    entity.choose("Yes", "save fuel, or change the fuel")
    entity.choose("No", "holds a refrigerant")
    entity.fill("Mean output in a year", "12,000")
    entity.fill("Mean fuel burnt in a year", "1,20,000")
    entity.fill("CO2 factor of the old fuel", "0.0895")
    entity.look("plan-figures")
    cite_design_document(entity)
    entity.follow("Add a site")
    entity.fill("Name", "Dye house")
    entity.choose("No", "renewable plant")
    entity.choose("Scenario A")
    entity.choose("No", "shut down")
    entity.choose("CEA's combined margin")
    entity.choose("The default 3%")
    entity.press("Save and continue")
    entity.follow("Next: Add a consumption source")
    entity.fill("Name", "Old machines")
    entity.choose("Baseline")
    entity.choose("From production")
    entity.fill("Unit of production", "t of cloth")
    entity.fill("Electricity for each unit", "0.5")
    entity.fill("Mean yearly production before the project", "12,000")
    entity.look("plan-capped-source")
    cite_design_document(entity)
    entity.follow("Add another consumption source")
    entity.fill("Name", "New machines")
    entity.choose("Project")
    entity.press("Save and continue")
    entity.follow("Add a place where fuel is burnt")
    entity.fill("Name", "Boiler")
    entity.choose("Project")
    entity.press("Save and continue")
    entity.follow("Next: Add a fuel")
    entity.fill("Name", "Gas")
    entity.select("Fuel type", "Natural gas")
    entity.choose("Tonnes")
    entity.choose("Nobody")
    entity.look("plan-combustion-fuel")
    entity.press("Save and continue")
    common_steps.describe_monitoring(entity)
    entity.look("plan-mill")


def test_a_mill_that_switches_fuel_and_saves_electricity(entity, scheme, signed):
    """Both baselines are capped at 30/366 of a year's output.

    120,000 GJ × 30/366 × 0.0895 = 880.33, less 150 t of gas × 50.4 × 0.0583 = 440.75; and
    (12,000 t × 30/366 × 0.5 − 300) MWh × 1.03 × 0.704675 = 139.21.
    """
    common_steps.enquire(entity, "It saves electricity or fuel")
    entity.fill("Years of records", "3")
    declare(entity, "measured directly", "is equivalent", "more than maintenance")
    common_steps.create_under_methodology(entity, "From coal to gas", "Switching or saving fuel")
    plan_the_mill(entity)
    register(entity, scheme)

    period_url = common_steps.open_period(entity, "01/04/2025", "30/04/2025")
    entity.follow("Next: Figures for the methodology")
    entity.fill("Output of the process", "1000")
    entity.press("Save and continue")
    entity.follow("Next: Dye house")
    entity.choose("Scenario A")
    entity.press("Save and continue")
    entity.follow("Next: Old machines")
    entity.fill("Production (t of cloth)", "1000")
    entity.sees_no("Most production that counts")
    entity.press("Save and continue")
    type_readings(entity, "New machines", "Project consumption", "300")
    record_meter(entity, "DYE-002", "10/01/2025")
    entity.press("Save and continue")
    entity.follow("Next: Gas")
    entity.fill("Fuel burnt", "150")
    entity.choose("IPCC default", "Net calorific value (NCV)")
    entity.choose("IPCC default", "CO₂ emission factor")
    entity.press("Save and continue")
    common_steps.pick_cea_year(entity)
    signed(period_url, 578, "result-mill")


def test_a_landfill_with_monthly_gas_readings(entity, scheme, signed):
    """(600,000 × 0.52 + 700,000 × 0.48 + 500,000 × 0.55) Nm³ × 0.000716 × 29.8 × (90% − 10% let through)."""
    common_steps.enquire(entity, "It collects gas from a landfill")
    declare(entity, "only while the flare", "that is recycled", "not run differently")
    common_steps.create_under_methodology(entity, "A flare", "Flaring or using landfill gas")
    entity.follow("Next: Figures for the methodology")
    entity.choose("In a flare")
    entity.choose("Enclosed")
    entity.choose("No", "destroyed without the project")
    cite_design_document(entity)
    common_steps.describe_monitoring(entity)
    register(entity, scheme)

    period_url = common_steps.open_period(entity, "01/04/2025", "30/06/2025")
    for point, serial, figures in (
        ("Gas sent to the flare", "FLOW-2", ("6,00,000", "7,00,000", "5,00,000")),
        ("Methane fraction of the gas", "CH4-2", ("0.52", "0.48", "0.55")),
    ):
        type_readings(entity, point, point, *figures)
        record_gauge(entity, serial)
        entity.look(f"data-{serial}")
        entity.press("Save and continue")
    signed(period_url, 15755, "result-landfill")
