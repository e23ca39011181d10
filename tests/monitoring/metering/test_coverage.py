"""Calibration certificates: what they cover, and the warning before they run out."""

from datetime import date

import pytest
from dateutil.relativedelta import relativedelta
from django.utils import timezone

from monitoring.metering.coverage import coverages
from monitoring.workflow.tasklist import DraftPeriod
from projects.plan.answer_set import AnswerSet
from satyapan.demo import projects
from tests.pages import client_of, text_of

SOURCE = "New motors"


def test_the_timeline_has_the_days_that_the_engine_adjusts(pumps):
    tests = (date(2024, 4, 30), "0.1"), (date(2025, 5, 31), "0.1")
    pumps.add_meter(SOURCE, "M-1", *tests, interval_months="12")
    period = projects.pumps_period(pumps)
    (meter,) = coverages(AnswerSet(pumps.project).node(pumps.item_id(SOURCE)))
    assert meter.uncovered(period.start, period.end) == [(date(2025, 4, 30), date(2025, 5, 30))]
    assert any("covers 2025-04-30 to 2025-05-30" in check["message"] for check in DraftPeriod(period).checks)


@pytest.mark.parametrize(
    ("days_left", "retired", "warning"),
    [(61, False, None), (58, False, "runs out on"), (-3, False, "ran out on"), (-3, True, None)],
)
def test_home_warns_two_months_ahead_of_a_meter_in_service(pumps, tenants, days_left, retired, warning):
    tested = timezone.localdate() + relativedelta(years=-1, days=days_left + 2)
    gone = {"to": date(2025, 6, 1), "testable": "yes"} if retired else {}
    pumps.add_meter(SOURCE, "M-1", (tested, "0.1"), interval_months="12", **gone)
    page = text_of(client_of(pumps.preparer).get("/"))
    assert f"Its calibration {warning}" in page if warning else "M-1" not in page
    for other in (tenants["solar"]["admin"], pumps.acva["admin"], pumps.registry["admin"]):
        assert "M-1" not in text_of(client_of(other).get("/"))


@pytest.mark.parametrize(
    ("stated", "codes"),
    [
        ({"serial": "m 1"}, set()),
        ({"class": "0.5"}, {"certificate_class_differs"}),
        ({"serial": "M-2"}, {"certificate_for_other_meter", "calibration_overdue"}),
    ],
)
def test_a_certificate_counts_only_for_its_own_meter(pumps, stated, codes):
    pumps.add_meter(SOURCE, "M-1")
    pumps.change("M-1/2025-01", **stated)
    raised = {check["code"] for check in DraftPeriod(projects.pumps_period(pumps)).checks}
    assert raised - {"tdl_not_evidenced", "methodology_free_text"} == codes
