"""A bill that is used as a reading is that reading."""

from datetime import date

import pytest

from monitoring.workflow.tasklist import DraftPeriod
from tests.monitoring.corrections.item_client import BILLED, ItemClient, billed_year, credits, row
from tests.pages import send

JULY = {"series": "invoice", "first_day": "2025-07-01", "last_day": "2025-07-31", "unit": "kWh"}


@pytest.fixture
def item_client(mill, year):
    mill.add_bill("New looms", date(2025, 7, 1), date(2025, 7, 31), number="E-07", **{"import": "130"})
    item_client = ItemClient(mill, year, "New looms")
    item_client.send("bills-use")
    return item_client


def july(item_client):
    return item_client.item.readings.exclude(series="main").get(first_day=date(2025, 7, 1)).id


def held(item_client):
    return [(str(r.first_day), str(r.last_day), r.mwh) for r in item_client.main()]


def test_a_corrected_bill_gives_the_right_credits_and_is_reported_as_an_invoice(mill, year):
    item_client = billed_year(mill, year, [130 if mwh == 103 else mwh for mwh in BILLED])
    assert credits(year) == 374
    item_client.send("bill", july(item_client), **JULY, **{"import": "103000"})
    assert credits(year) == 398
    assert (row(year, "mwh")["origin"], row(year, "mwh")["origin_name"]) == ("invoice", "Invoice")
    assert "Origin: invoice" in item_client.read("period-item")
    assert item_client.program.get(item_client.route)["questions"][0]["answer"]["origin"] == "invoice"


@pytest.mark.parametrize("series", ["invoice", "joint"])
def test_it_follows_the_bill_to_other_days_and_another_kind(item_client, series):
    august = {"series": series, "first_day": "2025-08-01", "last_day": "2025-08-31"}
    item_client.send("bill", july(item_client), **JULY | august, **{"import": "103000"})
    assert held(item_client) == [("2025-08-01", "2025-08-31", "103")]
    assert item_client.item.readings.exclude(series="main").get().series == series


def test_it_goes_with_its_bill(item_client):
    assert "those days will have no reading" in item_client.read("bill-remove", july(item_client))
    item_client.send("bill-remove", july(item_client))
    assert held(item_client) == []


def test_it_follows_a_grid_a_table_and_a_program(item_client):
    days = {"from__0": "2025-07-01", "to__0": "2025-07-31", "unit": "MWh"}
    send(item_client.client, item_client.url("meter-type") + "?series=invoice", import__0="101", **days)
    assert held(item_client)[0][2] == "101"
    table = "From,To,Import (MWh)\n2025-07-01,2025-07-31,102\n"
    send(
        item_client.client,
        item_client.client.post(item_client.url("meter-upload") + "?series=invoice", {"pasted": table}).url,
    )
    assert held(item_client)[0][2] == "102"
    program = item_client.program
    seen = program.seen(f"{item_client.route}bills/")
    program.put(f"{item_client.route}bills/{july(item_client)}/", seen=seen, **JULY, **{"import": "103000"})
    assert held(item_client) == [("2025-07-01", "2025-07-31", "103")]


def test_the_meters_own_file_takes_its_place_though_the_figure_is_the_same(item_client, year):
    send(
        item_client.client,
        item_client.paste("meter-upload", "From,To,Import (MWh)\n2025-07-01,2025-07-31,130\n"),
    )
    item_client.send("bill-remove", july(item_client))
    assert held(item_client)[0][2] == "130" and row(year, "mwh")["origin"] == "measured"


def test_a_sum_of_bills_and_readings_says_so(mill, year, item_client):
    days = {"from__0": "2025-04-01", "to__0": "2025-04-30", "from__3": "2025-07-01", "to__3": "2025-07-31"}
    item_client.send("meter-type", unit="MWh", import__0="5", import__3="130", **days)
    assert row(year, "mwh")["origin_name"] == "Invoice in part"


def test_it_follows_its_bill_on_submitted_days(mill, year):
    item_client = billed_year(mill, year)
    mill.submit(year)
    asked = item_client.send("bill", july(item_client), **JULY, **{"import": "130000"})
    assert held(item_client)[3][2] == "103"
    item_client.confirm(asked, why="July was mistyped.", why_seen=asked.context["form"].unexplained.token)
    assert year.project.amendments.count() == 1
    assert held(item_client)[3] == ("2025-07-01", "2025-07-31", "130")


def test_a_stored_reading_whose_bill_is_gone_blocks_until_the_bill_is_entered(mill, year, item_client):
    item_client.item.readings.filter(series="invoice").delete()
    assert ("bill_removed", "blocking") in [(c["code"], c["severity"]) for c in DraftPeriod(year).checks]
    item_client.send("bill-add", **JULY, **{"import": "103000"})
    assert held(item_client)[0][2] == "103" and "bill_removed" not in [
        c["code"] for c in DraftPeriod(year).checks
    ]
