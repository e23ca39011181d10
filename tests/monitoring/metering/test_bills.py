"""Invoices, joint meter readings and check meters, against the main meter. Figures are worked by hand."""

from datetime import date
from decimal import Decimal
from fractions import Fraction as F

import pytest
from django.urls import reverse

from monitoring.metering import bills, readings
from monitoring.metering.readings import NewReading
from monitoring.models import Series
from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import projects
from satyapan.demo.papers import paper
from snapshots.words import invoice_name
from tests.monitoring.outcomes import daily
from tests.pages import client_of, send, text_of

POINT = "132 kV substation"
FIRST, LAST = date(2025, 4, 1), date(2025, 4, 3)


def three_days(steps, export=(100, 200, 300), imported=(1, 2, 3), last=LAST):
    period = steps.open(FIRST, last)
    steps.type_readings(POINT, daily(FIRST, *export, direction="export") + daily(FIRST, *imported))
    steps.answer(period, "", grid_data=projects.CEA_YEAR)
    return period


def supplied(period):
    (generation,) = DraftPeriod(period).computed[0].result.as_json()["generation"]
    return Decimal(generation["export_mwh"]), Decimal(generation["import_mwh"])


def told(period, code):
    return [check["message"] for check in DraftPeriod(period).checks if check["code"] == code]


def url(steps, period, name, *more):
    return reverse(name, args=[period.id, "2025-26", steps.item_id(POINT), *more])


@pytest.mark.parametrize("series", [Series.INVOICE, Series.JOINT])
@pytest.mark.parametrize(
    ("export", "imported", "counted", "winner"),
    [("590", "7", (590, 7), "bill"), ("610", "5", (600, 6), "meter")],
)
def test_the_more_conservative_of_a_bill_and_its_days_counts(
    solar, series, export, imported, counted, winner
):
    period = three_days(solar)
    solar.add_bill(POINT, FIRST, LAST, series=series, export=export, **{"import": imported})
    assert supplied(period) == counted
    messages = told(period, "bill_differs")
    assert len(messages) == 2 and all(f"The {winner}'s figure counts" in message for message in messages)
    assert f"gives {export}.000 MWh for 1 Apr 2025 to 3 Apr 2025, and the meter 600.000 MWh" in messages[0]


def test_a_bill_that_only_rounds_to_whole_kwh_raises_nothing_and_still_caps(solar):
    period = three_days(solar, export=(100, 200, "300.0004"))
    solar.add_bill(POINT, FIRST, LAST, export="600", **{"import": "6"})
    assert supplied(period) == (600, 6)
    assert not told(period, "bill_differs") + told(period, "bills_missing")


def test_of_an_invoice_and_a_joint_reading_the_lower_export_counts(solar):
    period = three_days(solar)
    solar.add_bill(POINT, FIRST, LAST, export="595")
    solar.add_bill(POINT, FIRST, LAST, series=Series.JOINT, export="580")
    assert supplied(period)[0] == 580
    invoice, joint = told(period, "bill_differs")
    assert "Another bill also has those days" in invoice and "The bill's figure counts" in joint


def test_a_baseline_meter_is_held_down_and_a_project_meter_up(pumps):
    period = projects.pumps_period(pumps, FIRST, date(2025, 4, 30))
    for name, lower_and_higher in (("Old motors", "290"), ("New motors", "210")):
        pumps.add_bill(name, period.start, period.end, **{"import": lower_and_higher})
    assert DraftPeriod(period).computed[0].result.reductions_tco2 == 80 * F("0.704675") * F("1.04")


def test_a_bill_across_the_edge_is_compared_whole_and_only_its_inside_counts(solar):
    period = three_days(solar, last=date(2025, 4, 2))
    solar.add_bill(POINT, FIRST, LAST, export="540")
    assert supplied(period)[0] == 270


def test_two_bills_that_make_up_one_reading_are_compared_together(solar):
    period = solar.open(FIRST, date(2025, 4, 30))
    solar.type_monthly(period, POINT, "3000", direction="export")
    solar.add_bill(POINT, FIRST, date(2025, 4, 14), number="A", export="1400")
    assert "readings run over other days" in told(period, "bill_not_compared")[0]
    solar.add_bill(POINT, date(2025, 4, 15), period.end, number="B", export="1500")
    assert "Invoice A and Invoice B gives 2,900.000 MWh" in told(period, "bill_differs")[0]


def test_a_bill_over_missing_days_caps_export_and_never_lowers_a_filled_import(solar):
    period = three_days(solar, export=(100, None, 300), imported=(1, None, 3))
    solar.answer(period, POINT, export_mwh_gap_method="zero", import_mwh_gap_method="rated")
    solar.answer(period, POINT, import_mwh_rated_mw="1")
    solar.add_bill(POINT, FIRST, LAST, export="380", **{"import": "6"})
    assert supplied(period) == (380, 28)
    assert "no reading for 1 day of those" in told(period, "bill_not_compared")[1]


def test_an_invoice_is_for_the_owners_share_and_a_joint_reading_for_the_whole_meter(solar):
    solar.change(POINT, pooled=projects.AnswerInput("yes", note="By the utility."))
    period = three_days(solar, export=(1000,), imported=(0,), last=FIRST)
    for direction in ("export", "import"):
        solar.detail_readings(POINT, direction, {"share": {"own": "1", "all": "4"}})
    solar.add_bill(POINT, FIRST, FIRST, export="250")
    assert (supplied(period)[0], told(period, "bill_differs")) == (250, [])
    solar.add_bill(POINT, FIRST, FIRST, series=Series.JOINT, export="960")
    assert supplied(period)[0] == 240


def test_export_with_no_bill_is_pointed_out(solar):
    period = three_days(solar)
    solar.add_bill(POINT, FIRST, FIRST, export="100")
    assert "covers 2 Apr 2025 to 3 Apr 2025" in told(period, "bills_missing")[0]


@pytest.mark.parametrize(("check", "is_raised"), [((100, 200, 303), False), ((100, 200, "303.1"), True)])
def test_a_check_meter_is_compared_by_the_month_and_never_counted(solar, check, is_raised):
    period = three_days(solar)
    solar.type_readings(POINT, daily(FIRST, *check, direction="export"), Series.CHECK)
    assert supplied(period) == (600, 6)
    assert ["0.517% apart. Have both tested" in m for m in told(period, "check_meter_differs")] == [
        True
    ] * is_raised


def test_a_check_meter_follows_the_bills_days_and_knows_of_a_later_test(solar):
    period = three_days(solar)
    solar.type_readings(POINT, daily(FIRST, 102, 200, 300, direction="export"), Series.CHECK)
    assert not told(period, "check_meter_differs")
    solar.add_bill(POINT, FIRST, FIRST, export="100")
    solar.add_certificate("MAIN-132", date(2025, 4, 20), "0.1")
    (message,) = told(period, "check_meter_differs")
    assert message.startswith("For 1 Apr 2025 the main") and "next tested on 20 Apr 2025" in message


def test_a_changed_bill_loses_its_parameters_approval(solar):
    period = three_days(solar)
    solar.submit(period)
    solar.start_review(period)
    solar.approve_rest(period)
    solar.move(solar.acva["verifier"], period, "return", "Add the invoice.")
    solar.add_bill(POINT, FIRST, LAST, export="600")
    solar.submit(period)
    assert [standing.row["label"] for standing in solar.review(period).unsettled] == ["Electricity exported"]


def test_removing_a_submitted_bill_is_an_amendment_and_the_submission_keeps_it(solar):
    period, item = three_days(solar), solar.item(POINT)
    solar.add_bill(POINT, FIRST, FIRST, number="7", export="100")
    solar.submit(period)
    bill = item.readings.get(series=Series.INVOICE)
    bills.remove_bill(solar.preparer, solar.project.id, item.id, bill.id, seen=readings.revision(item))
    [change] = period.latest_submission.impacts.get().changes
    assert "Invoice 7" in change["name"] and change["after"] is None
    assert invoice_name(period.latest_submission.snapshot["invoices"][0]) == "Invoice 7"


def test_a_faulty_bill_keeps_its_upload_and_an_overlap_is_refused(solar):
    period, client = three_days(solar), client_of(solar.preparer)
    solar.add_bill(POINT, FIRST, FIRST, export="100")
    typed = {
        "series": "invoice",
        "first_day": "1/4/2025",
        "last_day": "3/4/2025",
        "unit": "MWh",
        "export": "6",
    }
    response = send(client, url(solar, period, "bill-add"), upload=paper("late.pdf", "Late"), **typed)
    assert "A bill is already recorded for 1 Apr 2025" in text_of(response)
    assert response.context["form"].viewed["id"] == str(solar.project.documents.get(name="late.pdf").id)


def test_a_bill_can_be_corrected_to_the_other_kind(solar):
    period, client = three_days(solar), client_of(solar.preparer)
    solar.add_bill(POINT, FIRST, LAST, export="590", **{"import": "6"})
    held = solar.item(POINT).readings.exclude(series=Series.MAIN)
    page = url(solar, period, "bill", held.first().id)
    assert client.get(page).context["form"]["export"].value() == "590000"
    send(client, page, series="joint", first_day=FIRST, last_day=LAST, unit="MWh", export="598")
    assert list(held.values_list("series", "direction", "mwh")) == [("joint", "export", "598")]


def test_a_reading_replaced_by_a_file_no_longer_claims_to_be_a_bill(solar):
    period, item = solar.open(FIRST, FIRST), solar.item(POINT)
    solar.add_bill(POINT, FIRST, FIRST, cited=solar.cite(paper("bill.pdf", "Bill")), export="5")
    bills.use_as_readings(
        solar.preparer, solar.project.id, item.id, FIRST, period.end, seen=readings.revision(item)
    )
    solar.type_readings(POINT, [NewReading("export", FIRST, FIRST, Decimal(6))])
    assert item.readings.get(series=Series.MAIN).particulars == {}
