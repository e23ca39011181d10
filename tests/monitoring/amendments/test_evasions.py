"""Ways round a judgement that a review found, and ordinary work that was wrongly held."""

from datetime import date
from decimal import Decimal

import pytest

from common.errors import Refused
from common.explanations import explained
from monitoring.amendments import in_question
from monitoring.metering import bills, readings
from monitoring.metering.readings import NewReading
from monitoring.results import carry_over
from registry.models import Claim
from satyapan.demo import projects
from tests.monitoring.amendments import plants
from tests.monitoring.amendments.plants import APRIL, MAY_DAY, in_the_way, issued_or_none
from tests.monitoring.amendments.test_judging import assess, correct, holding


def reported_elsewhere(steps):
    steps.add("opening", "Elsewhere", periods="1", last_day=APRIL[1], credits="4200", deficit_tco2="0")


@pytest.mark.parametrize(
    ("day", "said"), [(date(2025, 5, 31), "reported elsewhere"), (date(2025, 4, 10), "No period covers")]
)
def test_an_opening_position_that_no_longer_meets_the_period_holds_it(parties, day, said):
    steps = plants.plant(parties, more=reported_elsewhere)
    may = plants.submitted(steps, 5)
    steps.change("Elsewhere", last_day=day)
    assert said in in_question.obstacles(may)[0]


def test_credits_do_not_move_between_vintages(park):
    march, april = (date(2026, 3, 1), date(2026, 3, 31)), (date(2026, 4, 1), date(2026, 4, 30))
    period, item = park.open(march[0], april[1]), park.item("A")
    ways = (("export", 6000), ("import", 0))
    park.type_readings(
        "A", [NewReading(way, *days, Decimal(m)) for days in (march, april) for way, m in ways]
    )
    park.add_bill("A", *march, export="3000")
    park.answer(period, "", grid_data=projects.CEA_YEAR)
    park.submit(period)
    how = {"seen": readings.revision(item), "replacing": item.readings.get(series="invoice").id}
    moved = bills.Bill("invoice", *april, {"export": Decimal(3000)})
    bills.save_bill(park.preparer, park.project.id, item.id, moved, **how)
    assert "vintage 2026-27 from 4,200 to 2,100" in in_question.obstacles(period)[0]


def test_an_overdue_meter_that_can_be_tested_after_all_closes_the_gate_even_once_assessed(parties):
    steps = plants.plant(parties, plants.LATE[:1])
    steps.change("M-A", to=APRIL[1], testable=steps.shown_by("no", "Burnt", "Burnt out."))
    steps.start_review(april := plants.submitted(steps))
    steps.change("M-A", to=None)
    assess(steps, *holding())
    assert "can still be tested" in in_the_way(april, "send-for-technical-review")


def test_a_kinder_change_hides_no_harm_that_is_done_in_two_steps(parties):
    steps = plants.plant(parties, (plants.LATE[0], (date(2025, 8, 1), "-5")), points="AB")
    steps.add_certificate("M-A", date(2025, 1, 1), "0.05")
    april = plants.submitted(steps)
    steps.add_certificate("M-B", date(2025, 3, 1), "0.05")
    steps.change("M-A/2025-01", date=date(2024, 1, 1))
    assert holding() == []
    steps.change("M-A", interval_months="12")
    assert "Only an earlier amendment" in in_question.obstacles(april)[0]


def test_a_blank_that_stops_the_calculation_erases_no_deficit_and_cannot_be_assessed(park):
    plants.accepted(park, export="0", imported="1000")
    may = plants.drafted(park, 5)
    park.add_bill("A", *APRIL, **{"import": "4000"})
    assess(park, *holding())
    park.change("M-A", **{"class": None})
    assert Decimal(carry_over.brought_forward(may)["deficit_tco2"]) == Decimal("2800.4")
    with pytest.raises(Refused, match="cannot be calculated on today's records"):
        assess(park, *holding())


def test_an_assessment_excuses_only_the_loss_that_was_assessed(park, april):
    may = plants.accepted(park, 5)
    park.add_bill("A", *plants.days_of(5), export="599.95")
    plants.change_bill(park, MAY_DAY, export="6000")
    assess(park, *holding())
    plants.change_bill(park, MAY_DAY, export="5999.5")
    correct(park, april, lambda: plants.read(park, 4, export="0", imported="0.5"))
    assert plants.would_give(may) == 4199 and issued_or_none(park, may) is None


def test_an_answer_that_is_cleared_holds_though_the_engine_can_do_without_it(park, april):
    park.change("Block A", capacity_mw=None)
    assert "Block A still needs" in in_the_way(april, "issue")


def test_records_for_later_days_may_be_entered_a_little_at_a_time(park, april):
    with explained("", seen=""):  # as on a page, where a question would be a refusal
        park.add("meter", "NEXT", "A")
        park.change("NEXT", **{"from": date(2025, 12, 5)})
        park.add("calibration", "C-9", "M-A", serial="M-A")
        park.change("C-9", date=date(2025, 12, 1))
        park.change("C-9", error="0.1", date=park.shown_by(date(2025, 12, 1), "Next certificate"))
    assert not Claim.objects.filter(name__icontains="next").exists()
    assert issued_or_none(park, april) == 4200


def test_the_next_periods_bill_does_not_stop_a_review_from_going_on(park):
    park.start_review(april := plants.submitted(park))
    lead = park.acva["lead_verifier"]
    park.move(lead, april, "return", "My error.")
    park.add_bill("A", date(2025, 4, 16), date(2025, 5, 15), export="6000")
    park.move(lead, april, "resume", "My error.")
    park.approve_rest(april)
    assert park.send_for_technical_review(april).opinion == "unmodified"
