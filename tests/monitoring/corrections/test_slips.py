"""A date or an invoice number that looks mistyped is questioned, and every record is listed."""

from datetime import date

import pytest
from django.urls import reverse

from satyapan.demo import projects
from tests.monitoring.corrections.item_client import ItemClient
from tests.pages import send, text_of
from tests.replay import replayed

BILL = {"series": "invoice", "unit": "MWh", "import": "5"}
APRIL = {"first_day": "2025-04-01", "last_day": "2025-04-30"}
LOAD = {"quantity": "5", "unit": "t"}


@replayed
def period(factory):
    return projects.factory_period(factory)


@pytest.fixture
def meter(factory, period):
    return ItemClient(factory, period, "New ring frames")


@pytest.fixture
def gas(factory, period):
    return ItemClient(factory, period, "Natural gas")


def listing(item_client):
    return item_client.client.get(reverse("records", args=[item_client.period.project_id]))


@pytest.mark.parametrize(
    ("first", "last", "asked"),
    [
        ("2052-04-01", "2052-04-30", "is in no monitoring period"),
        ("2024-04-01", "2024-04-30", "is in no monitoring period"),
        ("2024-04-01", "2025-04-30", "is more than a year"),
    ],
)
def test_a_bills_year_is_questioned(meter, first, last, asked):
    assert asked in text_of(meter.send("bill-add", first_day=first, last_day=last, **BILL))
    grid = {"from__0": first, "to__0": last, "import__0": "5", "unit": "MWh"}
    assert asked in text_of(send(meter.client, meter.url("meter-type") + "?series=invoice", **grid))
    assert not meter.item.readings.filter(series="invoice").exists()


def test_a_year_that_lands_in_another_period_is_questioned_but_a_late_bill_is_not(factory, period):
    later = ItemClient(factory, factory.open(date(2026, 4, 1), date(2026, 4, 30)), "New ring frames")
    assert "in another monitoring period" in text_of(later.send("bill-add", **APRIL, **BILL))
    assert later.send("bill-add", first_day="2025-06-01", last_day="2025-06-30", **BILL).status_code == 302


def test_a_confirmed_date_is_listed_and_can_be_corrected(gas):
    asked = gas.send("delivery-add", day="2052-04-05", number="G-9", **LOAD)
    assert gas.confirm(asked, confirmed="on", day="2062-04-05").status_code == 200
    assert gas.confirm(asked, confirmed="on").status_code == 302
    assert "1 record is dated in no monitoring period" in gas.read("period-item")
    page = listing(gas)
    assert "Invoice G-9 Natural gas 5 Apr 2052 5 t No period" in text_of(page)
    send(gas.client, page.context["records"][0][1], day="2025-04-05", number="G-9", **LOAD)
    assert "No period" not in text_of(listing(gas))


def test_a_repeated_number_is_questioned_once_and_marked(meter, gas):
    meter.send("bill-add", number="EB/77", **APRIL, **BILL)
    may = {"first_day": "2025-05-01", "last_day": "2025-05-31", "number": "eb 77"}
    asked = meter.send("bill-add", **may, **BILL)
    assert "Number eb 77 is already recorded: New ring frames, 1 Apr 2025" in text_of(asked)
    meter.confirm(asked, confirmed="on")
    assert text_of(listing(meter)).count("Repeated number") == 2
    saved = meter.item.readings.filter(series="invoice").last()
    assert meter.send("bill", saved.id, **may, **BILL | {"import": "6"}).status_code == 302
    assert "already recorded" in text_of(gas.send("delivery-add", day="2025-04-09", number="G-2504", **LOAD))


def test_a_tables_preview_names_the_rows(gas):
    cells = "Date,Invoice No,Quantity (MT)\n25/04/2025,T-1,10\n26/04/2025,G 2504,10\n25/04/2015,T-2,30\n"
    shown = text_of(gas.client.get(gas.paste("delivery-upload", cells)))
    assert "do not count yet: 4 (25 Apr 2015)" in shown and "already saved: 3 (G 2504)" in shown


def test_so_does_that_of_a_table_of_bills(meter):
    cells = "From,To,Import (MWh)\n2024-04-01,2024-04-30,5\n2025-05-01,2025-05-31,5\n"
    page = meter.client.post(meter.url("meter-upload") + "?series=invoice", {"pasted": cells}).url
    assert "1 Apr 2024 to 30 Apr 2024 is in no monitoring period" in text_of(meter.client.get(page))


def test_a_program_must_confirm_and_can_list_everything(meter, gas):
    program = gas.program
    for route, body in (
        (f"{gas.route}deliveries/", {"day": "2052-04-05", **LOAD}),
        (f"{meter.route}bills/", {"first_day": "2052-04-01", "last_day": "2052-04-30", **BILL}),
    ):
        body["seen"] = program.seen(route)
        refused = program.send("post", route, body)
        assert refused.status_code == 400 and "in no monitoring period" in refused.text
        program.post(route, **body, confirmed=True)
    listed = program.listed(f"projects/{gas.period.project_id}/records/")
    assert [record["kind"] for record in listed if not record["periods"]] == ["delivery", "bill"]
    assert len(listed) == 7
