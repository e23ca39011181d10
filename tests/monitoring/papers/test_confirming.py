"""Dropped documents are read by the worker, and count only as a person confirms them."""

import json
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from jobs.models import Job
from jobs.queue import perform_queued
from monitoring.models import Paper
from monitoring.papers.reading import read_paper
from monitoring.records.discarding import discard_document
from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import projects
from satyapan.demo.papers import paper
from tests.monitoring.papers.made_up import Table, bill, bundle
from tests.pages import send, text_of

POINT = "132 kV substation"
APRIL = ["EB-202504", "1 Apr 2025", "30 Apr 2025", "120,000", "900"]
MAY = ["EB-202505", "1 May 2025", "31 May 2025", "130,500", "900"]


@pytest.fixture
def period(solar):
    return solar.open(date(2025, 4, 1), date(2025, 6, 30))


@pytest.fixture
def table(solar, period):
    return Table(solar, period, POINT)


def two_months():
    return bill(4, export=120_000), bill(5, export=130_500)


def saved(table):
    held = table.item.readings.filter(series="invoice").order_by("first_day", "direction")
    return [(each.first_day.month, each.direction, each.mwh) for each in held]


def test_bills_count_only_once_confirmed_and_can_serve_as_the_readings(solar, period, table):
    assert "0 of 2 are done" in text_of(table.drop(*reversed(two_months()), read=False).response)
    for dropped in Paper.objects.all():
        read_paper(dropped.id)
    assert table.open().shown == [APRIL, MAY] and saved(table) == []
    for page in (
        table.url("meter-bills"),
        table.url("period-item"),
        reverse("period-submit", args=[period.id]),
    ):
        assert "2 uploaded documents are not confirmed" in text_of(table.client.get(page))

    assert table.send().url == table.url("meter-bills")
    assert saved(table) == [
        (4, "export", "120"),
        (4, "import", "0.9"),
        (5, "export", "130.5"),
        (5, "import", "0.9"),
    ]
    listed = table.client.get(table.url("meter-bills"))
    assert "not confirmed" not in text_of(listed) and listed.content.count(b"mark=0.") == 4
    send(table.client, table.url("bills-use"))
    solar.answer(period, "", grid_data=projects.CEA_YEAR)
    (row,) = (row for row in DraftPeriod(period).snapshot["parameters"] if row["field"] == "export_mwh")
    assert Decimal(row["value"]["total"]) == Decimal("250.5")
    assert [document["name"] for document in row["evidence"]] == ["bill-2025-04.pdf", "bill-2025-05.pdf"]


def test_a_bundle_gives_a_row_for_each_bill_though_its_job_runs_twice(table):
    table.drop(bundle("quarter.pdf", *two_months()))
    read_paper(Job.objects.get(kind="papers.read").subject_id)
    assert table.open().shown == [APRIL, MAY]
    table.send()
    assert [each.particulars["page"] for each in table.item.readings.filter(direction="export")] == [1, 2]


def test_one_faulty_row_saves_none_and_an_unticked_one_waits(table):
    table.drop(*two_months(), bill(5, export=130_500, name="again.pdf"))
    assert "A bill is already recorded for 1 May 2025" in text_of(table.send()) and saved(table) == []
    before = table.form.data.dict()
    assert table.send({(2, "save"): False, (2, "first_day"): "no day"}).url == table.url("papers")
    assert len(saved(table)) == 4 and len(table.open().shown) == 1
    assert table.client.post(table.url("papers"), before).status_code == 200 and len(saved(table)) == 4


def test_a_number_twice_in_one_table_is_asked_about(table):
    table.drop(*two_months())
    assert "Number EB-202504 is already recorded" in text_of(table.send({(1, "number"): "EB-202504"}))
    assert saved(table) == []
    assert table.send(confirmed="on").status_code == 302 and len(saved(table)) == 4


def test_rows_are_added_and_removed_without_losing_what_was_typed(solar, table):
    table.drop(*two_months())
    table.send({(0, "export"): "7"}, remove=table.papers[1].id.hex)
    table.send(another=table.papers[0].id.hex)
    assert table.shown == [[*APRIL[:3], "7", "900"], [""] * 5] and saved(table) == []
    discard_document(solar.preparer, solar.project.id, table.papers[0].document_id)
    assert "No document is waiting" in text_of(table.open().response)


def test_a_full_table_keeps_every_row_that_it_showed(table, monkeypatch):
    monkeypatch.setattr("monitoring.views.papers.MOST_ROWS", 1)
    table.drop(*two_months()).send(another=table.papers[0].id.hex)
    june = {
        (1, "first_day"): "1/6/2025",
        (1, "last_day"): "30/6/2025",
        (1, "export"): "9",
        (1, "import"): "1",
    }
    assert len(table.shown) == 2 and table.send(june).status_code == 302
    assert [month for month, _, _ in saved(table)] == [4, 4, 6, 6] and table.open().shown == [MAY]
    table.send(remove_all="")
    assert "No document is waiting" in text_of(table.open().response)


def test_a_reading_that_failed_can_be_tried_again(table, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("importers.paperwork.recognition.limits.MOST_BYTES", 1)
        assert "larger than" in text_of(table.drop(bill(4, export=120_000)).response)
    table.send(again=table.papers[0].id.hex)
    perform_queued()
    assert table.open().shown == [APRIL]


def test_a_file_that_cannot_be_read_says_so_and_can_be_typed(table):
    table.drop(ContentFile(b"%PDF-1.7 damaged", "torn.pdf"))
    (row,) = table.form.rows()
    assert table.shown == [[""] * 5] and row.warnings
    assert "Fill this in" in text_of(table.send())
    table.send({(0, "first_day"): "1/4/2025", (0, "last_day"): "30/4/2025", (0, "export"): "5,000"})
    assert "Import is blank for 1 Apr 2025 to 30 Apr 2025" in text_of(table.response) and saved(table) == []
    table.send(confirmed="on")
    assert saved(table) == [(4, "export", "5")]


def test_a_label_that_was_pointed_at_is_remembered_until_it_is_typed_over(table):
    def drop(month, kwh, **days):
        return table.drop(bill(month, f"Schedule Q entry: {kwh}", "Schedule R entry: 77", **days)).shown[0][3]

    assert drop(4, "1,20,000") == ""
    table.send(table.point(0, "export", "120,000"))
    assert drop(5, "1,30,500") == "130,500"
    table.send({(0, "export"): "130,000"})
    assert drop(6, "1,40,000") == ""


def test_one_click_finds_the_figure_in_the_suppliers_other_bills(table):
    strangers = paper("other.pdf", "Specimen Supply Company Ltd", "Schedule Q entry: 9,000")
    table.drop(
        bill(4, "Schedule Q entry: 1,20,000"), bill(5, "Schedule Q entry: 1,30,500"), bill(6), strangers
    )
    at = table.point(0, "export", "120,000")[0, "export_at"]
    page = table.client.get(
        table.url("paper", table.papers[0].id), {"column": "export", "at": at, "alike": ""}
    )
    may = {"position": table.point(1, "export", "130,500")[1, "export_at"], "values": {"export": "130,500"}}
    assert json.loads(page.context["alike"]) == {table.papers[1].id.hex: may}


def test_a_label_is_not_shared_with_another_organisation(table, tenants):
    table.drop(bill(4, "Schedule Q entry: 1,20,000"))
    table.send(table.point(0, "export", "120,000"))
    other = projects.power_plant(tenants["solar"], tenants["sample"], tenants["registry"])
    theirs = Table(other, other.open(date(2025, 4, 1), date(2025, 6, 30)), POINT)
    assert theirs.drop(bill(5, "Schedule Q entry: 1,30,500")).shown[0][3] == ""


def test_a_claim_to_have_pointed_counts_only_for_the_figure_that_is_there(table):
    table.drop(bill(4, "Schedule Q entry: 1,20,000"))
    table.send(table.point(0, "export", "120,000") | {(0, "export"): "150,000"})
    confirmed = Paper.objects.get()
    assert confirmed.labels == {} and confirmed.confirmed["export"]["place"] is None


def test_fuel_invoices_become_deliveries(factory):
    table = Table(factory, factory.open(date(2025, 4, 1), date(2025, 6, 30)), "Natural gas")
    lines = ("Invoice No: G-2504", "Invoice date: 09/04/2025", "Quantity: 230.5 MT", "GCV: 12,600 kcal/kg")
    assert table.drop(paper("gas.pdf", "Fictional Gas Company Ltd", *lines)).send().status_code == 302
    stated = ("number", "day", "quantity", "unit", "calorific_value", "calorific_unit", "basis", "page")
    assert list(table.item.deliveries.values_list(*stated)) == [
        ("G-2504", date(2025, 4, 9), "230.5", "t", "12600", "kcal/kg", "gcv", 1)
    ]


def test_a_certificate_is_recorded_under_its_meter_with_its_document(solar, period):
    table = Table(solar, period, "MAIN-132")
    lines = ("Certificate No: CC-77", "Date of calibration: 12/05/2025", "Meter serial No: MAIN-132")
    lines += ("Accuracy class: 0.2S", "Maximum error: -0.11 %")
    table.drop(paper("test.pdf", "Fictional Meter Testing Laboratory", *lines))
    assert table.send().url == Table(solar, period, POINT).url("period-item")
    rows = DraftPeriod(period).snapshot["parameters"]
    held = {row["field"]: row for row in rows if row["item"] == str(solar.item_id("CC-77"))}
    assert [held[field]["value"] for field in ("date", "serial", "class", "error")] == [
        *("2025-05-12", "MAIN-132", "0.2", "-0.11")
    ]
    assert [document["name"] for document in held["date"]["evidence"]] == ["test.pdf"]
