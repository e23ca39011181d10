"""Each page says what happened, and what to do next."""

from django.test import Client

from tests.pages import client_of, text_of


def test_a_refusal_says_as_whom_you_act_and_who_can_change_that(tenants):
    page = text_of(client_of(tenants["mill"]["preparer"]).get("/people/"))
    assert (
        f"acting for {tenants['mill'].organisation}, as preparer" in page
        and "ask your organisation's admin" in page
    )


def test_a_missing_page_names_your_organisation_or_offers_the_public_check(tenants, client):
    member = text_of(client_of(tenants["mill"]["preparer"]).get("/nothing/"))
    assert (
        f"while acting for {tenants['mill'].organisation}" in member and "Switch organisation" not in member
    )
    assert "Check a report by its PDF" in text_of(client.get("/nothing/"))


def test_a_failure_gives_the_id_that_the_log_has(db, monkeypatch):
    monkeypatch.setattr("registry.public.report_check.check_link", lambda token: 1 / 0)
    response = Client(raise_request_exception=False).get("/check/a-link/")
    assert response.status_code == 500 and f"quote: {response['X-Request-ID']}" in text_of(response)
