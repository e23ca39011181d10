"""Acceptance, issuance and the public register, through the API."""

import json
from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.test import Client

from registry.models import Claim, Issuance, Overlap
from satyapan.demo import projects
from satyapan.demo.revising import Revising
from tests.api.programs import Program
from tests.registry import credited

pytestmark = pytest.mark.usefixtures("plain_reports")


@pytest.fixture
def registrar(parties):
    return Program(parties[2]["admin"])


@pytest.fixture
def stranger(parties):
    program = Program(parties[0]["admin"])
    program.client = Client()
    return program


def issuing(registrar, period):
    return {"period": str(period.id), "seen": registrar.seen(f"periods/{period.id}/credits/")}


@pytest.mark.long
def test_credits_are_issued_once_and_a_correction_cancels_the_difference(pumps, registrar, stranger):
    period = credited.submitted(pumps)
    report, route = pumps.verify(period), f"periods/{period.id}/"
    registrar.refused(409, "post", "issuances/", **issuing(registrar, period))
    before = registrar.seen(route)
    assert registrar.post(f"{route}accept/", seen=before)["status"] == "accepted"
    assert registrar.get(f"{route}credits/")["due"]["vintages"][0]["difference"] == 73
    registrar.refused(412, "post", "issuances/", period=str(period.id), seen=before)
    body = issuing(registrar, period)
    registrar.refused(409, "post", "issuances/", **body, issued_outside={"2025-26": 70})
    made = registrar.post("issuances/", **body)
    assert [block["serials"] for block in made["blocks"]] == ["P00001-V2025-0000001 to 0000073"]
    assert "Nothing was issued twice" in registrar.refused(409, "post", "issuances/", **body)[""]
    assert Program(pumps.preparer).listed("issuances/", period=str(period.id)) == [made]

    pdf = ContentFile(registrar.download(f"reports/{report.id}/pdf/"), "report.pdf")
    checked = stranger.post("public/check/", pdf=pdf)
    assert checked["recomputed_credits"] == checked["report"]["credits"]
    assert (checked["signatures_are_valid"], checked["figures_recompute"], checked["still_stands"]) == (
        True,
    ) * 3
    assert checked == stranger.get(f"public/check/{report.token}/")
    altered = stranger.post("public/check/", pdf=ContentFile(pdf.open().read() + b"%x", "report.pdf"))
    assert (altered["signatures_are_valid"], altered["figures_recompute"], altered["report"]) == (
        False,
        None,
        None,
    )

    credited.withdraw_report(pumps, period)
    assert registrar.get(f"{route}credits/")["is_halted"]
    assert stranger.get(f"public/check/{report.token}/")["still_stands"] is False
    credited.correct(pumps, period, "210")
    correction = registrar.post("issuances/", **issuing(registrar, period))
    assert (correction["issued"], correction["cancelled"]) == (0, 8)
    found = stranger.get("public/serials/", serial="P00001-V2025-0000001 to 0000080")
    assert [(each["status"], each["credits"]) for each in found["stretches"]] == [
        ("issued", 65),
        ("cancelled", 8),
    ]
    assert found["never_issued"] == 7
    assert [report["stands"] for report in stranger.get("public/projects/1/")["accepted_reports"]] == [
        False,
        True,
    ]
    assert len(stranger.listed("public/issuances/", project=1)) == 2
    projects.pumps(pumps.entity, pumps.acva, pumps.registry).send_for_registration()
    assert [project["credits"] for project in stranger.listed("public/projects/")] == [65]


@pytest.mark.long
def test_only_the_registry_hears_of_double_counting_even_if_the_worker_is_behind(pumps, tenants, registrar):
    rival = projects.pumps(tenants["solar"], tenants["sample"], tenants["registry"], "A rival")
    rival.register()
    rival.add_meter("Old motors", "RIVAL-OLD")
    rival.add_meter("New motors", "DH-NEW", (date(2025, 1, 2), "0.1"))
    credited.submitted(rival)
    period = credited.accepted(pumps)
    Overlap.objects.all().delete()
    Claim.objects.filter(project=pumps.project).delete()

    assert "double counting" in registrar.refused(409, "post", "issuances/", **issuing(registrar, period))[""]
    [warning] = registrar.listed("double-counting/", status="holds")
    assert {each["id"] for each in warning["projects"]} == {str(pumps.project.id), str(rival.project.id)}
    route = f"periods/{period.id}/"
    for program in (registrar, Program(pumps.entity["signatory"]), Program(pumps.acva["lead_verifier"])):
        told = [program.get(route + more) for more in ("", "moves/", "credits/")]
        told.append(program.send("post", "issuances/", issuing(program, period)).json())
        assert json.dumps(told).count("double counting") == (3 if program is registrar else 0)
    registrar.post(f"double-counting/{warning['id']}/clear/", seen=warning["seen"], reason="A typing slip.")
    assert registrar.post("issuances/", **issuing(registrar, period))["issued"] == 73


def decided(reference, day="2025-09-01"):
    letter = ContentFile(reference.encode(), "letter.txt")
    return {"outside_reference": reference, "decided_on": day, "outside_document": letter}


def test_a_host_records_each_outside_decision_and_mints_no_serial(parties, registrar):
    steps = projects.pumps(*parties)
    steps.send_for_registration()
    route = f"projects/{steps.project.id}/"
    registering = {"seen": registrar.seen(route)}
    assert "decided_on" in registrar.refused(400, "post", f"{route}register/", **registering, **decided("R"))
    registry = parties[2].organisation
    registry.outside_registry, registry.host = "The Example National Registry", parties[1].organisation
    registry.save()
    assert registrar.refused(400, "post", f"{route}register/", **registering).keys() == decided("R").keys()
    registrar.post(f"{route}register/", **registering, **decided("REG/17", "2025-04-02"))
    steps.project.refresh_from_db()
    steps.engage(steps.acva)
    steps.verify(period := credited.submitted(steps))
    route = f"periods/{period.id}/"
    registrar.post(f"{route}accept/", seen=registrar.seen(route), **decided("ACC/4"))

    def issue(credits):
        fewer = {"issued_outside": json.dumps({"2025-26": credits})}
        return registrar.send(
            "post", "issuances/", issuing(registrar, period) | decided("ISS/9") | fewer
        ).json()

    assert issue(74)["errors"][0]["path"] == "issued_outside.2025-26"
    assert not Issuance.objects.exists()
    made, entity = issue(70), Program(steps.preparer)
    assert [(block["credits"], block["serials"]) for block in made["blocks"]] == [(70, "")]
    assert [each["reference"] for each in entity.listed("outside-records/")] == ["REG/17", "ACC/4", "ISS/9"]
    assert entity.download(f"outside-records/{made['outside_record']}/file/") == b"ISS/9"

    revising = Revising.start(steps, date(2025, 7, 1))
    revising.change("Dye house", tdl_option="default")
    revising.send()
    route = f"revisions/{revising.id}/"
    registrar.post(f"{route}approve/", seen=registrar.seen(route), **decided("REV/2"))
    assert "REV/2" in revising.revision.outside_reference
