"""Adding to the plan without typing anything twice."""

from datetime import date

import pytest
from django.urls import reverse

from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from satyapan.demo import projects
from tests.pages import client_of, send, text_of
from tests.replay import replayed

POINT = "132 kV substation"


@replayed
def farm(parties):
    return projects.power_plant(*parties)


def add_url(steps, within, kind, route="plan-add"):
    return reverse(route, args=[steps.project.id, steps.item_id(within), kind])


def node(steps, name):
    return AnswerSet(steps.project).node(steps.item_id(name))


def cited(steps, name, field):
    return [(document["name"], document["page"]) for document in node(steps, name).answers[field].evidence]


def add_units(farm, **typed):
    first = {"name__0": "T1", "owner__0": "Us", "place__0": "Here", "capacity_mw__0": "2.1"}
    url = add_url(farm, POINT, "unit", "plan-add-several")
    return send(client_of(farm.preparer), url, **first | {"commissioned_on__0": "02/06/2025"} | typed)


def test_a_blank_cell_repeats_the_one_above_in_as_many_rows_as_are_sent(farm):
    add_units(farm, **{f"name__{row}": f"T{row + 1}" for row in range(1, 12)}, capacity_mw__10="3")
    units = node(farm, POINT).parts("unit")[2:]
    assert [(unit.name, unit["capacity_mw"]) for unit in units[-3:]] == [
        ("T10", "2.1"),
        ("T11", "3"),
        ("T12", "3"),
    ]
    assert [(unit["owner"], unit["commissioned_on"]) for unit in units] == [("Us", "2025-06-02")] * 12


@pytest.mark.parametrize(
    ("second_row", "message"),
    [
        ({"name__1": "Block 1"}, "Name, row 2: Another generating unit has this name"),
        ({"name__1": "T2", "capacity_mw__1": "0"}, "Capacity, row 2: Enter a number above 0"),
        ({"capacity_mw__1": "3"}, "Name, row 2: Give it a name"),
    ],
)
def test_a_table_lands_whole_or_not_at_all_and_keeps_what_was_typed(farm, second_row, message):
    response = add_units(farm, **second_row)
    assert message in text_of(response) and 'value="T1"' in response.content.decode()
    assert len(node(farm, POINT).parts("unit")) == 2


def test_a_copy_takes_options_with_their_evidence_unless_it_is_detached(farm):
    farm.change(
        POINT, pooled=farm.shown_by("yes", "Shares", "The utility."), factor_option="weighted", om_weight="75"
    )
    client, url = client_of(farm.preparer), f"{add_url(farm, '', 'generation')}?like={farm.item_id(POINT)}"
    form = client.get(url).context["form"]
    assert [form[name].value() for name in ("name", "om_weight", "pooled-note")] == ["", "75", "The utility."]
    send(client, url, name="Second", pooled="yes")
    send(
        client,
        url,
        name="Third",
        pooled="yes",
        pooled__detach=farm.project.documents.get(name="shares.pdf").id,
    )
    assert (cited(farm, "Second", "pooled"), cited(farm, "Third", "pooled")) == ([("shares.pdf", None)], [])


def test_a_copy_leaves_out_what_was_measured_dated_or_photographed(parties):
    mill = projects.factory(*parties)
    mill.change("Gas engine", has_history="yes", history_from=date(2022, 4, 1), history_generated_mwh="900")
    url = f"{add_url(mill, 'Spinning mill', 'plant')}?like={mill.item_id('Gas engine')}"
    response = client_of(mill.preparer).get(url)
    names = ("rated_mw", "has_history", "history_from", "history_generated_mwh")
    assert [response.context["form"][name].value() for name in names] == ["2", "yes", None, None]
    assert not any(block.attached for block in response.context["form"].blocks())


def test_a_certificate_starts_with_the_last_laboratory_but_never_its_serial_or_result(farm):
    client, url = client_of(farm.preparer), add_url(farm, "MAIN-132", "calibration")
    form = client.get(url).context["form"]
    assert [name for name in ("date", "serial", "class", "error", "laboratory") if form[name].value()] == [
        "laboratory"
    ]
    assert client.get(f"{url}?like=").context["form"]["laboratory"].value() is None


def test_a_replacement_meter_ends_the_service_of_the_one_before_and_leads_to_it(farm):
    typed = {"class": "0.2", "interval_months": "12", "from": "14/08/2025"}
    response = send(client_of(farm.preparer), add_url(farm, POINT, "meter"), name="NEW-1", **typed)
    assert (node(farm, "MAIN-132")["to"], node(farm, "NEW-1")["to"]) == ("2025-08-13", None)
    assert farm.item_id("MAIN-132") in response.url


def test_a_meter_recorded_late_ends_no_later_one(farm):
    typed = {"class": "0.2", "interval_months": "12", "from": "01/01/2024"}
    send(client_of(farm.preparer), add_url(farm, POINT, "meter"), name="OLD-1", **typed)
    assert node(farm, "MAIN-132")["to"] is None


def test_a_fixed_factor_cites_the_design_document_at_the_page_given(farm):
    farm.change(POINT, factor_option="fixed", fixed_ef=AnswerInput("0.9", note="As validated."))
    url = reverse("plan-item", args=[farm.project.id, farm.item_id(POINT)])
    for page in (31, 32):
        send(
            client_of(farm.preparer),
            url,
            name=POINT,
            factor_option="fixed",
            fixed_ef="0.9",
            fixed_ef_page=page,
        )
        assert cited(farm, POINT, "fixed_ef") == [("design-document.pdf", page)]
