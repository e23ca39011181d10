"""Orders of events that once gave too many credits."""

from datetime import date

from django.test import Client
from django.urls import reverse

from registry.credits import vintages
from registry.models import Overlap
from registry.public import register
from tests.monitoring.amendments import plants
from tests.monitoring.amendments.plants import APRIL, MAY_DAY, in_the_way, issued_or_none
from tests.pages import client_of, text_of


def test_a_late_bill_with_one_open_day_holds_issuance(park, april):
    park.add_bill("A", APRIL[0], MAY_DAY, export="3000")
    assert issued_or_none(park, april) is None


def test_a_change_that_cannot_be_calculated_does_not_lift_a_hold(late, late_april):
    late.change("M-A/2025-08", error="5")
    late.change("M-A", **{"from": date(2025, 4, 16)})
    assert issued_or_none(late, late_april) is None


def test_a_change_that_cannot_be_calculated_closes_the_gate(late):
    late.start_review(april := plants.submitted(late))
    late.approve_rest(april)
    late.do_the_fieldwork(april)
    assert in_the_way(april, "send-for-technical-review") == ""
    late.change("M-A", **{"from": date(2025, 4, 16)})
    assert "cannot be calculated" in in_the_way(april, "send-for-technical-review")


def test_a_kinder_change_hides_no_other(late, late_april):
    late.change("M-B/2025-08", error="0.3")
    plants.add_bare_certificate(late, "M-A", date(2025, 3, 1))
    assert plants.would_give(late_april) > plants.credits_of(late_april)
    assert issued_or_none(late, late_april) is None


def test_nor_does_a_kinder_change_that_came_first(late, late_april):
    plants.add_bare_certificate(late, "M-A", date(2025, 3, 1))
    late.change("M-B/2025-08", error="0.3")
    assert plants.would_give(late_april) > plants.credits_of(late_april)
    assert issued_or_none(late, late_april) is None


def test_another_tenants_serial_and_a_smaller_capacity_close_the_gate_and_warn(park, tenants):
    plants.submitted(
        plants.plant((tenants["solar"], tenants["sample"], tenants["registry"]), prefix="THEIRS")
    )
    park.start_review(april := plants.submitted(park))
    park.approve_rest(april)
    park.do_the_fieldwork(april)
    plants.rename(park, "M-A", "THEIRS-A")
    park.change("M-A/2025-01", serial="THEIRS-A")
    park.change("Block A", capacity_mw="1")
    park.work()
    said = in_the_way(april, "send-for-technical-review")
    assert "count something twice" in said and "1 MW" in said
    assert Overlap.objects.get(kind="meter", holds_issuance=True, periods=april).name == "THEIRS-A"


def test_a_deeper_deficit_holds_the_period_that_is_submitted_after_it(park):
    plants.accepted(park, export="0", imported="1000")
    park.start_review(may := plants.submitted(park, 5))
    park.approve_rest(may)
    park.do_the_fieldwork(may)
    park.add_bill("A", *APRIL, **{"import": "4000"})
    assert "raises the deficit" in in_the_way(may, "send-for-technical-review")


def test_issued_credits_are_in_question_at_once_and_everywhere(late, late_april):
    may = plants.accepted(late, 5)
    credits = late.issue(late_april).issued + late.issue(may).issued
    late.add_bill("A", *APRIL, export="3000")
    __, found = register.look_up(f"P{late.project.serial:05}-V2025-1 to {credits}")
    assert sum(stretch.credits for stretch in found if stretch.status == "in_question") == credits
    assert vintages.totals("2025-26")["in_question"] == credits


def test_a_certificate_corrected_after_the_last_issuance_puts_it_in_question(late, late_april):
    issuance = late.issue(late_april)
    late.change("M-A/2025-08", error="5")
    page = Client().get(reverse("public-serial"), {"serial": issuance.blocks.get().serials})
    assert "Issued, but in question" in text_of(page)


def test_a_bill_that_is_removed_stays_on_record_and_still_holds(park, april):
    park.add_bill("A", *APRIL, number="1042", export="3000")
    plants.remove_bill(park, APRIL[0])
    assert issued_or_none(park, april) is None
    assert "Invoice 1042" in text_of(client_of(park.acva["verifier"]).get(april.get_absolute_url()))
