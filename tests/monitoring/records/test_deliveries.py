"""A fuel's deliveries: their average, the stock balance, and their pages."""

import json
from datetime import date
from io import BytesIO

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from common.errors import Refused
from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import projects, rulebooks
from tests.monitoring.outcomes import outcome_of
from tests.pages import client_of, send, text_of
from tests.replay import replayed

GAS = "Natural gas"
NET = {"calorific_unit": "GJ/t", "basis": "ncv"}
TABLE = "Date,Invoice No,Quantity (MT),NCV (GJ/t)\n05/04/2025,T-1,10,47\n25/04/2025,T-2,30,49\n"


@replayed
def period(factory):
    """It has three deliveries, 700 t in all, each at a net 48 GJ/t."""
    return projects.factory_period(factory)


def told(period):
    return {check["code"]: check["message"] for check in DraftPeriod(period).checks}


def url(steps, period, name, *more):
    return reverse(name, args=[period.id, "2025-26", steps.item_id(GAS), *more])


def test_the_ncv_follows_the_deliveries_into_the_case(factory, period):
    factory.add_delivery(GAS, date(2025, 6, 20), "300000", "kg", calorific_value="50", **NET)
    factory.answer(period, GAS, closing_stock="300")
    case = json.loads(outcome_of(factory, period).vintages.get().case)
    (line,) = case["sites"][0]["plants"][0]["fuels"]
    assert (line["quantity"], line["ncv"]) == ("700", "48.6")


def test_a_delivery_with_no_calorific_value_stops_the_average(factory, period):
    factory.add_delivery(GAS, date(2025, 6, 20), "1", "t")
    with pytest.raises(Refused, match="Net calorific value"):
        factory.submit(period)


@pytest.mark.parametrize(("closing", "is_raised"), [("7", False), ("7.1", True)])
def test_fuel_burnt_is_held_against_purchases_and_stock(factory, period, closing, is_raised):
    factory.answer(period, GAS, closing_stock=closing)
    assert (
        "less closing stock 7.100 t, gives 692.900 t" in told(period).get("fuel_balance_differs", "")
    ) == is_raised


def test_fuel_with_no_delivery_is_said_to_be_unchecked(factory, period):
    assert "fuel_not_reconciled" not in told(period)
    factory.item(GAS).deliveries.all().delete()
    assert "not cross-checked" in told(period)["fuel_not_reconciled"]


def test_the_next_period_opens_with_the_closing_stock_and_burns_the_last_delivery(factory, period):
    factory.answer(period, GAS, quantity="650", closing_stock="50")
    following = factory.open(date(2025, 7, 1), date(2025, 7, 31))
    factory.answer(following, "Spinning mill", period_scenario="C", case="C.III")
    averaged = projects.AnswerInput(origin="deliveries")
    factory.answer(following, GAS, quantity="40", opening_stock="40", closing_stock="0", ncv=averaged)
    assert "the day before closed with 50.000 t" in told(following)["stock_not_carried"]
    assert [
        row["value"] for row in DraftPeriod(following).snapshot["parameters"] if row["field"] == "ncv"
    ] == ["48"]
    factory.answer(following, GAS, quantity="50", opening_stock="50")
    assert not {"stock_not_carried", "fuel_balance_differs"} & told(following).keys()


def test_a_delivery_outside_ipccs_range_is_named(factory, period):
    factory.add_delivery(GAS, date(2025, 6, 20), "1", "t", number="ODD", calorific_value="40", **NET)
    assert "Invoice ODD of 20 Jun 2025" in told(period)["delivery_outside_ipcc_range"]


def test_a_delivery_on_submitted_days_is_an_amendment(factory, period):
    factory.submit(period)
    factory.add_delivery(
        GAS, date(2025, 6, 20), "300", "t", calorific_value="44", calorific_unit="GJ/t", basis="ncv"
    )
    impact = period.latest_submission.impacts.get()
    assert "Delivery, 20 Jun 2025" in impact.changes[0]["name"] and not impact.judgement.is_routine


def test_the_form_refuses_a_slip_of_unit_and_shows_each_conversion(factory, period):
    client, page = client_of(factory.preparer), url(factory, period, "delivery-add")
    typed = {"day": "20/06/2025", "quantity": "2", "unit": "t", "calorific_value": "12,600", "basis": "gcv"}
    assert "far from IPCC's" in text_of(send(client, page, **typed, calorific_unit="GJ/t"))
    assert "Choose the calorific value's unit" in text_of(send(client, page, **typed))
    shown = text_of(client.get(send(client, page, **typed, calorific_unit="kcal/kg").url))
    assert (
        "GCV 12600 kcal/kg × 4.1868 kJ/kcal = 52.75368 GJ/t" in shown and "Plus deliveries 702.000" in shown
    )


def upload(client, steps, period, content):
    file = SimpleUploadedFile("deliveries", content if isinstance(content, bytes) else content.encode())
    return client.post(url(steps, period, "delivery-upload"), {"file": file}).url


def test_a_corrected_table_replaces_its_invoices_and_a_faulty_one_saves_nothing(factory, period):
    client, held = client_of(factory.preparer), factory.item(GAS).deliveries.filter(number__startswith="T")
    faulty = upload(client, factory, period, TABLE.replace(",49", ",4.9"))
    assert "Row 3, calorific value: This comes to 4.9" in text_of(send(client, faulty))
    assert not held.exists()
    send(client, upload(client, factory, period, TABLE))
    corrected = upload(client, factory, period, TABLE.replace(",30,", ",31,"))
    assert "0 new, 1 replaced, and 1 already saved" in text_of(client.get(corrected))
    send(client, corrected)
    assert list(held.values_list("quantity", "row")) == [("10", 2), ("31", 3)]


def test_the_blank_template_reads_once_it_is_filled_in(factory, period):
    client, filled = client_of(factory.preparer), BytesIO()
    book = openpyxl.load_workbook(BytesIO(client.get(url(factory, period, "delivery-blank")).content))
    book.active.append([date(2025, 5, 4), "B-1", "Fictional Gas Co", 12.5, None, 12_600, None, 0.056])
    book.save(filled)
    send(client, upload(client, factory, period, filled.getvalue()))
    delivery = factory.item(GAS).deliveries.get(number="B-1")
    assert (delivery.day.month, delivery.quantity, delivery.basis, delivery.ef) == (5, "12.5", "gcv", "0.056")


def test_a_corrected_day_of_unnumbered_loads_leaves_none_behind(factory, period):
    client, heading = client_of(factory.preparer), "Date,Quantity (MT),NCV (GJ/t)\n"
    send(client, upload(client, factory, period, heading + "25/04/2025,10,47\n25/04/2025,30,49\n"))
    corrected = upload(client, factory, period, heading + "25/04/2025,40,48.5\n")
    assert "1 replaced, 1 removed" in (page := text_of(client.get(corrected))) and "30.000 t Removed" in page
    send(client, corrected)
    assert [d.quantity for d in factory.item(GAS).deliveries.filter(day=date(2025, 4, 25))] == ["40"]


@pytest.mark.parametrize(
    ("query", "days", "words"), [("", [26], "Moved to 26 Apr 2025"), ("?further=on", [25, 26], "and stays")]
)
def test_an_invoice_on_another_day_is_a_correction_unless_it_is_a_further_load(
    factory, period, query, days, words
):
    client = client_of(factory.preparer)
    send(client, upload(client, factory, period, TABLE))
    corrected = upload(client, factory, period, TABLE.replace("25/04", "26/04")) + query
    assert words in text_of(client.get(corrected))
    send(client, corrected)
    assert [d.day.day for d in factory.item(GAS).deliveries.filter(number="T-2")] == days


def test_an_average_density_says_when_it_rests_on_ceas_default(parties):
    steps, period = rulebooks.landfill(*parties)

    def density():
        (row,) = (row for row in DraftPeriod(period).snapshot["parameters"] if row["field"] == "density")
        return row["value"], row["origin_name"]

    steps.add_delivery("Diesel", date(2025, 4, 5), "1", "kl")
    steps.answer(period, "Diesel", density=projects.AnswerInput(origin="deliveries"))
    assert density() == ("830", "CEA's default for diesel")
    steps.add_delivery("Diesel", date(2025, 4, 6), "1", "kl", density="840")
    assert density() == ("835", "Average of the deliveries, partly CEA's default for diesel")
