"""Meter files and typed readings, through their pages."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests.pages import client_of, send, text_of

ITEM = "132 kV substation"
SIGNED = "Date,Time,Net (MWh),Plan (MWh)\n" + "".join(
    f"2025-04-0{day},{hour:02}:00,{mwh},9\n"
    for day in (1, 2)
    for hour, mwh in ((0, -0.5), (6, 3), (12, 7), (18, -0.25))
)


class Desk:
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

    def held(self):
        return {(r.direction, r.first_day.day): r.mwh for r in self.meter.readings.all()}


@pytest.fixture
def desk(solar):
    return Desk(solar)


def test_daily_totals_show_before_anything_is_saved(desk):
    desk.upload(SIGNED)
    assert "What will be saved" not in desk.preview()
    page = desk.preview(column="Net (MWh)", flow="signed")
    assert "1 Apr 2025 10.000 0.750 2 Apr 2025 10.000 0.750 Total 20.000 1.500" in page
    assert desk.held() == {}
    desk.save(column="Net (MWh)", flow="signed")
    assert desk.held() == {
        ("export", 1): "10",
        ("export", 2): "10",
        ("import", 1): "0.75",
        ("import", 2): "0.75",
    }


def test_a_meter_may_count_import_as_positive(desk):
    desk.upload(SIGNED)
    desk.save(column="Net (MWh)", flow="reversed")
    assert (desk.held()["export", 1], desk.held()["import", 1]) == ("0.75", "10")


def test_negative_values_are_never_dropped_from_a_one_way_column(desk):
    desk.upload(SIGNED)
    assert "has negative values, first on 1 Apr 2025" in text_of(desk.save(column="Net (MWh)", flow="export"))
    assert desk.held() == {}


def test_calling_a_one_way_column_signed_warns_that_import_becomes_zero(desk):
    desk.upload(SIGNED)
    assert "import will be saved as 0" in desk.preview(column="Plan (MWh)", flow="signed")


def test_a_day_with_a_missing_interval_never_passes_as_whole(desk):
    desk.upload(SIGNED.replace("2025-04-02,06:00,3,9\n", ""))
    assert "Left out, as intervals are missing: 2 Apr 2025" in desk.preview(column="Net (MWh)", flow="signed")
    desk.save(column="Net (MWh)", flow="signed")
    assert "No reading for 2 Apr 2025" in text_of(desk.client.get(desk.url("period-item")))


def test_what_is_ambiguous_is_asked(desk):
    desk.upload("Date,Energy\n04/01/2025,410\n04/02/2025,395\n04/03/2025,402\n")
    page = desk.preview(flow="export")
    assert "In what unit?" in page
    assert "How are its dates written?" in desk.preview(flow="export", unit="kWh")
    desk.save(flow="export", unit="kWh", date_order="mdy")
    assert desk.held() == {("export", 1): "0.41", ("export", 2): "0.395", ("export", 3): "0.402"}


def test_a_faulty_file_names_its_row_and_saves_nothing(desk):
    desk.upload("Date,kWh\n2025-04-01,410\n2025-04-02,4l0\n")
    assert 'Row 3, column "kWh": "4l0"' in text_of(desk.save(flow="export"))
    assert desk.held() == {}
    desk.upload(b"%PDF-1.7 not a meter file")
    assert "This file cannot be read" in desk.preview()


def test_a_corrected_file_replaces_only_what_differs(desk):
    desk.upload(SIGNED)
    desk.save(column="Net (MWh)", flow="signed")
    first = desk.meter.batches.get()
    desk.upload(SIGNED.replace("2025-04-02,12:00,7", "2025-04-02,12:00,8"))
    assert "This replaces 1 reading" in desk.preview(column="Net (MWh)", flow="signed")
    desk.save(column="Net (MWh)", flow="signed")
    assert (desk.held()["export", 2], first.readings.count()) == ("11", 3)
    send(desk.client, desk.url("meter-remove", first.id))
    assert desk.held() == {("export", 2): "11"}


def test_typed_readings_take_kwh_and_lakh_grouping_and_a_blank_is_not_zero(desk):
    days = {"from__0": "2025-04-01", "to__0": "2025-04-02", "unit": "kWh"}
    send(desk.client, desk.url("meter-type"), export__0="1,20,500", **days)
    assert desk.held() == {("export", 1): "120.5"}
    form = desk.client.get(desk.url("meter-type")).context["form"]
    assert (form["unit"].value(), form["export-0"].value()) == ("kWh", "120500")
    send(desk.client, desk.url("meter-type"), import__0="0", **days)
    assert desk.held() == {("import", 1): "0"}


@pytest.mark.parametrize(
    ("second_row", "message"),
    [
        ({"from__1": "2025-04-01", "to__1": "2025-04-02", "export__1": "1"}, "Two readings cover 1 Apr 2025"),
        ({"from__1": "2025-04-03", "to__1": "2025-04-02", "export__1": "1"}, "ends before it starts"),
        ({"from__1": "2025-04-02", "to__1": "2025-04-02", "export__1": "-1"}, "is negative"),
        ({"export__1": "1"}, "first and last days"),
    ],
)
def test_typed_readings_land_whole_or_not_at_all(desk, second_row, message):
    first_row = {"from__0": "2025-04-01", "to__0": "2025-04-01", "export__0": "5"}
    assert message in text_of(
        send(desk.client, desk.url("meter-type"), unit="MWh", **first_row, **second_row)
    )
    assert desk.held() == {}


def test_reading_a_column_again_takes_back_the_zero_import_that_it_gave(desk):
    desk.upload(SIGNED)
    desk.save(column="Plan (MWh)", flow="signed")
    desk.save(column="Plan (MWh)", flow="export")
    assert desk.held() == {("export", 1): "36", ("export", 2): "36"}


def test_typing_never_replaces_a_reading_that_the_grid_did_not_show(desk):
    desk.upload(SIGNED)
    desk.save(column="Net (MWh)", flow="signed")
    row = {"from__0": "02/04/2025", "to__0": "09/04/2025", "export__0": "5"}
    assert "already has a reading for 2 Apr 2025" in text_of(
        send(desk.client, desk.url("meter-type"), unit="MWh", **row)
    )


def test_switching_the_unit_for_a_new_figure_does_not_scale_the_old_ones(desk):
    row = {"from__0": "01/04/2025", "to__0": "02/04/2025", "export__0": "200"}
    send(desk.client, desk.url("meter-type"), unit="MWh", **row)
    assert "saved earlier are in MWh" in text_of(
        send(desk.client, desk.url("meter-type"), unit="kWh", import__0="900", **row)
    )
    assert desk.held() == {("export", 1): "200"}
