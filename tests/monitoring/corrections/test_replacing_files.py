"""A file that corrects an earlier one accounts for all of it, and open days can always be put right."""

from datetime import date, timedelta

import pytest

from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import projects
from tests.monitoring.corrections.item_client import ItemClient, row
from tests.pages import send, text_of

POINT = "132 kV substation"
JULY, SEPTEMBER = date(2025, 7, 1), date(2025, 9, 30)
OCTOBER, NOVEMBER = (date(2025, 10, 1), date(2025, 10, 31)), (date(2025, 11, 1), date(2025, 11, 30))


def days(first, last, mwh):
    listed = (first + timedelta(days=n) for n in range((last - first).days + 1))
    return "Date,Export (MWh),Import (MWh)\n" + "".join(f"{day},{mwh},0\n" for day in listed)


@pytest.fixture
def item_client(solar):
    item_client = ItemClient(solar, solar.open(JULY, SEPTEMBER), POINT)
    send(item_client.client, item_client.paste("meter-upload", days(JULY, NOVEMBER[1], 50)))
    return item_client


def test_the_rest_of_another_plants_file_is_asked_about_and_goes(solar, item_client):
    page = item_client.paste("meter-upload", days(JULY, SEPTEMBER, 40))
    shown = text_of(item_client.client.get(page))
    assert "Export 1 Oct 2025 to 30 Nov 2025 61 3,050.000" in shown and "Save these" not in shown
    item_client.client.post(page, {"seen": item_client.client.get(page).context["seen"]})
    assert {r.mwh for r in item_client.main()} == {"50", "0"}
    send(item_client.client, page + "?rest=remove")
    october = solar.open(*OCTOBER)
    assert not DraftPeriod(october).tasks[0][1][0].is_done
    assert {r.mwh for r in item_client.main()} == {"40", "0"} and item_client.main()[-1].last_day == SEPTEMBER


def test_equal_values_take_the_new_file_as_their_evidence_and_outlive_the_old(item_client):
    wrong = item_client.item.batches.get()
    send(item_client.client, item_client.paste("meter-upload", days(JULY, SEPTEMBER, "50.0")) + "?rest=keep")
    assert str(wrong.file_id) not in [
        cited["id"] for cited in row(item_client.period, "export_mwh")["evidence"]
    ]
    assert len(item_client.main()) == 2 * 153
    item_client.send("meter-remove", wrong.id)
    assert len(item_client.main()) == 2 * 92


def test_a_file_that_goes_on_from_the_last_asks_nothing(item_client):
    send(item_client.client, item_client.paste("meter-upload", days(NOVEMBER[1], date(2025, 12, 2), 50)))
    assert len(item_client.main()) == 2 * 155


def test_a_program_is_asked_too(item_client):
    file = item_client.paste("meter-upload", days(JULY, SEPTEMBER, 40)).split("/")[-2]
    program, route = item_client.program, f"{item_client.route}meter-files/{file}/"
    preview = program.get(route)
    assert [(q["option"], q["choices"]) for q in preview["questions"]] == [("rest", ["remove", "keep"])]
    assert len(preview["rest"]) == 2 * 61
    sent = preview["options"] | {"seen": preview["seen"]}
    assert program.send("post", route, sent).status_code == 400
    program.post(route, **sent, rest="remove")
    assert len(item_client.main()) == 2 * 92


@pytest.fixture
def november(solar):
    october = ItemClient(solar, solar.open(*OCTOBER), POINT)
    send(october.client, october.paste("meter-upload", days(OCTOBER[0], NOVEMBER[1], 50)))
    solar.answer(october.period, "", grid_data=projects.CEA_YEAR)
    solar.submit(october.period)
    return ItemClient(solar, solar.open(*NOVEMBER), POINT)


def test_the_open_days_of_a_partly_submitted_file_can_be_removed(november):
    batch = november.item.batches.get().id
    november.send("meter-remove", batch, first_day="2025-11-21")
    assert november.main()[-1].last_day == date(2025, 11, 20)
    assert "62 more have been submitted, and stay" in november.read("meter-remove", batch)
    november.send("meter-remove", batch)
    assert november.main()[-1].last_day == OCTOBER[1] and len(november.main()) == 62
    assert "have all been submitted" in november.read("meter-remove", batch)


def test_they_can_be_typed_over_but_the_submitted_days_cannot(november):
    typed = {"unit": "MWh", "to__0": "2025-11-30", "export__0": "900"}
    refused = november.send("meter-type", from__0="2025-10-31", overwrite="on", confirmed="on", **typed)
    assert "submitted in period 1" in text_of(refused)
    asked = november.send("meter-type", from__0="2025-11-01", **typed)
    assert "Replace the saved readings for these days" in text_of(asked)
    november.confirm(asked, overwrite="on")
    assert [r.mwh for r in november.main() if r.direction == "export"] == ["50"] * 31 + ["900"]


def test_a_program_can_do_both(november):
    program, route = november.program, f"{november.route}readings/"
    before = program.get(route)
    first = {"direction": "export", "first_day": "2025-11-01", "last_day": "2025-11-01", "energy": "7"}
    how = {"unit": "MWh", "replacing": [before["results"][0]["id"]]}
    seen = program.post(route, seen=before["seen"], readings=[first], **how)["seen"]
    program.delete(f"{november.route}batches/{before['batches'][0]['id']}/", seen=seen)
    assert [reading["mwh"] for reading in program.listed(route)] == ["7"] and len(november.main()) == 63
