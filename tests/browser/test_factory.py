"""A scenario C factory: a doubted C.I claim, a return, and a resubmission.

It saves 1,000 MWh, with 3% losses. On the grid's 0.704675 that is 725 credits. Under C.III the gas
engine's lower factor applies: 700 t x 48 GJ/t x 0.0543 / 3,600 MWh gives 522, and 680 t gives 507.
"""

import pytest

from tests.browser import common_steps

pytestmark = [pytest.mark.browser, pytest.mark.long]

ENTITY, ACVA = "Example Textile Mills Ltd", "Specimen Assurance LLP"
BILLS = b"Month;Billed kVAh;Energy (kWh)\nApr-25;670000;660000\nMay-25;700000;690000\nJun-25;660000;650000\n"


def plan_the_site(preparer):
    preparer.follow("Add a site")
    preparer.fill("Name", "Weaving shed")
    preparer.choose("No", "renewable plant")
    preparer.sees_no("captive plants' emission factor")
    preparer.choose("Scenario C")
    preparer.choose("Option B1")
    preparer.choose("No", "steam or hot water")
    preparer.choose("The default 3%")
    preparer.look("plan-site")
    preparer.press("Save and continue")
    for link, name, role in (
        ("Next: Add a", "Old looms", "Baseline"),
        ("Add another cons", "New looms", "Project"),
    ):
        preparer.follow(link)
        preparer.fill("Name", name)
        preparer.choose(role)
        if role == "Baseline":
            preparer.choose("From a meter")
        preparer.press("Save and continue")
    preparer.follow("Next: Add a captive plant")
    preparer.fill("Name", "Gas engine")
    preparer.fill("Rated capacity", "2")
    preparer.attach("Rated capacity", "Documents", "nameplate.pdf")
    preparer.choose("No", "output sold")
    preparer.choose("No", "records from before")
    preparer.look("plan-plant")
    preparer.press("Save and continue")
    preparer.look("project-plan")
    preparer.follow("Next: Add a fuel")
    preparer.fill("Name", "Gas")
    preparer.page.get_by_label("Fuel type").select_option(label="Natural gas")
    preparer.choose("Cubic metres")
    preparer.choose("No", "at 0 °C and 1 atm")
    preparer.sees("it will hold up the verification")
    preparer.choose("A laboratory accredited")
    preparer.fill("Its name and accreditation number", "Fictional Fuel Testing Laboratory")
    preparer.look("plan-fuel")
    preparer.choose("Tonnes")
    preparer.sees_no("1 atm")
    preparer.press("Save and continue")
    common_steps.describe_monitoring(preparer)


def enter_the_quarter(preparer):
    preparer.look("period-empty")
    preparer.follow("Next: Weaving shed")
    preparer.choose("Scenario C")
    preparer.choose("Case C.I:")
    preparer.attach("Which supply", "Documents", "load-study.pdf")
    preparer.fill("Why does this case apply?", "Demand never falls below the engine's capacity.")
    preparer.look("data-site")
    preparer.press("Save and continue")

    preparer.follow("Next: Old looms", "Type readings")
    for row, mwh in enumerate(("1,000", "1,040", "960"), 1):
        preparer.fill(f"Baseline consumption, row {row}", mwh)
    preparer.look("typed-readings")
    preparer.press("Save the readings")
    common_steps.record_meter(preparer, "LOOM-1", "10/01/2025")
    preparer.press("Save and continue")

    preparer.follow("Next: New looms", "Upload a meter file")
    preparer.page.get_by_label("Meter file").set_input_files(
        {"name": "bills.csv", "mimeType": "text/csv", "buffer": BILLS}
    )
    preparer.press("Upload and preview")
    preparer.sees("2,000.000")
    preparer.press("Save these readings")
    common_steps.record_meter(preparer, "LOOM-2", "10/01/2025")
    preparer.press("Save and continue")

    preparer.follow("Next: Gas engine")
    preparer.fill("Electricity generated", "3600")
    preparer.press("Save and continue")
    preparer.follow("Next: Gas")
    preparer.fill("Fuel burnt", "700")
    preparer.attach("Fuel burnt", "Invoices or bills", "gas-invoices.pdf")
    preparer.fill("Net calorific value", "48")
    preparer.choose("Invoice", "Net calorific value")
    preparer.choose("IPCC default", "CO₂ emission factor")
    preparer.look("data-fuel")
    preparer.press("Save and continue")
    common_steps.pick_cea_year(preparer)


def test_a_doubted_claim_a_return_and_a_resubmission(sign_in):
    entity = sign_in("Signatory", ENTITY)
    common_steps.describe_project(entity, "Efficient looms")
    plan_the_site(entity)
    common_steps.register(entity, sign_in(*common_steps.REGISTRY), entity.page.url, ACVA)
    lead, reviewer, verifier = (
        sign_in(role, ACVA) for role in ("Lead verifier", "Technical reviewer", "Verifier")
    )
    common_steps.accept(entity.page.url, lead, reviewer, verifier)
    period_url = common_steps.open_period(entity, "2025-04-01", "2025-06-30")
    enter_the_quarter(entity)
    entity.follow("Check and submit")
    common_steps.declare(entity, "Submit for verification")
    entity.sees_credits("725")

    common_steps.start_review(lead, period_url)
    verifier.page.goto(period_url)
    verifier.follow("Review the parameters", "Case claimed")
    verifier.sees("load-study.pdf", "Demand never falls")
    verifier.fill("Your remark", "The engine stood idle on Sundays.")
    verifier.press("Doubt this claim")
    verifier.sees("As submitted: 725 credits", "Case C.I doubted at Weaving shed: 522 credits")
    verifier.look("doubted")
    verifier.follow("Parameters", "Fuel burnt")
    verifier.sees("gas-invoices.pdf")
    verifier.fill("Your remark", "The invoices add up to 680 t.")
    verifier.press("Comment")
    verifier.follow("Parameters")
    common_steps.approve_the_rest(verifier)
    verifier.follow("Return to the entity")
    verifier.fill("What should the entity do?", "Correct the gas.")
    verifier.press("Return to the entity")

    entity.page.goto(period_url)
    entity.sees("Correct the gas.", "The engine stood idle on Sundays.")
    entity.look("period-returned")
    entity.follow("Answer the verifier")
    entity.fill("Your reply", "One delivery was counted twice.")
    entity.press("Send the reply")
    entity.follow("Correct this")
    entity.fill("Fuel burnt", "680")
    entity.press("Save and continue")
    entity.follow("Check and submit")
    common_steps.declare(entity, "Resubmit for verification")
    entity.sees_credits("507")
    entity.sees("Set aside: Grid factor")
    entity.look("result-c3")

    verifier.follow("Parameters")
    verifier.sees("Changed 1", "Doubted 1", "Approved 45")
    verifier.look("resubmitted")
    verifier.follow("Next unchecked")
    verifier.sees("680", "700", "One delivery was counted twice.")
    verifier.press("Approve")
    verifier.sees("every parameter is settled")
    common_steps.send_for_review(lead, period_url)
    common_steps.sign(lead, reviewer, period_url)
    lead.sees("507 credits")
