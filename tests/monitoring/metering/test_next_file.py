"""A meter's later files: what is remembered, what is withdrawn, and what has been submitted."""

from datetime import date
from io import BytesIO

import openpyxl
import pytest

from tests.monitoring.metering.test_bills import POINT, three_days, url
from tests.monitoring.metering.test_readings import MeterPages
from tests.pages import client_of, send, text_of

KWH = "Date,Export (kWh)\n"


@pytest.fixture
def item_client(solar):
    return MeterPages(solar)


def rows(*values, first=1):
    return "".join(f"2025-04-{day:02},{value}\n" for day, value in enumerate(values, first))


@pytest.mark.parametrize(
    ("heading", "answer", "title", "values", "shown"),
    [
        ("Export (kWh)", {"multiplier": "1000"}, "MF: 500\n", (10, 9), ("MF: 500", "answer: 1000")),
        ("Export", {"unit": "MWh"}, "Off the kWh dial\n", (10, 9), ("Off the kWh dial", "answer: MWh")),
        ("kWh", {"kind": "interval"}, "", range(500_000, 510_000, 1000), ("answer: The energy of each",)),
        ("Export (kWh)", {"kind": "register"}, "", (1030, 1040), ("answer: A running total",)),
        ("Export (units)", {"unit": "MWh"}, "", (10, 9), ("answer: MWh",)),
    ],
)
@pytest.mark.long
def test_last_times_answer_is_named_and_never_applied_unasked(
    item_client, heading, answer, title, values, shown
):
    item_client.upload(
        f"Date,{heading}\n" + (rows(1000, 1010, 1020) if "kind" in answer else rows(10, 9, 11))
    )
    item_client.save(column=heading, flow="export", **answer)
    before = item_client.held()
    item_client.upload(f"{title}Date,{heading}\n" + rows(*values, first=10))
    page = item_client.preview()
    assert all(words in page for words in shown) and "Save these" not in page
    item_client.save()
    assert before and item_client.held() == before
    assert "Save these readings" in item_client.confirm()


def test_an_answer_that_changes_nothing_is_not_asked_again(item_client):
    item_client.upload(KWH + rows(10, 9))
    item_client.save(unit="kWh", multiplier="1", date_order="dmy", kind="interval")
    item_client.upload(KWH + rows(8, 7, first=3))
    assert "Save these readings" in item_client.preview()


def test_a_day_that_is_now_blank_is_listed_and_can_be_cleared(item_client):
    item_client.upload(KWH + rows(1000, 9000, 3000, 2000))
    item_client.save()
    item_client.upload(KWH + rows(1000, "", 4000))
    assert (
        "Export 2 Apr 2025 to 4 Apr 2025 2 11.000" in (page := item_client.preview())
        and "Save these" not in page
    )
    assert "1 day that had a reading will have none" in item_client.preview(clear="on")
    send(item_client.client, item_client.file_url + "?clear=on&rest=keep")
    assert item_client.held() == {("export", 1): "1", ("export", 3): "4", ("export", 4): "2"}


def test_a_file_that_differs_on_a_submitted_day_saves_the_rest(solar):
    solar.submit(three_days(solar))
    period, client = solar.open(date(2025, 4, 4), date(2025, 4, 4)), client_of(solar.preparer)
    pasted = KWH + rows("100000.4", 200_000, 300_000, 5000)
    page = client.post(url(solar, period, "meter-upload"), {"pasted": pasted}).url
    shown = client.get(page)
    assert "submitted in period 1" in text_of(shown) and "Export 100.0000 100.0004" in text_of(shown)
    assert "You can save all but those" in text_of(client.post(page, {"seen": shown.context["seen"]}))
    send(client, page)
    held = solar.item(POINT).readings.filter(direction="export")
    assert [reading.mwh for reading in held] == ["100", "200", "300", "5"]


def test_removing_a_batch_names_all_of_its_days(item_client):
    item_client.upload(KWH + "2025-04-01,5\n2025-04-02,4\n2026-06-30,4\n")
    item_client.save()
    page = text_of(
        item_client.client.get(item_client.url("meter-remove", item_client.meter.batches.get().id))
    )
    assert "span 1 Apr 2025 to 30 Jun 2026, which goes beyond" in page


def test_a_workbooks_other_sheets_are_offered_until_none_is_left(item_client):
    book = openpyxl.Workbook()
    for name, day in (("First", 1), ("Second", 2)):
        sheet = book.create_sheet(name)
        for row in (["Date", "Export (MWh)"], [date(2025, 4, day), 5]):
            sheet.append(row)
    book.save(content := BytesIO())
    item_client.upload(content.getvalue())
    ((name, address),) = item_client.client.get(item_client.save(sheet="First").url).context["sheets"]
    assert (name, send(item_client.client, address).url) == ("Second", item_client.url("period-item"))
    assert item_client.held() == {("export", 1): "5", ("export", 2): "5"}
