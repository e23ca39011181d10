import re
from urllib.parse import urlsplit

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from accounts import services
from accounts.models import Invitation, Membership
from accounts.organisations import invitations, people
from accounts.organisations.people import add_member
from accounts.sign_in import personal, tokens
from common.errors import Forbidden, Refused
from jobs.queue import perform_queued
from satyapan.demo import projects
from tests.accounts.real_users import CHOSEN, add_colleague, is_signed_in, mailed_path, sign_in, status_with
from tests.pages import client_of, send, text_of

EMAIL = "engineer@mill.example"
NEWCOMER = {"name": "Plant engineer", **CHOSEN}


@pytest.fixture
def admin(tenants):
    return client_of(tenants["mill"]["admin"])


def invite(admin, **changes):
    return send(admin, reverse("invite"), **{"email": EMAIL, "roles": ["preparer"], "reach": "all"} | changes)


def shown_link(admin):
    return "".join(re.findall(r"/accounts/join/\S+", text_of(admin.get(reverse("people")))))


def link_to(email, by, *roles):
    return urlsplit(invitations.invite(by, email=email, roles=roles)).path


def change(admin, member, **typed):
    return send(admin, reverse("member", args=[member.id]), **{"reach": "all"} | typed)


def test_a_mailed_invitation_works_once_and_proves_the_address(admin, mailbox):
    invite(admin)
    assert not shown_link(admin)
    link = mailed_path(mailbox, EMAIL)
    assert "Plant engineer, preparer" in text_of(Client().post(link, NEWCOMER, follow=True))
    assert Client().get(link).status_code == 404
    assert personal.is_confirmed(personal.user_with(EMAIL))
    assert "already a member" in text_of(invite(admin))


def test_with_no_mail_server_the_link_is_shown_once_and_proves_nothing(admin):
    invite(admin)
    link = shown_link(admin)
    assert not shown_link(admin)
    Client().post(link, NEWCOMER)
    assert not personal.is_confirmed(personal.user_with(EMAIL))


def test_when_the_mail_fails_the_admin_can_copy_a_link_instead(admin, mailbox):
    mailbox.refusal = "554 No"
    invite(admin)
    perform_queued()
    assert "The email did not go" in text_of(admin.get(reverse("people")))
    admin.post(reverse("invitation-renew", args=[Invitation.objects.get().id]), {"copy": ""})
    assert Client().get(shown_link(admin)).status_code == 200


@pytest.mark.parametrize("ending", ["invitation-renew", "invitation-withdraw", "time"])
def test_an_invitation_ends(admin, tenants, ending):
    link = link_to(EMAIL, tenants["mill"]["admin"], "preparer")
    if ending == "time":
        Invitation.objects.update(expires_at=timezone.now())
    else:
        admin.post(reverse(ending, args=[Invitation.objects.get().id]))
    assert Client().post(link, NEWCOMER).status_code == 404


def test_an_invitation_gives_no_hold_on_an_account_that_exists(tenants):
    user = tenants["solar"]["admin"].user
    link = link_to(user.email, tenants["mill"]["admin"], "preparer")
    assert "already has an account" in text_of(Client().post(link, NEWCOMER))
    assert not is_signed_in(sign_in(user.email).client)
    client_of(tenants["sample"]["admin"]).post(link)
    assert not tenants["mill"].organisation.memberships.exclude(user__email__endswith="@mill.example")
    assert "You are now a member" in text_of(client_of(tenants["solar"]["admin"]).post(link, follow=True))


@pytest.mark.parametrize("route", ["invite", "project-new", "token-new"])
def test_a_form_acts_for_the_organisation_that_it_was_opened_for(admin, tenants, route):
    mine = tenants["mill"]["admin"]
    other = add_member(tenants["solar"].organisation, mine.user, ["admin"])
    assert f'name="acting_for" value="{mine.id}"' in admin.get(reverse(route)).content.decode()
    admin.post(reverse("switch-organisation"), {"membership": other.id})
    assert admin.post(reverse(route), {"acting_for": mine.id}).context["actor"] == mine
    assert admin.post(reverse(route), {"acting_for": tenants["solar"]["admin"].id}).status_code == 404


def test_a_body_cannot_name_another_tenants_project_or_another_kinds_role(admin, pumps, tenants):
    theirs = projects.pumps(tenants["solar"], tenants["sample"], tenants["registry"]).project
    named = {"reach": "named", "only_projects": [pumps.project.id, theirs.id]}
    for wrong, field in ((named, "only_projects"), ({"roles": ["lead_verifier"]}, "roles")):
        for page in (
            invite(admin, **wrong),
            change(admin, pumps.preparer, **{"roles": ["preparer"]} | wrong),
        ):
            assert list(page.context["form"].errors) == [field] and theirs.title not in str(
                page.context["form"].errors
            )
    with pytest.raises(Refused, match="your own projects"):
        invitations.invite(
            tenants["mill"]["admin"], email=EMAIL, roles=["preparer"], only_projects=[theirs.id]
        )
    assert not Invitation.objects.exists() and not Membership.objects.get(id=pumps.preparer.id).is_limited


def test_removal_ends_sessions_and_tokens_for_good(admin, tenants):
    member = add_colleague(tenants["mill"], "preparer")
    elsewhere = add_member(tenants["solar"].organisation, member.user, ["preparer"])
    ours, theirs = (tokens.issue_token(one, name="Script") for one in (member, elsewhere))
    session = sign_in(member.user.email).client
    admin.post(reverse("member-remove", args=[member.id]))
    assert (is_signed_in(session), status_with(ours), status_with(theirs)) == (False, 401, 200)
    again = sign_in(member.user.email)
    assert "Example Textile Mills" not in text_of(again)
    again.client.post(link_to(member.user.email, tenants["mill"]["admin"], "preparer"))
    assert member in people.colleagues(tenants["mill"]["admin"]) and status_with(ours) == 401


@pytest.mark.parametrize("how", ["removed", "demoted"])
def test_a_former_admin_cannot_come_back_by_their_own_invitation(admin, tenants, how):
    second = add_colleague(tenants["mill"], "admin")
    link = link_to("alias@work.example", second, "admin")
    if how == "removed":
        admin.post(reverse("member-remove", args=[second.id]))
    else:
        change(admin, second, roles=["preparer"])
    assert Client().post(link, NEWCOMER).status_code == 404


def test_the_last_admin_cannot_be_lost(admin, tenants):
    first = tenants["mill"]["admin"]
    assert "is the only admin" in text_of(change(admin, first, roles=["preparer"]))
    assert "is the only admin" in text_of(admin.post(reverse("organisation-leave", args=[first.id])))
    second = add_colleague(tenants["mill"], "admin")
    people.remove(first, second.id)
    # The other's request began before that, and has waited for the lock.
    with pytest.raises(Forbidden):
        people.remove(second, first.id)
    assert services.members(first.organisation, "admin") == [first]


def test_one_admin_does_not_overwrite_anothers_change_unawares(admin, tenants):
    member = tenants["mill"]["preparer"]
    seen = people.access_token(member)
    change(admin, member, roles=["signatory"])
    assert "now saved as “Signatory" in text_of(change(admin, member, roles=["admin"], seen=seen))
    assert Membership.objects.get(id=member.id).roles == ["signatory"]


def test_a_consultant_has_one_list_of_their_named_projects_across_clients(admin, tenants, parties):
    named, _ = (projects.pumps(*parties, title).project for title in ("Named pumps", "Other pumps"))
    solar = projects.pumps(tenants["solar"], tenants["sample"], tenants["registry"], "Solar pumps").project
    member = add_colleague(tenants["mill"], "preparer")
    add_member(tenants["solar"].organisation, member.user, ["preparer"])
    consultant = client_of(member)
    assert "Other pumps" in text_of(consultant.get(reverse("all-work")))
    change(admin, member, roles=["preparer"], reach="named", only_projects=[named.id])
    tasks = {task.title: task.url for _, task in consultant.get(reverse("all-work")).context["tasks"]}
    assert list(tasks) == ["Named pumps", "Solar pumps"]
    assert consultant.get(tasks["Solar pumps"], follow=True).context["project"] == solar
    limited_admin = change(admin, member, roles=["admin"], reach="named", only_projects=[named.id])
    assert "An admin sees every project" in text_of(limited_admin)
