"""Each condition of signing, with an attempt to get past it; and the four opinions."""

from datetime import date, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from accounts.organisations.people import add_member
from common.errors import Refused
from common.narrative import token
from documents.checks.report import check_report
from evidence.store import read_blob
from monitoring.amendments.assessing import assess, token_of
from monitoring.results import carry_over
from reference.models import SchemeSettings
from satyapan.demo import projects
from tests.pages import client_of, text_of
from tests.replay import replayed
from verification.casework import visits, working_file
from verification.models import Casework
from verification.review import findings
from verification.signing.roots import trust_pem

pytestmark = pytest.mark.usefixtures("plain_reports")


@replayed
def ready(pumps):
    """Nothing stands in the way, though a bill differs from its meter."""
    period = projects.pumps_period(pumps)
    pumps.add_bill("New motors", period.start, date(2025, 4, 30), **{"import": "199"})
    pumps.submit(period)
    pumps.start_review(period)
    pumps.approve_rest(period)
    pumps.do_the_fieldwork(period)
    return period


def with_a_new_draft(steps, period):
    steps.move(steps.acva["verifier"], period, "return", "Add May's bill.")
    steps.add_bill("New motors", date(2025, 5, 1), date(2025, 5, 31), **{"import": "190"})
    steps.submit(period)
    steps.approve_rest(period)


def with_an_inherited_far(steps, period):
    findings.bring_far(steps.preparer, steps.project.id, title="Seal", description="It.", source="Validation")


def with_an_answered_cl(steps, period):
    steps.reply(steps.raise_finding(period, "CL", "Whose?", "Say."), "Ours.")


OBSTACLES = {
    "Still open: CAR-1": lambda steps, period: steps.raise_finding(period, "CAR", "Wrong", "Very."),
    "Still open: CL-1": with_an_answered_cl,
    "still to be assessed: FAR-1": with_an_inherited_far,
    "must still be approved": lambda steps, period: steps.judge(period, "Role", "commented", "Why?"),
    "must be raised or dismissed": with_a_new_draft,
    "A site visit is due": lambda steps, period: Casework.objects.update(visits=[]),
}


@pytest.mark.parametrize("message", OBSTACLES)
@pytest.mark.long
def test_what_bars_a_positive_opinion_is_listed_and_bars_no_other(pumps, ready, message):
    OBSTACLES[message](pumps, ready)
    assert message in text_of(
        client_of(pumps.acva["verifier"]).get(reverse("period-report", args=[ready.id]))
    )
    for opinion in ("unmodified", "modified"):
        pumps.choose_opinion(ready, opinion, "A basis.")
        with pytest.raises(Refused, match=message):
            pumps.hand_to_reviewer(ready)
    pumps.choose_opinion(ready, "disclaimer", "We were not let in.")
    assert pumps.hand_to_reviewer(ready).credits == 0


@pytest.mark.parametrize("lacking", [{"plan": ""}, {"risks": []}])
def test_no_opinion_goes_without_a_plan_and_its_risks(pumps, ready, lacking):
    Casework.objects.update(opinion="adverse", **lacking)
    with pytest.raises(Refused, match="Record the verification plan"):
        pumps.hand_to_reviewer(ready)


def test_nothing_that_the_report_prints_can_change_during_its_technical_review(pumps, ready):
    far, lead = pumps.raise_finding(ready, "FAR", "Log", "Keep one."), pumps.acva["lead_verifier"]
    report = pumps.sign(pumps.prepare_report(ready), "technical_reviewer")
    for change in (
        lambda: pumps.raise_finding(ready, "CAR", "Late", "Too late."),
        lambda: pumps.assess(ready, far, "closed"),
        lambda: pumps.reply(far, "We will."),
        lambda: with_an_inherited_far(pumps, ready),
        lambda: pumps.visit(ready),
        lambda: pumps.choose_opinion(ready, "adverse", "No."),
        lambda: working_file.write_narrative(lead, ready.id, {"summary": "Other words."}, seen=""),
    ):
        with pytest.raises(Refused, match=r"voids its technical review|is being signed"):
            change()
    pumps.move(lead, ready, "recall")
    report.refresh_from_db()
    again = pumps.prepare_report(ready)
    assert (report.status, again.status, again.signatures.count()) == ("discarded", "awaiting_review", 0)


def test_a_blocking_check_needs_a_reason_only_for_an_unmodified_opinion(pumps):
    period = projects.pumps_period(pumps)
    pumps.answer(period, "", grid_data="21.0/2022-23")
    pumps.submit(period)
    pumps.start_review(period)
    pumps.approve_rest(period)
    with pytest.raises(Refused, match="reason for each blocking check"):
        pumps.send_for_technical_review(period, (" ",))
    with pytest.raises(Refused, match="State the basis"):
        pumps.choose_opinion(period, "modified")
    pumps.choose_opinion(period, "modified", "The grid factor is out of date.")
    assert (
        pumps.send_for_technical_review(period).credits
        == period.latest_submission.current_run.outcome.credits
    )


@pytest.mark.parametrize(("opinion", "credits"), [("modified", 219), ("adverse", 0), ("disclaimer", 0)])
def test_each_opinion_is_signed_and_certifies_what_it_should(pumps, ready, opinion, credits):
    pumps.choose_opinion(ready, opinion, "A basis.")
    report = pumps.sign(pumps.prepare_report(ready))
    verdict = check_report(read_blob(report.pdf), trust_pem().encode()).as_json()
    assert (verdict["valid"], verdict["opinion"], verdict["credits"]) == (True, opinion, credits)
    client = client_of(pumps.preparer)
    assert client.get("/api/v1/reports/").json()["results"][0]["credits"] == credits
    assert f"Result {credits} credits" in text_of(client.get(ready.get_absolute_url()))


def test_uncertified_reductions_repay_no_deficit(pumps):
    bad = projects.pumps_period(pumps, date(2025, 4, 1), date(2025, 4, 30), old="200", new="300")
    pumps.submit(bad)
    pumps.verify(bad)
    pumps.accept(bad)
    owed = bad.latest_submission.current_run.outcome.carried_forward["deficit_tco2"]
    good = projects.pumps_period(pumps, date(2025, 5, 1), date(2025, 6, 30))
    pumps.submit(good)
    third = pumps.open(date(2025, 7, 1), date(2025, 7, 31))
    assert float(carry_over.brought_forward(third)["deficit_tco2"]) == 0 < float(owed)
    pumps.start_review(good)
    pumps.choose_opinion(good, "adverse", "The readings are invented.")
    pumps.sign(pumps.prepare_report(good))
    assert carry_over.brought_forward(third)["deficit_tco2"] == owed


@pytest.mark.parametrize(
    ("years_on", "tonnes", "why"),
    [(2, 74, ""), (3, 74, "at least 3 years ago"), (0, 73, "73 tCO₂e have been")],
)
@pytest.mark.long
def test_a_later_visit_falls_due_by_time_or_by_tonnes(pumps, ready, monkeypatch, years_on, tonnes, why):
    pumps.sign(pumps.prepare_report(ready))
    usual = SchemeSettings.objects.values().get()
    SchemeSettings.objects.create(**{**usual, "id": None, "version": 2, "site_visit_tonnes": tonnes})
    second = projects.pumps_period(pumps, date(2025, 7, 1), date(2025, 7, 31))
    pumps.submit(second)
    later = timezone.localdate() + timedelta(days=366 * years_on)
    monkeypatch.setattr("verification.casework.visits.timezone.localdate", lambda *args: later)
    due = visits.why_due(second.latest_submission)
    assert why in due and bool(why) == bool(due)


def test_a_visit_must_have_happened_since_the_period_began(pumps, in_review):
    for day, fault in ((date(2025, 3, 31), "before the period began"), (date(2199, 1, 1), "still to come")):
        with pytest.raises(Refused, match=fault):
            pumps.visit(in_review, day)


def test_words_carry_over_to_the_agencys_next_report_and_hold_no_figure(pumps, ready):
    lead, seen = pumps.acva["lead_verifier"], token(working_file.written(ready.latest_submission))
    for figure in ("219 tCO2", "2.5 lakh tCO2", "9,999 tonnes of emission", "99 carbon credits", "3 MU"):
        with pytest.raises(Refused, match=f"Leave out “{figure}”"):
            working_file.write_narrative(lead, ready.id, {"summary": f"It gave {figure}."}, seen=seen)
    everything = working_file.written(ready.latest_submission)
    working_file.write_narrative(lead, ready.id, {"competence": "Ten years in textiles."}, seen=seen)
    working_file.write_narrative(
        lead, ready.id, everything | {"summary": "It has a 2 MWh battery."}, seen=seen
    )
    with pytest.raises(Refused, match="changed after you opened"):
        working_file.write_narrative(lead, ready.id, {"competence": "None."}, seen=seen)
    second = projects.pumps_period(pumps, date(2025, 7, 1), date(2025, 7, 31))
    pumps.submit(second)
    assert working_file.written(second.latest_submission)["competence"] == "Ten years in textiles."


def test_under_an_adverse_opinion_one_vintages_gain_does_not_repay_anothers_loss(pumps):
    period = projects.pumps_period(pumps, date(2026, 3, 1), date(2026, 4, 30))
    pumps.type_monthly(period, "New motors", "400", "100")
    pumps.submit(period)
    pumps.start_review(period)
    pumps.choose_opinion(period, "adverse", "April's readings are invented.")
    pumps.sign(pumps.prepare_report(period))
    # 100 MWh too many in March, × 0.704675 × 1.04
    assert (
        carry_over.brought_forward(pumps.open(date(2026, 5, 1), date(2026, 5, 31)))["deficit_tco2"]
        == "73.286201"
    )


def test_a_lead_can_go_on_without_an_answer_but_not_certify_what_was_since_changed(pumps, ready):
    pumps.move(pumps.acva["verifier"], ready, "return", "Check the losses.")
    pumps.answer(ready, "Dye house", tdl="3")
    pumps.move(pumps.acva["lead_verifier"], ready, "resume", "No answer in a year.")
    with pytest.raises(Refused, match="has changed its data"):
        pumps.hand_to_reviewer(ready)
    pumps.choose_opinion(ready, "disclaimer", "No answer came.")
    with pytest.raises(Refused, match="from “4 %” to “3 %”"):
        pumps.hand_to_reviewer(ready)
    amendment = pumps.project.amendments.get()
    assess(pumps.acva["lead_verifier"], amendment.id, seen=token_of(amendment), reason="We certify nothing.")
    assert pumps.hand_to_reviewer(ready).opinion == "disclaimer"


def test_whoever_wrote_in_the_file_or_has_joined_the_entity_cannot_sign(pumps, ready):
    verifier, lead = pumps.acva["verifier"], pumps.acva["lead_verifier"]
    Casework.objects.update(authors=[str(pumps.acva["technical_reviewer"].id)])
    with pytest.raises(Refused, match="took no part"):
        pumps.hand_to_reviewer(ready)
    working_file.save_entry(verifier, ready.id, "risks", {"risk": "Another"})
    assert str(verifier.id) in Casework.objects.get().authors
    add_member(pumps.entity.organisation, lead.user, ["signatory"])
    with pytest.raises(Refused, match="must leave the team"):
        pumps.hand_to_reviewer(ready)
