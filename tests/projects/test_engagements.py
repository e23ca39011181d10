from datetime import date

import pytest
from django.urls import reverse

from accounts.models import Accreditation
from accounts.services import add_member
from common.errors import Refused
from monitoring.access import evidence_visible_to, periods_visible_to
from projects import engagements
from projects.access import projects_visible_to
from projects.models import Project
from satyapan.demo import projects
from satyapan.demo.papers import paper
from tests.pages import client_of, text_of


def appoint(steps, acva):
    engagements.appoint(steps.entity["admin"], steps.project.id, acva.organisation)
    steps.acva = acva
    engagements.name_team(
        acva["admin"], steps.project.id, lead=acva["lead_verifier"], verifiers=[acva["verifier"]]
    )


def test_the_verifier_must_be_accredited_and_not_the_validator(pumps, cast):
    Project.objects.update(validator="SAMPLE verification services")
    with pytest.raises(Refused, match="validated this project"):
        appoint(pumps, cast["sample"])
    Accreditation.objects.update(valid_to=date(2025, 1, 2))
    with pytest.raises(Refused, match="no current accreditation"):
        appoint(pumps, cast["sample"])


def test_an_acva_appointed_by_mistake_keeps_nothing(pumps, cast):
    appoint(pumps, cast["sample"])
    assert not projects_visible_to(cast["specimen"]["admin"]).exists()


def test_the_acva_cannot_change_in_mid_review(pumps, in_review, cast):
    with pytest.raises(Refused, match="Withdraw it first"):
        appoint(pumps, cast["sample"])


def test_a_former_acva_keeps_what_it_was_sent_and_sees_nothing_later(pumps, in_review, cast):
    pumps.approve_rest(in_review)
    pumps.move(pumps.entity["signatory"], in_review, "withdraw", "We are changing verifier.")
    appoint(pumps, cast["sample"])
    later = pumps.cite(paper("later.pdf", "Later"))
    pumps.answer(in_review, "Dye house", tdl=projects.Entry("4.321", attach=(later,)))
    pumps.submit(in_review)
    pumps.submit(projects.pumps_period(pumps, date(2025, 7, 1), date(2025, 7, 31)))

    former = cast["specimen"]["lead_verifier"]
    assert list(periods_visible_to(former)) == [in_review]
    assert not evidence_visible_to(former).filter(name="later.pdf").exists()
    for route in ("period", "parameters", "period-result"):
        page = text_of(client_of(former).get(reverse(route, args=[in_review.id])))
        assert "Engagement ended" in page
        assert not any(word in page for word in ("4.321", "Sample Verification", "ubmission 2"))
    assert all(standing.verdict is None for standing in pumps.review(in_review).standings)


def test_the_team_comes_from_the_acvas_own_verifiers(pumps, cast):
    acva = pumps.acva
    for lead, verifier in (
        (acva["verifier"], acva["verifier"]),
        (acva["lead_verifier"], cast["sample"]["verifier"]),
    ):
        with pytest.raises(Refused, match="your"):
            engagements.name_team(acva["admin"], pumps.project.id, lead=lead, verifiers=[verifier])


def test_nobody_verifies_their_own_entitys_project(pumps):
    add_member(pumps.entity.organisation, pumps.acva["verifier"].user, ["preparer"])
    with pytest.raises(Refused, match="cannot verify its project"):
        appoint(pumps, pumps.acva)
