"""Changing how a meter file is read, on its page and through the API."""

import html
import re

import pytest
from django.http import QueryDict

from monitoring.forms.mapping_changes import answers_sent
from monitoring.metering.meter_files import FLOWS
from monitoring.models import Period
from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import projects
from snapshots.fingerprints import of_parameter
from snapshots.words import file_answers
from tests.api.programs import Program
from tests.monitoring.metering.test_readings import MeterPages
from tests.pages import client_of, send, text_of
from tests.verification.test_desk import page_of


@pytest.fixture
def pages(solar):
    return MeterPages(solar)


def machines(*names, first=1):
    rows = (
        f"2025-04-{day:02},{name},{1000 * place - day}\n"
        for day in (first, first + 1)
        for place, name in enumerate(names, 1)
    )
    return "Date,Turbine,Export (kWh)\n" + "".join(rows)


def offered(pages, **given):
    page = pages.client.get(pages.file_url, given).content.decode()
    return set(map(html.unescape, re.findall(r'value="(\w+=[^"]*)"', page)))


@pytest.mark.parametrize(
    ("sent", "expected"),
    [
        ("keep_row=4, 10&skip_row=12&set=skip_row=4", {"keep_row": "10", "skip_row": "4, 12"}),
        ("skip_row=4, 5&set=undo_row=4", {"skip_row": "5"}),
        ("column=A&flow=export&set=import=B", {"column": "A", "import_column": "B", "flow": "paired"}),
        ("column=A&flow=import&set=export=B", {"column": "B", "import_column": "A", "flow": "paired"}),
        ("column=A&import_column=B&flow=paired&set=export=B", {"column": "B", "flow": "export"}),
        ("column=A&import_column=B&flow=paired&set=unread=B", {"column": "A", "flow": "export"}),
        ("time_column=A&set=date_column=A", {"date_column": "A"}),
        ("where=A=1&set=where=B=2", {"where": "A=1\nB=2"}),
        ("sheet=May&sheet_shown=April&skip_row=4&multiplier=2", {"sheet": "May"}),
        ("column=B&column_shown=A&keep_row=4", {"column": "B", "column_shown": "A"}),
    ],
)
def test_what_a_click_changes(sent, expected):
    given, __ = answers_sent(QueryDict(sent), FLOWS)
    assert {name: value for name, value in given.items() if value} == expected


def test_turbines_are_added_by_a_click_and_the_next_file_only_once_confirmed(pages):
    pages.upload(machines("T1", "T2"))
    assert {"sum=yes", "where=Turbine=T2"} <= offered(pages)
    assert "Save these" not in pages.preview() and "Total 3.997" in pages.preview(set="where=Turbine=T2")
    send(pages.client, pages.file_url + "?set=sum=yes&set=skip_row=99&set=undo_row=99")
    assert pages.held() == {("export", 1): "2.998", ("export", 2): "2.996"}
    pages.upload(machines("T1", "T2", first=3))
    assert "Last time's answer: Add up the rows" in (page := pages.preview()) and "Save these" not in page
    assert "Total 5.986" in pages.confirm()


def test_a_file_of_another_meter_is_not_read_unasked_where_the_last_had_its_rows_chosen(pages):
    pages.upload(machines("Main", "Check"))
    pages.save(where="Turbine=Main")
    pages.upload(machines("Check", first=3))
    assert "Save these" not in pages.preview() and "afresh=where" in offered(pages)
    send(pages.client, pages.file_url + "?set=afresh=where")
    assert pages.held()["export", 3] == "0.997"


def test_a_value_beyond_the_plans_capacity_is_asked_about_and_the_verifier_is_told_the_answer(solar, pages):
    beyond = "Date,Export (MWh)\n2025-04-01,{}\n2025-04-02,{}\n"
    pages.upload(beyond.format(500, 4000))
    assert {"keep_row=3", "skip_row=3"} <= offered(pages) and "Save these" not in pages.preview()
    pages.save(skip_row="3")
    draft = DraftPeriod(Period.objects.get(id=pages.route[0]))
    (row,) = (row for row in draft.snapshot["parameters"] if row["field"] == "export_mwh")
    (file,) = row["value"]["files"]
    assert file_answers(file) == ["rows skipped: 3"] and "Export (MWh)" in " ".join(file["how_read"])
    assert "3" in " ".join(file["doubts_settled"])
    before = of_parameter(row, [], "")
    file["how_read"] = file["doubts_settled"] = ["Reworded."]
    assert of_parameter(row, [], "") == before

    batch = pages.meter.batches.get()
    batch.mapping = {"column": "Export (MWh)", "flow": "export", "skip_row": "3"}  # as first released
    batch.save()
    assert "No figure changes" in pages.preview(again=batch.id)
    pages.upload(beyond.format(501, 4000))
    assert "Save these" not in pages.preview()


def test_a_program_gets_the_answers_and_how_the_file_was_read(solar, pages):
    pages.upload(machines("T1", "T2"))
    program = Program(solar.preparer)
    route = "periods/{}/data/{}/{}/meter-files/{}/".format(*pages.route, pages.file_url.split("/")[-2])
    (asked,) = program.get(route)["questions"]
    assert ("sum", "yes") in [(each["option"], each["value"]) for each in asked["answers"]]
    assert program.get(route, sum="true")["totals_mwh"] == {"export": "5.994"}
    both = program.get(route, sum="true", where=["Turbine=T1", "Turbine=T2"])
    assert both["totals_mwh"] == {"export": "5.994"}
    preview = program.get(route, where="Turbine=T1")
    assert "T1" in " ".join(preview["how_read"]) and preview["mapping"]["where"] == "Turbine=T1"
    program.post(route, seen=preview["seen"], **preview["options"])
    assert pages.held() == {("export", 1): "0.999", ("export", 2): "0.998"}
    assert "T1" in text_of(pages.client.get(pages.file_url, {"again": pages.meter.batches.get().id}))


@pytest.mark.long
def test_the_verifiers_page_says_how_the_file_was_read(solar, pages):
    pages.upload(machines("T1", "T2"))
    pages.save(column="Export (kWh)", flow="signed", sum="yes")
    solar.answer(period := Period.objects.get(id=pages.route[0]), "", grid_data=projects.CEA_YEAR)
    solar.submit(period)
    page = text_of(client_of(solar.acva["verifier"]).get(page_of(solar, period, "Electricity exported")))
    assert "How meter.csv was read" in page and '"Turbine"' in page and "The entity's answer:" in page


def test_a_column_that_names_its_label_is_still_remembered(pages):
    pages.upload(machines("Main", "Check"))
    pages.save(column="Export (kWh): Check", flow="export")
    pages.upload(machines("Main", "Check", first=3))
    assert "Total 3.993" in pages.preview()
