"""Meter files and typed readings, through their pages."""

import html
import re
from datetime import date
from io import BytesIO

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from evidence import scans
from evidence.models import Scan
from jobs.queue import perform_queued
from monitoring.models import Period
from monitoring.workflow.tasklist import DraftPeriod
from snapshots.words import file_answers
from tests.pages import client_of, send, text_of

ITEM = "132 kV substation"
SIGNED = "Date,Time,Net (MWh),Plan (MWh)\n" + "".join(
    f"2025-04-0{day},{hour:02}:00,{mwh},9\n"
    for day in (1, 2)
    for hour, mwh in ((0, -0.5), (6, 3), (12, 7), (18, -0.25))
)


class MeterPages:
    def __init__(self, steps):
        self.client, self.meter = client_of(steps.preparer), steps.item(ITEM)
        self.route = [steps.open(date(2025, 4, 1), date(2025, 4, 2)).id, "2025-26", steps.item_id(ITEM)]

    def url(self, name, *more):
        return reverse(name, args=[*self.route, *more])

    def upload(self, content):
        file = SimpleUploadedFile("meter.csv", content if isinstance(content, bytes) else content.encode())
        self.file_url = self.client.post(self.url("meter-upload"), {"file": file}).url

    def preview(self, **mapping):
        return text_of(self.client.get(self.file_url, mapping))

    def save(self, **mapping):
        seen = self.client.get(self.file_url, mapping).context["seen"]
        return self.client.post(self.file_url, {**mapping, "seen": seen})

    def confirm(self):
        return text_of(self.client.get(self.client.get(self.file_url).context["as_before"]))

    def held(self):
        return {(r.direction, r.first_day.day): r.mwh for r in self.meter.readings.all()}


@pytest.fixture
def meter_pages(solar):
    return MeterPages(solar)


def test_daily_totals_show_before_anything_is_saved(meter_pages):
    meter_pages.upload(SIGNED)
    assert "What will be saved" not in meter_pages.preview()
    page = meter_pages.preview(column="Net (MWh)", flow="signed")
    assert "1 Apr 2025 10.000 0.750 2 Apr 2025 10.000 0.750 Total 20.000 1.500" in page
    assert meter_pages.held() == {}
    meter_pages.save(column="Net (MWh)", flow="signed")
    assert meter_pages.held() == {
        ("export", 1): "10",
        ("export", 2): "10",
        ("import", 1): "0.75",
        ("import", 2): "0.75",
    }


def test_a_meter_may_count_import_as_positive(meter_pages):
    meter_pages.upload(SIGNED)
    meter_pages.save(column="Net (MWh)", flow="reversed")
    assert (meter_pages.held()["export", 1], meter_pages.held()["import", 1]) == ("0.75", "10")


def test_negative_values_are_never_dropped_from_a_one_way_column(meter_pages):
    meter_pages.upload(SIGNED)
    assert "has negative values, first on 1 Apr 2025" in text_of(
        meter_pages.save(column="Net (MWh)", flow="export")
    )
    assert meter_pages.held() == {}


def test_calling_a_one_way_column_signed_warns_that_import_becomes_zero(meter_pages):
    meter_pages.upload(SIGNED)
    assert "import will be saved as 0" in meter_pages.preview(column="Plan (MWh)", flow="signed")


NET = {"column": "Net (MWh)", "flow": "signed"}
INCOMPLETE = SIGNED.replace("2025-04-02,06:00,3,9\n", "")


def test_an_incomplete_day_is_asked_about_and_can_be_a_gap(meter_pages):
    meter_pages.upload(INCOMPLETE)
    assert "Intervals are missing on 2 Apr 2025. What should it count as?" in meter_pages.preview(**NET)
    assert "Choose what the incomplete days" in text_of(meter_pages.save(**NET)) and meter_pages.held() == {}
    meter_pages.save(**NET, incomplete="gap")
    assert "No reading for 2 Apr 2025" in text_of(meter_pages.client.get(meter_pages.url("period-item")))


def test_an_incomplete_day_is_kept_only_where_that_is_conservative_and_stays_flagged(meter_pages):
    meter_pages.upload(INCOMPLETE)
    meter_pages.save(**NET, incomplete="keep")
    assert meter_pages.held() == {("export", 1): "10", ("export", 2): "7", ("import", 1): "0.75"}
    assert "Intervals are missing on 2 Apr 2025" in text_of(
        meter_pages.client.get(meter_pages.url("period-item"))
    )
    meter_pages.upload(SIGNED.replace("2025-04-02,06:00,3", "2025-04-02,06:00,0"))
    meter_pages.save(**NET)
    assert not any(reading.particulars for reading in meter_pages.meter.readings.all())


def test_part_of_a_day_never_replaces_the_whole_of_it(meter_pages):
    meter_pages.upload(SIGNED)
    meter_pages.save(**NET)
    meter_pages.upload(INCOMPLETE)
    meter_pages.save(**NET, incomplete="keep")
    assert meter_pages.held()["export", 2] == "10"


def test_export_and_import_columns_are_proposed_and_a_mapping_is_remembered(meter_pages):
    meter_pages.upload("Date,Export,Import\n2025-04-01,5,1\n")
    assert "In what unit?" in meter_pages.preview()
    mapping = {"column": "Export", "import_column": "Import", "flow": "paired"}
    meter_pages.save(**mapping, unit="kWh", multiplier="2,000")
    meter_pages.upload("Date,Export,Import\n2025-04-02,6,2\n")
    assert "as this meter's last one was" in (page := meter_pages.preview()) and "Save these" not in page
    assert "Last time's answer: kWh" in page and "Last time's answer: 2000" in page
    assert "Total 12.000 4.000" in meter_pages.confirm()
    meter_pages.upload("Date,Sent (MWh),Plan (MWh)\n2025-04-02,6,2\n")
    assert "What will be saved" not in meter_pages.preview()


def test_pasted_cells_read_like_a_file(meter_pages):
    pasted = "Date\tExport (kWh)\r\n1 Apr 2025\t1,20,500\r\n"
    meter_pages.file_url = meter_pages.client.post(meter_pages.url("meter-upload"), {"pasted": pasted}).url
    meter_pages.save()
    assert meter_pages.held() == {("export", 1): "120.5"}


def test_several_files_are_read_in_turn(meter_pages):
    files = [SimpleUploadedFile("day.csv", b"Date,Export (MWh)\n2025-04-0%d,7\n" % day) for day in (1, 2)]
    page = meter_pages.client.post(meter_pages.url("meter-upload"), {"file": files}).url
    assert send(meter_pages.client, send(meter_pages.client, page).url).url == meter_pages.url("period-item")
    assert meter_pages.held() == {("export", 1): "7", ("export", 2): "7"}


@pytest.mark.parametrize(("shape", "column", "days"), [("monthly", "C", 1), ("daily", "B", 2)])
def test_a_blank_template_reads_once_it_is_filled_in(meter_pages, shape, column, days):
    book = openpyxl.load_workbook(
        BytesIO(meter_pages.client.get(meter_pages.url("meter-blank", shape)).content)
    )
    for cell in book.active[column][1:]:
        cell.value, cell.offset(column=1).value = 1500, 20
    book.save(filled := BytesIO())
    meter_pages.upload(filled.getvalue())
    meter_pages.save()
    assert sorted(meter_pages.held().values()) == ["0.02"] * days + ["1.5"] * days


def test_a_workbooks_sheet_is_asked_for_and_each_day_leads_back_to_its_rows(meter_pages):
    book = openpyxl.Workbook()
    for name, mwh in (("Main", 5), ("Check", 6)):
        sheet = book.create_sheet(name)
        for row in (["Date", "Export (MWh)"], [date(2025, 4, 1), mwh], [date(2025, 4, 2), mwh + 70]):
            sheet.append(row)
    book.save(content := BytesIO())
    meter_pages.upload(content.getvalue())
    assert "Which sheet?" in (page := meter_pages.preview()) and "What will be saved" not in page
    meter_pages.save(sheet="Check")
    links = re.findall(
        r'href="([^"]*/rows/[^"]*)"', meter_pages.client.get(meter_pages.url("period-item")).content.decode()
    )
    assert "3 2025-04-02 76" in text_of(meter_pages.client.get(html.unescape(links[-1])))


def test_a_large_file_waits_for_the_worker_with_its_progress(meter_pages, monkeypatch):
    monkeypatch.setattr(scans, "LARGE_TEXT", 10)
    meter_pages.upload(SIGNED)
    waits = 0
    while "<progress" in meter_pages.client.get(meter_pages.file_url, NET).content.decode():
        perform_queued()
        waits += 1
    assert waits and Scan.objects.get(task="proposal").outcome
    meter_pages.save(**NET)
    assert meter_pages.held()["export", 2] == "10"


def test_what_is_ambiguous_is_asked(meter_pages):
    meter_pages.upload("Date,Energy\n04/01/2025,410\n04/02/2025,395\n04/03/2025,402\n")
    page = meter_pages.preview(flow="export")
    assert "In what unit?" in page
    assert "How are its dates written?" in meter_pages.preview(flow="export", unit="kWh")
    meter_pages.save(flow="export", unit="kWh", date_order="mdy")
    assert meter_pages.held() == {("export", 1): "0.41", ("export", 2): "0.395", ("export", 3): "0.402"}


def test_a_faulty_file_names_its_row_and_saves_nothing(meter_pages):
    meter_pages.upload("Date,kWh\n2025-04-01,410\n2025-04-02,4l0\n")
    assert 'Row 3, column "kWh": "4l0"' in text_of(meter_pages.save(flow="export"))
    assert meter_pages.held() == {}
    meter_pages.upload(b"%PDF-1.7 not a meter file")
    assert "This file cannot be read" in meter_pages.preview()


def test_a_corrected_file_shows_what_differs_and_becomes_the_source_of_all(meter_pages):
    meter_pages.upload(SIGNED)
    meter_pages.save(column="Net (MWh)", flow="signed")
    first = meter_pages.meter.batches.get()
    meter_pages.upload(SIGNED.replace("2025-04-02,12:00,7", "2025-04-02,12:00,8"))
    assert (
        "This replaces 1 reading" in (page := meter_pages.preview())
        and "2 Apr 2025 Export 10.000 11.000" in page
    )
    meter_pages.save(column="Net (MWh)", flow="signed")
    assert (meter_pages.held()["export", 2], first.readings.count()) == ("11", 0)
    send(meter_pages.client, meter_pages.url("meter-remove", first.id))
    assert len(meter_pages.held()) == 4


def test_typed_readings_take_kwh_and_lakh_grouping_and_a_blank_is_not_zero(meter_pages):
    days = {"from__0": "2025-04-01", "to__0": "2025-04-02", "unit": "kWh"}
    send(meter_pages.client, meter_pages.url("meter-type"), export__0="1,20,500", **days)
    assert meter_pages.held() == {("export", 1): "120.5"}
    form = meter_pages.client.get(meter_pages.url("meter-type")).context["form"]
    assert (form["unit"].value(), form["export-0"].value()) == ("kWh", "120500")
    send(meter_pages.client, meter_pages.url("meter-type"), import__0="0", **days)
    assert meter_pages.held() == {("import", 1): "0"}


@pytest.mark.parametrize(
    ("second_row", "message"),
    [
        ({"from__1": "2025-04-01", "to__1": "2025-04-02", "export__1": "1"}, "Two readings cover 1 Apr 2025"),
        ({"from__1": "2025-04-03", "to__1": "2025-04-02", "export__1": "1"}, "ends before it starts"),
        ({"from__1": "2025-04-02", "to__1": "2025-04-02", "export__1": "-1"}, "is negative"),
        ({"export__1": "1"}, "first and last days"),
    ],
)
def test_typed_readings_land_whole_or_not_at_all(meter_pages, second_row, message):
    first_row = {"from__0": "2025-04-01", "to__0": "2025-04-01", "export__0": "5"}
    assert message in text_of(
        send(meter_pages.client, meter_pages.url("meter-type"), unit="MWh", **first_row, **second_row)
    )
    assert meter_pages.held() == {}


def test_reading_a_column_again_takes_back_the_zero_import_that_it_gave(meter_pages):
    meter_pages.upload(SIGNED)
    meter_pages.save(column="Plan (MWh)", flow="signed")
    meter_pages.save(column="Plan (MWh)", flow="export")
    assert meter_pages.held() == {("export", 1): "36", ("export", 2): "36"}


def test_typing_never_replaces_a_reading_that_the_grid_did_not_show(meter_pages):
    meter_pages.upload(SIGNED)
    meter_pages.save(column="Net (MWh)", flow="signed")
    row = {"from__0": "02/04/2025", "to__0": "09/04/2025", "export__0": "5"}
    assert "already has a reading for 2 Apr 2025" in text_of(
        send(meter_pages.client, meter_pages.url("meter-type"), unit="MWh", **row)
    )


def test_switching_the_unit_for_a_new_figure_does_not_scale_the_old_ones(meter_pages):
    row = {"from__0": "01/04/2025", "to__0": "02/04/2025", "export__0": "200"}
    send(meter_pages.client, meter_pages.url("meter-type"), unit="MWh", **row)
    assert "saved earlier are in MWh" in text_of(
        send(meter_pages.client, meter_pages.url("meter-type"), unit="kWh", import__0="900", **row)
    )
    assert meter_pages.held() == {("export", 1): "200"}


@pytest.mark.parametrize(
    ("second_row", "doubt"),
    [
        ("99950,99990", ""),
        ("99950,10", "roll"),
    ],
)
def test_the_verifier_is_told_how_a_register_was_read_and_what_was_doubtful(meter_pages, second_row, doubt):
    meter_pages.upload(f"Date,Opening (kWh),Closing (kWh)\n2025-04-01,99900,99950\n2025-04-02,{second_row}\n")
    meter_pages.save(column="Closing (kWh)", flow="export", kind="register", multiplier="1000")
    draft = DraftPeriod(Period.objects.get())
    (value,) = (row["value"] for row in draft.snapshot["parameters"] if row["field"] == "export_mwh")
    assert file_answers(value["files"][0]) == ["read as register", "multiplying factor 1000"]
    raised = [check["message"] for check in draft.checks if check["code"] == "register_doubtful"]
    assert [doubt in message for message in raised] == [True] * bool(doubt)


def test_a_doubtful_row_is_saved_only_once_kept_and_the_verifier_is_told(meter_pages):
    meter_pages.upload("Date,Opening (MWh),Closing (MWh)\n2025-04-01,100,150\n2025-04-02,140,190\n")
    answers = {"column": "Closing (MWh)", "flow": "export", "kind": "register"}
    assert "keep row 3" in meter_pages.preview(**answers)
    assert "Enter row numbers" in meter_pages.preview(**answers, keep_row="third")
    meter_pages.save(**answers)
    assert not meter_pages.held()
    meter_pages.save(**answers, keep_row="3")
    assert meter_pages.held() == {("export", 1): "50", ("export", 2): "50"}
    draft = DraftPeriod(Period.objects.get())
    (value,) = (row["value"] for row in draft.snapshot["parameters"] if row["field"] == "export_mwh")
    assert file_answers(value["files"][0]) == ["read as register", "doubtful rows kept: 3"]
    (raised,) = (check["message"] for check in draft.checks if check["code"] == "register_doubtful")
    assert "the last closing one was 150" in raised
