"""Records that serve several periods, and change after one of them is submitted."""

from datetime import date

import pytest
from django.test import Client
from django.urls import reverse

from calc.questions.model import Origin
from common.errors import Refused
from monitoring import carry, deliveries, dependence, restating
from monitoring.models import Restatement
from monitoring.tasklist import Draft
from projects.answers import Entry
from satyapan.demo import projects
from tests.pages import client_of, text_of
from tests.registry.credited import accepted, submitted, withdraw_report
from tests.replay import replayed

pytestmark = pytest.mark.usefixtures("plain_reports")
APRIL = date(2025, 4, 1), date(2025, 4, 30)


@replayed
def late(pumps):
    """Both meters were tested late, in August."""
    tests = (date(2022, 1, 1), "0.05"), (date(2025, 8, 1), "0.5")
    for name, serial in (("Old motors", "DH-OLD"), ("New motors", "DH-NEW")):
        pumps.add_meter(name, serial, *tests, **{"from": date(2022, 1, 1)})
    return pumps


def resubmit(steps, period):
    steps.submit(period)
    steps.approve_rest(period)
    report = steps.sign(steps.prepare_report(period))
    steps.accept(period)
    return report


def would_give(period):
    """What it would be issued if it were submitted again."""
    return sum(vintage.result.credits for vintage in Draft(period).computed)


def messages(period):
    return " ".join(flag.message for flag in dependence.flags(period))


def bill(steps, mwh, first=APRIL[0], last=APRIL[1], item="New motors"):
    steps.add_bill(item, first, last, **{"import": mwh})


@pytest.mark.long
def test_a_corrected_certificate_reaches_the_other_period_that_used_it(late):
    april, may = accepted(late, 4), accepted(late, 5)
    late.issue(april), late.issue(may)
    withdraw_report(late, april)
    late.change("DH-OLD/2025-08", error="5")
    assert resubmit(late, april).credits == 64
    assert "a certificate" in messages(may) and "would give 64 credits, not 74" in messages(may)
    public = Client().get(reverse("report-check", args=[may.reports.get().token]))
    assert "may be corrected too" in text_of(public)
    with pytest.raises(Refused, match="must be withdrawn and corrected too"):
        accepted(late, 6)

    withdraw_report(late, may)
    resubmit(late, may)
    assert late.issue(april).cancelled == late.issue(may).cancelled == 10
    assert messages(may) == "" and not Restatement.objects.exists()


@pytest.mark.long
def test_a_change_flags_a_signed_period_once_it_is_submitted_and_until_it_is_undone(late):
    april = accepted(late, 4)
    late.change("DH-OLD/2025-08", error="5")
    assert messages(april) == ""
    may = submitted(late, 5)
    assert dependence.must_be_corrected(april)
    assert "Withdraw a report that now certifies too much" in text_of(client_of(late.acva["admin"]).get("/"))
    with pytest.raises(Refused, match="would give 64 credits, not 74"):
        late.issue(april)

    late.move(late.entity["signatory"], may, "withdraw", "A slip in a certificate.")
    late.change("DH-OLD/2025-08", error="0.5")
    late.submit(may)
    assert messages(april) == "" and late.issue(april).issued == 74


@pytest.mark.long
def test_credits_wait_while_a_record_changed_since_the_report_gives_fewer(late):
    april = accepted(late, 4)
    late.change("DH-OLD/2025-08", error="5")
    with pytest.raises(Refused, match="now give fewer credits: a meter, a certificate"):
        late.issue(april)
    entity, page = client_of(late.preparer), reverse("period-credits", args=[april.id])
    assert "Issuance is held back" in text_of(entity.get(page))
    late.change("DH-OLD/2025-08", error="0.5")
    assert "the registry issues the credits" in text_of(entity.get(page))
    assert late.issue(april).issued == 74


@pytest.mark.long
def test_a_bill_that_comes_between_acceptance_and_issuance_is_not_credited(pumps):
    april = accepted(pumps, 4)
    bill(pumps, "260")
    with pytest.raises(Refused, match="a bill that came late"):
        pumps.issue(april)
    withdraw_report(pumps, april)
    resubmit(pumps, april)
    assert pumps.issue(april).issued == 30


def test_a_period_in_review_is_not_signed_on_a_certificate_since_corrected(late):
    late.start_review(april := submitted(late, 4))
    late.approve_rest(april)
    report = late.prepare_report(april)
    late.change("DH-OLD/2025-08", error="5")
    with pytest.raises(Refused, match="now give less: a meter, a certificate"):
        late.sign(report)


def test_a_certificate_recorded_since_counts_and_a_kinder_one_does_not(pumps):
    pumps.add_meter("Old motors", "DH-OLD", (date(2022, 1, 1), "0.05"), **{"from": date(2022, 1, 1)})
    submission = submitted(pumps, 4).latest_submission
    pumps.add_certificate("DH-OLD", date(2025, 8, 1), "5")
    assert restating.restated(submission).causes == ["plan"]
    pumps.add_certificate("DH-OLD", date(2025, 3, 1), "0.05")
    assert would_give(submission.period) >= submission.current_run.outcome.credits
    assert restating.restated(submission) is None


def test_a_deeper_deficit_is_carried_to_the_next_period(late):
    april = accepted(late, 4, new="350")
    late.change("DH-OLD/2025-08", error="5")
    may, (vintage,) = submitted(late, 5), Draft(april).computed
    owed = carry.brought_forward(may)["deficit_tco2"]
    assert owed == vintage.carried_forward["deficit_tco2"]
    assert float(owed) > float(april.latest_submission.current_run.outcome.carried_forward["deficit_tco2"])
    assert messages(april) == ""


def test_a_late_bill_inside_a_signed_period_flags_it(pumps):
    april = accepted(pumps, 4)
    bill(pumps, "260")
    submitted(pumps, 5)
    assert "a bill that came late" in messages(april) and "would give 30 credits, not 76" in messages(april)


@pytest.mark.parametrize(
    ("item", "mwh", "last", "credits"),
    [
        ("New motors", "260", 30, 30),
        ("New motors", "160", 15, 30),  # half of the month's reading is 100
        ("Old motors", "240", 30, 30),
        ("New motors", "140", 30, None),
        ("Old motors", "360", 30, None),
        ("New motors", "200.1", 30, None),  # less than a credit
    ],
)
def test_a_late_bill_counts_as_it_would_have_in_time(pumps, item, mwh, last, credits):
    april = submitted(pumps, 4)
    bill(pumps, mwh, last=date(2025, 4, last), item=item)
    restatement = restating.restated(april.latest_submission)
    if credits is None:
        assert restatement is None and would_give(april) == 76
    else:
        (vintage,) = Draft(april).compute(restatement.snapshot)
        assert vintage.result.credits == would_give(april) == credits


def test_a_late_bill_that_completes_an_earlier_one_is_read_with_it(pumps):
    april = projects.pumps_period(pumps, *APRIL)
    bill(pumps, "60", last=date(2025, 4, 15))
    pumps.submit(april)
    bill(pumps, "140", first=date(2025, 4, 16))
    assert restating.restated(april.latest_submission) is None


def test_a_late_bill_with_open_days_is_made_up_there_and_not_twice(pumps):
    april = accepted(pumps, 4)
    bill(pumps, "260", date(2025, 4, 16), date(2025, 5, 15))
    assert restating.restated(april.latest_submission) is None
    may = submitted(pumps, 5)
    assert may.latest_submission.current_run.outcome.credits < 76 and messages(april) == ""


def test_a_late_bill_across_two_submitted_periods_is_made_up_in_the_one_under_review(pumps):
    april, may = accepted(pumps, 4), submitted(pumps, 5)
    bill(pumps, "260", date(2025, 4, 16), date(2025, 5, 15))
    assert restating.restated(may.latest_submission).causes == ["bills"]
    pumps.move(pumps.entity["signatory"], may, "withdraw", "A late bill.")
    pumps.submit(may)
    assert restating.restated(may.latest_submission) is None and messages(april) == ""


@pytest.mark.long
def test_a_corrected_fuel_invoice_reaches_the_period_that_burnt_its_stock(factory):
    def claim(period):
        case = factory.shown_by("C.II", "Study", "Shown.")
        factory.answer(period, "Spinning mill", period_scenario="C", case=case)

    last = {"number": "G-LAST", "calorific_unit": "GJ/t", "basis": "ncv"}
    claim(first := projects.factory_period(factory))
    factory.add_delivery("Natural gas", date(2025, 6, 28), "700", "t", calorific_value="50", **last)
    factory.answer(first, "Natural gas", closing_stock="700")
    claim(second := factory.open(date(2025, 7, 1), date(2025, 9, 30)))
    factory.type_monthly(second, "Old ring frames", "1000", "1040", "960")
    factory.type_monthly(second, "New ring frames", "660", "690", "650")
    factory.answer(second, "Gas engine", generated_mwh="3600")
    stock = {"quantity": "700", "opening_stock": "700", "closing_stock": "0"}
    values = {"ncv": Entry(origin=Origin.DELIVERIES), "ef": Entry(origin=Origin.IPCC)}
    factory.answer(second, "Natural gas", **stock, **values)
    factory.answer(second, "", grid_data=projects.CEA_YEAR)
    for period in (first, second):
        factory.submit(period)
        factory.verify(period)
        factory.accept(period)

    withdraw_report(factory, first)
    gas = factory.item("Natural gas")
    right = deliveries.new_delivery(
        day=date(2025, 6, 28), quantity="700", unit="t", calorific_value="47", **last
    )
    how = {"seen": deliveries.revision(gas), "replacing": gas.deliveries.get(number="G-LAST").id}
    deliveries.save_delivery(factory.preparer, factory.project.id, gas.id, right, **how)
    resubmit(factory, first)
    assert "a fuel delivery" in messages(second) and "would give 496 credits, not 527" in messages(second)
