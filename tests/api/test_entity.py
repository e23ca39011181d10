"""The entity's work, through the API."""

from datetime import date, timedelta

import pytest

from monitoring.models import Batch, Reading
from projects.plan.answers import AnswerInput
from satyapan.demo import projects
from satyapan.demo.steps import PROCEDURES
from tests.api.programs import Program, item_page, values

pytestmark = pytest.mark.long

APRIL = {"first_day": "2025-04-01", "last_day": "2025-04-30"}


@pytest.fixture
def program(parties):
    return Program(parties[0]["signatory"])


def test_a_project_goes_from_nothing_to_registration_and_a_verifier(program, parties):
    _, acva, registry = parties
    about = {"title": "Fans", "state": "Goa", "activity": "other_demand", "parent_methodology": "Any"}
    project = program.post("projects/", rulebook="bm-t-003", **about)
    route, registrar = f"projects/{project['id']}/", Program(registry["admin"])
    assert program.refused(
        409, "post", f"{route}submit/", seen=program.seen(f"{route}submit/"), declared=True
    )
    design = {"version": "1", "validator": "Fictional Validation Bureau", "validated_on": "2025-03-01"}
    document = program.upload(project["id"], "design.txt", "The design", "design_document")
    project = program.put(f"{route}design/", seen=project["seen"], document=document, **design)
    project = program.put(
        f"{route}crediting-period/", seen=project["seen"], start="2025-04-01", end="2027-03-31"
    )
    program.put(f"{route}estimates/", seen=project["seen"], tco2=["900", "900.5"])
    items = f"{route}plan/items/"
    program.post(items, kind="procedures", name="Procedures", answers=values(**PROCEDURES))
    site = program.post(items, kind="site", name="Dye house")
    supply = values(captive_renewable="no", scenario="A", idle_plant="no", tdl_option="default")
    assert program.patch(f"{items}{site['id']}/", seen=site["seen"], answers=supply)["lacks"] == []
    for name, answers in (("Old", values(role="baseline", basis="metered")), ("New", values(role="project"))):
        program.post(items, parent=site["id"], kind="source", name=name, answers=answers)
    spare = program.post(items, parent=site["id"], kind="source", name="Spare")
    program.delete(f"{items}{spare['id']}/", seen=spare["seen"])
    registrar.refused(404, "get", route)

    def send():
        program.post(f"{route}submit/", seen=program.seen(f"{route}submit/"), declared=True)
        return registrar.seen(route)

    registrar.post(f"{route}return/", seen=(first := send()), reason="Name the mill.")
    program.patch(route, seen=program.seen(route), title="Fans at the mill")
    assert registrar.get(route)["title"] == "Fans"
    second = send()
    registrar.refused(412, "post", f"{route}register/", seen=first)
    registered = registrar.post(f"{route}register/", seen=second)
    assert (registered["reference"], registered["title"]) == ("P-00001", "Fans at the mill")
    kind = {"seen": registered["seen"], "activity": "industrial_efficiency"}
    assert registrar.put(f"{route}classification/", **kind)["activity"] == "industrial_efficiency"
    registrar.refused(412, "put", f"{route}classification/", **kind)

    engagement, lead = f"{route}engagement/", Program(acva["lead_verifier"])
    program.post(engagement, seen=program.seen(engagement), acva=str(acva.organisation.id))
    lead.put(f"{engagement}team/", seen=lead.seen(engagement), lead=str(acva["lead_verifier"].id))
    lead.post(f"{engagement}impartiality/", declared=True)
    assert [(m["is_lead"], m["has_declared"]) for m in program.get(engagement)["team"]] == [(True, True)]
    assert lead.post(f"{engagement}end/", seen=lead.seen(engagement), reason="Busy.")["status"] == "none"


def test_typed_figures_give_the_tonnes_that_the_pages_give(program, pumps):
    pumps.add_meter("Old motors", "DH-OLD")
    pumps.add_meter("New motors", "DH-NEW")
    made = program.post("periods/", project=str(pumps.project.id), start="2025-04-01", end="2025-04-30")
    route = f"periods/{made['id']}/"
    program.patch(route, seen=made["seen"], end="2025-06-30")
    period = pumps.project.periods.get()
    for name, answers in (
        ("Dye house", values(period_scenario="A", tdl="4", tdl_year="2024")),
        ("", values(grid_data=projects.CEA_YEAR)),
    ):
        program.patch(item := item_page(pumps, period, name), seen=program.seen(item), answers=answers)
    for name, unit, energy in (("Old motors", "MWh", "900"), ("New motors", "kWh", "600000")):
        quarter = [{**APRIL, "last_day": "2025-06-30", "direction": "import", "energy": energy}]
        readings = f"{item_page(pumps, period, name)}readings/"
        assert program.post(readings, seen=program.seen(readings), unit=unit, readings=quarter)["gaps"] == []
    seen = program.seen(f"{route}submit/")
    program.refused(400, "post", f"{route}submit/", seen=seen, declared=False)
    program.post(f"{route}submit/", seen=seen, declared=True)
    pumps.work()
    assert program.get(f"{route}result/")["totals"]["reductions_tco2"] == "219.858600"
    held = program.get(readings)
    program.refused(409, "post", readings, **correction(held))


def correction(held, energy="1"):
    first = held["results"][0]
    row = {name: first[name] for name in ("direction", "first_day", "last_day")} | {"energy": energy}
    return {"seen": held["seen"], "unit": "MWh", "replacing": [first["id"]], "readings": [row]}


@pytest.mark.parametrize(
    ("answers", "path"),
    [
        (values(tdl="400"), "answers.tdl"),
        (values(tdl="4,5"), "answers.tdl"),
        ({"tdl": {"value": "0.04", "unit": "fraction"}}, "answers.tdl"),
        (values(tdl="5", period_scenario="Z"), "answers.period_scenario"),
        (values(tdl="5", fuel="coal"), "answers.fuel"),
    ],
)
def test_a_bad_answer_is_named_and_saves_none_of_the_others(program, pumps, answers, path):
    before = program.get(item := item_page(pumps, projects.pumps_period(pumps), "Dye house"))
    assert program.refused(400, "patch", item, seen=before["seen"], answers=answers).keys() == {path}
    assert program.get(item) == before


def test_readings_are_corrected_and_never_overlap(program, pumps):
    route = item_page(pumps, projects.pumps_period(pumps), "New motors")
    held = program.get(readings := f"{route}readings/")
    twice = program.send("post", readings, correction(held) | {"replacing": []})
    assert twice.status_code in (400, 409)
    program.refused(400, "post", readings, **correction(held, "-1"))
    now = program.post(readings, **correction(held, "150.5"))
    assert [reading["mwh"] for reading in now["results"]] == ["150.5", "200", "200"]
    program.refused(412, "post", readings, **correction(held))
    program.delete(f"{route}batches/{now['results'][0]['batch']}/", seen=now["seen"])
    assert program.get(readings)["gaps"] == [{**APRIL, "direction": "import"}]


def test_a_bill_is_entered_replaced_and_used_as_a_reading(program, pumps):
    bills = item_page(pumps, pumps.open(date(2025, 4, 1), date(2025, 4, 30)), "New motors") + "bills/"
    bill = {
        **APRIL,
        "series": "invoice",
        "unit": "kWh",
        "document": program.upload(pumps.project.id, "b", "b"),
    }
    assert program.refused(400, "post", bills, seen=program.seen(bills), **bill, export="5")["export"]
    held = program.post(bills, seen=program.seen(bills), **bill, **{"import": "1500"})
    held = program.put(f"{bills}{held['results'][0]['id']}/", seen=held["seen"], **bill, **{"import": "2500"})
    assert [each["mwh"] for each in held["results"]] == [{"import": "2.5"}]
    assert [each["mwh"] for each in program.post(f"{bills}use/", seen=held["seen"])["results"]] == ["2.5"]


def test_deliveries_come_singly_or_from_a_table(program, factory):
    route = item_page(factory, factory.open(date(2025, 4, 1), date(2025, 4, 30)), "Natural gas")
    listing = f"{route}deliveries/"
    held = program.post(listing, seen=program.seen(listing), day="2025-04-02", quantity="5", unit="t")
    one = {"day": "2025-04-02", "quantity": "6", "unit": "t"}
    held = program.put(f"{listing}{held['results'][0]['id']}/", seen=held["seen"], **one)
    table = program.upload(
        factory.project.id, "gas.csv", "Date,Invoice number,Quantity,Unit\n2025-04-20,G-2,7,t\n"
    )
    preview = program.get(file := f"{route}delivery-files/{table}/")
    assert (preview["questions"], len(preview["change"]["added"])) == ([], 1)
    held = program.post(file, seen=preview["seen"])
    assert [each["quantity"] for each in held["results"]] == ["6", "7"]
    program.delete(f"{listing}{held['results'][0]['id']}/", seen=held["seen"])
    assert [each["number"] for each in program.listed(listing)] == ["G-2"]


def test_a_meter_file_is_never_saved_on_a_guess_and_a_large_one_waits_for_the_worker(
    program, pumps, monkeypatch
):
    route = item_page(pumps, pumps.open(date(2025, 4, 1), date(2025, 4, 30)), "New motors")
    content = "Date,Energy\n" + "".join(f"2025-04-{day:02},{100 + day % 3}\n" for day in range(1, 31))
    file = f"{route}meter-files/{program.upload(pumps.project.id, 'april.csv', content, 'meter_file')}/"
    options = {"column": "Energy", "flow": "import"}
    preview = program.get(file, **options)
    assert "unit" in [question["option"] for question in preview["questions"]]
    assert "unit" in program.refused(400, "post", file, seen=preview["seen"], **options)

    monkeypatch.setattr("evidence.scans._is_large", lambda file: True)
    statuses, body = [], {"seen": preview["seen"], "unit": "kWh", **options}
    while 200 not in statuses and len(statuses) < 6:
        statuses.append(program.send("post", file, body, **{"Idempotency-Key": "april"}).status_code)
        pumps.work()
    assert statuses[0] == 202
    assert [q["answer"]["value"] for q in program.get(route)["questions"] if q["kind"] == "metered"] == [
        "3.03"
    ]


def test_a_document_is_cited_and_only_then_reaches_the_verifier(program, pumps):
    period, verifier = projects.pumps_period(pumps), Program(pumps.acva["verifier"])
    cited, idle = (program.upload(pumps.project.id, name, name) for name in ("tariff.txt", "idle.txt"))
    offered = program.get(citations := f"evidence/{cited}/citations/")
    [slot] = (slot for slot in offered["parameters"] if slot["label"] == "Grid losses (TDL)")
    program.put(citations, seen=offered["seen"], parameters=[{"key": slot["key"], "page": 3}])
    verifier.refused(404, "get", f"evidence/{cited}/")
    pumps.submit(period)
    assert verifier.download(f"evidence/{cited}/file/") == b"tariff.txt"
    assert verifier.get(f"periods/{period.id}/parameters/{slot['parameter']}/")["evidence"][0]["page"] == 3
    verifier.refused(404, "get", f"evidence/{idle}/")


def test_a_year_of_readings_sent_one_at_a_time(program, factory):
    period = factory.open(date(2025, 4, 1), date(2026, 3, 31))
    for name in ("Old ring frames", "New ring frames", "Gas engine"):
        item, days = factory.item(name), [period.start + timedelta(days=n) for n in range(365)]
        batches = Batch.objects.bulk_create(Batch(item=item, added_by=factory.preparer) for _ in days)
        Reading.objects.bulk_create(
            Reading(item=item, batch=batch, direction="import", first_day=day, last_day=day, mwh="1")
            for batch, day in zip(batches, days, strict=True)
        )
    assert len(program.listed(f"{item_page(factory, period, 'New ring frames')}readings/")) == 365


def test_a_pooled_reading_takes_its_share(program, parties):
    steps, point = projects.power_plant(*parties), "132 kV substation"
    steps.change(point, pooled=AnswerInput("yes", note="The utility."), shared_by_third_party="yes")
    steps.register()
    steps.type_monthly(
        period := steps.open(date(2025, 4, 1), date(2025, 4, 30)), point, "90", direction="export"
    )
    held = program.get(readings := f"{item_page(steps, period, point)}readings/")

    def share(**given):
        body = {
            "seen": held["seen"],
            "direction": "export",
            "readings": [{"id": held["results"][0]["id"], **given}],
        }
        return program.send("patch", f"{readings}particulars/", body)

    assert share(own="4", all="3").status_code == share(inside="50").status_code == 400
    assert share(own="1", all="3").json()["results"][0]["particulars"] == {"share": {"own": "1", "all": "3"}}


def test_the_timeline_tells_others_nothing_of_a_draft(program, pumps):
    route, registrar = f"projects/{pumps.project.id}/activity/", Program(pumps.registry["admin"])
    before = registrar.listed(route)
    period = projects.pumps_period(pumps)
    assert before and registrar.listed(route) == before
    assert program.listed(route)[0]["period"] == str(period.id)
