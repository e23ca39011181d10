"""A period is computed under the plan in force for its days, whatever is revised around it."""

from datetime import date
from fractions import Fraction

import pytest
from django.core.files.base import ContentFile
from django.db import DatabaseError, transaction
from django.urls import reverse

from common.errors import Forbidden, NotFound, Refused, Stale
from monitoring.access import evidence_visible_to
from monitoring.metering.coverage import due_meters
from monitoring.periods import data_entry
from monitoring.workflow.tasklist import DraftPeriod
from projects import engagements
from projects.models import Project, SentRevision
from projects.plan import editing
from projects.plan.answer_set import AnswerSet
from projects.plan.answers import AnswerInput
from projects.revisions import proposing
from projects.revisions.access import revisions_visible_to
from registry.dashboard.todo import waiting_for
from registry.revisions import approve_revision
from satyapan.demo import projects
from satyapan.demo.revising import Revising
from snapshots.storage import hash_of
from tests.accounts.real_users import add_colleague
from tests.monitoring.outcomes import CM, assert_reductions, outcome_of
from tests.pages import client_of, send, text_of
from tests.verification.test_printed_reports import monitoring_html, prepared, words
from verification.reports.html import report_html

pytestmark = pytest.mark.long

APRIL, JULY, OCTOBER = date(2025, 4, 1), date(2025, 7, 1), date(2025, 10, 1)
SECOND, THIRD = (JULY, date(2025, 9, 30)), (OCTOBER, date(2025, 12, 31))
SAVED = 300  # MWh in a quarter
PUBLISHED, DEFAULT = SAVED * CM * Fraction("1.04"), SAVED * CM * Fraction("1.03")


def revised(steps, day, remarks="", **answers):
    revising = Revising.start(steps, day)
    revising.change("Dye house", **answers)
    revising.send()
    revising.approve(remarks)
    return revising


def diesel_period(steps, *days):
    period = projects.pumps_period(steps, *days)
    steps.answer(period, "Dye house", period_scenario="C", case="C.III")
    steps.answer(period, "Diesel set", generated_mwh="100")
    stated = {"ncv": AnswerInput("43", "invoice"), "ef": AnswerInput("0.074", "invoice")}
    steps.answer(period, "Diesel", quantity="20", **stated)
    return period


def names(snapshot):
    return {item["name"] for item in snapshot["items"]}


def codes(outcome):
    return [check["code"] for check in outcome.checks]


def test_a_grid_site_adds_a_diesel_set_and_the_earlier_period_keeps_its_plan(pumps, in_review):
    before = DraftPeriod(in_review).snapshot
    revising = Revising.start(pumps, JULY)
    revising.add_diesel_set("Dye house")
    assert DraftPeriod(in_review).snapshot == before
    revising.send()
    revising.approve()
    assert Project.objects.get(id=pumps.project.id).is_registered
    assert DraftPeriod(in_review).snapshot == before

    outcome = outcome_of(pumps, diesel_period(pumps, *SECOND))
    # Case C.III: the set's 20 × 43 × 0.074 / 100 is below the grid's factor, so it is the conservative one.
    assert_reductions(outcome, SAVED * Fraction("0.6364") * Fraction("1.04"))
    assert "plan_revised" in codes(outcome)
    assert "differs_from_registration" not in codes(outcome)

    pumps.move(pumps.acva["verifier"], in_review, "return", "Look again.")
    assert_reductions(again := outcome_of(pumps, in_review), PUBLISHED)
    assert "plan_revised" not in codes(again)
    assert "Diesel set" not in names(in_review.latest_submission.snapshot)
    assert "plan_revised" not in codes(outcome_of(pumps, diesel_period(pumps, *THIRD)))


def test_a_retired_plant_is_charged_only_before_its_day(factory):
    first = projects.factory_period(factory)
    credits = outcome_of(factory, first).credits
    revising = Revising.start(factory, JULY)
    revising.retire("Gas engine")
    assert "Add a captive plant to Spinning mill." in proposing.obstacles(revising.revision)
    revising.change("Spinning mill", scenario="A", idle_plant="no")
    revising.send()
    revising.approve()

    second = factory.open(*SECOND)
    factory.answer(second, "Spinning mill", period_scenario="A")
    factory.type_monthly(second, "Old ring frames", "300", "300", "300")
    factory.type_monthly(second, "New ring frames", "200", "200", "200")
    factory.answer(second, "", grid_data=projects.CEA_YEAR)
    assert_reductions(outcome_of(factory, second), DEFAULT)

    factory.move(factory.entity["signatory"], first, "withdraw", "An invoice was missed.")
    factory.add_delivery(
        "Natural gas", date(2025, 6, 20), "1", "t", calorific_value="52.8", calorific_unit="GJ/t", basis="gcv"
    )
    assert outcome_of(factory, first).credits == credits
    assert "Gas engine" in names(first.latest_submission.snapshot)


def test_a_retired_source_keeps_its_readings_open_to_correction_and_its_meter_is_not_due(pumps):
    first = projects.pumps_period(pumps)
    pumps.add_meter("Old motors", "LAPSED", (date(2020, 1, 1), "0.05"), **{"from": OCTOBER})
    pumps.change("DH-OLD", testable="yes")
    assert [meter.name for meter, _ in due_meters(Project.objects.all())] == ["LAPSED"]
    revising = Revising.start(pumps, JULY)
    revising.retire("Old motors")
    revising.send()
    revising.approve()
    assert not list(due_meters(Project.objects.all()))
    pumps.type_monthly(first, "Old motors", "310", "310", "310")
    assert_reductions(outcome_of(pumps, first), 330 * CM * Fraction("1.04"))
    page = client_of(pumps.preparer).get(
        reverse("plan-item", args=[pumps.project.id, pumps.item_id("Old motors")])
    )
    assert "This is the plan for 1 Apr 2025 to 30 Jun 2025" in text_of(page)


def test_a_withdrawn_report_is_corrected_under_the_plan_of_its_days(pumps, plain_reports):
    first = projects.pumps_period(pumps)
    pumps.submit(first)
    pumps.verify(first)
    pumps.accept(first)
    revised(pumps, JULY, tdl_option="default")
    pumps.move(pumps.acva["lead_verifier"], first, "retract", "A reading was wrong.")
    assert_reductions(outcome_of(pumps, first), PUBLISHED)
    assert_reductions(outcome_of(pumps, projects.pumps_period(pumps, *SECOND)), DEFAULT)
    for version in (0, 1):
        answer_set, site = AnswerSet(pumps.project, version), pumps.item_id("Dye house")
        with pytest.raises(Refused, match="Only a revision"):
            editing.change_item(
                pumps.preparer, pumps.project.id, site, seen=answer_set.revision(site), name="Dye house",
                entries={"tdl_option": AnswerInput("default_by_role")}, version=version,
            )  # fmt: skip


@pytest.mark.parametrize("stage", ["draft", "sent", "returned"])
def test_an_unapproved_revision_reaches_no_submission(pumps, stage):
    first, second = projects.pumps_period(pumps), projects.pumps_period(pumps, *SECOND)
    revising = Revising.start(pumps, JULY)
    revising.change("Dye house", tdl_option="default")
    if stage != "draft":
        revising.send()
    if stage == "returned":
        revising.send_back("Why?")
    assert_reductions(outcome_of(pumps, first), PUBLISHED)
    assert not DraftPeriod(second).snapshot["revisions"]
    with pytest.raises(Refused, match="is not approved"):
        pumps.submit(second)


def test_abandoning_leaves_the_plan_as_it_was_with_what_was_recorded_meanwhile(pumps):
    revising = Revising.start(pumps, JULY)
    pumps.add_meter("New motors", "MEANWHILE")
    before = AnswerSet(pumps.project).rows()
    revising.add_diesel_set("Dye house")
    revising.retire("Old motors")
    revising.send()
    with pytest.raises(Refused, match="with the registry"):
        revising.change("Dye house", tdl_option="default")
    with pytest.raises(Refused, match="with the registry"):
        revising.abandon()
    revising.send_back("No.")
    revising.abandon()
    assert AnswerSet(pumps.project).rows() == before
    again = Revising.start(pumps, JULY)
    assert (again.revision.number, proposing.snapshot_of(again.revision)["changes"]) == (1, [])
    with pytest.raises(Refused, match="Nothing differs"):
        again.send()
    with pytest.raises(DatabaseError, match="frozen"), transaction.atomic():
        SentRevision.objects.update(number=9)


def test_no_period_straddles_the_day(pumps):
    period = projects.pumps_period(pumps, APRIL, date(2025, 7, 1))
    revising = Revising.start(pumps, JULY)
    revising.change("Dye house", tdl_option="default")
    with pytest.raises(Refused, match="Change its last day to 30 Jun 2025"):
        revising.send()

    def end_on(day):
        period.refresh_from_db()
        data_entry.change_dates(
            pumps.preparer, period.id, seen=data_entry.dates_token(period), start=APRIL, end=day
        )

    end_on(date(2025, 6, 30))
    for step in (revising.send, revising.approve):
        step()
        with pytest.raises(Refused, match="End this one by 30 Jun 2025"):
            end_on(JULY)
    with pytest.raises(Refused, match="cannot apply earlier"):
        Revising.start(pumps, date(2025, 6, 30))
    with pytest.raises(Refused, match="inside the crediting period"):
        Revising.start(pumps, date(2035, 4, 1))


def test_a_revision_reaches_back_only_over_a_returned_period_which_must_then_be_resubmitted(pumps, in_review):
    with pytest.raises(Refused, match="can apply from 1 Jul 2025"):
        Revising.start(pumps, APRIL)
    lead = pumps.acva["lead_verifier"]
    pumps.move(lead, in_review, "return", "The loss figure is not published.")
    revising = Revising.start(pumps, APRIL)
    revising.change("Dye house", tdl_option="default")
    revising.send()
    pumps.move(lead, in_review, "resume", "No answer came.")
    with pytest.raises(Refused, match="submitted under the plan as it stands"):
        revising.approve("Fine.")
    pumps.move(lead, in_review, "return", "Go on, then.")
    with pytest.raises(Refused, match="Say why you approve"):
        revising.approve()
    revising.approve("The verifier asked for it.")
    with pytest.raises(Refused, match="has been revised since"):
        pumps.move(lead, in_review, "resume", "No answer came.")
    assert_reductions(outcome_of(pumps, in_review), DEFAULT)


def test_switching_back_is_pointed_out_to_the_registry(pumps):
    revised(pumps, JULY, tdl_option="default")
    revising = Revising.start(pumps, OCTOBER)
    revising.change("Dye house", tdl_option="published")
    revising.retire("New motors")
    revising.send()
    page = text_of(client_of(pumps.registry["admin"]).get(revising.revision.get_absolute_url()))
    assert "goes back to what it was in the registered plan" in page
    assert "New motors is retired. Its emissions will no longer be deducted" in page
    with pytest.raises(Refused, match="Say why you approve"):
        revising.approve()
    revising.approve("The figure is published again.")

    third = Revising.start(pumps, date(2026, 1, 1))
    with pytest.raises(Refused, match="in another version of the plan"):
        third.add("source", "New motors", "Dye house", role="project")
    editing.restore_item(pumps.preparer, pumps.project.id, pumps.item_id("New motors"), version=3)
    assert [(c["heading"], c["state"]) for c in proposing.snapshot_of(third.revision)["changes"]] == [
        ("Dye house › New motors", "restored")
    ]
    held = [pumps.item("New motors").is_in(version) for version in range(4)]
    assert held == [True, True, False, True]


def test_an_approved_change_of_approach_does_not_block_the_report(factory):
    factory.submit(projects.factory_period(factory))
    revising = Revising.start(factory, JULY)
    revising.change("Spinning mill", captive_option="B2")
    revising.send()
    with pytest.raises(Refused, match="Say why you approve"):
        revising.approve()
    revising.approve("The gas meter was removed by the supplier.")
    raised = {check["code"] for check in DraftPeriod(factory.open(*SECOND)).checks}
    assert "plan_revised" in raised
    assert "approach_changed" not in raised


def test_what_no_revision_changes(factory):
    revising = Revising.start(factory, JULY)
    with pytest.raises(Refused, match="another source"):
        revising.change("New ring frames", role="baseline")
    with pytest.raises(Refused, match="another fuel"):
        revising.change("Natural gas", fuel="lignite")
    with pytest.raises(Refused, match="no part of a revision"):
        revising.add("meter", "M", "New ring frames")
    with pytest.raises(Refused, match="retire it in a revision"):
        editing.remove_item(factory.preparer, factory.project.id, factory.item_id("Gas engine"), version=1)
    with pytest.raises(Refused, match="Only a revision retires"):
        editing.retire_item(factory.preparer, factory.project.id, factory.item_id("Gas engine"), version=0)
    with pytest.raises(Refused, match="still open"):
        Revising.start(factory, JULY)
    with pytest.raises(NotFound):
        AnswerSet(factory.project, 2)


def test_a_plant_added_since_registration_cannot_be_retired_unseen_nor_an_option_moved_after_sending(factory):
    factory.add("plant", "Second engine", "Spinning mill", rated_mw="1", sells="no", has_history="no")
    factory.add("fuel", "Coal", "Second engine", fuel="lignite", unit="t", laboratory=projects.LABORATORY)
    factory.add(
        "fuel",
        "Oil",
        "Gas engine",
        gauge="meter",
        fuel="gas_diesel_oil",
        unit="t",
        laboratory=projects.LABORATORY,
    )
    revising = Revising.start(factory, JULY)
    revising.retire("Second engine")
    revising.send()
    states = {
        change["heading"].split(" › ")[-1]: change["state"]
        for change in revising.revision.snapshot["changes"]
    }
    assert states == {"Second engine": "retired", "Coal": "retired", "Oil": "added"}
    factory.change("Oil", fuel="natural_gas")
    revising.approve()
    assert AnswerSet(factory.project).node(factory.item_id("Oil"))["fuel"] == "gas_diesel_oil"


def test_only_the_signatory_sends_what_they_saw_and_only_the_registry_approves_what_it_read(pumps):
    revising = Revising.start(pumps, JULY)
    revising.change("Dye house", tdl_option="default")
    seen = hash_of(proposing.snapshot_of(revising.revision))
    with pytest.raises(Forbidden):
        proposing.submit_revision(pumps.preparer, revising.id, seen=seen)
    revising.change("Dye house", tdl_option="default_by_role")
    with pytest.raises(Stale):
        proposing.submit_revision(pumps.entity["signatory"], revising.id, seen=seen)
    revising.send()
    proposing.withdraw_revision(
        pumps.entity["signatory"], revising.id, seen=proposing.token(revising.revision)
    )
    revising.send()
    with pytest.raises(Stale):
        approve_revision(pumps.registry["admin"], revising.id, seen=1)
    with pytest.raises(Forbidden):
        approve_revision(pumps.entity["admin"], revising.id, seen=2)
    revising.approve()
    with pytest.raises(Refused, match="not awaiting"):
        revising.approve()


def test_others_read_only_what_was_sent_and_it_waits_for_whoever_is_next(pumps, tenants):
    def turn():
        people = {"entity": pumps.preparer, "registry": registrar}
        return [
            who for who, member in people.items() if any("Revision" in w.detail for w in waiting_for(member))
        ]

    registrar, revising = pumps.registry["admin"], Revising.start(pumps, JULY)
    revising.add_diesel_set("Dye house")
    url, evidence = revising.revision.get_absolute_url(), revising.revision.evidence.get()
    assert (turn(), client_of(registrar).get(url).status_code) == (["entity"], 404)
    assert evidence not in evidence_visible_to(registrar)
    revising.send()
    assert turn() == ["registry"]
    assert evidence in evidence_visible_to(registrar)
    revising.send_back("Give the date of commissioning.")
    assert turn() == ["entity"]
    revising.add("source", "Unsent thought", "Dye house", role="project")
    send(
        client_of(pumps.preparer),
        f"{url}reason/",
        reason="Unsent reason",
        applies_from="01/08/2025",
        documents=evidence.id,
    )
    assert revising.revision.reason == "Unsent reason"
    for member in (registrar, pumps.acva["verifier"]):
        for page in (url, pumps.project.get_absolute_url()):
            text = text_of(client_of(member).get(page))
            assert "1 Jul 2025" in text
            assert "Unsent" not in text
            assert "1 Aug 2025" not in text
    engagements.appoint(pumps.entity["admin"], pumps.project.id, tenants["sample"].organisation)
    assert not revisions_visible_to(tenants["sample"]["admin"])
    revising.send()
    revising.approve()
    assert (turn(), revisions_visible_to(tenants["sample"]["admin"]).count()) == ([], 1)


def test_a_preparer_is_sent_only_to_signatories_who_see_the_project(pumps):
    elsewhere = add_colleague(pumps.entity, "signatory", only_projects=[])
    revising = Revising.start(pumps, JULY)
    revising.add_diesel_set("Dye house")
    page = text_of(client_of(pumps.preparer).get(reverse("revision-submit", args=[revising.revision.id])))
    assert str(pumps.entity["signatory"]) in page
    assert str(elsewhere) not in page


def test_a_former_verifier_sees_no_later_revision(pumps, in_review, tenants):
    former = pumps.acva["verifier"]
    first = revised(pumps, JULY, tdl_option="default")
    pumps.move(pumps.entity["signatory"], in_review, "withdraw", "We change verifier.")
    pumps.engage(tenants["sample"])
    revised(pumps, OCTOBER, "Agreed.", tdl_option="default_by_role")
    assert [revision.id for revision in revisions_visible_to(former)] == [first.id]
    assert "default for each role" not in text_of(client_of(former).get(pumps.project.get_absolute_url()))


def test_a_refused_day_loses_neither_the_reason_nor_the_file(pumps, in_review):
    client, url = client_of(pumps.preparer), reverse("revision-new", args=[pumps.project.id])
    page = send(
        client, url, reason="A new set.", applies_from="01/06/2025", uploads=ContentFile(b"x", "set.txt")
    )
    assert all(said in text_of(page) for said in ("can apply from 1 Jul 2025", "A new set.", "set.txt"))
    kept = page.context["form"]["documents"].value()
    send(client, url, reason="A new set.", applies_from="01/07/2025", documents=kept)
    assert pumps.project.revisions.get().evidence.get().name == "set.txt"


def test_both_reports_and_the_verifiers_page_state_the_revision(pumps):
    revising = Revising.start(pumps, APRIL, "A <set> was added.")
    revising.add_diesel_set("Dye house")
    revising.send()
    revising.approve("Seen on site.")
    pumps.submit(period := diesel_period(pumps))
    pumps.start_review(period)
    assert "as revised: revision 1" in text_of(
        client_of(pumps.acva["verifier"]).get(period.get_absolute_url())
    )
    for page in (monitoring_html(period.latest_submission.current_run), report_html(prepared(pumps, period))):
        text = words(page)
        assert "Revision 1 of the monitoring plan applies from 1 Apr 2025" in text
        assert "A <set> was added. The registry's remarks: Seen on site." in text
        assert "Scenario A: the grid only Scenario C: the grid and captive plants" in text
        assert "Diesel set Captive plant Not in the plan Added" in text
