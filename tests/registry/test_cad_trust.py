"""The export has the model's required fields, and its units add up to the ledger."""

import pytest
from django.urls import reverse

from registry.public import cad_trust
from satyapan.demo import projects
from tests.pages import client_of
from tests.registry.credited import accepted, correct, withdraw_report

REQUIRED = {
    "methodology": "methodologyCode methodologyName",
    "project": "projectRegistryName projectId projectName projectLink projectSector projectType "
    "projectStatus projectStatusDate projectUnitMetric",
    "project-methodology": "cadTrustProjectId cadTrustMethodologyId",
    "verification": "verificationId verificationBody cadTrustProjectId",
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
    assert "has no CAD Trust name" in made["warnings"][0]
    assert export() == made


@pytest.mark.long
def test_units_are_in_question_with_the_report_that_theirs_builds_on(pumps, plain_reports):
    pumps.issue(first := accepted(pumps))
    pumps.issue(accepted(pumps, 5))
    withdraw_report(pumps, first)
    units = cad_trust.export(pumps.registry["admin"]).records["unit"]
    assert ["awaits correction" in unit["fields"]["unitStatusReason"] for unit in units] == [True, True]
