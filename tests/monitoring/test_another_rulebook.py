"""A rulebook that the app has never heard of needs no page, migration or entry in a list."""

from datetime import date

import pytest
from django.urls import reverse

from calc.rulebooks import RULEBOOKS
from monitoring.report import html
from satyapan.demo.projects import CEA_YEAR
from satyapan.demo.steps import Steps
from tests.api.programs import Program
from tests.calc.example.solar_pumps import RULEBOOK
from tests.pages import client_of, send, text_of
from verification.reports.pdf_job import report_html

ASKED = "Diesel that the old pump used"


@pytest.fixture
def farm(parties, monkeypatch):
    monkeypatch.setitem(RULEBOOKS, RULEBOOK.id, RULEBOOK)
    about = {"title": "Example farm", "state": "Goa", "parent_methodology": "Any", "rulebook": RULEBOOK.id}
    return Steps.create(*parties, yearly_tonnes=100, **about)


def test_it_goes_from_a_question_of_its_own_to_the_verifiers_report(farm):
    browser = client_of(farm.preparer)
    assert RULEBOOK.title in text_of(send(browser, reverse("project-new-other")))
    add = reverse("plan-add", args=[farm.project.id, farm.item_id(""), "pump"])
    assert ASKED in text_of(browser.get(add))
    assert send(browser, add, name="North field", diesel_use="400").status_code == 302
    farm.change("North field", diesel_use=farm.shown_by("600", "Pump test"))
    farm.add("generation", "Feeder", recipient="grid", pooled="no", factor_option="combined_margin")
    built = {"capacity_mw": "0.1", "commissioned_on": date(2025, 2, 1)}
    farm.add("unit", "Panels", "Feeder", owner="The farm", place="Goa", **built)
    farm.register()

    period = farm.open(date(2025, 4, 1), date(2025, 4, 30))
    farm.type_monthly(period, "North field", "10")
    farm.type_monthly(period, "Feeder", "10", direction="export")
    farm.type_monthly(period, "Feeder", "0")
    farm.answer(period, "", grid_data=CEA_YEAR)
    farm.submit(period)
    result = Program(farm.preparer).get(f"periods/{period.id}/result/")
    assert result["totals"]["baseline_tco2"] == "22.646750"  # 10 × 600 × 0.0026 + 10 × 0.704675
    assert {"old_pump_thirsty", "counted_twice"} <= {check["code"] for check in result["checks"]}
    assert "North field" in text_of(browser.get(reverse("period-result", args=[period.id])))

    farm.start_review(period)
    assert ASKED in text_of(client_of(farm.acva["verifier"]).get(reverse("parameters", args=[period.id])))
    farm.approve_rest(period)
    own_report = html.report_html(period.latest_submission.current_run)
    assert "The monitoring plan covers: North field, Panels." in own_report
    reasons = ["We looked into it." for check in result["checks"] if check["severity"] == "blocking"]
    assert "Solar pumps para 8" in report_html(farm.send_for_technical_review(period, reasons))
