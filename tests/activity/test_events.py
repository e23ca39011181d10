"""Whose turn it is, where the parties change or one person is two of them."""

import pytest

from accounts.organisations.people import add_member
from projects import engagements
from satyapan.demo import projects
from tests.accounts.real_users import add_colleague
from tests.activity.test_activity import seen, told
from tests.registry.credited import accepted, submitted

pytestmark = pytest.mark.usefixtures("plain_reports")
INVITED = "Your agency is invited"


def invite(steps, agency):
    engagements.appoint(steps.entity["admin"], steps.project.id, agency.organisation)


def test_an_invited_agency_is_told_and_only_its_managers(pumps, tenants):
    invite(pumps, tenants["sample"])
    assert INVITED in told(tenants["sample"]["admin"])
    assert INVITED in told(tenants["sample"]["lead_verifier"])
    assert told(tenants["sample"]["verifier"]) == ""


def test_an_agency_invited_to_a_draft_is_told_once_it_can_see_the_project(parties):
    steps, admin = projects.pumps(*parties), parties[1]["admin"]
    invite(steps, steps.acva)
    assert told(admin) == ""
    steps.send_for_registration()
    assert INVITED in told(admin)


def test_an_agency_that_is_dropped_is_told_but_never_of_a_draft(pumps, parties, tenants):
    draft = projects.pumps(*parties, "A secret draft")
    invite(draft, pumps.acva)
    for steps in (draft, pumps):
        invite(steps, tenants["sample"])
    heard = told(pumps.acva["admin"])
    assert heard == f"Your agency is no longer engaged for {pumps.project.title}."


def test_a_hosts_admin_who_signs_is_told_at_the_registry_desk(pumps):
    desk = add_member(pumps.registry.organisation, pumps.acva["lead_verifier"].user, ["admin"])
    pumps.verify(submitted(pumps))
    assert "accept the report" in told(desk)
    assert "report signed" not in told(pumps.acva["lead_verifier"])


@pytest.mark.parametrize(("new_mwh", "is_due"), [("200", True), ("350", False)])
@pytest.mark.long
def test_the_registry_is_sent_to_issue_only_what_is_due(pumps, new_mwh, is_due):
    colleague = add_colleague(pumps.registry, "admin")
    accepted(pumps, new=new_mwh)
    assert ("issue the credits" in told(colleague)) == is_due


def test_an_invited_or_former_agency_follows_nothing_and_its_successor_sees_none_of_its_work(pumps, tenants):
    former, successor = pumps.acva["lead_verifier"], tenants["sample"]["lead_verifier"]
    registered = f"Registered as {pumps.project.reference}"
    period = accepted(pumps)
    assert "Report prepared" in seen(former, pumps.project)
    invite(pumps, tenants["sample"])
    heard = told(former)
    pumps.issue(period)
    assert seen(former, pumps.project) == seen(successor, pumps.project) == registered
    assert told(former) == heard
    assert "Credits" not in told(successor)

    pumps.engage(tenants["sample"])
    followed = seen(successor, pumps.project)
    assert "Credits issued" in followed
    assert f"{successor.organisation} invited to verify" in followed
    for work in ("Report prepared", "Verdict given", "Working file", former.organisation.name):
        assert work not in followed
    assert seen(former, pumps.project) == registered
