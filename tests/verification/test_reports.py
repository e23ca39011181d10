import json
import subprocess
from datetime import date
from unittest.mock import Mock

import pytest
from django.test import Client
from django.urls import reverse

import calc
from accounts.models import Accreditation, Membership
from audit.checking import first_break
from audit.models import Chain
from common.errors import Refused, Stale
from documents.checks.report import check_report
from evidence.store import read_blob
from projects.plan.answers import AnswerInput
from satyapan.demo import projects
from tests.pages import client_of, text_of
from tests.replay import replayed
from verification.models import Report
from verification.reports import preparing
from verification.review import verdicts
from verification.signing import signing_steps
from verification.signing.roots import trust_pem

HOSTILE = '<img src="file:///etc/hostname"> {{ 7 }} सौर ₹'


@replayed
def approved(pumps, in_review, plain_reports):
    pumps.approve_rest(in_review)
    return in_review


def poppler(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def public_page(report):
    return text_of(Client().get(reverse("report-check", args=[report.token])))


@pytest.mark.long
def test_the_signed_report_holds_the_whole_record_and_proves_itself(factory, tmp_path):
    period = projects.factory_period(factory)
    factory.answer(period, "", grid_data=AnswerInput("21.0/2023-24"))
    factory.answer(period, "Gas engine", generated_mwh=AnswerInput("3600", note=HOSTILE))
    factory.submit(period)
    factory.start_review(period)
    factory.judge(period, "Case claimed", "doubted", "The engine stood idle on Sundays.")
    verdicts.reply(
        factory.preparer, period.id, factory.review(period).questioned[0].row["key"], "We accept that."
    )
    factory.approve_rest(period)
    with pytest.raises(Refused, match="reason for each blocking check"):
        factory.prepare_report(period)
    report = factory.sign(factory.prepare_report(period, ("That year is fixed by contract.",)))

    pdf = tmp_path / "report.pdf"
    pdf.write_bytes(read_blob(report.pdf))
    verdict = check_report(pdf.read_bytes(), trust_pem().encode())
    assert (verdict.valid, verdict.credits) == (True, 522)
    assert [signer["role"] for signer in verdict.as_json()["signers"]] == [
        "Technical reviewer",
        "Lead verifier",
    ]
    assert poppler("pdfsig", pdf).count("Signature is Valid") == 2

    text = " ".join(poppler("pdftotext", "-raw", pdf, "-").split())
    for expected in (
        "Doubted: case C.III applied",
        "The engine stood idle on Sundays.",
        "We accept that.",
        "Set aside: Grid factor",
        "That year is fixed by contract.",
        "not Digital Signature Certificates",
        "BM-T-003 para 18, eq. 4",
        "<img src=",
        "{{ 7 }}",
        "₹",
        factory.project.documents.get(name="load-study.pdf").blob_id,
    ):
        assert expected in text

    poppler("pdfdetach", "-saveall", "-o", tmp_path, pdf)
    embedded = json.loads((tmp_path / "results.json").read_text())["vintages"][0]
    assert (
        calc.calculate(calc.load_case((tmp_path / embedded["case"]).read_bytes())).as_json()
        == embedded["result"]
    )
    assert first_break(Chain.objects.get(id=factory.project.id)) is None


def test_signatures_go_in_order_on_the_bytes_that_were_shown(pumps, approved):
    report = pumps.prepare_report(approved)
    with pytest.raises(Refused, match="not your turn"):
        pumps.sign(report, "lead_verifier")
    with pytest.raises(Stale):
        signing_steps.request_signature(pumps.acva["technical_reviewer"], report.id, seen="another file")
    for _ in range(2):
        signing_steps.request_signature(pumps.acva["technical_reviewer"], report.id, seen=report.pdf.sha256)
    pumps.work()
    assert report.signatures.count() == 1

    # What held at the technical review must still hold when the worker signs.
    report = Report.objects.get()
    signing_steps.request_signature(pumps.acva["lead_verifier"], report.id, seen=report.pdf.sha256)
    Accreditation.objects.update(valid_to=date(2025, 1, 2))
    pumps.work()
    page = text_of(client_of(pumps.acva["lead_verifier"]).get(reverse("period-report", args=[approved.id])))
    assert "The signature was not applied Specimen Assurance LLP holds no current accreditation" in page
    assert report.signatures.count() == 1


def test_withdrawing_stops_a_signature_that_is_on_its_way(pumps, approved):
    report = pumps.sign(pumps.prepare_report(approved), "technical_reviewer")
    signing_steps.request_signature(pumps.acva["lead_verifier"], report.id, seen=report.pdf.sha256)
    pumps.move(pumps.entity["signatory"], approved, "withdraw", "We found an error.")
    pumps.work()
    report = Report.objects.get()
    assert (report.status, report.final_signature, report.period.status) == ("discarded", None, "withdrawn")


def test_sending_back_discards_the_report_and_its_reason_stays_inside_the_acva(pumps, approved):
    report = pumps.send_for_technical_review(approved)
    pumps.move(pumps.acva["technical_reviewer"], approved, "send-back", "Sloppy sampling.")
    pumps.work()
    report.refresh_from_db()
    assert (report.status, report.unsigned) == ("discarded", None)
    url = approved.get_absolute_url()
    assert "Sloppy" in text_of(client_of(pumps.acva["verifier"]).get(url))
    for outsider in (pumps.preparer, pumps.registry["admin"]):
        assert "Sloppy" not in text_of(client_of(outsider).get(url))
    assert not Chain.objects.get(id=pumps.project.id).entries.filter(text__contains="Sloppy").exists()


def test_nobody_who_took_part_can_be_the_technical_reviewer(pumps, approved):
    verifier, lead = pumps.acva["verifier"], pumps.acva["lead_verifier"]
    pumps.do_the_fieldwork(approved)
    Membership.objects.filter(id=verifier.id).update(roles=["verifier", "technical_reviewer"])
    Membership.objects.filter(id=lead.id).update(roles=["lead_verifier", "technical_reviewer"])
    pumps.name_team(lead)
    submission = approved.latest_submission
    assert preparing.possible_reviewers(submission) == [pumps.acva["technical_reviewer"]]
    with pytest.raises(Refused, match="took no part"):
        preparing.prepare_report(lead, approved.id, seen=preparing.seen_token(submission), reviewer=verifier)


def test_the_team_and_verdicts_are_fixed_during_technical_review(pumps, approved):
    pumps.send_for_technical_review(approved)
    with pytest.raises(Refused, match="names the team"):
        pumps.name_team(pumps.acva["lead_verifier"])
    with pytest.raises(Refused, match="Technical review"):
        pumps.judge(approved, "Role", "commented", "A late thought.")


def test_a_report_waits_for_the_previous_period_to_be_accepted(pumps, in_review):
    second = projects.pumps_period(pumps, date(2025, 7, 1), date(2025, 7, 31))
    pumps.submit(second)
    pumps.start_review(second)
    pumps.approve_rest(second)
    with pytest.raises(Refused, match="period 1, which the registry has not accepted"):
        pumps.send_for_technical_review(second)


@pytest.mark.long
def test_a_report_that_the_registry_returns_stays_on_record_but_no_longer_stands(pumps, approved):
    first = pumps.sign(pumps.prepare_report(approved))
    assert "This report still stands The registry has not decided" in public_page(first)
    with pytest.raises(Refused, match="Signed"):
        pumps.move(pumps.entity["signatory"], approved, "withdraw", "Too late.")
    pumps.move(pumps.registry["admin"], approved, "reject", "Say how the meters were checked.")
    second = pumps.sign(pumps.prepare_report(approved))
    pumps.accept(approved)

    assert "no longer stands" in public_page(first)
    assert "The registry accepted it" in public_page(second)
    client = client_of(pumps.preparer)
    listed = client.get("/api/v1/reports/").json()["results"]
    assert [(r["status"], bool(r["accepted_at"])) for r in listed] == [("returned", False), ("signed", True)]
    served = client.get(f"/api/v1/reports/{first.id}/pdf/", headers={"Accept": "application/pdf"})
    assert served.getvalue() == read_blob(first.pdf)
    with pytest.raises(Refused, match="Accepted"):
        pumps.move(pumps.registry["admin"], approved, "reject", "Second thoughts.")


def test_a_failed_rendering_says_so_and_can_be_tried_again(pumps, approved, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("evidence.store.keep", Mock(side_effect=OSError("No space left on device")))
        report = pumps.prepare_report(approved)
    client, url = client_of(pumps.acva["lead_verifier"]), reverse("period-report", args=[approved.id])
    assert "The PDF could not be prepared" in text_of(client.get(url))
    client.post(reverse("report-retry", args=[report.id]))
    pumps.work()
    assert "Awaiting technical review" in text_of(client.get(url))
