import pytest
from django.test import Client
from django.utils import timezone

from accounts import services
from accounts.models import Membership, Sector, Token, User
from accounts.organisations import accreditation
from accounts.organisations.people import add_member
from accounts.sign_in import tokens
from common.errors import Forbidden, Refused
from tests.accounts.real_users import status_with
from tests.pages import client_of, text_of


def test_a_person_signs_in_with_email_and_password(tenants):
    user = services.create_user(
        email="Engineer@mill.example", name="Plant engineer", password="a long secret"
    )
    add_member(tenants["mill"].organisation, user, ["preparer"])
    wrong = Client().post("/accounts/login/", {"login": user.email, "password": "wrong"})
    assert "not correct" in text_of(wrong)
    right = Client().post(
        "/accounts/login/", {"login": "ENGINEER@mill.example", "password": "a long secret"}, follow=True
    )
    assert "Example Textile Mills Ltd Plant engineer, preparer" in text_of(right)


def test_a_person_in_two_organisations_acts_for_one_at_a_time(pumps, tenants):
    other = add_member(tenants["solar"].organisation, pumps.preparer.user, ["preparer"])
    client, url = client_of(pumps.preparer), pumps.project.get_absolute_url()
    assert client.get(url).status_code == 200
    client.post("/accounts/switch/", {"membership": other.id})
    assert client.get(url).status_code == 404
    assert client.get("/api/v1/projects/").json()["results"] == []


@pytest.mark.parametrize(
    "ending",
    [
        lambda: Token.objects.update(expires_at=timezone.now()),
        lambda: Membership.objects.update(ended_at=timezone.now()),
        lambda: User.objects.update(is_active=False),
    ],
)
def test_a_token_ends_with_its_date_its_membership_or_its_account(tenants, ending):
    token = tokens.issue_token(tenants["mill"]["admin"], name="Test")
    assert not Token.objects.filter(sha256=token).exists()
    assert (status_with(token), status_with(token + "x")) == (200, 401)
    ending()
    assert status_with(token) == 401


def test_a_former_member_is_shut_out_of_pages_at_once(tenants):
    client = client_of(tenants["mill"]["admin"])
    Membership.objects.update(ended_at=timezone.now())
    response = client.get("/")
    assert response.status_code == 403 and "belongs to no organisation" in text_of(response)


def test_roles_and_accreditation_belong_to_their_kind_of_organisation(tenants):
    with pytest.raises(Refused, match="Choose roles"):
        add_member(tenants["mill"].organisation, tenants["solar"]["admin"].user, ["lead_verifier"])
    today = timezone.localdate()
    with pytest.raises(Forbidden):
        accreditation.grant(
            tenants["sample"]["admin"],
            tenants["sample"].organisation.id,
            sectors=Sector.values,
            number="1",
            valid_from=today,
            valid_to=today,
        )


def test_a_link_opens_a_page_for_the_right_organisation_even_through_signing_in(pumps, tenants):
    user = services.create_user(email="consultant@advice.example", name="Consultant", password="a secret")
    add_member(tenants["solar"].organisation, user, ["preparer"])
    member = add_member(tenants["mill"].organisation, user, ["preparer"])
    client, path = Client(), f"{pumps.project.get_absolute_url()}?a=1&b=2"
    sign_in = client.get(member.url_for(path)).url
    landed = client.post(sign_in, {"login": user.email, "password": "a secret"}, follow=True)
    assert (landed.status_code, landed.redirect_chain[-1][0]) == (200, path)
    assert client.get(member.url_for("//elsewhere.example/")).url == "/"
    assert client.get(pumps.preparer.url_for(path)).status_code == 404
