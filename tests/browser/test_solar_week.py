"""From an empty project and a real week of 15-minute readings to the verifier's desk."""

import pytest

from tests.browser import common_steps
from tests.samples import sample

pytestmark = [pytest.mark.browser, pytest.mark.long]

ENTITY, ACVA = "Example Solar Power Ltd", "Sample Verification Services"


def enter_the_week(preparer, meter_file):
    preparer.follow("Next: Pooling substation")
    preparer.look("data-empty")
    preparer.follow("Upload a meter file")
    preparer.page.get_by_label("Meter file").set_input_files(meter_file)
    preparer.press("Upload and preview")
    preparer.select("Part of the column Actual (MWH)", "Export")
    preparer.sees("has negative values")
    preparer.push("Both: export is positive")
    preparer.sees("28 Jul 2025", "3 Aug 2025", "4,586.768", "46.896")
    preparer.look("meter-file")
    preparer.press("Save these readings")
    common_steps.record_meter(preparer, "SUN-001", "10/01/2025")
    preparer.attach("Electricity exported", "Invoices or bills", "sales-invoice.pdf")
    preparer.look("data-metered")
    preparer.press("Save and continue")
    common_steps.pick_cea_year(preparer)


def test_a_solar_week_becomes_3199_credits(sign_in):
    meter_file = sample("meters/solar-week.csv")
    preparer, signatory, registry = (
        sign_in("Preparer", ENTITY),
        sign_in("Signatory", ENTITY),
        sign_in(*common_steps.REGISTRY),
    )
    common_steps.describe_project(preparer, "A week of sun", "2025-07-28")
    common_steps.plan_solar_plant(preparer, ENTITY)
    common_steps.register(signatory, registry, preparer.page.url, ACVA)
    lead, reviewer = sign_in("Lead verifier", ACVA), sign_in("Technical reviewer", ACVA)
    common_steps.accept(preparer.page.url, lead, reviewer)

    period_url = common_steps.open_period(preparer, "2025-07-28", "2025-08-03")
    enter_the_week(preparer, meter_file)
    preparer.press("Preview the result")
    preparer.sees_credits("3,199")
    preparer.look("preview")
    preparer.follow("Check and submit")
    preparer.sees("Only a signatory can submit")

    signatory.page.goto(period_url)
    signatory.follow("Check and submit")
    signatory.look("period-submit")
    common_steps.declare(signatory, "Submit for verification")
    signatory.sees_credits("3,199")

    common_steps.start_review(lead, period_url)
    lead.follow("Electricity exported")
    lead.sees("4,586.768", "Measured", "data table 12", "sales-invoice.pdf", "rows 2 to 97")
    lead.fill("Your remark", "Agrees with the sales invoice.")
    lead.select("How you checked it", "Cross-checked")
    lead.press("Approve")
    lead.follow("Parameters")
    lead.sees("Approved 1")
