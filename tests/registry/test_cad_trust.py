"""The export has the model's required fields, and its units add up to the ledger."""

import pytest
from django.urls import reverse

from methodologies import publishing, selectors
from projects.activities import ACTIVITIES
from projects.models import Project
from registry.public import cad_trust, cad_trust_lists
from satyapan.demo import projects
from tests.pages import client_of, text_of
from tests.projects.renewing import register_as_renewable, renewed, terms_of
from tests.registry.credited import accepted, correct, withdraw_report

REQUIRED = {
    "methodology": "methodologyCode methodologyName",
    "project": "projectRegistryName projectId projectName projectLink projectSector projectType "
    "projectStatus projectStatusDate projectUnitMetric",
    "project-methodology": "cadTrustProjectId cadTrustMethodologyId",
    "validation": "validationId validationType validationBody cadTrustProjectId",
    "verification": "verificationId verificationBody cadTrustProjectId cadTrustValidationId",
    "location": "locationCountry cadTrustProjectId",
    "issuance": "issuanceId cadTrustVerificationId cadTrustProjectMethodologyId cadTrustLocationId",
    "unit": "unitSerialId unitStartBlock unitEndBlock unitCount unitType unitVintageYear unitStatus "
    "unitStatusReason unitStatusDate unitMetric cadTrustIssuanceId",
}


@pytest.mark.long
def test_records_are_whole_and_each_follows_those_that_it_names(pumps, parties, plain_reports):
    period = accepted(pumps, 3, 2026, 2)
    pumps.issue(period)
    withdraw_report(pumps, period)
    correct(pumps, period, "250", "200")
    pumps.issue(period)
    projects.pumps(*parties, "Not registered").send_for_registration()

    def export():
        return client_of(pumps.registry["admin"]).get(reverse("cad-trust"), {"download": ""}).json()

    made, sent = export(), set()
    assert list(made["records"]) == list(REQUIRED)
    for name, records in made["records"].items():
        assert records
        for record in records:
            assert all(record["fields"][field] for field in REQUIRED[name].split())
            assert {key for field, key in record["fields"].items() if field.startswith("cadTrust")} <= sent
            assert record["key"] not in sent
            sent.add(record["key"])
    assert len(made["records"]["project"]) == 1
    shown = ("unitVintageYear", "unitStartBlock", "unitEndBlock", "unitCount", "unitStatus")
    assert [tuple(unit["fields"][field] for field in shown) for unit in made["records"]["unit"]] == [
        (2025, "1", "36", 36, "Issued"),
        (2025, "37", "73", 37, "Cancelled"),
        (2026, "1", "73", 73, "Issued"),
    ]
    assert ["has no CAD Trust name" in warning for warning in made["warnings"]] == [True, True]
    assert export() == made


@pytest.mark.long
def test_units_are_in_question_with_the_report_that_theirs_builds_on(pumps, plain_reports):
    pumps.issue(first := accepted(pumps))
    pumps.issue(accepted(pumps, 5))
    withdraw_report(pumps, first)
    units = cad_trust.export(pumps.registry["admin"]).records["unit"]
    assert ["awaits correction" in unit["fields"]["unitStatusReason"] for unit in units] == [True, True]


def test_every_kind_of_project_has_a_sector_and_a_type():
    assert cad_trust_lists.KINDS.keys() == ACTIVITIES.keys()
    assert cad_trust_lists.KINDS["distribution"][:2] == ("Energy distribution", "Energy distribution")


def test_each_crediting_period_has_its_validation_and_is_public_once_approved(parties, client):
    steps = register_as_renewable(projects.pumps(*parties))
    agency = steps.acva.organisation
    agency.cad_trust_name = "Specimen Assurance"
    agency.save()
    renewed(steps, terms_of(steps, validator=agency.name.upper()))
    records = cad_trust.export(steps.registry["admin"]).records["validation"]
    assert [tuple(record["fields"].values())[1:6] for record in records] == [
        (
            "Validation of Project Design Document",
            "Fictional Validation Bureau",
            "2025-03-10",
            "2025-04-01",
            "2025-04-30",
        ),
        (
            "Validation of Renewal of Credit Period",
            "Specimen Assurance",
            "2025-04-20",
            "2025-05-01",
            "2026-04-30",
        ),
    ]
    [shown] = client.get("/api/v1/public/projects/").json()["results"]
    assert [one["end"] for one in shown["crediting_periods"]] == ["2025-04-30", shown["crediting_end"]]
    assert "1 May 2025 to 30 Apr 2026 Renewal 1" in text_of(client.get(reverse("public-project", args=[1])))


@pytest.mark.parametrize("is_confirmed", [False, True])
def test_the_export_and_the_register_name_the_methodology_with_its_mark(pumps, solar, client, is_confirmed):
    registrar, published = pumps.registry["admin"], publishing.keep(selectors.shipped("BM EN01.001"))
    Project.objects.filter(id=solar.project.id).update(methodology=published)
    if is_confirmed:
        published.decisions.create(number=1, kind="confirmed", by=registrar)
    mark = "" if is_confirmed else " (unconfirmed)"
    assert [tuple(one["fields"].values()) for one in cad_trust.export(registrar).records["methodology"]] == [
        (projects.EFFICIENCY, f"{projects.EFFICIENCY} (unconfirmed: as the entity names it)"),
        ("BM EN01.001", published.title + mark, published.version),
    ]
    named = {
        p["serial"]: p["published_methodology"]
        for p in client.get("/api/v1/public/projects/").json()["results"]
    }
    assert named[1] is None and named[2]["is_confirmed"] is is_confirmed
    assert ("Unconfirmed" in text_of(client.get(reverse("public-project", args=[2])))) is not is_confirmed
    for browser, route in ((client, "public-projects"), (client_of(registrar), "projects")):
        for key, steps in ((published.id, solar), ("bm-t-003", pumps)):
            rows = (
                browser.get(reverse(route), {"methodology": key, "format": "csv"})
                .getvalue()
                .decode()
                .splitlines()
            )
            assert len(rows) == 2 and steps.project.title in rows[1]
            assert (f'"{published.name}{mark}"' in rows[1]) is (steps is solar)
