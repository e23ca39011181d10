"""The question form, as a browser without scripts uses it."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from common.errors import Refused
from projects.plan.answer_set import AnswerSet
from satyapan.demo import projects
from tests.pages import client_of, send, text_of
from tests.replay import replayed


@replayed
def draft(parties):
    return projects.factory(*parties)


def answers(steps, name):
    return AnswerSet(steps.project).node(steps.item_id(name)).answers


def plan_url(steps, name):
    return reverse("plan-item", args=[steps.project.id, steps.item_id(name)])


def test_saving_shows_the_questions_that_the_answers_call_for(draft):
    client, url = (
        client_of(draft.preparer),
        reverse("plan-add", args=[draft.project.id, draft.item_id(""), "site"]),
    )
    assert "grid losses" not in text_of(client.get(url))
    response = send(client, url, name="Boiler house", captive_renewable="no", scenario="A")
    assert response.url.startswith(plan_url(draft, "Boiler house"))
    assert "Which figure will you use for grid losses?" in text_of(client.get(response.url))


def test_a_question_that_was_not_on_the_page_keeps_its_answer(draft):
    client, url = client_of(draft.preparer), plan_url(draft, "Spinning mill")
    common = {"name": "Spinning mill", "captive_renewable": "no", "tdl_option": "default"}
    send(client, url, scenario="A", **common)
    send(client, url, scenario="C", **common)
    assert answers(draft, "Spinning mill")["captive_option"].value == "B1"


def test_one_bad_value_loses_neither_the_other_answers_nor_the_files(draft):
    client, url = client_of(draft.preparer), plan_url(draft, "Gas engine")
    nameplate = SimpleUploadedFile("nameplate.jpg", b"\xff\xd8\xff.")
    response = send(
        client, url, name="Gas engine", rated_mw="2,5", rated_mw__other=nameplate, has_history="yes"
    )
    assert "<title>Error: " in response.content.decode()
    assert 'value="2,5"' in response.content.decode()
    assert "Rated capacity: Enter a number in digits" in text_of(response)
    saved = answers(draft, "Gas engine")
    assert (saved["rated_mw"].value, saved["has_history"].value) == ("2", "yes")
    assert [document["name"] for document in saved["rated_mw"].evidence][1:] == ["nameplate.jpg"]


def test_evidence_is_cited_at_a_page_and_detached_but_not_deleted(draft):
    client, url = client_of(draft.preparer), plan_url(draft, "Gas engine")
    design, form = draft.project.design_document, {"name": "Gas engine", "rated_mw": "2", "has_history": "no"}
    nameplate = answers(draft, "Gas engine")["rated_mw"].evidence[0]["id"]
    send(client, url, rated_mw__reuse=design.id, rated_mw__page="14", rated_mw__detach=nameplate, **form)
    assert [(d["name"], d["page"]) for d in answers(draft, "Gas engine")["rated_mw"].evidence] == [
        (design.name, 14)
    ]
    send(client, url, rated_mw__detach=design.id, **form)
    assert answers(draft, "Gas engine")["rated_mw"].evidence == ()
    assert client.get(reverse("evidence", args=[design.id])).status_code == 200


def test_a_stale_form_shows_what_the_other_person_saved(draft):
    client, url = client_of(draft.preparer), plan_url(draft, "Gas engine")
    seen = AnswerSet(draft.project).revision(draft.item_id("Gas engine"))
    send(client, url, name="Gas engine", rated_mw="3", has_history="no")
    response = send(client, url, seen=seen, name="Gas engine", rated_mw="4", has_history="no")
    assert "It is now saved as “3”" in text_of(response)
    assert answers(draft, "Gas engine")["rated_mw"].value == "3"


def test_a_fixed_option_ignores_what_is_sent_for_it(factory):
    send(
        client_of(factory.preparer),
        plan_url(factory, "Spinning mill"),
        scenario="A",
        scenario__note="As built.",
    )
    scenario = answers(factory, "Spinning mill")["scenario"]
    assert (scenario.value, scenario.note) == ("C", "As built.")


def test_the_engines_refusal_shows_beside_its_field_even_if_only_a_doubt_would_meet_it(factory):
    period = projects.factory_period(factory)
    factory.answer(period, "Natural gas", ef=projects.AnswerInput("56100", "invoice"))
    client = client_of(factory.preparer)
    assert "Needs correcting" in text_of(client.get(period.get_absolute_url()))
    response = client.get(reverse("period-item", args=[period.id, "2025-26", factory.item_id("Natural gas")]))
    assert [block.question.field for block in response.context["form"].blocks() if block.faults] == ["ef"]


def test_the_design_document_outlives_a_mistake_on_its_form(draft):
    client, url = client_of(draft.preparer), reverse("project-design", args=[draft.project.id])
    typed = {"version": "2", "validator": "Fictional Validation Bureau"}
    failed = send(
        client, url, document=SimpleUploadedFile("pdd-2.pdf", b"%PDF-"), validated_on="31/02/2025", **typed
    )
    send(client, url, kept=failed.context["form"]["kept"].value(), validated_on="28/02/2025", **typed)
    draft.project.refresh_from_db()
    assert draft.project.design_document.name == "pdd-2.pdf"


def test_a_figure_is_not_relabelled_when_only_its_unit_changes(draft):
    draft.change("Gas engine", has_history="yes")
    draft.change("Natural gas", history_quantity="700")
    client, url = client_of(draft.preparer), plan_url(draft, "Natural gas")
    typed = {"name": "Natural gas", "fuel": "natural_gas", "unit": "kg", "history_quantity": "700"}
    assert "The unit is now kg" in text_of(send(client, url, **typed))
    assert answers(draft, "Natural gas")["history_quantity"].value is None
    send(client, url, **typed)
    assert answers(draft, "Natural gas")["history_quantity"].value == "700"


def test_a_fraction_typed_for_a_percentage_is_asked_about(pumps):
    with pytest.raises(Refused, match="For 4%, enter 4"):
        pumps.answer(projects.pumps_period(pumps), "Dye house", tdl="0.04")
