"""Choosing a methodology, and learning whether the project qualifies under it."""

import json
from datetime import date

import pytest
from django.urls import reverse

from accounts.models import Role
from common.errors import Refused
from methodologies.deciding import decide
from methodologies.publishing import keep
from methodologies.selectors import shipped
from methodologies.shipped import unsaved
from monitoring.workflow.tasklist import DraftPeriod
from projects import services
from projects.models import Project
from projects.plan import editing
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from projects.plan.eligibility import Enquiry
from projects.revisions import proposing
from registry.registration import register_project
from satyapan.demo import methodologies, projects
from satyapan.demo.methodologies import EFFICIENCY, ELIGIBILITY, FIGURES, RENEWABLES
from satyapan.demo.revising import Revising
from satyapan.demo.steps import entries_of
from tests.api.programs import Program, values
from tests.methodologies import made_up
from tests.pages import client_of, send, text_of
from tests.projects.renewing import confirm_options, register_as_renewable, started

STORAGE = "A solar or onshore wind plant has a battery or pumped storage"
OF_2016 = {
    "started_on": "01/03/2016",
    "not_required_by_law": "yes",
    "not_obligated": "yes",
    "p_technology": "solar",
    "p_storage": "none",
    "p_works": "new",
    "c_no-fuel-switch": "yes",
}


def enquire(project=None, **answers):
    enquiry = Enquiry("bm-t-003", shipped(RENEWABLES))
    vars(enquiry.project).update(project or {})
    enquiry.take(entries_of(answers))
    return {row["field"]: row for row in enquiry.rows()}


def test_a_standalone_solar_plant_of_2016_is_told_why_before_anything_is_saved(parties):
    browser = client_of(parties[0][Role.PREPARER])
    url = send(browser, reverse("project-new"), methodology=shipped(RENEWABLES).id).url
    typed = {"seen": "-", "asked": list(OF_2016), **OF_2016}
    told = text_of(browser.post(url, typed))
    assert "Your project does not qualify" in told and STORAGE in told
    assert "must have started on 1 Jan 2025 or later" in told and "Unconfirmed" in told
    assert not Project.objects.exists()

    about = {"create": "1", "title": "Old sun", "state": "Goa"}
    assert "There is a problem" in text_of(browser.post(url, typed | about | {"activity": "landfill_gas"}))
    browser.post(url, typed | about | {"activity": "solar"})
    project = Project.objects.get()
    assert (project.rulebook, project.parent_methodology) == ("bm-t-003", "BM EN01.001 v0.1")
    assert "2 conditions are not met" in text_of(browser.get(project.get_absolute_url()))


@pytest.mark.parametrize(
    ("started", "validated", "crediting", "objection"),
    [
        ("2025-01-01", "2027-01-01", "2025-01-01", ""),
        ("2024-12-31", "2025-06-01", "2025-06-01", "must have started on 1 Jan 2025"),
        ("2025-01-01", "2027-01-02", "2025-06-01", "more than 2 years after its start"),
        ("2025-06-02", "2025-03-01", "2025-06-01", "begins on 1 Jun 2025, which is before its start"),
    ],
)
def test_the_start_date_is_held_against_the_scheme(db, started, validated, crediting, objection):
    days = {"validated_on": date.fromisoformat(validated), "crediting_start": date.fromisoformat(crediting)}
    row = enquire(days, started_on=date.fromisoformat(started))["started_on"]
    assert objection in row.get("objection", "") and bool(objection) == ("objection" in row)


def test_a_condition_is_tested_once_its_figures_are_given_and_cannot_be_answered(db):
    dam = {"p_technology": "hydro_reservoir", "p_Cap_added": "24", "c_power-density": "met"}
    assert "c_power-density" not in enquire(**dam)
    assert enquire(**dam, p_A_added="599")["c_power-density"]["shown"] == "Met"
    assert enquire(**dam, p_A_added="600")["c_power-density"]["shown"] == "Not met"
    assert "c_storage" not in enquire(**dam)


def test_a_verdict_on_a_tested_condition_does_not_outlive_its_figures(db):
    dam = {"p_technology": "hydro_reservoir", "p_Cap_added": "24"}
    one, other = (enquire(**dam, p_A_added=area)["c_power-density"] for area in ("100", "200"))
    assert one["value"] == other["value"] and one["fingerprint"] != other["fingerprint"]


def test_the_registry_sees_a_failed_condition_and_a_methodology_that_is_only_named(parties):
    registrar = client_of(parties[2][Role.ADMIN])
    bare = methodologies.solar_park(*parties, title="No battery", serial="S-1", storage="none")
    named = projects.pumps(*parties)
    for steps, words in ((bare, [STORAGE]), (named, ["is only named", "has not stated the project's start"])):
        steps.send_for_registration()
        for route in ("project", "project-register"):
            page = text_of(registrar.get(reverse(route, args=[steps.project.id])))
            assert all(each in page for each in words)
            assert ("A condition is not met" in page) == (steps is bare)


def test_registration_fixes_the_answers_and_a_revision_shows_a_condition_that_it_breaks(parties):
    park = methodologies.solar_park(*parties, title="Battery", serial="S-1", storage="battery")
    park.register()
    for change in ({"p_storage": "none"}, {"started_on": date(2025, 2, 2)}, {"not_obligated": "no"}):
        with pytest.raises(Refused, match="fixed for the crediting period"):
            park.change(ELIGIBILITY, **change)
    revising = Revising.start(park, date(2025, 7, 1), "The battery burnt out.")
    revising.change(ELIGIBILITY, p_storage="none")
    revising.send()
    page = client_of(parties[2][Role.ADMIN]).get(reverse("revision-approve", args=[revising.id]))
    assert f"{STORAGE}. The project does not meet this condition." in text_of(page)


@pytest.mark.parametrize("by_renewal", [False, True])
def test_eligibility_is_restated_only_with_the_registrys_reasons(parties, by_renewal):
    park = methodologies.solar_park(*parties, title="Battery", serial="S-1", storage="battery")
    park.change(ELIGIBILITY, started_on=date(2016, 3, 1))
    register_as_renewable(park)
    revising = started(park) if by_renewal else Revising.start(park, date(2025, 4, 1), "A slip.")
    for name in (ELIGIBILITY, FIGURES):  # or another in its place would be compared with nothing
        with pytest.raises(Refused, match="cannot be retired"):
            revising.retire(name)
    revising.change(ELIGIBILITY, started_on=date(2025, 1, 6))
    confirm_options(revising)
    revising.send()
    [caution] = proposing.cautions(revising.revision)
    assert "Start date of the project. The project was registered on the earlier answer" in caution
    with pytest.raises(Refused, match="Say why"):
        revising.approve()
    revising.approve("The order is dated 6 January 2025.")


def test_a_revision_of_a_design_figure_or_of_an_own_equation_is_pointed_out(parties):
    mill = methodologies.saves_electricity(projects.pumps(*parties, methodology=EFFICIENCY), fuel="yes")
    mill.change(FIGURES, p_P_hist="1000", p_FC_hist="5000", p_EF_hist="0.09")
    mill.add("other", "Lime", role="project")
    mill.add("equation", "PE_lime", "Lime", formula=AnswerInput("a + b", note="Page 4."))
    for symbol in "ab":
        mill.add(
            "variable", symbol, "PE_lime", meaning="Lime", measured_in="tCO2", given="design", figure="9"
        )
    mill.register()
    revising = Revising.start(mill, date(2025, 7, 1))
    revising.change(FIGURES, p_FC_hist="9000")
    revising.change("PE_lime", formula=AnswerInput("a", note="Page 4."))
    revising.change("a", figure="1")
    revising.retire("b")
    revising.send()
    cautions = proposing.cautions(revising.revision)
    assert len(cautions) == 4 and all("The design document fixed this" in each for each in cautions)


def test_nothing_more_is_registered_under_a_withdrawn_version(parties):
    registrar = parties[2][Role.ADMIN]
    draft, sent = (methodologies.landfill(*parties) for _ in range(2))
    sent.send_for_registration()
    version = sent.project.methodology.id
    decide(registrar, version, "withdrawn", seen="0", reason="It overstates the baseline.")
    with pytest.raises(Refused, match="is withdrawn"):
        draft.send_for_registration()
    with pytest.raises(Refused, match="is withdrawn"):
        register_project(registrar, sent.project.id, seen=1)
    for reader, steps in ((draft.preparer, draft), (registrar, sent)):
        assert "is withdrawn" in text_of(client_of(reader).get(steps.project.get_absolute_url()))
    decide(registrar, version, "offered", seen="1")
    register_project(registrar, sent.project.id, seen=1)
    decide(registrar, version, "withdrawn", seen="2", reason="That was the last.")
    assert "is withdrawn" not in text_of(client_of(registrar).get(sent.project.get_absolute_url()))


def change(steps, methodology):
    url = reverse("project-methodology", args=[steps.project.id])
    page = send(client_of(steps.preparer), url, methodology=methodology.id)
    steps.project.refresh_from_db()
    return text_of(page)


def test_a_draft_moves_to_a_corrected_version_but_no_reading_changes_its_unit(parties):
    flare = methodologies.landfill(*parties)
    document = flare.project.methodology.document
    in_litres = json.loads(json.dumps(document).replace("Nm3", "kl"))
    corrected, other_unit = (
        keep(unsaved(each | {"version": version})) for each, version in ((document, "2"), (in_litres, "3"))
    )
    assert "does not measure “Gas sent to the flare” in the same way" in change(flare, other_unit)
    assert "There is a problem" in change(flare, shipped(RENEWABLES))
    change(flare, corrected)
    assert (flare.project.methodology, flare.project.parent_methodology) == (corrected, "BM WA03.002 v2")
    flare.send_for_registration()


def test_a_project_that_only_named_its_methodology_can_take_the_published_one(parties):
    park = projects.power_plant(*parties)
    park.add("site", "Control room")
    assert "has no place for: Control room" in change(park, shipped(RENEWABLES))
    assert park.project.methodology is None
    editing.remove_item(park.preparer, park.project.id, park.item_id("Control room"))
    change(park, shipped(RENEWABLES))
    with pytest.raises(Refused, match="Eligibility still needs"):
        park.send_for_registration()


def test_evidence_of_eligibility_is_due_before_registration_but_holds_up_no_preview(parties):
    steps = projects.pumps(*parties)
    steps.add(
        "eligibility",
        ELIGIBILITY,
        started_on=date(2025, 1, 6),
        not_required_by_law="yes",
        not_obligated="yes",
    )
    assert DraftPeriod(projects.pumps_period(steps)).obstacles == []
    with pytest.raises(Refused, match=r"Start date of the project \(evidence\)"):
        steps.send_for_registration()


def test_a_statement_of_eligibility_cannot_be_removed(parties):
    steps = projects.pumps(*parties)  # which need not have one
    steps.add("eligibility", ELIGIBILITY)
    methodologies.state_eligibility(steps)
    with pytest.raises(Refused, match="stays in the plan"):
        editing.remove_item(steps.preparer, steps.project.id, steps.item_id(ELIGIBILITY))


@pytest.mark.parametrize(("kilns", "is_asked"), [(None, False), ("2", False), ("1", True), ("0", True)])
def test_a_division_by_0_gets_no_project_out_of_a_declaration(parties, kilns, is_asked):
    parameters = [*made_up.KILNS["parameters"], {"symbol": "n", "given": "design"}]
    conditions = [{"id": "permit", "label": "A large kiln has a permit", "when": "10 / n > 5"}]
    kiln = made_up.published(parties[2][Role.ADMIN], parameters=parameters, conditions=conditions)
    enquiry = Enquiry("bm-t-003", kiln)
    enquiry.take(entries_of({"p_n": kilns}))
    asked = {question.field for question in enquiry.questions(enquiry.node(enquiry.item_id))}
    assert ("c_permit" in asked) == is_asked


def test_the_methodology_decides_the_tools_the_roles_and_the_grid_factors(parties):
    park = methodologies.solar_park(*parties, title="Battery", serial="S-1", storage="battery")
    with pytest.raises(Refused, match="Choose one of the answers offered"):
        park.change("132 kV substation", factor_option="weighted")
    with pytest.raises(Refused, match="Choose one of the answers offered"):
        park.add("combustion", "Old boiler", role="baseline")
    plan = AnswerSet(park.project)
    assert "site" not in [part.kind for part in plan.questionnaire.parts(plan.root)]


def test_a_kind_of_project_from_another_sector_is_refused(parties):
    about = {"title": "Any", "state": "Goa", "methodology": shipped(EFFICIENCY)}
    with pytest.raises(Refused, match="is for another sector"):
        services.create_project(parties[0][Role.PREPARER], activity="solar", **about)
    stated = {"not_obligated": AnswerInput("no")}
    project = services.create_project(parties[0][Role.PREPARER], eligibility=stated, **about)
    assert project.sector == "02"


def test_a_program_creates_a_project_under_a_methodology_and_learns_whether_it_qualifies(parties):
    program, chosen = Program(parties[0][Role.PREPARER]), str(shipped(RENEWABLES).id)
    about = {"title": "Sun", "state": "Goa", "activity": "solar"}
    program.refused(400, "post", "projects/", **about)
    program.refused(400, "post", "projects/", methodology=chosen, rulebook="cdm-eb32-v1", **about)
    project = program.post("projects/", methodology=chosen, **about)
    assert (project["methodology"]["code"], project["methodology"]["is_confirmed"]) == (RENEWABLES, False)
    program.refused(400, "patch", f"projects/{project['id']}/", seen=project["seen"], parent_methodology="X")
    assert (
        program.patch(f"projects/{project['id']}/", seen=project["seen"], title="Sunny")["title"] == "Sunny"
    )

    route = f"projects/{project['id']}/plan/items/{Project.objects.get().items.get(name=ELIGIBILITY).id}/"
    item = program.patch(
        route, seen=program.seen(route), answers=values(p_technology="solar", p_storage="none")
    )
    assert {q["field"]: q["answer"]["shown"] for q in item["questions"]}["c_storage"] == "Not met"
    program.refused(400, "patch", route, seen=item["seen"], answers=values(c_storage="not_met"))
