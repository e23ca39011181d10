"""A later period, or vintage, is offered the answers that seldom change."""

from datetime import date

from django.urls import reverse

from monitoring.periods.answer_set import answer_set_for
from monitoring.workflow.standing_answers import offers
from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import projects
from tests.pages import client_of, send, text_of
from tests.replay import replayed

JULY, SEPTEMBER = date(2025, 7, 1), date(2025, 9, 30)


def offered(period, vintage="2025-26"):
    return {offer.row["field"]: offer.row for offer in offers(answer_set_for(period, vintage))}


def url_of(period):
    return reverse("period-unchanged", args=[period.id, "2025-26"])


def confirm(steps, period, *fields, **typed):
    keys = [row["key"] for field, row in offered(period).items() if field in fields or not fields]
    return send(client_of(steps.preparer), url_of(period), holds=keys, **typed)


@replayed
def first(factory):
    period = projects.factory_period(factory)
    factory.answer(period, "Natural gas", closing_stock="12")
    return period


def test_once_they_are_confirmed_only_the_new_measurements_are_lacking(factory, first):
    second = factory.open(JULY, SEPTEMBER)
    assert DraftPeriod(second).next_task.title == "Confirm what has not changed"
    confirm(factory, second)
    answer_set = answer_set_for(second, "2025-26")
    assert [lack for node in answer_set.root.walk() for lack in answer_set.lacking(node)] == [
        "Baseline consumption (readings)",
        "Project consumption (readings)",
        "Electricity generated",
        "Fuel burnt",
        "Closing stock",
    ]
    claim = answer_set.node(factory.item_id("Spinning mill")).answers["case"]
    assert (claim.value, claim.evidence[0]["name"]) == ("C.I", "load-study.pdf") and "demand" in claim.note
    assert answer_set.node(factory.item_id("Natural gas"))["opening_stock"] == "12"
    assert offered(second) == {}


def test_an_invoices_figure_and_a_stock_from_before_a_gap_are_not_offered(factory, first):
    factory.answer(first, "Natural gas", ncv=projects.AnswerInput("48", "invoice"))
    assert offered(factory.open(date(2025, 8, 1), SEPTEMBER)).keys() == {
        "period_scenario",
        "case",
        "ef",
        "grid_data",
    }


def test_what_is_unticked_or_already_answered_is_left_alone(factory, first):
    second = factory.open(JULY, SEPTEMBER)
    factory.answer(second, "Spinning mill", period_scenario="C", case="C.III")
    confirm(factory, second, "ef", "case")
    answer_set = answer_set_for(second, "2025-26")
    gas = answer_set.node(factory.item_id("Natural gas"))
    assert (answer_set.node(factory.item_id("Spinning mill"))["case"], gas["ef"], gas["ncv"]) == (
        "C.III",
        "ipcc",
        None,
    )


def test_a_doubted_claim_is_shown_but_not_ticked(factory, first):
    factory.submit(first)
    factory.start_review(first)
    factory.judge(first, "Case claimed", "doubted", "The engine stood idle.")
    second = factory.open(JULY, SEPTEMBER)
    page = client_of(factory.preparer).get(url_of(second))
    assert "The verifier set this claim aside" in text_of(page)
    assert [field for field, row in offered(second).items() if row["key"] not in page.context["ticked"]] == [
        "case"
    ]


def test_a_page_that_is_out_of_date_confirms_nothing(factory, first):
    second = factory.open(JULY, SEPTEMBER)
    seen = client_of(factory.preparer).get(url_of(second)).context["form"]["seen"].value()
    factory.answer(first, "Natural gas", closing_stock="13")
    assert "There is a problem" in text_of(confirm(factory, second, seen=seen))
    assert not second.parameters.exists()


def test_a_periods_second_vintage_is_offered_its_firsts_answers(pumps):
    period = projects.pumps_period(pumps, date(2026, 3, 1), date(2026, 4, 30))
    period.parameters.filter(vintage="2026-27").delete()
    assert offered(period) == {}
    assert {field: row["shown"] for field, row in offered(period, "2026-27").items() if "tdl" in field} == {
        "tdl": "4",
        "tdl_year": "2024",
    }
