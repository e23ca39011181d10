from urllib.parse import urlsplit

import pytest
from allauth.mfa.models import Authenticator
from django.test import Client
from django.urls import reverse

from accounts.models import ROLES, Mail
from accounts.organisations import people
from accounts.organisations.people import add_member
from accounts.sign_in import authenticators, personal, tokens
from tests.accounts.real_users import (
    PASSWORD,
    add_authenticator,
    add_colleague,
    is_signed_in,
    mailed_path,
    sign_in,
    status_with,
)
from tests.pages import client_of, send, text_of
from tests.phone import Phone

SECOND_STEP, SET_UP = "/accounts/login/code/", "/accounts/authenticator/"
ANOTHER = dict.fromkeys(("new_password", "again"), "another long secret")


@pytest.fixture
def member(tenants):
    return add_colleague(tenants["mill"], "preparer")


def gets_in(user, code, password=PASSWORD):
    client = sign_in(user.email, password).client
    assert not is_signed_in(client)
    client.post(SECOND_STEP, {"code": code})
    return is_signed_in(client)


def test_signers_and_the_registrys_admins_need_an_authenticator_but_the_demos_do_not(tenants):
    stopped = set()
    for staff in (tenants["mill"], tenants["sample"], tenants["registry"]):
        for role in ROLES[staff.organisation.kind]:
            client = client_of(add_colleague(staff, role, email=f"{role}@{staff.organisation.kind}.test"))
            if client.get("/").status_code != 200:
                stopped.add((staff.organisation.kind, role))
                assert client.post(reverse("token-new")).url.startswith(SET_UP)
                assert client.get("/api/v1/projects/").status_code == 403
            assert client_of(staff[role]).get("/").status_code == 200
    signers = {("entity", "signatory"), ("acva", "lead_verifier"), ("acva", "technical_reviewer")}
    assert stopped == {*signers, ("registry", "admin")}


def test_a_role_in_any_organisation_requires_it_at_once(member, tenants):
    client = client_of(member)
    add_member(tenants["solar"].organisation, member.user, ["signatory"])
    assert client.get("/").url.startswith(SET_UP)


def test_a_token_made_before_the_role_waits_for_the_authenticator_too(member, tenants):
    token = tokens.issue_token(member, name="Logger", can_write=True)
    assert status_with(token) == 200
    seen = people.access_token(member)
    people.set_access(tenants["mill"]["admin"], member.id, seen=seen, roles=["signatory"])
    assert status_with(token) == 403
    add_authenticator(member.user)
    assert status_with(token) == 200


def test_setting_one_up_ends_other_sessions_and_shows_the_recovery_codes_once(tenants):
    user = add_colleague(tenants["mill"], "signatory").user
    earlier, page = sign_in(user.email).client, sign_in(user.email)
    client, key = page.client, page.context["key"]
    assert "That code is wrong" in text_of(client.post(SET_UP, {"first_code": "१२३"}))
    done = client.post(SET_UP, {"first_code": Phone(key).first_code()}, follow=True)
    assert len(done.context["codes"]) == 10 and client.get(reverse("recovery-codes")).status_code == 302
    assert client.get("/").status_code == 200 and not is_signed_in(earlier)
    assert key.replace(" ", "") not in str(list(Authenticator.objects.values("data")))


def test_a_session_left_open_cannot_set_one_up_without_the_password(member):
    client = client_of(member)
    code = Phone(client.get(SET_UP).context["key"]).first_code()
    assert list(client.post(SET_UP, {"first_code": code}).context["form"].errors) == ["password"]


def test_each_code_signs_in_once(member):
    phone, recovery_codes = add_authenticator(member.user)
    for code in (phone.code(), recovery_codes[0]):
        assert [gets_in(member.user, code) for _ in range(2)] == [True, False]
    assert not gets_in(member.user, "") and not gets_in(member.user, "सत्य")


def test_new_recovery_codes_end_the_old(member):
    _, old = add_authenticator(member.user)
    given = {"password": PASSWORD, "code": old[0]}
    page = client_of(member).post(reverse("mfa_generate_recovery_codes"), given, follow=True)
    assert not gets_in(member.user, old[1]) and gets_in(member.user, page.context["codes"][0])


@pytest.mark.parametrize(("role", "stays"), [("preparer", False), ("signatory", True)])
def test_it_can_be_turned_off_only_where_it_is_not_required(tenants, role, stays):
    member = add_colleague(tenants["mill"], role)
    phone, _ = add_authenticator(member.user)
    client_of(member).post(reverse("mfa_deactivate_totp"), {"password": PASSWORD, "code": phone.code()})
    assert authenticators.has_authenticator(member.user) == stays


def test_wrong_passwords_are_limited_by_account_however_they_come(member, tenants):
    email = member.user.email
    for number in range(4):
        sign_in(email.title(), "wrong", HTTP_HOST=f"localhost:{number + 1}", REMOTE_ADDR=f"192.0.2.{number}")
    client_of(member).post(reverse("account_change_password"), {"password": "wrong", **ANOTHER})
    assert "Too many failed attempts" in text_of(sign_in(email))
    assert is_signed_in(
        sign_in(add_colleague(tenants["mill"], "admin", email="other@work.example").user.email).client
    )


def test_wrong_codes_are_limited_even_if_the_password_is_given_afresh(member):
    phone, _ = add_authenticator(member.user)
    assert not any(gets_in(member.user, "1") for _ in range(5))
    assert not gets_in(member.user, phone.code())


def test_changing_the_password_takes_the_old_one_and_ends_other_sessions(member):
    here, elsewhere, url = client_of(member), client_of(member), reverse("account_change_password")
    assert "not your password" in text_of(here.post(url, {"password": "wrong", **ANOTHER}))
    here.post(url, {"password": PASSWORD, **ANOTHER})
    assert is_signed_in(here) and not is_signed_in(elsewhere)
    assert is_signed_in(sign_in(member.user.email, ANOTHER["again"]).client)


def test_a_reset_works_once_lifts_a_lockout_and_leaves_the_authenticator(member, mailbox):
    user, (phone, _) = member.user, add_authenticator(member.user)
    session = client_of(member)
    for _ in range(5):
        sign_in(user.email, "wrong")
    for email in ("nobody@work.example", user.email):
        page = Client().post(reverse("account_reset_password"), {"email": email}, follow=True)
        assert f"If {email} has an account" in text_of(page)
    assert not Mail.objects.filter(to="nobody@work.example")
    link = mailed_path(mailbox, user.email, "Reset your password")
    assert [Client().post(link, ANOTHER).status_code for _ in range(2)] == [302, 404]
    assert not is_signed_in(session) and gets_in(user, phone.code(), ANOTHER["again"])


def test_the_operators_link_can_remove_the_authenticator_and_with_it_the_tokens(member):
    add_authenticator(member.user)
    token = tokens.issue_token(member, name="Script")
    link = personal.recovery_link(member.user.email, drops_authenticator=True)
    assert authenticators.has_authenticator(member.user)
    Client().post(urlsplit(link).path, ANOTHER)
    assert is_signed_in(sign_in(member.user.email, ANOTHER["again"]).client) and status_with(token) == 401


def test_signing_takes_a_code_which_a_mistake_elsewhere_does_not_spend(pumps, in_review, plain_reports):
    pumps.approve_rest(in_review)
    report, reviewer = pumps.prepare_report(in_review), pumps.acva["technical_reviewer"]
    personal.change_password(reviewer.user, PASSWORD)
    code = add_authenticator(reviewer.user)[0].code()
    client, url = client_of(reviewer), reverse("report-sign", args=[report.id])
    client.get(reverse("report-pdf", args=[report.id]))
    given = {"has_read": "on", "password": PASSWORD, "code": code}
    for field, wrong in (("code", ""), ("code", "1"), ("has_read", ""), ("password", "wrong")):
        assert list(send(client, url, **given | {field: wrong}).context["form"].errors) == [field]
    pumps.work()
    assert not report.signatures.exists()
    send(client, url, **given)
    pumps.work()
    assert report.signatures.count() == 1
