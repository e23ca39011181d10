import csv
import io

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from accounts.models import Link, Organisation, User
from accounts.organisations import signup
from jobs.queue import perform_queued
from tests.accounts.real_users import CHOSEN, is_signed_in, mailed_path, sign_in
from tests.pages import client_of, send, text_of

EMAIL, NAME = "founder@paper.example", "Example Paper Mills Ltd"


def sign_up(**changes):
    given = {"kind": "entity", "organisation": NAME, "name": "Founder", "email": EMAIL, **CHOSEN}
    return Client().post(reverse("account_signup"), given | changes, follow=True)


def decide(registrar, route, **typed):
    return send(registrar, reverse(route, args=[Organisation.objects.get(name=NAME).id]), **typed)


@pytest.fixture
def registrar(tenants):
    return client_of(tenants["registry"]["admin"])


def test_a_sign_up_reaches_the_registry_once_confirmed_and_works_once_approved(registrar, mailbox):
    assert "Check your email" in text_of(sign_up(email=EMAIL.upper()))
    link, founder = mailed_path(mailbox, EMAIL), Client()
    assert founder.get(link).status_code == 200, "a mail scanner's visit must not spend it"
    assert NAME not in text_of(registrar.get("/")) and not User.objects.filter(email=EMAIL).exists()
    founder.post(link, CHOSEN)
    assert Client().post(link, CHOSEN).status_code == 404
    assert "awaits the registry's approval" in text_of(founder.get(reverse("project-new"), follow=True))
    assert founder.get("/api/v1/projects/").status_code == 403
    assert f"Approve or refuse the sign-up: {NAME}" in text_of(registrar.get("/"))

    decide(registrar, "organisation-approve")
    assert founder.get(reverse("project-new")).status_code == 200
    assert NAME not in text_of(registrar.get("/", follow=True)).partition("Waiting for you")[2]
    perform_queued()
    assert mailbox.to("admin@registry.example", "has signed up") and mailbox.to(EMAIL, "is approved")


def test_a_link_expires(tenants, mailbox):
    sign_up()
    Link.objects.update(expires_at=timezone.now())
    assert "no longer works" in text_of(Client().post(mailed_path(mailbox, EMAIL), CHOSEN))


def test_a_refusal_needs_a_reason_and_the_applicant_can_apply_again(registrar):
    sign_up()
    applicant = Organisation.objects.get(name=NAME)
    first_seen = signup.application_token(applicant)
    assert decide(registrar, "organisation-refuse", reason=" ").context["form"].errors
    decide(registrar, "organisation-refuse", reason="Give your CIN.")
    page = sign_in(EMAIL)
    assert "Give your CIN." in text_of(page)
    send(
        page.client, reverse("organisation-apply-again", args=[applicant.id]), kind="acva", organisation=NAME
    )
    # What the registry looked at was an entity.
    assert "changed after you opened" in text_of(decide(registrar, "organisation-approve", seen=first_seen))
    decide(registrar, "organisation-approve")
    assert f"Record the accreditation: {NAME}" in text_of(registrar.get("/"))


def test_with_no_mail_server_the_registry_is_told_that_the_address_is_unconfirmed(registrar):
    sign_up(organisation="example solar power ltd")
    page = text_of(registrar.get(signup.awaiting_approval().get().get_absolute_url()))
    assert "Nothing shows that this address is theirs" in page and "has the same name" in page


@pytest.mark.parametrize("has_mail", [True, False])
def test_a_sign_up_neither_reveals_nor_touches_an_account(tenants, request, has_mail):
    mailbox = request.getfixturevalue("mailbox") if has_mail else None
    taken = tenants["mill"]["admin"].user.email
    assert text_of(sign_up(email=taken)).replace(taken, EMAIL) == text_of(sign_up(organisation="Another"))
    assert not is_signed_in(sign_in(taken).client) and not Organisation.objects.filter(name=NAME).exists()
    if mailbox:
        assert mailed_path(mailbox, taken) == reverse("organisation-add")


@pytest.mark.parametrize(
    "wrong",
    [
        {"kind": "registry"},
        {"email": "nobody"},
        {"organisation": "\u200b\n"},
        {"organisation": "x" * 201},
        {"new_password": "password123", "again": "password123"},
        {"again": "something else entirely"},
    ],
)
def test_bad_input_is_named_and_makes_nothing(tenants, wrong):
    assert list(sign_up(**wrong).context["form"].errors) == list(wrong)[:1]
    assert not signup.awaiting_approval()


def test_nobody_signs_up_before_there_is_a_registry(db):
    assert "has no registry yet" in text_of(sign_up()) and not User.objects.exists()


def test_sign_ups_are_limited_for_an_address_and_for_the_instance(tenants, mailbox, settings):
    settings.ACCOUNT_RATE_LIMITS = settings.ACCOUNT_RATE_LIMITS | {"sign_ups": "6/h/key"}
    assert ["Try again later" in text_of(sign_up()) for _ in range(6)] == [False] * 5 + [True]
    assert ["too many sign-ups" in text_of(sign_up(email=f"{n}@a.example")) for n in "ab"] == [False, True]


def test_mail_that_fails_holds_up_nothing_and_the_registry_can_send_it_again(registrar, request):
    sign_up()
    mailbox = request.getfixturevalue("mailbox")
    mailbox.refusal = "554 No"
    decide(registrar, "organisation-approve")
    perform_queued()
    assert sign_in(EMAIL).client.get(reverse("project-new")).status_code == 200
    assert "1 message did not go" in text_of(registrar.get("/"))
    assert "code 554" in text_of(registrar.get(reverse("outbox")))
    mailbox.refusal = None
    registrar.post(reverse("outbox"))
    perform_queued()
    assert len(mailbox.to(EMAIL)) == 1 and "did not go" not in text_of(registrar.get("/"))


def test_the_list_of_organisations_is_searched_filtered_and_exported(registrar):
    def names(**query):
        content = registrar.get(reverse("organisations"), {"format": "csv", **query}).getvalue()
        return [row["Name"] for row in csv.DictReader(io.StringIO(content.decode("utf-8-sig")))]

    def queries():
        with CaptureQueriesContext(connection) as made:
            registrar.get(reverse("organisations"))
        return len(made)

    before = queries()
    sign_up(particulars="CIN U12345")
    sign_up(email="other@paper.example", organisation="=1+1<script>")
    assert queries() == before
    assert names(q="u12345") == [NAME]
    assert names(status="pending") == names()[:2] == ["'=1+1<script>", NAME]
    assert names(sector="01", sort="-name") == ["Specimen Assurance LLP", "Sample Verification Services"]
    for url in ("/", reverse("organisations")):
        assert b"=1+1&lt;script&gt;" in registrar.get(url).content
