import urllib.parse

import pytest
from django.test import Client
from django.urls import reverse

from accounts import services
from accounts.models import Organisation, User
from accounts.organisations import first_start, invitations, people, signup
from accounts.organisations.hosting import outside_registry
from accounts.sign_in import tokens
from common.errors import Forbidden
from tests import instances
from tests.accounts.real_users import CHOSEN, PASSWORD, add_authenticator, status_with
from tests.server import Server, satyapan, submit

GIVEN = {
    "use": "registry",
    "organisation": "Example",
    "name": "Admin",
    "email": "admin@first.example",
    **CHOSEN,
}


def new_path():
    return urllib.parse.urlsplit(first_start.new_link()).path


def test_only_the_latest_link_makes_the_first_admin_and_only_once(db):
    old, new = new_path(), new_path()
    assert Client().post(old, GIVEN).status_code == 404
    assert "Set up an authenticator" in Client().post(new, GIVEN, follow=True).text
    Client().post(new, GIVEN | {"email": "second@first.example"})
    assert User.objects.get().memberships.get().holds("registry", "admin")
    assert not first_start.new_link() and not outside_registry()


def test_a_hosts_admins_and_nobody_else_do_the_registrys_part(db):
    link = new_path()
    assert "Name the registry" in Client().post(link, GIVEN | {"use": "hosted"}).text
    Client().post(link, GIVEN | {"use": "hosted", "outside_registry": "Official Registry"})
    assert (outside_registry(), signup.kinds_open()) == ("Official Registry", ["entity"])
    host = Organisation.objects.get(kind="acva")
    first, desk = host.memberships.get(), host.hosted_registry

    def at_the_desk():
        return {member.user for member in services.members(desk)}

    def give(*roles):
        second.refresh_from_db()
        people.set_access(first, second.id, seen=people.access_token(second), roles=roles)

    secret = invitations.invite(first, email="second@first.example", roles=["verifier"]).split("/")[-2]
    second = invitations.accept_as_newcomer(secret, name="Second", password=PASSWORD)
    add_authenticator(second.user)
    assert at_the_desk() == {first.user}
    for step_down in (lambda: give("verifier"), lambda: people.remove(first, second.id)):
        give("admin")
        token = tokens.issue_token(desk.memberships.get(user=second.user), name="Script")
        assert status_with(token) == 200
        step_down()
        assert at_the_desk() == {first.user} and status_with(token) == 401
    with pytest.raises(Forbidden, match="Change its people instead"):
        invitations.invite(desk.memberships.get(user=first.user), email="a@b.example", roles=["admin"])


@pytest.mark.long
def test_a_lockout_holds_in_another_process_until_the_operator_recovers_the_account(tmp_path):
    folder, email = tmp_path / "data", GIVEN["email"]
    assert "--data-dir" in satyapan("recover", email, "--data-dir", folder).stderr
    with Server(instances.empty(folder, embedded=True)) as server:
        submit(server.first_admin_link(), **GIVEN)
        for _ in range(5):
            submit(server.url + reverse("account_login"), login=email, password="wrong")
    with Server(folder) as server:
        login = server.url + reverse("account_login")
        assert "Too many failed attempts" in submit(login, login=email, password=PASSWORD)
        assert satyapan("recover", "nobody@first.example", "--data-dir", folder).returncode == 2
        submit(satyapan("recover", email, "--data-dir", folder).stdout.split()[-1], **CHOSEN)
        assert "Set up an authenticator" in submit(login, login=email, password=PASSWORD)
        server.process.terminate()
        assert server.process.stdout.read() == ""
