from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from accounts.models import Organisation, Sector
from common.errors import Refused
from tests.pages import client_of, send, text_of


def day(offset):
    return f"{timezone.localdate() + timedelta(days=offset):%d/%m/%Y}"


@pytest.fixture
def registry_does(tenants):
    client, acva = client_of(tenants["registry"]["admin"]), tenants["specimen"].organisation
    first = acva.accreditations.get()

    def does(route, **typed):
        terms = {"number": "A-1", "sectors": Sector.values, "valid_from": day(-9), "valid_to": day(9)}
        subject = first if route == "accreditation-correct" else acva
        return send(client, reverse(route, args=[subject.id]), **terms | typed)

    return does


@pytest.fixture
def report(pumps, in_review, plain_reports):
    pumps.approve_rest(in_review)
    return pumps.prepare_report(in_review)


def test_an_acva_signs_only_within_its_dates_and_sectors(pumps, report, registry_does):
    others = [sector for sector in Sector.values if sector != pumps.project.sector]
    for terms, why in (
        ({"valid_to": day(-1)}, "no current accreditation"),
        ({"valid_from": day(1)}, "no current accreditation"),
        ({"sectors": others}, "not accredited for sector"),
    ):
        registry_does("accreditation-correct", **terms)
        with pytest.raises(Refused, match=why):
            pumps.sign(report)
    registry_does("accredit", sectors=[pumps.project.sector], valid_from=day(0), valid_to=day(0))
    assert pumps.sign(report).status == "signed"


def test_a_suspension_stops_the_next_signature_until_it_is_lifted(pumps, report, registry_does):
    report = pumps.sign(report, "technical_reviewer")
    registry_does("acva-suspend", reason="A complaint is being heard.")
    registry_does("accredit", number="A-2")
    with pytest.raises(Refused, match="is suspended"):
        pumps.sign(report, "lead_verifier")
    own_page = client_of(pumps.acva["verifier"]).get(pumps.acva.organisation.get_absolute_url())
    assert "A complaint is being heard." in text_of(own_page)
    registry_does("acva-reinstate")
    assert pumps.sign(report, "lead_verifier").status == "signed"


@pytest.mark.parametrize(
    "wrong", [{"valid_to": day(-10)}, {"sectors": []}, {"sectors": ["99"]}, {"number": " "}]
)
def test_bad_terms_are_named(registry_does, wrong):
    assert list(registry_does("accredit", **wrong).context["form"].errors) == list(wrong)


def test_a_double_click_records_one_accreditation(registry_does):
    registry_does("accredit")
    assert "already on record" in text_of(registry_does("accredit"))


def test_a_stale_correction_shows_what_is_saved(registry_does):
    page = registry_does("accreditation-correct", sectors=["01"], seen="earlier")
    assert "now saved as “01. Energy”, “02. Industries”" in text_of(page)


def test_only_an_acva_is_accredited(tenants):
    url = reverse("accredit", args=[tenants["mill"].organisation.id])
    assert client_of(tenants["registry"]["admin"]).get(url).status_code == 404


def test_the_registry_sets_the_name_in_cad_trust(registry_does):
    registry_does("acva-cad-trust-name", cad_trust_name="Specimen Assurance")
    assert Organisation.objects.get(cad_trust_name="Specimen Assurance").name == "Specimen Assurance LLP"
