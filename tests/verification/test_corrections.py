"""An error found after signing."""

from datetime import date

import pytest
from django.test import Client
from django.urls import reverse

from common.errors import Refused
from monitoring.amendments import in_question
from monitoring.results import runs
from satyapan.demo import projects
from tests.pages import client_of, send, text_of

pytestmark = pytest.mark.usefixtures("plain_reports")


def accepted(steps, month, **readings):
    period = projects.pumps_period(steps, date(2025, month, 1), date(2025, month, 30 + month % 2), **readings)
    steps.submit(period)
    report = steps.verify(period)
    steps.accept(period)
    return period, report


def public_page(report):
    return text_of(Client().get(reverse("report-check", args=[report.token])))


def correct(steps, period, mwh):
    steps.type_monthly(period, "New motors", mwh)
    steps.submit(period)
    assert [standing.row["label"] for standing in steps.review(period).unsettled] == ["Project consumption"]
    steps.approve_rest(period)
    report = steps.sign(steps.prepare_report(period))
    steps.accept(period)
    return report


@pytest.mark.long
def test_the_entity_asks_and_the_acva_declines_or_withdraws(pumps):
    period, first = accepted(pumps, 4)
    entity, lead = client_of(pumps.entity["signatory"]), client_of(pumps.acva["lead_verifier"])
    ask = reverse("correction-ask", args=[period.id])
    send(entity, ask, reason="April was misread.")
    assert "asked already" in text_of(send(entity, ask, reason="Hello?"))
    send(lead, reverse("correction-decline", args=[period.id]), reason="Show us the bill.")
    assert "This report still stands" in public_page(first)
    send(entity, ask, reason="Here it is.")
    assert "Answer a request to withdraw the report" in text_of(lead.get("/"))
    send(lead, reverse("period-move", args=[period.id, "retract"]), reason="April is wrong.")
    assert "no longer stands The verifier has withdrawn it" in public_page(first)

    second = correct(pumps, period, "210")
    assert (second.supersedes, first.credits, second.credits) == (first, 73, 65)
    assert f"superseded by {second.reference}" in public_page(first)
    assert entity.get(reverse("report-pdf", args=[first.id])).status_code == 200


@pytest.mark.parametrize(("mwh", "depends"), [("210", False), ("350", True)])
@pytest.mark.long
def test_a_later_period_is_flagged_until_it_is_known_to_stand(pumps, mwh, depends):
    (april, _), (may, report) = accepted(pumps, 4), accepted(pumps, 5)
    pumps.move(pumps.acva["lead_verifier"], april, "retract", "Misread.")
    assert "report on period 1 was withdrawn" in text_of(
        client_of(pumps.registry["admin"]).get(may.get_absolute_url())
    )
    assert "may be corrected too" in public_page(report)
    correct(pumps, april, mwh)
    assert ("may be corrected too" in public_page(report)) == depends
    if depends:
        # April now leaves a deficit of 50 MWh, which halves May's 100.
        assert "would give 36 credits, not 73" in in_question.flags(may)[0].message
        with pytest.raises(Refused, match="must be withdrawn and corrected too"):
            accepted(pumps, 6)
        pumps.move(pumps.acva["lead_verifier"], may, "retract", "It follows from April.")
        pumps.submit(may)
        assert runs.is_current(run := may.latest_submission.current_run) and run.outcome.credits == 36
        assert not pumps.review(may).unsettled


def test_an_agency_can_withdraw_its_report_after_its_engagement_has_ended(pumps, tenants):
    (period, _), former = accepted(pumps, 4), pumps.acva
    pumps.engage(tenants["sample"])
    url = reverse("period-move", args=[period.id, "retract"])
    assert client_of(pumps.acva["lead_verifier"]).get(url).status_code == 403
    send(client_of(former["lead_verifier"]), url, reason="We erred.")
    with pytest.raises(Refused, match="submit this period to your agency"):
        pumps.raise_finding(period, "CAR", "Too soon", "It is not ours yet.")
    pumps.submit(period)
    assert all(standing.verdict is None for standing in pumps.review(period).standings)


@pytest.mark.long
def test_a_correction_reaches_past_an_adverse_period_and_the_registry_can_act_on_it(pumps, tenants):
    april, _ = accepted(pumps, 4, new="350")
    may = projects.pumps_period(pumps, date(2025, 5, 1), date(2025, 5, 31))
    pumps.submit(may)
    pumps.start_review(may)
    pumps.choose_opinion(may, "adverse", "Invented.")
    pumps.sign(pumps.prepare_report(may))
    pumps.accept(may)
    (june, report), registrar = accepted(pumps, 6), pumps.registry["admin"]
    with pytest.raises(Refused, match="can be set aside only"):
        pumps.move(registrar, june, "set-aside", "A whim.")
    pumps.move(pumps.acva["lead_verifier"], april, "retract", "Misread.")
    correct(pumps, april, "380")
    assert (
        in_question.flags(may) == [] and "would give 14 credits, not 36" in in_question.flags(june)[0].message
    )

    former = client_of(pumps.acva["admin"])
    pumps.engage(tenants["sample"])
    assert "Withdraw a report that now certifies too much" in text_of(former.get("/"))
    assert "corrected too. Withdraw the report" in text_of(former.get(june.get_absolute_url()))
    pumps.move(registrar, june, "set-aside", "Its verifier does not answer.")
    assert "no longer stands" in public_page(report)
