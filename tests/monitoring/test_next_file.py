"""A meter's later files: what is remembered, what is withdrawn, and what has been submitted."""

from datetime import date
from io import BytesIO

import openpyxl
import pytest

from tests.monitoring.test_bills import POINT, three_days, url
from tests.monitoring.test_readings import Desk
from tests.pages import client_of, send, text_of

KWH = "Date,Export (kWh)\n"


@pytest.fixture
def desk(solar):
    return Desk(solar)


def rows(*values, first=1):
    return "".join(f"2025-04-{day:02},{value}\n" for day, value in enumerate(values, first))


@pytest.mark.parametrize(
    ("heading", "answer", "title", "values", "shown"),
    [
        ("Export (kWh)", {"multiplier": "1000"}, "MF: 500\n", (10, 9), ("“MF: 500”", "answer: 1000")),
        ("Export", {"unit": "MWh"}, "Off the kWh dial\n", (10, 9), ("“Off the kWh dial”", "answer: MWh")),
        ("kWh", {"kind": "interval"}, "", range(5_000_000, 5_010_000, 1000), ("answer: The energy of each",)),
        ("Export (kWh)", {"kind": "register"}, "", (1030, 1040), ("answer: A running total",)),
        ("Export (units)", {"unit": "MWh"}, "", (10, 9), ("answer: MWh",)),
    ],
)
@pytest.mark.long
def test_last_times_answer_is_named_and_never_applied_unasked(desk, heading, answer, title, values, shown):
    desk.upload(f"Date,{heading}\n" + (rows(1000, 1010, 1020) if "kind" in answer else rows(10, 9, 11)))
    desk.save(column=heading, flow="export", **answer)
    before = desk.held()
    desk.upload(f"{title}Date,{heading}\n" + rows(*values, first=10))
    page = desk.preview()
    assert all(words in page for words in shown) and "Save these" not in page
    desk.save()
    assert before and desk.held() == before
    assert "Save these readings" in desk.confirm()


def test_an_answer_that_changes_nothing_is_not_asked_again(desk):
    desk.upload(KWH + rows(10, 9))
    desk.save(unit="kWh", multiplier="1", date_order="dmy", kind="interval")
    desk.upload(KWH + rows(8, 7, first=3))
    assert "Save these readings" in desk.preview()


def test_a_day_that_is_now_blank_is_listed_and_can_be_cleared(desk):
    desk.upload(KWH + rows(1000, 9000, 3000, 2000))
    desk.save()
    desk.upload(KWH + rows(1000, "", 4000))
    assert "Export 2 Apr 2025 to 4 Apr 2025 2 11.000" in (page := desk.preview()) and "Save these" not in page
    assert "1 day that had a reading will have none" in desk.preview(clear="on")
    send(desk.client, desk.file_url + "?clear=on&rest=keep")
    assert desk.held() == {("export", 1): "1", ("export", 3): "4", ("export", 4): "2"}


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


def test_removing_a_batch_names_all_of_its_days(desk):
    desk.upload(KWH + "2025-04-01,5\n2025-04-02,4\n2026-06-30,4\n")
    desk.save()
    page = text_of(desk.client.get(desk.url("meter-remove", desk.meter.batches.get().id)))
    assert "span 1 Apr 2025 to 30 Jun 2026, which goes beyond" in page


def test_a_workbooks_other_sheets_are_offered_until_none_is_left(desk):
    book = openpyxl.Workbook()
    for name, day in (("First", 1), ("Second", 2)):
        sheet = book.create_sheet(name)
        for row in (["Date", "Export (MWh)"], [date(2025, 4, day), 5]):
            sheet.append(row)
    book.save(content := BytesIO())
    desk.upload(content.getvalue())
    ((name, address),) = desk.client.get(desk.save(sheet="First").url).context["sheets"]
    assert (name, send(desk.client, address).url) == ("Second", desk.url("period-item"))
    assert desk.held() == {("export", 1): "5", ("export", 2): "5"}
