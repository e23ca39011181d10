"""Double counting of what is not electricity."""

from datetime import date
from uuid import uuid4

import pytest
from django.core.files.base import ContentFile

from projects.plan.answers import AnswerInput
from registry.double_counting import claims
from registry.double_counting.clashes import clash_of
from registry.models import Claim, Overlap
from satyapan.demo import methodologies, projects
from satyapan.demo.methodologies import FIGURES, GAS
from satyapan.demo.papers import paper

APRIL = date(2025, 4, 1), date(2025, 4, 30)


def invoice(quantity, unit):
    compared = {"series": "invoice", "from": "2025-04-01", "to": "2025-04-30", "stated": quantity}
    value = {"readings": [], "comparisons": [{**compared, "origins": [{"number": "12"}]}]}
    (claimed,) = claims._invoices({"kind": "metered", "unit": unit, "value": value})
    return Claim(kind=claimed.kind, particulars=claimed.particulars, project_id=uuid4())


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        (("500", "Nm³"), ("500", "Nm³"), True),
        (("2", "t"), ("2000", "kg"), True),
        (("2", "MWh"), ("2000", "kWh"), True),
        (("500", "Nm³"), ("500", "MWh"), False),
        (("500", "Nm³"), ("500", "m³"), False),
        (("2", "t"), ("2", "kg"), False),
    ],
)
def test_a_short_invoice_number_needs_the_same_quantity_of_the_same_kind(one, other, is_same):
    assert bool(clash_of([invoice(*one), invoice(*other)])) is is_same


@pytest.mark.parametrize(
    ("field", "unit", "is_quantity"),
    [
        ("p_P", "t", True),
        ("p_EC", "kWh", True),
        ("figure", "bricks", True),
        ("p_freight", "t·km", True),
        ("p_w_CH4", "tCH₄/t", False),
        ("p_share", "", False),
        ("tdl", "%", False),
    ],
)
def test_a_typed_amount_of_anything_is_a_quantity_and_a_rate_is_not(field, unit, is_quantity):
    assert claims._is_quantity({"vintage": "2025-26", "field": field, "unit": unit}) is is_quantity


@pytest.mark.long
def test_two_mills_cannot_both_rest_their_output_on_one_file(tenants, parties):
    register = paper("production.pdf", "Production register").read()
    for entity in (parties[0], tenants["solar"]):
        mill = projects.pumps(entity, *parties[1:], methodology=methodologies.EFFICIENCY)
        methodologies.saves_electricity(mill, fuel="yes")
        mill.change(FIGURES, p_P_hist="1000", p_FC_hist="5000", p_EF_hist="0.09")
        mill.register()
        period = projects.pumps_period(mill, *APRIL)
        cited = mill.cite(ContentFile(register, "production.pdf"))
        mill.answer(period, FIGURES, p_P=AnswerInput("80", attach=(cited,)))
        mill.submit(period)
    assert Overlap.objects.get(name="production.pdf").holds_issuance


@pytest.mark.long
def test_two_landfills_cannot_both_claim_one_gas_meter_or_its_invoice(tenants, parties):
    for entity in (parties[0], tenants["solar"]):
        flare = methodologies.landfill(entity, *parties[1:])
        flare.register()
        period = methodologies.landfill_period(flare)
        flare.add_bill(GAS, *APRIL, number="7", amount="600000")
        flare.submit(period)
    held = {overlap.name: overlap.finding for overlap in Overlap.objects.filter(holds_issuance=True)}
    assert "on 91 days, from 1 Apr 2025 to 30 Jun 2025" in held["FLOW-1"]
    assert "An invoice of this number" in held["7"]
