from datetime import date

import pytest
from django.urls import reverse

from common.errors import Refused, Stale
from monitoring import lifecycle
from monitoring.periods import data_entry
from projects.plan.answers import AnswerInput
from satyapan.demo import projects
from satyapan.demo.papers import paper
from tests.pages import client_of, text_of
from tests.replay import replayed
from verification.review import verdicts

TDL, CASE = "Grid losses (TDL)", "Case claimed"


def states(steps, period):
    return {s.row["label"]: s.state for s in steps.review(period).standings if s.state != "approved"}


def standing(steps, period, label):
    return next(s for s in steps.review(period).standings if s.row["label"] == label)


def send_back(steps, period):
    steps.move(steps.acva["verifier"], period, "return", "See the comments.")


def credits(period):
    return period.latest_submission.current_run.outcome.credits


@replayed
def approved(pumps, in_review):
    pumps.approve_rest(in_review)
    send_back(pumps, in_review)
    return in_review


@replayed
def doubted(factory):
    period = projects.factory_period(factory)
    factory.submit(period)
    factory.start_review(period)
    assert credits(period) == 725
    factory.judge(period, CASE, "doubted", "The engine stood idle on Sundays.")
    return period


def test_an_unchanged_resubmission_keeps_every_approval(pumps, approved):
    pumps.answer(approved, "Dye house", tdl="4.00")
    pumps.type_monthly(approved, "Old motors", "300.0", "300", "300")
    pumps.submit(approved)
    assert (approved.status, states(pumps, approved)) == ("in_review", {})


@pytest.mark.parametrize("what", ["value", "note", "evidence"])
def test_only_the_parameter_that_changed_loses_its_approval(pumps, approved, what):
    entry = {
        "value": AnswerInput("3.5"),
        "note": AnswerInput("4", note="From the tariff order."),
        "evidence": AnswerInput("4", attach=(pumps.cite(paper("order.pdf", "Tariff order")),)),
    }[what]
    pumps.answer(approved, "Dye house", tdl=entry)
    pumps.submit(approved)
    assert states(pumps, approved) == {TDL: "changed"}


def test_a_changed_origin_or_a_reading_moved_between_months_loses_approval(pumps, approved):
    pumps.answer(approved, "New motors", mwh=AnswerInput(origin="invoice"))
    pumps.type_monthly(approved, "Old motors", "290", "310", "300")
    pumps.submit(approved)
    assert states(pumps, approved) == {"Project consumption": "changed", "Baseline consumption": "changed"}


def test_new_dates_void_the_periods_approvals_but_not_the_plans(pumps, approved):
    seen = data_entry.dates_token(approved)
    data_entry.change_dates(
        pumps.preparer, approved.id, seen=seen, start=approved.start, end=date(2025, 5, 31)
    )
    pumps.submit(approved)
    assert all(s.is_settled != bool(s.row["vintage"]) for s in pumps.review(approved).standings)


def test_a_value_changed_and_changed_back_is_checked_again(pumps, approved):
    pumps.answer(approved, "Dye house", tdl="3.5")
    pumps.submit(approved)
    page = text_of(client_of(pumps.acva["verifier"]).get(reverse("parameters", args=[approved.id])))
    assert f"Dye house: {TDL} 4 % Published figure 3.5 %" in page
    send_back(pumps, approved)
    pumps.answer(approved, "Dye house", tdl="4")
    pumps.submit(approved)
    assert states(pumps, approved) == {TDL: "changed"}


def test_a_comment_needs_words_and_stays_open_until_the_verifier_approves(pumps, in_review):
    with pytest.raises(Refused, match="Say what is wrong"):
        pumps.judge(in_review, TDL, "commented", " ")
    pumps.judge(in_review, TDL, "commented", "Which order is this from?")
    pumps.approve_rest(in_review)
    verdicts.reply(
        pumps.preparer, in_review.id, standing(pumps, in_review, TDL).row["key"], "The 2024 order."
    )
    assert states(pumps, in_review) == {TDL: "answered"}
    pumps.do_the_fieldwork(in_review)
    assert lifecycle.obstacles(in_review, "send-for-technical-review") == [
        "1 parameter must still be approved."
    ]
    pumps.judge(in_review, TDL, "approved")
    assert lifecycle.obstacles(in_review, "send-for-technical-review") == []


def test_one_verifier_never_overwrites_another_unawares(pumps, in_review):
    seen = {s.row["key"]: s.seen for s in pumps.review(in_review).standings}
    pumps.judge(in_review, TDL, "commented", "Too low.")
    with pytest.raises(Stale):
        verdicts.judge(pumps.acva["lead_verifier"], in_review.id, seen, "approved", method="on_site")
    assert "approved" not in {s.state for s in pumps.review(in_review).standings}


def test_verdicts_are_given_only_during_the_review(pumps, approved):
    with pytest.raises(Refused, match="Returned"):
        pumps.judge(approved, TDL, "commented", "One more thing.")


def test_only_a_claim_can_be_doubted(pumps, in_review):
    with pytest.raises(Refused, match="Only a claim"):
        pumps.judge(in_review, TDL, "doubted", "Hmm.")


def test_a_doubt_moves_the_tonnes_and_not_the_entitys_data(factory, doubted):
    assert credits(doubted) == 522
    assert doubted.submissions.count() == 1
    assert standing(factory, doubted, CASE).row["value"] == "C.I"
    factory.approve_rest(doubted)
    factory.do_the_fieldwork(doubted)
    assert lifecycle.obstacles(doubted, "send-for-technical-review") == []


def test_approving_the_claim_lifts_the_doubt_but_never_in_bulk(factory, doubted):
    seen = {s.row["key"]: s.seen for s in factory.review(doubted).standings}
    with pytest.raises(Refused, match="would lift a doubt"):
        verdicts.judge(factory.acva["verifier"], doubted.id, seen, "approved", method="on_site")
    factory.judge(doubted, CASE, "approved")
    assert credits(doubted) == 725


def test_a_doubt_outlives_a_resubmission_with_more_evidence(factory, doubted):
    send_back(factory, doubted)
    more = (factory.cite(paper("sundays.pdf", "Sunday log")),)
    factory.answer(doubted, "Spinning mill", case=AnswerInput("C.I", note="See the log.", attach=more))
    factory.submit(doubted)
    assert (credits(doubted), standing(factory, doubted, CASE).state) == (522, "changed")


def test_a_report_waits_for_the_run_that_a_doubt_starts(factory, doubted):
    factory.approve_rest(doubted)
    claim = standing(factory, doubted, CASE)
    verdicts.judge(
        factory.acva["verifier"], doubted.id, {claim.row["key"]: claim.seen}, "approved", method="on_site"
    )
    with pytest.raises(Refused, match="has not finished"):
        factory.send_for_technical_review(doubted)


@pytest.mark.long
def test_a_fuel_added_later_is_checked_afresh_if_its_type_changes_and_is_fixed_once_accepted(factory):
    factory.add(
        "fuel", "Oil", "Gas engine", fuel="gas_diesel_oil", unit="t", laboratory="none", gauge="meter"
    )
    period = projects.factory_period(factory)
    factory.answer(period, "Oil", quantity="5", ncv=AnswerInput(origin="ipcc"), ef=AnswerInput(origin="ipcc"))
    factory.submit(period)
    factory.start_review(period)
    factory.approve_rest(period)
    send_back(factory, period)
    factory.change("Oil", fuel="naphtha")
    factory.submit(period)
    assert set(states(factory, period)) == {
        "Fuel type",
        "Fuel burnt",
        "Net calorific value (NCV)",
        "CO₂ emission factor",
    }
    factory.approve_rest(period)
    factory.sign(factory.prepare_report(period))
    factory.accept(period)
    with pytest.raises(Refused, match="fixed for the crediting period"):
        factory.change("Oil", fuel="lignite")
