"""Signing on the page: a fresh sign-in, a signer's own key, and the audit pack."""

import json
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from pyhanko.pdf_utils.reader import PdfFileReader

from documents.checks.report import check_report
from documents.packs.checking import check_pack
from documents.pdf.embedded import embedded_files
from documents.pdf.fields import TECHNICAL_REVIEWER
from evidence.store import read_blob
from satyapan.demo.papers import paper
from tests.documents import outside
from tests.documents.test_timestamps import serving
from tests.pages import client_of, send, text_of
from verification.models import Report

pytestmark = pytest.mark.usefixtures("plain_reports")
PASSWORD = "a password for tests"


@pytest.fixture
def reviewer(pumps, in_review):
    pumps.approve_rest(in_review)
    member = pumps.acva["technical_reviewer"]
    member.user.set_password(PASSWORD)
    member.user.save()
    return client_of(member)


def trusted():
    return Client().get("/trust.pem").content


def test_a_signer_must_have_been_sent_the_pdf_and_must_sign_in_again(pumps, in_review, reviewer):
    report = pumps.prepare_report(in_review)
    page, given = reverse("report-sign", args=[report.id]), {"has_read": "on", "password": PASSWORD}
    assert "Open the PDF and read it first" in text_of(send(reviewer, page, **given))
    reviewer.get(reverse("report-pdf", args=[report.id]))
    assert "not your password" in text_of(send(reviewer, page, **given | {"password": "a guess"}))
    assert "Tick this to sign" in text_of(send(reviewer, page, password=PASSWORD))
    pumps.work()
    assert not report.signatures.exists()
    send(reviewer, page, **given)
    pumps.work()
    assert report.signatures.count() == 1


def test_a_signer_uses_their_own_key_and_may_add_nothing_else(pumps, in_review, reviewer, settings, tmp_path):
    assert "trusts no outside certifying authority" in text_of(reviewer.get(reverse("certificate")))
    settings.FURTHER_ROOTS = tmp_path / "roots.pem"
    settings.FURTHER_ROOTS.write_bytes(outside.ROOT.pem)
    holder = outside.HOLDERS[TECHNICAL_REVIEWER]
    chain = SimpleUploadedFile("mine.pem", outside.chain(holder).encode())
    send(reviewer, reverse("certificate"), certificate=chain, password=PASSWORD)
    report = pumps.prepare_report(in_review)
    unsigned = reviewer.get(reverse("report-pdf", args=[report.id])).getvalue()
    signed = outside.tool_signs(unsigned, TECHNICAL_REVIEWER, holder)

    def upload(pdf):
        given = {
            "own": "",
            "has_read": "on",
            "password": PASSWORD,
            "signed": SimpleUploadedFile("signed.pdf", pdf),
        }
        return send(reviewer, reverse("report-sign", args=[report.id]), **given)

    for wrong in (unsigned, signed + b"\n% an afterthought\n"):
        assert "signed" in upload(wrong).context["form"].errors
    upload(signed)
    final = read_blob(pumps.sign(Report.objects.get(), "lead_verifier").pdf)
    verdict = check_report(final, trusted())
    assert final.startswith(signed) and verdict.valid
    assert [signer["certificate"] for signer in verdict.signers] == ["own", "instance"]


def test_a_timestamp_authority_that_fails_stops_the_signature_and_says_so(
    pumps, in_review, reviewer, settings
):
    report = pumps.prepare_report(in_review)
    with serving(lambda request: b"", status=503) as settings.TIMESTAMP_URL:
        pumps.sign(report, "technical_reviewer")
    assert "timestamp" in text_of(reviewer.get(reverse("period-report", args=[in_review.id])))
    assert not report.signatures.exists()


def test_the_audit_pack_checks_and_only_the_entitys_has_the_log(pumps, in_review, reviewer):
    asked = pumps.raise_finding(in_review, "CL", "Whose?", "Say.")
    pumps.reply(asked, "Ours.", paper("register.pdf", "Asset register"))
    pumps.assess(in_review, asked, "closed")
    report = pumps.sign(pumps.prepare_report(in_review))
    files = embedded_files(PdfFileReader(BytesIO(read_blob(report.pdf))))
    assert sorted(files) == ["audit-2025-26.xlsx", "case-2025-26.json", "manifest.json", "results.json"]
    assert json.loads(files["manifest.json"])["evidence"][-1]["name"] == "register.pdf"
    for member, has_log in ((pumps.preparer, True), (pumps.registry["admin"], False)):
        pack = BytesIO(client_of(member).get(reverse("report-pack", args=[report.id])).getvalue())
        verdict = check_pack(pack, trusted())
        assert (verdict.valid, verdict.credits, bool(verdict.pack.log_entries)) == (True, 219, has_log)
        assert ("log.jsonl" in ZipFile(pack).namelist()) == has_log
