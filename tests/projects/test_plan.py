from decimal import Decimal

import pytest
from django.core.files.base import ContentFile

from common.errors import NotFound, Refused, Stale
from projects.plan import editing
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from projects.tasklist import plan_obstacles
from satyapan.demo import projects
from tests.replay import replayed


@replayed
def draft(parties):
    return projects.factory(*parties)


def asked(steps, item):
    answer_set = AnswerSet(steps.project)
    return [question.field for question in answer_set.questions(answer_set.node(steps.item_id(item)))]


def stated(steps):
    return {(row["heading"], row["field"]): row["value"] for row in AnswerSet(steps.project).rows()}


def test_a_site_is_asked_only_what_its_earlier_answers_need(draft):
    common = ["captive_renewable", "scenario"]
    assert asked(draft, "Spinning mill") == [*common, "captive_option", "cogeneration", "tdl_option"]
    draft.change("Spinning mill", scenario="A")
    assert asked(draft, "Spinning mill") == [*common, "idle_plant", "tdl_option"]
    draft.change("Spinning mill", scenario="B", captive_option="B2")
    assert asked(draft, "Spinning mill") == [*common, "captive_option"]


def test_the_fuel_mix_is_asked_once_a_cogeneration_plant_has_two_fuels(draft):
    draft.change("Spinning mill", cogeneration="yes", heat="allocate", boiler_option="default")
    draft.add("fuel", "Lighting-up oil", "Gas engine", fuel="gas_diesel_oil", unit="kl", startup="yes")
    assert "fuel_mix" not in asked(draft, "Spinning mill")
    draft.change("Lighting-up oil", startup="no")
    assert "fuel_mix" in asked(draft, "Spinning mill")


def test_answers_no_longer_needed_drop_out_and_come_back(draft):
    before = stated(draft)
    draft.change("Spinning mill", scenario="A")
    assert not any("Gas engine" in heading or field == "captive_option" for heading, field in stated(draft))
    draft.change("Spinning mill", scenario="C")
    assert stated(draft) == before


def test_a_quantity_is_asked_again_when_its_unit_changes(draft):
    draft.change("Gas engine", has_history="yes")
    draft.change("Natural gas", history_quantity="500")
    key = ("Spinning mill › Gas engine › Natural gas", "history_quantity")
    assert stated(draft)[key] == "500"
    draft.change("Natural gas", unit="m3")
    assert key not in stated(draft)


@pytest.mark.parametrize(
    ("item", "answers", "message"),
    [
        ("Spinning mill", {"captive_renewable": "yes"}, "cannot be used with that answer"),
        ("Spinning mill", {"scenario": "D"}, "one of the answers offered"),
        ("Gas engine", {"rated_mw": Decimal(0)}, "above 0"),
        ("Gas engine", {"rated_mw": Decimal(-1)}, "0 or more"),
    ],
)
def test_a_bad_answer_is_refused_at_its_field(draft, item, answers, message):
    with pytest.raises(Refused, match=message) as refusal:
        draft.change(item, **answers)
    assert [refusal.value.field] == list(answers)


def test_another_projects_document_cannot_be_cited(draft, tenants):
    theirs = projects.pumps(tenants["solar"], tenants["sample"], tenants["registry"]).cite(
        ContentFile(b"x", "x.txt")
    )
    with pytest.raises(Refused, match="this project's documents"):
        draft.change("Gas engine", rated_mw=AnswerInput("2", attach=(theirs,)))


def test_a_change_made_meanwhile_is_not_overwritten(draft):
    item_id = draft.item_id("Gas engine")
    seen = AnswerSet(draft.project).revision(item_id)
    draft.change("Gas engine", rated_mw="3")
    with pytest.raises(Stale):
        editing.change_item(draft.preparer, draft.project.id, item_id, seen=seen, name="Engine", entries={})


def test_names_that_a_case_lists_together_must_differ(draft):
    with pytest.raises(Refused, match="has this name"):
        draft.add("source", "OLD ring frames", "Spinning mill", role="project")
    draft.add("plant", "Second engine", "Spinning mill")
    draft.add("fuel", "Natural gas", "Second engine")
    assert draft.project.items.filter(name="Natural gas").count() == 2


def test_an_item_goes_only_where_the_rulebook_has_a_place_for_it(draft):
    with pytest.raises(NotFound):
        draft.add("fuel", "Coal", "Spinning mill")


def test_the_task_list_names_what_is_missing(draft):
    assert plan_obstacles(AnswerSet(draft.project)) == []
    editing.remove_item(draft.preparer, draft.project.id, draft.item_id("Natural gas"))
    draft.change("Gas engine", rated_mw=None)
    assert plan_obstacles(AnswerSet(draft.project)) == [
        "Gas engine still needs: Rated capacity.",
        "Add a fuel to Gas engine.",
    ]


def test_the_plan_is_locked_while_the_registry_has_it(draft):
    draft.send_for_registration()
    with pytest.raises(Refused, match="with the registry"):
        draft.change("Gas engine", rated_mw="3")


def test_registration_fixes_options_names_and_the_boundary(factory):
    for option in ("default_by_role", None):
        with pytest.raises(Refused, match="fixed for the crediting period"):
            factory.change("Spinning mill", tdl_option=option)
    with pytest.raises(Refused, match="boundary is fixed"):
        factory.add("source", "More old frames", "Spinning mill", role="baseline")
    with pytest.raises(Refused, match="on record"):
        item_id = factory.item_id("Gas engine")
        seen = AnswerSet(factory.project).revision(item_id)
        editing.change_item(
            factory.preparer, factory.project.id, item_id, seen=seen, name="Engine", entries={}
        )
    with pytest.raises(Refused, match="on record"):
        editing.remove_item(factory.preparer, factory.project.id, factory.item_id("New ring frames"))


def test_a_fact_corrected_after_registration_is_flagged_to_the_verifier(factory):
    factory.change("Gas engine", rated_mw="2.5")
    period = projects.factory_period(factory)
    factory.submit(period)
    told = {check["code"]: check["message"] for check in period.latest_submission.current_run.outcome.checks}
    assert told["differs_from_registration"] == "It is now 2.5 MW. At registration: 2 MW."
