"""Undoing a table of deliveries, a misplaced source, a mistaken meter, a draft project and a document."""

from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from accounts.organisations.people import projects_of
from evidence.models import Evidence
from monitoring.workflow.tasklist import DraftPeriod
from projects.plan import editing
from projects.plan.answer_set import AnswerSet
from projects.revisions import proposing
from projects.revisions.changes import changes_of
from satyapan.demo import projects
from satyapan.demo.revising import Revising
from tests.api.programs import Program
from tests.monitoring.corrections.item_client import ItemClient, credits
from tests.pages import client_of, send, text_of
from tests.replay import replayed

HEADINGS = "Date,Invoice No,Quantity (MT)\n"
SITE = {"captive_renewable": "no", "scenario": "A", "idle_plant": "no", "tdl_option": "default"}


@replayed
def period(factory):
    return projects.factory_period(factory)


@pytest.fixture
def gas(factory, period):
    return ItemClient(factory, period, "Natural gas")


def loads(gas):
    return {d.number: d.quantity for d in gas.item.deliveries.all()}


def save_table(gas, rows, query=""):
    page = gas.paste("delivery-upload", HEADINGS + rows)
    send(gas.client, page + query)
    return page.split("/")[-2]


def test_a_table_is_undone_whole_and_what_was_typed_comes_back(gas):
    before = [(d.day, d.quantity, d.document_id) for d in gas.item.deliveries.all()]
    table = save_table(gas, "2025-04-01,G-2504,999\n2025-04-25,T-1,10\n2025-08-25,T-2,30\n")
    assert loads(gas)["G-2504"] == "999" and "3 deliveries, 1 Apr 2025 to 25 Aug" in gas.read("period-item")
    gas.send("delivery-file-remove", table)
    assert [(d.day, d.quantity, d.document_id) for d in gas.item.deliveries.all()] == before


def test_a_table_that_corrects_another_accounts_for_all_of_it(gas):
    wrong = save_table(gas, "2025-04-20,T-1,10\n2025-04-25,W-2,30\n2025-08-25,W-3,30\n")
    rows = "2025-04-20,T-1,10\n2025-04-26,T-2,20\n"
    save_table(gas, rows)
    assert "T-2" not in loads(gas)
    save_table(gas, rows, "?rest=remove")
    assert sorted(loads(gas))[3:] == ["T-1", "T-2"] and not gas.item.deliveries.filter(file=wrong).exists()


def test_a_program_is_asked_about_the_rest_and_can_undo_a_table(gas):
    save_table(gas, "2025-04-20,T-1,10\n2025-08-25,W-3,30\n")
    file = gas.paste("delivery-upload", HEADINGS + "2025-04-20,T-1,11\n").split("/")[-2]
    program, route = gas.program, f"{gas.route}delivery-files/{file}/"
    preview = program.get(route)
    assert [q["option"] for q in preview["questions"]] == ["rest"] and len(preview["change"]["rest"]) == 1
    program.delete(route, seen=program.post(route, seen=preview["seen"], rest="keep")["seen"])
    assert sorted(loads(gas))[3:] == ["T-1", "W-3"]


def page(steps, name, item):
    return reverse(name, args=[steps.project.id, steps.item_id(item)])


def site_of(steps, name, version=None):
    return AnswerSet(steps.project, version).node(steps.item_id(name)).parent.name


def test_a_source_moves_with_its_meter_and_readings(parties):
    steps = projects.pumps(*parties)
    steps.add("site", "Boiler house", **SITE)
    projects.pumps_period(steps)
    client, program = client_of(steps.preparer), Program(steps.preparer)
    assert "Move to another site" in text_of(client.get(page(steps, "plan-item", "New motors")))
    send(client, page(steps, "plan-move", "New motors"), parent=steps.item_id("Boiler house"))
    assert site_of(steps, "New motors") == "Boiler house" and site_of(steps, "DH-NEW") == "New motors"
    assert steps.item("New motors").readings.count() == 3
    item = program.get(route := f"projects/{steps.project.id}/plan/items/{steps.item_id('New motors')}/")
    wrong = {"seen": item["seen"], "parent": steps.item_id("Old motors")}
    assert program.send("post", f"{route}move/", wrong).status_code == 400
    program.post(f"{route}move/", seen=item["seen"], parent=item["may_move_to"][0])
    assert site_of(steps, "New motors") == "Dye house"


@pytest.mark.parametrize("undoing", ["abandon", "remove the site"])
def test_a_registered_source_moves_only_from_a_revision_on(pumps, undoing):
    client, move = client_of(pumps.preparer), page(pumps, "plan-move", "New motors")
    assert "Start a revision" in text_of(client.get(move))
    ids = pumps.preparer, pumps.project.id
    revision = proposing.start_revision(
        *ids, reason="It is in the other shed.", applies_from=date(2025, 7, 1)
    )
    site = editing.add_item(
        *ids, parent_id=pumps.item_id(""), kind="site", name="Shed 2", entries={}, version=1
    )
    send(client, move + "?plan=1", parent=site.id)
    assert (site_of(pumps, "New motors", 0), site_of(pumps, "New motors", 1)) == ("Dye house", "Shed 2")
    (line,) = next(c for c in changes_of(AnswerSet(pumps.project, 1)) if c["state"] == "changed")["lines"]
    assert (line["before"], line["after"]) == ("Dye house", "Shed 2")
    if undoing == "abandon":
        proposing.abandon_revision(pumps.preparer, revision.id, seen=proposing.token(revision))
        proposing.start_revision(*ids, reason="Another.", applies_from=date(2025, 7, 1))
    else:
        editing.remove_item(*ids, str(site.id), version=1)
    assert site_of(pumps, "New motors", 1) == "Dye house"


def test_an_approved_move_counts_from_its_day_and_leaves_earlier_periods(pumps):
    first = projects.pumps_period(pumps)
    revising = Revising.start(pumps, date(2025, 7, 1))
    revising.add("site", "Shed 2", **SITE)
    ids = pumps.preparer, pumps.project.id, pumps.item_id("New motors")
    editing.move_item(*ids, parent_id=pumps.item_id("Shed 2"), version=1)
    revising.send()
    revising.approve(remarks="The motors were seen in Shed 2.")
    second = projects.pumps_period(pumps, date(2025, 7, 1), date(2025, 9, 30))
    pumps.answer(second, "Shed 2", period_scenario="A")
    cases = [DraftPeriod(period).computed[0].case for period in (first, second)]
    assert [case["sources"][-1]["site"] for case in cases] == ["Dye house", "Shed 2"]
    assert credits(second) < credits(first)


def last_day(steps, serial):
    return AnswerSet(steps.project).node(steps.item_id(serial))["to"]


def replace_meter(steps, serial, first):
    url = reverse("plan-add", args=[steps.project.id, steps.item_id("132 kV substation"), "meter"])
    send(client_of(steps.preparer), url, name=serial, interval_months="36", **{"class": "0.2", "from": first})


def test_removing_a_mistaken_replacement_puts_the_real_meter_back(solar):
    replace_meter(solar, "WRONG", "2025-08-14")
    assert last_day(solar, "MAIN-132") == "2025-08-13"
    client, remove = client_of(solar.preparer), page(solar, "plan-remove", "WRONG")
    warned = text_of(client.get(remove))
    send(client, remove)
    assert last_day(solar, "MAIN-132") is None
    assert "MAIN-132, which it replaced, goes back into service" in warned


def test_the_real_meter_follows_a_corrected_first_day_and_stops_at_the_next_meter(solar):
    replace_meter(solar, "WRONG", "2025-08-14")
    solar.change("WRONG", **{"from": date(2025, 9, 14)})
    assert last_day(solar, "MAIN-132") == "2025-09-13"
    program, items = Program(solar.preparer), f"projects/{solar.project.id}/plan/items/"
    third = {"kind": "meter", "name": "THIRD", "answers": {"from": {"value": "2025-12-01"}}}
    program.post(items, parent=solar.item_id("132 kV substation"), **third)
    assert last_day(solar, "WRONG") == "2025-11-30"
    program.delete(route := f"{items}{solar.item_id('WRONG')}/", seen=program.seen(route))
    assert last_day(solar, "MAIN-132") == "2025-11-30"


def test_a_last_day_that_the_person_chose_stays(solar):
    solar.change("MAIN-132", to=date(2025, 7, 1))
    replace_meter(solar, "WRONG", "2025-08-14")
    send(client_of(solar.preparer), page(solar, "plan-remove", "WRONG"))
    assert last_day(solar, "MAIN-132") == "2025-07-01"


def test_a_draft_project_is_discarded_and_a_registered_one_is_not(parties, pumps):
    one, other = (projects.pumps(*parties, title) for title in ("A first try", "A second try"))
    period = projects.pumps_period(one)
    client, program = client_of(one.preparer), Program(one.preparer)
    send(client, reverse("project-discard", args=[one.project.id]))
    program.delete(route := f"projects/{other.project.id}/", seen=program.seen(route))
    assert [client.get(r.get_absolute_url()).status_code for r in (one.project, period)] == [404, 404]
    assert [project["id"] for project in program.listed("projects/")] == [str(pumps.project.id)]
    client.get(reverse("home"))
    assert " try" not in text_of(client.get(reverse("home")))
    assert list(projects_of(one.project.owner)) == [str(pumps.project.id)]
    assert "never sent" in text_of(send(client, reverse("project-discard", args=[pumps.project.id])))


def test_only_a_document_that_nothing_cites_is_discarded(factory, period, gas):
    def discard(key):
        return text_of(send(gas.client, reverse("document-discard", args=[factory.project.id, key])))

    documents = factory.project.documents
    bill = factory.cite(ContentFile(b"5 MWh", "bill.txt"))
    factory.add_bill("New ring frames", period.start, date(2025, 4, 30), cited=bill, **{"import": "5"})
    assert "bills come from it" in discard(bill[0])
    for name, why in {
        "design-document.pdf": "on record",
        "load-study.pdf": "Detach it first",
        "calibration-RF-OLD-2025-01.pdf": "Detach it first",
        "gas-2025-04.pdf": "A fuel delivery comes from it",
    }.items():
        assert why in discard(documents.get(name=name).id)
    table = save_table(gas, "2025-04-25,T-1,10\n")
    gas.send("delivery-file-remove", table)
    discard(table)
    spare, _ = factory.cite(ContentFile(b"?", "spare.txt"))
    gas.program.delete(f"evidence/{spare}/")
    assert not documents.filter(id__in=[table, spare]).exists() and Evidence.objects.filter(id=spare).exists()
    assert spare not in [document["id"] for document in gas.program.listed("evidence/")]


def test_undoing_a_table_brings_back_every_typed_delivery(factory, gas):
    for quantity in ("11", "12"):
        factory.add_delivery("Natural gas", date(2025, 4, 20), quantity, "t")
    before = sorted(d.quantity for d in gas.item.deliveries.all())
    table = save_table(gas, "2025-04-20,,99\n")
    assert "99" in loads(gas).values()
    gas.send("delivery-file-remove", table)
    assert sorted(d.quantity for d in gas.item.deliveries.all()) == before


@pytest.mark.parametrize("is_first_removed", [False, True])
def test_undoing_a_table_brings_back_an_earlier_one_unless_it_was_removed(gas, is_first_removed):
    typed, first = loads(gas), save_table(gas, "2025-04-20,T-1,10\n2025-05-20,T-2,20\n")
    before, second = loads(gas), save_table(gas, "2025-05-20,T-2,20\n2025-06-20,T-3,30\n")
    assert "T-3" in loads(gas)
    for table in [first] * is_first_removed + [second]:
        gas.send("delivery-file-remove", table)
    assert loads(gas) == (typed if is_first_removed else before)
