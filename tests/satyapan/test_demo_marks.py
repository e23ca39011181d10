"""A demo says so wherever it could be taken for real, and no other instance does."""

import io
import json
import subprocess
import sys
from zipfile import ZipFile

import pytest
from django.db import OperationalError
from django.test import Client
from django.urls import reverse

from accounts import mail, services
from accounts.models import Kind, Organisation, User
from documents.checks.report import check_report
from evidence.store import read_blob
from jobs.queue import perform_queued
from satyapan.cli.verify import describe
from satyapan.demo.accounts import create_tenants
from tests.pages import client_of, text_of
from tests.registry.credited import accepted
from tests.releases.kept import FIRST, WITH_BACKUPS, unpack
from tests.server import COMMAND, ENVIRONMENT, satyapan
from verification.signing.roots import trust_pem

BANNER, AT_START = "This is a demo.", "This instance is a demo."


def is_marked(response):
    return BANNER in text_of(response)


def test_every_kind_of_page_is_marked_without_the_flag(tenants, client, settings, monkeypatch):
    assert not settings.OFFER_DEMO_ACCOUNTS
    assert is_marked(client_of(tenants["registry"]["admin"]).get("/"))
    assert is_marked(client_of(tenants["mill"]["preparer"]).get("/people/"))
    for path in ("/accounts/login/", "/public/", "/check/", "/nothing/"):
        assert is_marked(client.get(path, follow=True)), path
    monkeypatch.setattr("registry.public.report_check.check_link", lambda token: 1 / 0)
    assert is_marked(Client(raise_request_exception=False).get("/check/a-link/"))
    assert client.get("/api/v1/public/projects/")["Satyapan-Demo"] == "true"


def test_a_real_instance_is_not_and_asks_only_once(db, client, django_assert_num_queries):
    services.create_organisation(kind=Kind.REGISTRY, name="The registry")
    page = client.get("/accounts/login/")
    assert "demo" not in text_of(page).lower() and "Satyapan-Demo" not in page
    with django_assert_num_queries(0):
        client.get("/case.schema.json")


def test_a_process_that_started_before_the_demo_was_made_learns_of_it(db, client):
    assert not is_marked(client.get("/accounts/login/"))
    create_tenants()
    assert is_marked(client.get("/accounts/login/"))


def test_a_demo_whose_accounts_were_never_marked(tenants, client):
    User.objects.update(is_demo=False)
    assert is_marked(client.get("/accounts/login/"))


def test_it_stays_marked_while_the_database_is_down(tenants, client, monkeypatch):
    def fail(*args):
        raise OperationalError

    client.get("/accounts/login/")
    monkeypatch.setattr(Organisation.objects, "exists", fail)
    monkeypatch.setattr("registry.public.report_check.check_link", fail)
    response = Client(raise_request_exception=False).get("/check/a-link/")
    assert response.status_code == 503 and is_marked(response)


def test_its_mail_is_marked(tenants, mailbox):
    mail.send("someone@example.org", "Credits issued", "Open the page.")
    perform_queued()
    message = mailbox.wait_for("someone@example.org")
    assert message["Subject"] == "[Demo] Credits issued" and message.get_content().startswith("DEMO.")


@pytest.mark.long
def test_its_exports_are_marked(pumps, plain_reports):
    period = accepted(pumps)
    pumps.issue(period)
    report, browser = period.reports.get(), client_of(pumps.registry["admin"])

    def download(path):
        response = browser.get(path)
        assert 'filename="DEMO-' in response["Content-Disposition"], path
        return response.getvalue()

    download(reverse("issuances") + "?format=csv")
    download(f"/api/v1/reports/{report.id}/pdf/")
    with ZipFile(io.BytesIO(download(reverse("run-workbook", args=[report.run_id, "2025-26"])))) as book:
        assert all(b"DEMO." in book.read(name) for name in book.namelist() if "worksheets/sheet" in name)
    with ZipFile(io.BytesIO(download(reverse("report-pack", args=[report.id])))) as pack:
        assert pack.read("README.txt").startswith(b"DEMO.")
    exported = json.loads(download(reverse("cad-trust") + "?download"))
    assert exported["demo"] and exported["records"]["project"][0]["fields"]["projectName"].startswith(
        "[Demo]"
    )
    own = browser.get(f"/api/v1/evidence/{pumps.project.design_document_id}/file/")
    assert 'filename="design-document.pdf"' in own["Content-Disposition"]


@pytest.mark.long
@pytest.mark.parametrize("is_demo", [True, False])
def test_verify_goes_by_the_instance_that_made_the_report(pumps, plain_reports, monkeypatch, is_demo):
    monkeypatch.setattr("accounts.demo.is_demo", lambda: is_demo)
    if is_demo:
        Organisation.objects.filter(id=pumps.acva.organisation.id).update(name="A real-sounding agency")
    verdict = check_report(read_blob(accepted(pumps).reports.get().pdf), trust_pem().encode())
    assert verdict.valid and verdict.as_json().get("demo", False) == is_demo
    assert describe(verdict)[1].startswith("DEMO.") == is_demo


@pytest.mark.parametrize("release", [FIRST, WITH_BACKUPS], ids=lambda release: release.name)
def test_verify_knows_an_earlier_releases_demo_report(release):
    verdict = check_report((release / "report.pdf").read_bytes(), (release / "trust.pem").read_bytes())
    assert verdict.valid and verdict.as_json()["demo"]


def said_until_ready(*command, folder):
    environment = ENVIRONMENT | {"SATYAPAN_DATA_DIR": str(folder)}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, **streams, text=True, env=environment) as process:
        said = ""
        while (line := process.stdout.readline()) and not line.startswith("Ready"):
            said += line
        process.terminate()
        process.communicate(timeout=60)
    return said


@pytest.mark.long
def test_an_earlier_releases_demo_says_so_however_it_is_started(tmp_path):
    folder = unpack(WITH_BACKUPS, tmp_path)
    (folder / "demo-accounts.json").unlink()
    for command in (
        (COMMAND, "serve", "--port", "0"),
        (COMMAND, "worker", "--calculations", "0", "--documents", "0"),
        (sys.executable, "-c", "import satyapan.wsgi"),
    ):
        assert said_until_ready(*command, folder=folder).count(AT_START) == 1, command
    assert AT_START in satyapan("doctor", "--data-dir", folder).stdout
