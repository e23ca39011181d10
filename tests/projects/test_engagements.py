from datetime import date

import pytest
from django.urls import reverse

from accounts.models import Accreditation
from accounts.organisations.people import add_member
from accounts.services import create_user
from common.errors import Refused
from monitoring.access import evidence_visible_to, periods_visible_to
from projects import engagements
from projects.access import projects_visible_to
from projects.models import Project
from satyapan.demo import projects
from satyapan.demo.papers import paper
from tests.pages import client_of, send, text_of


def test_the_verifier_must_be_accredited_and_not_the_validator(pumps, tenants):
    Project.objects.update(validator="SAMPLE verification services")
    with pytest.raises(Refused, match="validated this project"):
        pumps.engage(tenants["sample"])
    Accreditation.objects.update(valid_to=date(2025, 1, 2))
    with pytest.raises(Refused, match="no current accreditation"):
        pumps.engage(tenants["sample"])


def test_an_acva_appointed_by_mistake_keeps_nothing(pumps, tenants):
    pumps.engage(tenants["sample"])
    assert not projects_visible_to(tenants["specimen"]["admin"]).exists()


def test_the_acva_cannot_change_in_mid_review(pumps, in_review, tenants):
    with pytest.raises(Refused, match="must withdraw it first"):
        pumps.engage(tenants["sample"])


def test_a_former_acva_keeps_what_it_was_sent_and_sees_nothing_later(pumps, in_review, tenants):
    pumps.approve_rest(in_review)
    pumps.move(pumps.entity["signatory"], in_review, "withdraw", "We are changing verifier.")
    pumps.engage(tenants["sample"])
    later = pumps.cite(paper("later.pdf", "Later"))
    pumps.answer(in_review, "Dye house", tdl=projects.AnswerInput("4.321", attach=(later,)))
    pumps.submit(in_review)
    pumps.submit(projects.pumps_period(pumps, date(2025, 7, 1), date(2025, 7, 31)))

    former = tenants["specimen"]["lead_verifier"]
    assert list(periods_visible_to(former)) == [in_review]
    assert not evidence_visible_to(former).filter(name="later.pdf").exists()
    for route in ("period", "parameters", "period-result", "findings", "casework", "monitoring-report"):
        page = text_of(client_of(former).get(reverse(route, args=[in_review.id])))
        assert "Engagement ended" in page
        assert not any(word in page for word in ("4.321", "Sample Verification", "ubmission 2"))
    assert all(standing.verdict is None for standing in pumps.review(in_review).standings)


def test_the_team_comes_from_the_acvas_own_verifiers(pumps, tenants):
    acva = pumps.acva
    for lead, verifier in (
        (acva["verifier"], acva["verifier"]),
        (acva["lead_verifier"], tenants["sample"]["verifier"]),
    ):
        with pytest.raises(Refused, match="your"):
            pumps.name_team(lead, verifier)


def test_nobody_verifies_their_own_entitys_project(pumps):
    add_member(pumps.entity.organisation, pumps.acva["verifier"].user, ["preparer"])
    with pytest.raises(Refused, match="cannot verify its project"):
        pumps.engage(pumps.acva)


def test_an_invited_agency_sees_no_submission_until_it_accepts_and_can_decline(pumps, in_review, tenants):
    pumps.move(pumps.entity["signatory"], in_review, "withdraw", "We are changing verifier.")
    invited = tenants["sample"]
    engagements.appoint(pumps.entity["admin"], pumps.project.id, invited.organisation)
    client = client_of(invited["admin"])
    assert "Accept or decline the invitation" in text_of(client.get("/"))
    assert not periods_visible_to(invited["admin"]).exists()
    with pytest.raises(Refused, match="has not accepted your invitation"):
        pumps.submit(in_review)
    send(client, reverse("engagement-end", args=[pumps.project.id]), reason="We are fully booked.")
    assert not projects_visible_to(invited["admin"]).exists()
    assert "We are fully booked." in text_of(client_of(pumps.preparer).get(pumps.project.get_absolute_url()))


def test_nobody_works_or_signs_before_declaring_impartiality(pumps, in_review, plain_reports):
    acva = pumps.acva
    pumps.approve_rest(in_review)
    for role in ("verifier", "technical_reviewer"):
        user = create_user(email=f"second-{role}@specimen.example", name=f"Second {role}", password=None)
        acva.members[role] = add_member(acva.organisation, user, [role])
    pumps.name_team(acva["lead_verifier"], acva["verifier"])
    assert "Declare your impartiality" in text_of(client_of(acva["verifier"]).get("/"))
    with pytest.raises(Refused, match="Declare your impartiality first"):
        pumps.judge(in_review, "Role", "commented", "Too soon.")
    with pytest.raises(Refused, match="Second verifier has not declared"):
        pumps.send_for_technical_review(in_review)
    send(client_of(acva["verifier"]), reverse("project-impartiality", args=[pumps.project.id]), declared="on")
    report = pumps.prepare_report(in_review)
    with pytest.raises(Refused, match="must first declare"):
        pumps.sign(report)
