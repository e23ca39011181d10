"""What is harmless, what holds, and what lifts a hold."""

from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from activity.models import Notification
from calc.questions.model import Origin
from common.errors import Forbidden, NotFound, Refused, Stale
from monitoring.access import impacts_visible_to
from monitoring.amendments import assessing, in_question
from monitoring.amendments.holds import all_holds
from monitoring.fuel import deliveries
from monitoring.metering.readings import NewReading
from monitoring.models import Amendment, Assessment, Impact, Judgement
from monitoring.results import runs
from projects import engagements
from projects.plan.answers import AnswerInput
from registry.double_counting import overlaps
from registry.models import Overlap
from satyapan.demo import projects
from tests.monitoring.amendments import plants
from tests.monitoring.amendments.plants import APRIL, MAY_DAY, credits_of, in_the_way, issued_or_none
from tests.registry.credited import withdraw_report

MID_APRIL, MID_MAY = date(2025, 4, 16), date(2025, 5, 15)


def holding():
    return list(Amendment.objects.filter(impacts__in=all_holds()).distinct())


def assess(steps, amendment, by=None):
    by = by or steps.acva["lead_verifier"]
    assessing.assess(by, amendment.id, seen=assessing.token_of(amendment), reason="We saw the papers.")


def correct(steps, period, change=lambda: None):
    withdraw_report(steps, period)
    change()
    steps.submit(period)
    steps.approve_rest(period)
    steps.sign(steps.prepare_report(period))
    steps.accept(period)


def test_the_next_periods_work_passes_with_no_fuss(park, april):
    park.add_bill("A", MID_APRIL, MID_MAY, export="6000")
    plants.read(park, 5, export="6200")
    park.add_bill("A", date(2025, 5, 16), date(2025, 6, 15), export="1")
    park.add_certificate("M-A", date(2025, 12, 1), "0.2")
    park.add_meter("A", "M-NEW", (date(2025, 3, 1), "0.1"), **{"from": date(2025, 12, 5)})
    park.change("M-A", to=date(2025, 12, 4), testable="yes")
    assert not impacts_visible_to(park.preparer).exists()
    assert not Notification.objects.filter(text__icontains="amendment").exists()
    assert issued_or_none(park, april) == credits_of(april) == 4200


@pytest.mark.parametrize(
    ("mwh", "last", "credits"),
    [
        ({"export": "3000"}, 30, 2100),
        ({"export": "1500"}, 15, 3150),
        ({"import": "10"}, 30, 4193),
        ({"export": "7000"}, 30, None),
        ({"export": "5999.9"}, 30, None),  # less than a credit
    ],
)
def test_a_late_bill_counts_as_it_would_have_in_time(park, april, mwh, last, credits):
    park.add_bill("A", APRIL[0], date(2025, 4, last), **mwh)
    judgement = impacts_visible_to(park.preparer).get().judgement
    assert (judgement.holds, judgement.credits) == (credits is not None, credits or 4200)
    assert plants.would_give(april) == judgement.credits_today == judgement.credits


def test_changes_that_are_each_harmless_hold_once_they_cost_a_credit_together(park, april):
    park.add_bill("A", *APRIL, export="5999.5")
    assert holding() == []
    park.add_bill("A", *APRIL, series="joint", **{"import": "0.5"})
    assert plants.would_give(april) == 4199 and len(holding()) == 1


def test_a_bill_that_is_raised_hides_no_other_bill_of_its_meter(park):
    april = park.open(*APRIL)
    halves = (APRIL[0], date(2025, 4, 15)), (MID_APRIL, APRIL[1])
    park.type_readings(
        "A", [NewReading(w, *d, Decimal(m)) for d in halves for w, m in (("export", 3000), ("import", 0))]
    )
    park.add_bill("A", *halves[0], export="2000")
    park.answer(april, "", grid_data=projects.CEA_YEAR)
    park.submit(april)
    plants.change_bill(park, APRIL[0], export="3000")
    assert holding() == []
    park.add_bill("A", *halves[1], export="2500")
    assert plants.would_give(april) > credits_of(april) and len(holding()) == 1


def test_a_kinder_change_hides_no_correction_of_the_next_periods_certificate(parties):
    steps = plants.plant(parties, (plants.LATE[0], (date(2025, 8, 1), "5")), points="AB")
    steps.add_certificate("M-B", date(2025, 1, 1), "0.05")
    steps.change("M-B/2025-08", error="0.1")
    april = plants.submitted(steps)
    steps.add_certificate("M-A", date(2025, 3, 1), "0.05")
    steps.change("M-A/2025-08", error="0.1")
    steps.add_certificate("M-B", date(2025, 6, 1), "0.1")
    assert holding() == []
    steps.change("M-B/2025-06", error="1")
    [amendment] = holding()
    assert plants.would_give(april) > credits_of(april)
    assert amendment.impacts.get().evidence.get().name == "calibration-M-B-2025-06.pdf"


def test_readings_of_open_days_hold_where_they_lower_a_submitted_share_of_a_bill(park, april):
    park.add_bill("A", MID_APRIL, MID_MAY, export="6000")
    plants.read(park, 5, export="12400")
    assert plants.would_give(april) < credits_of(april) and issued_or_none(park, april) is None


def test_the_next_periods_work_is_not_blamed_for_an_earlier_hold(park, april):
    park.add_bill("A", APRIL[0], date(2025, 4, 15), export="1500")
    park.change("M-A", **{"from": MID_APRIL})
    held = holding()
    park.add_certificate("M-A", date(2025, 12, 1), "0.1")
    plants.read(park, 5)
    assert len(held) == 2 and holding() == held


def test_a_slip_that_is_put_right_holds_until_it_is_assessed(late, late_april):
    late.change("M-A/2025-08", error="5")
    late.change("M-A/2025-08", error="0.2")
    [slip] = holding()
    assert issued_or_none(late, late_april) is None
    assess(late, slip)
    late.change("M-A/2025-08", error="5")
    [again] = holding()
    assert again != slip and issued_or_none(late, late_april) is None


def test_an_assessment_lifts_every_period_that_its_amendment_holds(late, late_april):
    may = plants.accepted(late, 5)
    late.change("M-A/2025-08", error="0.3")
    assess(late, *holding())
    assert [issued_or_none(late, period) for period in (late_april, may)] == [credits_of(may)] * 2


def test_a_correction_lifts_only_its_own_period(late, late_april):
    may = plants.accepted(late, 5)
    before = late.issue(late_april).issued
    late.change("M-A/2025-08", error="5")
    correct(late, late_april)
    assert late.issue(late_april).cancelled == before - credits_of(late_april) > 0
    assert issued_or_none(late, may) is None
    correct(late, may)
    assert issued_or_none(late, may) == credits_of(late_april) and holding() == []


def test_a_hold_bars_acceptance_and_every_later_period_but_no_earlier_one(park, april):
    park.verify(may := plants.submitted(park, 5))
    june = plants.submitted(park, 6)
    park.add_bill("A", *plants.days_of(5), export="3000")
    assert "lowers the credits of period 2 from 4,200 to 2,100" in in_the_way(may, "accept")
    assert "period 2" in " ".join(in_question.obstacles(june))
    assert issued_or_none(park, april) == 4200


def test_a_report_is_not_signed_over_an_amendment_whatever_its_opinion(park):
    park.start_review(april := plants.submitted(park))
    park.choose_opinion(april, "disclaimer", "The logs are lost.")
    report = park.prepare_report(april)
    park.add_bill("A", *APRIL, **{"import": "7000"})
    with pytest.raises(Refused, match="raises the deficit"):
        park.sign(report)


def test_a_resubmission_lifts_a_hold_and_going_on_without_one_does_not(park):
    park.start_review(april := plants.submitted(park))
    park.add_bill("A", *APRIL, export="3000")
    lead = park.acva["lead_verifier"]
    park.move(lead, april, "return", "See the bill.")
    park.move(lead, april, "resume", "No answer.")
    assert in_question.obstacles(april)
    park.move(lead, april, "return", "See the bill.")
    park.submit(april)
    assert in_question.obstacles(april) == [] and credits_of(april) == 2100


def test_what_changed_while_a_period_was_returned_is_judged_when_its_review_goes_on(park):
    park.start_review(april := plants.submitted(park))
    lead = park.acva["lead_verifier"]
    park.move(lead, april, "return", "Look again.")
    park.add_certificate("M-A", date(2025, 12, 1), "0.1")
    park.add_bill("A", *APRIL, export="3000")
    assert not Amendment.objects.exists()
    park.move(lead, april, "resume", "No answer.")
    [shown] = impacts_visible_to(lead)
    assert (shown.amendment.cause, shown.judgement.credits) == ("returned", 2100) and holding()


def test_a_deeper_deficit_is_carried_even_when_the_report_stands(park):
    april = plants.accepted(park, export="0", imported="1000")
    park.start_review(may := plants.submitted(park, 5))
    assert credits_of(may) == 3500
    park.add_bill("A", *APRIL, **{"import": "4000"})
    assess(park, *holding())
    assert not runs.is_current(may.latest_submission.current_run)
    runs.recalculate(park.preparer, may.id)
    park.work()
    park.approve_rest(may)
    park.sign(park.prepare_report(may))
    park.accept(may)
    assert issued_or_none(park, may) == 1400 and in_question.flags(april) == []


def test_credits_issued_on_too_small_a_deficit_stay_in_question_after_an_assessment(park):
    plants.accepted(park, export="0", imported="1000")
    park.issue(may := plants.accepted(park, 5))
    park.add_bill("A", *APRIL, **{"import": "4000"})
    assess(park, *holding())
    assert "would give 1,400 credits, not 3,500" in in_question.obstacles(may)[0]


def test_a_harmless_loss_counts_once_the_carry_over_has_changed(park, april):
    may = plants.accepted(park, 5)
    park.add_bill("A", *plants.days_of(5), export="5999.5")
    correct(park, april, lambda: plants.read(park, 4, export="0", imported="0.5"))
    assert holding() == [] and plants.would_give(may) == 4199
    assert "would give 4,199 credits, not 4,200" in in_the_way(may, "issue")


def test_the_entity_the_agency_and_the_registry_are_told_and_nobody_else(park, april):
    park.add_bill("A", APRIL[0], MAY_DAY, export="3000")
    told = {
        n.member.organisation
        for n in Notification.objects.filter(text__contains="An amendment puts period 1")
    }
    assert told == {staff.organisation for staff in (park.entity, park.acva, park.registry)}


def test_only_the_lead_verifier_assesses_and_the_registry_once_no_agency_is_engaged(park, april, tenants):
    park.add_bill("A", *APRIL, export="3000")
    [amendment], registrar = holding(), park.registry["admin"]
    for other in (park.entity["signatory"], park.acva["verifier"], park.acva["admin"], registrar):
        with pytest.raises(Forbidden):
            assess(park, amendment, other)
    with pytest.raises(NotFound):
        assess(park, amendment, tenants["sample"]["lead_verifier"])
    engagements.end_engagement(park.entity["admin"], park.project.id, reason="Done.")
    with pytest.raises(Forbidden):
        assess(park, amendment)
    assess(park, amendment, registrar)
    assert issued_or_none(park, april) == 4200


def test_an_assessment_needs_a_reason_and_sight_of_every_amendment(park, april):
    park.add_bill("A", *APRIL, export="5990")
    [amendment], lead = holding(), park.acva["lead_verifier"]
    seen = assessing.token_of(amendment)
    with pytest.raises(Refused, match="Give a reason"):
        assessing.assess(lead, amendment.id, seen=seen, reason=" ")
    plants.change_bill(park, APRIL[0], export="100")
    with pytest.raises(Stale):
        assessing.assess(lead, amendment.id, seen=seen, reason="Immaterial.")
    assess(park, amendment)
    with pytest.raises(Refused, match="nothing to assess"):
        assess(park, amendment)
    assert issued_or_none(park, april) is None


def test_a_match_with_another_project_is_the_registrys_to_clear_first(park, april, tenants):
    theirs = plants.plant((tenants["solar"], tenants["sample"], tenants["registry"]), prefix="THEIRS")
    period = theirs.open(*APRIL)
    plants.read(theirs, 4)
    theirs.add_bill("A", *APRIL, number="S-250400", export="6000")
    theirs.answer(period, "", grid_data=projects.CEA_YEAR)
    theirs.submit(period)
    park.add_bill("A", *APRIL, number="S-250400", export="6000")
    [amendment] = holding()
    with pytest.raises(Refused, match="registry must first"):
        assess(park, amendment)
    warning = Overlap.objects.get(kind="invoice")
    overlaps.clear_overlap(park.registry["admin"], warning.id, seen=warning.facts, reason="Two sellers.")
    assess(park, amendment)
    assert in_question.obstacles(april) == []


def test_no_assessment_lifts_a_meter_that_is_counted_twice_until_it_is_put_right(late, late_april):
    plants.rename(late, "M-B", "0M-A")
    [amendment] = holding()
    with pytest.raises(Refused, match="No assessment lifts this, in period 1"):
        assess(late, amendment)
    plants.rename(late, "0M-A", "M-B")
    assess(late, amendment)
    assert issued_or_none(late, late_april) == credits_of(late_april)


def test_nor_a_meter_that_is_overdue_until_it_is_tested(park, april):
    park.change("M-A", interval_months="3")
    [amendment] = holding()
    with pytest.raises(Refused, match="overdue for calibration"):
        assess(park, amendment)
    park.add_certificate("M-A", date(2025, 8, 1), "0.1")
    assess(park, amendment)
    assert amendment not in holding()


def test_amendments_judgements_and_assessments_are_frozen(park, april):
    park.add_bill("A", *APRIL, export="3000")
    assess(park, *holding())
    for model in (Amendment, Impact, Judgement, Assessment):
        with pytest.raises(IntegrityError, match="frozen"), transaction.atomic():
            model.objects.update(created_at=model.objects.get().created_at)


def test_a_fuel_added_for_the_next_period_passes_until_it_has_a_submitted_day(factory):
    factory.submit(projects.factory_period(factory))
    factory.add("fuel", "Diesel", "Gas engine", fuel="gas_diesel_oil", unit="t")
    factory.add_delivery("Diesel", date(2025, 7, 3), "5", "t")
    assert not Amendment.objects.exists()
    factory.add_delivery("Diesel", date(2025, 6, 3), "5", "t")
    assert "Diesel" in holding()[0].impacts.get().judgement.faults[0]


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
    values = {"ncv": AnswerInput(origin=Origin.DELIVERIES), "ef": AnswerInput(origin=Origin.IPCC)}
    factory.answer(second, "Natural gas", **stock, **values)
    factory.answer(second, "", grid_data=projects.CEA_YEAR)
    factory.submit(first), factory.submit(second)

    gas = factory.item("Natural gas")
    right = deliveries.new_delivery(
        day=date(2025, 6, 28), quantity="700", unit="t", calorific_value="47", **last
    )
    how = {"seen": deliveries.revision(gas), "replacing": gas.deliveries.get(number="G-LAST").id}
    deliveries.save_delivery(factory.preparer, factory.project.id, gas.id, right, **how)
    assert "lowers the credits of period 2 from 527 to 496" in " ".join(in_question.obstacles(second))
