"""Every rulebook, from its forms to a signed report."""

import io
import subprocess

import openpyxl
import pytest
from django.urls import reverse

from calc.rulebooks import RULEBOOKS
from documents.checks.report import check_report
from evidence.store import read_blob
from satyapan.demo import projects, rulebooks
from tests.monitoring.outcomes import outcome_of
from tests.pages import client_of, text_of
from verification.signing.roots import trust_pem


@pytest.mark.parametrize("project", rulebooks.ONE_OF_EACH)
@pytest.mark.long
def test_each_rulebook_reaches_a_signed_report_that_says_it_earns_no_credits_here(parties, project):
    steps, period = project(*parties)
    outcome, rulebook = outcome_of(steps, period), RULEBOOKS[steps.project.rulebook]
    assert not any("BM-T-003" in row["clause"] for row in period.latest_submission.snapshot["parameters"])

    client = client_of(steps.registry["admin"])
    for url in ("/", steps.project.get_absolute_url(), reverse("period-result", args=[period.id])):
        assert ("(draft)" in text_of(client.get(url))) == rulebook.is_draft

    pdf = read_blob(steps.verify(period).pdf)
    assert check_report(pdf, trust_pem().encode()).credits == outcome.credits
    text = subprocess.run(["pdftotext", "-l", "1", "-", "-"], input=pdf, capture_output=True).stdout.decode()
    assert "cannot lead to the issuance" in " ".join(text.split())
    assert ("is a draft" in text) == rulebook.is_draft


def test_the_result_page_explains_itself(factory):
    period = projects.factory_period(factory)
    factory.submit(period)
    factory.start_review(period)
    factory.judge(period, "Case claimed", "doubted", "Idle on Sundays.")
    client, run = client_of(factory.preparer), period.latest_submission.current_run
    page = text_of(client.get(reverse("period-result", args=[period.id])))
    assert "Baseline 1,566.012 Project −1,044.008 Leakage 0.000 Rounding down −0.004 Credits 522" in page
    assert "Spinning mill 522.004 By owner Example Textile Mills Ltd 522.004" in page
    assert "30.2% below" in page
    assert "203.811" in page and "do not add up" in page

    trace = run.outcome.vintages.get().result["trace"]
    energy = next(step for step in trace if step["formula"] == "FC × NCV")
    opened = text_of(client.get(reverse("run-figure", args=[run.id, "2025-26", energy["id"]])))
    assert "= 700 × 48 = 33,600 GJ" in opened and "Measured Fuel burnt ; gas-2025-04.pdf" in opened

    download = client.get(reverse("run-workbook", args=[run.id, "2025-26"]))
    workbook = openpyxl.load_workbook(io.BytesIO(download.content), data_only=True)
    ((answer_set, cell),) = workbook.defined_names["credits"].destinations
    assert workbook[answer_set][cell].value == 522
    cells = (str(cell) for answer_set in workbook for row in answer_set.values for cell in row)
    assert any(cell.startswith("Average of the deliveries; gas-2025-04.pdf") for cell in cells)


def test_a_delivery_points_tonnes_go_to_its_owners_by_capacity(parties):
    steps, period = rulebooks.wind_farm(*parties)
    steps.change("Turbine 2", capacity_mw="7.5")
    steps.submit(period)
    shares = dict(
        client_of(steps.preparer).get(reverse("period-result", args=[period.id])).context["by_owner"]
    )
    assert shares["Example Wind Partners"] == 3 * shares["Example Textile Mills Ltd"]
