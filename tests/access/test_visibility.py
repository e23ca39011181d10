"""Who sees which records of a project that has changed its verifier."""

from datetime import date
from types import SimpleNamespace

import pytest
from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import timezone

from accounts.models import Kind, Membership, Organisation
from accounts.services import create_organisation
from common.errors import NotFound
from monitoring import access as monitoring
from monitoring.results import runs
from projects import access as projects
from projects.models import Engagement
from projects.plan.answers import AnswerInput
from projects.revisions import access
from registry import access as registry
from registry.models import OutsideRecord
from satyapan.demo.accounts import create_tenants
from satyapan.demo.projects import pumps, pumps_period
from satyapan.demo.revising import Revising
from tests.documents.reports import HTML
from verification import access as verification
from verification.models import Finding, Round

pytestmark = pytest.mark.django_db
LISTS = (
    projects.projects_visible_to,
    access.revisions_visible_to,
    monitoring.periods_visible_to,
    monitoring.submissions_visible_to,
    monitoring.runs_visible_to,
    monitoring.evidence_visible_to,
    verification.reports_visible_to,
    verification.findings_visible_to,
    verification.rounds_visible_to,
    registry.issuances_visible_to,
    registry.outside_records_visible_to,
)


def a_round_of_work(steps, month, records):
    """A period up to its unsigned report, with one answered finding. Each record is named by the month."""
    period = pumps_period(steps, date(2025, month, 1), date(2025, month, 30))
    cited = steps.cite(ContentFile(f"{month}%".encode(), "tariff.txt"))
    steps.answer(period, "Dye house", tdl=AnswerInput("4", attach=(cited,)))
    records[f"preview {month}"] = runs.preview(steps.preparer, period.id)
    steps.submit(period)
    steps.start_review(period)
    finding = steps.raise_finding(period, "CL", "Whose motors?", "Say whose they are.")
    steps.reply(finding, "Ours.", ContentFile(f"Ours {month}".encode(), "register.txt"))
    reply = finding.rounds.get()
    steps.assess(period, finding, "closed")
    steps.approve_rest(period)
    report = steps.prepare_report(period)
    made = {"period": period, "submission": report.submission, "run": report.run, "report": report}
    made |= {"cited": cited[0], "finding": finding, "reply": reply, "attached": reply.documents.get()}
    records |= {f"{name} {month}": record for name, record in made.items()}
    return period, report


def a_revision(steps, month, records):
    revising = Revising.start(steps, date(2026, month, 1), f"Changed in month {month}.")
    revising.add("source", f"Motor {month}", "Dye house", role="project")
    records[f"revision {month}"] = revising.revision
    records[f"reason {month}"] = steps.project.documents.latest("created_at")
    return revising


@pytest.fixture(scope="module")
def history(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic(), pytest.MonkeyPatch.context() as patch:
        patch.setattr("verification.reports.pdf_job.report_html", lambda report, is_draft=False: HTML)
        tenants, records = create_tenants()[0], {}
        steps = pumps(tenants["mill"], tenants["specimen"], tenants["registry"])
        steps.register()
        period, report = a_round_of_work(steps, 4, records)
        steps.sign(report)
        steps.accept(period)
        records["issuance"] = steps.issue(period)
        (revising := a_revision(steps, 1, records)).send()
        revising.approve()

        steps.engage(tenants["sample"])
        a_round_of_work(steps, 5, records)
        (revising := a_revision(steps, 2, records)).send()
        revising.approve()
        a_revision(steps, 3, records).send()
        draft = pumps_period(steps, date(2025, 7, 1), date(2025, 7, 31))
        unsent = pumps(tenants["mill"], tenants["specimen"], tenants["registry"])
        design = steps.project.design_document
        decision = {"kind": "registration", "subject_id": steps.project.id, "decided_on": date(2025, 4, 1)}
        records |= {
            "project": steps.project,
            "design": design,
            "decision": OutsideRecord.objects.create(project=steps.project, document=design, **decision),
            "draft": draft,
            "preview": runs.preview(steps.preparer, draft.id),
            "upload": steps.cite(ContentFile(b"Not yet cited", "notes.txt"))[0],
            "unsent project": unsent.project,
            "unsent design": unsent.project.design_document,
        }
        people = {name: staff["admin"] for name, staff in tenants.items()}
        yield SimpleNamespace(
            ids={name: str(getattr(record, "id", record)) for name, record in records.items()},
            project=steps.project,
            unsent=unsent.project,
            **people,
        )
        transaction.set_rollback(True)


def work_of(month):
    kinds = ("period", "submission", "run", "report", "cited", "finding", "reply", "attached")
    return {f"{kind} {month}" for kind in kinds}


def revisions(*months):
    return {f"{kind} {month}" for month in months for kind in ("revision", "reason")}


REGISTERED = {"project", "design", "decision"}
FIRST_AGENCYS = REGISTERED | work_of(4) | revisions(1) | {"issuance"}
SUBMITTED = FIRST_AGENCYS | (work_of(5) - {"report 5"}) | revisions(2, 3)
DRAFTS, UNSENT = {"draft", "preview", "preview 4", "preview 5", "upload"}, {"unsent project", "unsent design"}


def seen_by(history, actor):
    ids = {str(found) for listed in LISTS for found in listed(actor).values_list("id", flat=True)}
    return {name for name, found in history.ids.items() if found in ids}


def end_the_engagement(history):
    history.project.engagements.filter(ended_at=None).update(ended_at=timezone.now())


def another_agency(history, **engagement):
    acva = create_organisation(kind=Kind.ACVA, name="Fictional Checks")
    Engagement.objects.create(project=history.project, acva=acva, **engagement)
    return Membership(organisation=acva, roles=["admin"])


def test_the_entity_sees_all_but_an_unsigned_report(history):
    assert seen_by(history, history.mill) == SUBMITTED | DRAFTS | UNSENT


def test_a_member_limited_to_a_project_sees_only_that(history):
    def limited_to(project):
        return Membership(organisation=history.mill.organisation, only_projects=[str(project.id)])

    assert seen_by(history, limited_to(history.unsent)) == UNSENT
    assert seen_by(history, limited_to(history.project)) == SUBMITTED | DRAFTS


def test_another_entity_sees_nothing(history):
    assert seen_by(history, history.solar) == set()


def test_the_registry_sees_what_was_submitted(history):
    assert seen_by(history, history.registry) == SUBMITTED


def test_the_agency_at_work_sees_the_past_too_and_its_own_unsigned_report(history):
    assert seen_by(history, history.sample) == SUBMITTED | {"report 5"}
    signed = verification.signed_reports_visible_to(history.sample)
    assert [str(report.id) for report in signed] == [history.ids["report 4"]]


def test_an_agency_that_has_left_keeps_only_what_it_was_sent(history):
    assert seen_by(history, history.specimen) == FIRST_AGENCYS


def test_an_agency_that_has_left_loses_its_predecessors_work(history):
    end_the_engagement(history)
    assert seen_by(history, history.sample) == REGISTERED | work_of(5) | revisions(1, 2)


@pytest.mark.parametrize("assessed", [True, False])
def test_but_it_keeps_an_earlier_finding_that_it_assessed(history, assessed):
    own = history.project.engagements.get(ended_at=None)
    on = {"finding_id": history.ids["finding 4"], "period_id": history.ids["period 5"] if assessed else None}
    Round.objects.create(number=3, author=history.sample, engagement=own, **on)
    end_the_engagement(history)
    assert ("finding 4" in seen_by(history, history.sample)) == assessed


def test_an_agency_that_has_left_does_not_see_its_successors_rounds_on_its_finding(history):
    successor = history.project.engagements.get(ended_at=None)
    later = Round.objects.create(
        finding_id=history.ids["finding 4"], number=3, author=history.sample, engagement=successor
    )
    assert later in verification.rounds_visible_to(history.mill)
    assert later not in verification.rounds_visible_to(history.specimen)


def test_a_discarded_period_is_gone_for_everyone(history):
    history.project.periods.filter(id=history.ids["draft"]).update(status="discarded")
    assert not any(
        "draft" in seen_by(history, actor) for actor in (history.mill, history.sample, history.registry)
    )


def test_an_upload_that_is_in_no_project_is_its_organisations_alone(history):
    history.project.documents.remove(history.ids["upload"])
    assert "upload" in seen_by(history, history.mill) - seen_by(history, history.registry)


def test_an_agency_keeps_a_finding_that_it_raised_and_never_assessed(history):
    unanswered = Finding.objects.get(id=history.ids["finding 4"])
    unanswered.id, unanswered.number = None, 9
    unanswered._state.adding = True
    unanswered.save()
    assert unanswered in verification.findings_visible_to(history.specimen)


def test_an_agency_that_is_only_invited_sees_the_approved_plan(history):
    end_the_engagement(history)
    invited = another_agency(history)
    assert seen_by(history, invited) == REGISTERED | revisions(1, 2)
    Engagement.objects.create(project=history.unsent, acva=invited.organisation, accepted_at=timezone.now())
    assert seen_by(history, invited) == REGISTERED | revisions(1, 2)


def test_an_agency_that_left_before_it_was_sent_anything_sees_nothing(history):
    assert (
        seen_by(history, another_agency(history, accepted_at=timezone.now(), ended_at=timezone.now()))
        == set()
    )


def test_a_revision_that_was_never_sent_stays_with_the_entity(history):
    history.project.revisions.filter(id=history.ids["revision 3"]).update(sent=None)
    assert [
        who
        for who in ("mill", "sample", "registry")
        if "revision 3" in seen_by(history, getattr(history, who))
    ] == ["mill"]


@pytest.mark.parametrize("who", ["mill", "sample", "registry"])
def test_someone_who_has_left_or_whose_organisation_is_not_approved_sees_nothing(history, who):
    organisation = Organisation.objects.get(id=getattr(history, who).organisation_id)
    assert seen_by(history, Membership(organisation=organisation, ended_at=timezone.now())) == set()
    organisation.status = "pending"
    assert seen_by(history, Membership(organisation=organisation)) == set()


@pytest.mark.parametrize("lock", [False, True])
@pytest.mark.parametrize(
    ("own", "name"),
    [
        (projects.own_project, "project"),
        (monitoring.own_period, "period 5"),
        (access.own_revision, "revision 3"),
    ],
)
def test_a_working_copy_exists_for_the_entity_alone(history, own, name, lock):
    assert str(own(history.mill, history.ids[name], lock=lock).id) == history.ids[name]
    for other in (history.sample, history.registry, history.solar):
        with pytest.raises(NotFound):
            own(other, history.ids[name], lock=lock)


def test_only_members_who_see_a_project_are_told_of_it(history):
    def told(member):
        return projects.members_who_see(history.project, member.organisation, "admin")

    assert (told(history.mill), told(history.solar)) == ([history.mill], [])
    assert projects.members_who_see(history.unsent, history.sample.organisation, "admin") == []
    for project, expected in ((history.project, [history.mill]), (history.unsent, [])):
        Membership.objects.filter(id=history.mill.id).update(only_projects=[str(project.id)])
        assert told(history.mill) == expected


def test_others_see_the_title_that_was_submitted(history):
    project = projects.visible_project(history.mill, history.project.id)
    project.title = "Renamed"
    titles = [projects.title_for(actor, project) for actor in (history.mill, history.registry)]
    assert titles == ["Renamed", history.project.title]


def test_the_public_sees_registered_projects_and_only_the_registry_sees_overlaps(history):
    assert list(registry.public_projects()) == [history.project]
    everyone = (history.mill, history.sample, history.registry)
    assert [who for who in everyone if not registry.overlaps_visible_to(who).query.is_empty()] == [
        history.registry
    ]
