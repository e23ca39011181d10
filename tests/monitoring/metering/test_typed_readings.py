"""The table in which a meter's readings are typed."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from monitoring.metering import bills, readings
from monitoring.periods.answer_set import answer_sets_of
from satyapan.demo import projects
from tests.pages import client_of, send, text_of
from tests.replay import replayed

POINT = "132 kV substation"
ROW = {"from__0": "22/03/2026", "to__0": "21/04/2026", "unit": "MWh", "export__0": "900", "import__0": "8"}


@replayed
def farm(parties):
    steps = projects.power_plant(*parties)
    steps.change(POINT, pooled="yes")
    return steps


@pytest.fixture
def period(farm):
    return farm.open(date(2026, 3, 22), date(2026, 5, 21))


def url_of(farm, period):
    return reverse("meter-type", args=[period.id, period.vintages[0].label, farm.item_id(POINT)])


def offered(farm, period, query=""):
    form = client_of(farm.preparer).get(url_of(farm, period) + query).context["form"]
    return [f"{row[0].value()} to {row[1].value()}" for row in form.grid() if row[0].value()]


def type_in(farm, period, **typed):
    return send(client_of(farm.preparer), url_of(farm, period), **ROW | typed)


def shares(farm):
    held = farm.item(POINT).readings.filter(series="main")
    return {reading.direction: reading.particulars.get("share", {}).get("own") for reading in held}


def test_rows_run_from_the_periods_own_day_through_every_vintage(farm, period):
    assert offered(farm, period) == ["22 Mar 2026 to 21 Apr 2026", "22 Apr 2026 to 21 May 2026"]


def test_a_bill_that_crosses_the_periods_edge_is_offered_whole_and_sets_the_day_thereafter(farm):
    period = farm.open(date(2026, 4, 1), date(2026, 4, 30))
    assert offered(farm, period) == ["1 Apr 2026 to 30 Apr 2026"]
    rows = ["22 Mar 2026 to 21 Apr 2026", "22 Apr 2026 to 21 May 2026"]
    assert offered(farm, period, "?day=22") == rows
    type_in(farm, period)
    assert offered(farm, period) == offered(farm, period, "?day=99") == rows


def test_one_share_serves_export_and_import_and_can_be_changed_or_cleared(farm, period):
    for own, every_owner in (("3", "10"), ("4", "10"), ("", "")):
        type_in(farm, period, own__0=own, all__0=every_owner)
        assert shares(farm) == {"export": own or None, "import": own or None}


def test_a_directions_own_share_outlives_a_corrected_figure(farm, period):
    type_in(farm, period, own__0="3", all__0="10")
    farm.detail_readings(POINT, "import", {"share": {"own": "5", "all": "10"}})
    type_in(farm, period, own__0="3", all__0="10", import__0="9")
    assert shares(farm) == {"export": "3", "import": "5"}


def test_giving_a_share_leaves_a_reading_known_as_a_copy_of_its_bill(farm, period):
    farm.add_bill(POINT, period.start, date(2026, 4, 21), series="joint", export="900")
    item = farm.item(POINT)
    ids = farm.preparer, farm.project.id, item.id
    bills.use_as_readings(*ids, period.start, period.end, seen=readings.revision(item))
    type_in(farm, period, import__0="", own__0="3", all__0="10")
    assert item.readings.get(series="main").particulars.keys() == {"copied", "share"}


def test_a_document_outlives_a_mistake_and_supports_both_directions_in_both_vintages(farm, period):
    statement = SimpleUploadedFile("joint-readings.txt", b"900")
    failed = type_in(farm, period, own__0="11", all__0="10", documents=statement)
    assert "row 1: The total of all owners must" in text_of(failed) and shares(farm) == {}
    type_in(farm, period, own__0="1", all__0="10", kept=failed.context["form"]["kept"].value())
    rows = [
        row for answer_set in answer_sets_of(period) for row in answer_set.rows() if row["kind"] == "metered"
    ]
    assert [[document["name"] for document in row["evidence"]] for row in rows] == [
        ["joint-readings.txt"]
    ] * 4
