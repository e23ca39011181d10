"""One project of each of the other rulebooks, from an empty form to the worker's result."""

import pytest

from tests.browser import common_steps

pytestmark = [pytest.mark.browser, pytest.mark.long]


@pytest.fixture
def preparer(sign_in):
    return sign_in("Preparer", "Example Textile Mills Ltd")


def start(preparer, rulebook):
    common_steps.create_project(preparer, "A trial", rulebook)
    preparer.follow("Cancel", "Crediting period")
    preparer.fill("First day", "01/04/2025")
    preparer.fill("Last day", "31/03/2030")
    preparer.press("Save and continue")
    preparer.follow("Cancel")
    preparer.sees("not to the issuance of credits")


def complete(preparer, link, *steps, picture=None):
    """Each step is an answer to choose, an answer and its question, or a dict of labels and what to type."""
    preparer.follow(link)
    for step in steps:
        if isinstance(step, dict):
            for label, text in step.items():
                preparer.fill(label, text)
        else:
            preparer.choose(*([step] if isinstance(step, str) else step))
    if picture:
        preparer.look(picture)
    preparer.press("Save and continue")


def type_april(preparer, source, mwh):
    preparer.follow(f"Next: {source}", "Type readings")
    preparer.fill("Project consumption, row 1", mwh)
    preparer.press("Save the readings")
    preparer.press("Save and continue")


def add_methane(preparer):
    complete(preparer, "Add a term", {"Name": "Methane"}, "Baseline")
    common_steps.describe_monitoring(preparer)


def report_methane(preparer):
    complete(preparer, "Next: Methane", {"Emissions": "1000", "How was it worked out?": "From the gas flow."})


def test_tool05_a_pooled_meter_with_a_billing_cycle_a_gap_and_a_late_calibration(preparer):
    """Export is 900 x 21/31 x 0.996 and nothing for the last 9 days; import is 9 x 21/31 x 1.004 + 2.16."""
    start(preparer, "CDM TOOL05")
    fixed = {
        "Baseline emission factor": "0.9",
        "How does the design document": "From CEA's margins.",
        "CEA edition": "19.0",
        "Data years": "2022-23",
        "Page of the design document": "12",
    }
    pooled = (
        ("Yes", "shared with other owners"),
        {"Who works out": "The utility."},
        ("Yes", "such as the utility"),
    )
    complete(
        preparer,
        "Add a delivery point",
        {"Name": "Substation"},
        "The grid",
        *pooled,
        "One factor",
        fixed,
        picture="plan-pooled",
    )
    unit = {
        "Name": "Turbine",
        "Owner": "Us",
        "Place": "Ridge",
        "Capacity": "2",
        "Commissioning date": "01/01/2025",
    }
    complete(preparer, "Add a generating unit", unit)
    common_steps.describe_monitoring(preparer)
    common_steps.open_period(preparer, "01/04/2025", "30/04/2025")
    preparer.follow("Next: Substation", "Type readings")
    bill = {
        "First day": "22/03/2025",
        "Last day": "21/04/2025",
        "Electricity exported": "9000",
        "Electricity imported": "90",
    }
    for label, text in bill.items():
        preparer.fill(f"{label}, row 1", text)
    preparer.press("Save the readings")
    for direction in ("exported", "imported"):
        preparer.follow(f"Give your share of each reading of electricity {direction}")
        preparer.fill("Your units' total", "100")
        preparer.fill("All owners' total", "1000")
        preparer.look("particulars")
        preparer.press("Save")
    common_steps.record_meter(preparer, "BULK-1", "01/06/2025", "0.4")
    preparer.sees("No reading for 22 Apr 2025 to 30 Apr 2025")
    preparer.choose("Zero")
    preparer.choose("Rated capacity")
    preparer.fill("Electricity imported: rated capacity", "0.01")
    preparer.look("data-gaps")
    preparer.press("Save and continue")
    preparer.press("Preview the result")
    preparer.sees_credits("539")
    preparer.sees("What caution costs", "they do not add up")
    preparer.look("result-metering")
    preparer.page.get_by_role("row", name="Substation Export less import").get_by_role("link").click()
    preparer.sees("What it is made from")
    preparer.look("figure")


def test_eb32_rated_capacity_needs_no_meter(preparer):
    """1,000 less 11,400 x 0.5 MW x 30/365."""
    start(preparer, "CDM EB 32")
    complete(preparer, "Add a site", {"Name": "Landfill"}, ("No", "renewable"), "Case B", "Option B4")
    complete(preparer, "Add a consumption source", {"Name": "Blowers"}, "Project")
    complete(preparer, "Add a captive plant", {"Name": "Diesel set", "Rated capacity": "0.5"})
    add_methane(preparer)
    common_steps.open_period(preparer, "01/04/2025", "30/04/2025")
    complete(preparer, "Next: Landfill", "Case B")
    report_methane(preparer)
    preparer.press("Preview the result")
    preparer.sees_credits("531")


def test_the_vcs_draft_with_wheeled_power(preparer):
    """1,000 less (800 - 600/1.2) x 0.704675 x 1.2."""
    start(preparer, "VCS")
    conditions = ("signed before building", "same country", "grid carry", "purchase obligation", "never sold")
    conditions += ("new low-carbon plant", "whole crediting period", "forbid anyone else")
    site = {"Name": "Digester"}, ("No", "upgrade a power plant"), "Scenario D", "The default"
    plant = {"Share under the agreement": "60", "Plant that wheels": "Wind park"}
    wheeling = *(("Yes", condition) for condition in conditions), "Option 1", plant
    preparer.follow("Add a site")
    preparer.sees_no("Share under the agreement")
    preparer.follow("Cancel")
    complete(preparer, "Add a site", *site, *wheeling, picture="plan-wheeling")
    preparer.follow("Digester")
    preparer.select("Type of plant", "Wind")
    preparer.press("Save and continue")
    complete(preparer, "Add a consumption source", {"Name": "Mixers"}, "Project")
    add_methane(preparer)
    common_steps.open_period(preparer, "01/04/2025", "30/04/2025")
    generated = {"Electricity generated for this site": "600", "Net generation of the whole plant": "900"}
    complete(preparer, "Next: Digester", "Scenario D", generated)
    type_april(preparer, "Mixers", "800")
    report_methane(preparer)
    common_steps.pick_cea_year(preparer)
    preparer.press("Preview the result")
    preparer.sees_credits("746")
    preparer.sees("is a draft text", "before any uncertainty deduction", "not assessed")
    preparer.look("result-vcs")


def test_am00xx_with_saturated_steam(preparer):
    """(1,000 t x 2.77722 GJ/t + 3.6 x 100 MWh) x 0.0946 / 0.8."""
    start(preparer, "CDM AM00XX")
    conditions = ("both steam and electricity", "at the site that produces", "surplus", "go to other plants")
    applies = (("Yes", condition) for condition in conditions)
    complete(preparer, "Add a cogeneration plant", {"Name": "Waste heat plant"}, *applies, "Scenario 2")
    replaced = {
        "Cogeneration plant replaced: CO₂": "0.0946",
        "Cogeneration plant replaced: oxidation": "100",
        "Cogeneration plant replaced: efficiency": "80",
        "Where does this efficiency": "A test in 2024.",
    }
    steam = "Yes, and we record the steam's"
    recipient = (
        {"Name": "Paper mill"},
        ("Yes", "agreed not to claim"),
        ("No", "part of the works"),
        steam,
        replaced,
    )
    complete(preparer, "Add a recipient", *recipient, picture="plan-recipient")
    common_steps.describe_monitoring(preparer)
    common_steps.open_period(preparer, "01/04/2025", "30/04/2025")
    flows = {
        "Electricity supplied": "100",
        "Electricity received": "100",
        "Steam supplied": "1000",
        "Steam received": "995",
        "Steam temperature": "180",
        "Condensate returned,": "0",
    }
    complete(preparer, "Next: Paper mill", "Saturated", flows, picture="data-steam")
    preparer.press("Preview the result")
    preparer.sees_credits("370")
    preparer.sees("is a draft text")
