"""Markup and formulas in every name and comment stay text, wherever they are shown or sent."""

import csv
import io
import zipfile
from datetime import date
from email.message import Message

import openpyxl
import pypdfium2
import pytest
from django.core.files.base import ContentFile
from django.test import Client

from accounts.models import Organisation, User
from common import narrative
from common.canonical import fingerprint
from monitoring.report import writing
from monitoring.snapshotting.narrative import written
from monitoring.workflow.tasklist import DraftPeriod
from projects.plan.answers import AnswerInput
from registry.double_counting.overlaps import clear_overlap
from registry.models import Overlap
from registry.scheme import change_settings
from satyapan.demo import projects, steps
from satyapan.demo.papers import paper
from tests.crawling import body_of, crawl
from tests.pages import client_of
from verification.casework import working_file
from verification.review import notes

pytestmark = pytest.mark.long

TAG = "<x-hostile"
NAME = f"=1+1 \"'>{TAG}>{{{{7*7}}}}{{0}}%s;,"
WORDS = f'{NAME} <a href="https://hostile.example">x</a><img src=x>\r\nBcc: hostile@hostile.example'


def rename_everyone(tenants):
    for short_name, staff in tenants.items():
        Organisation.objects.filter(id=staff.organisation.id).update(name=f"{NAME} {short_name}")
        User.objects.filter(memberships__organisation=staff.organisation).update(name=NAME)
        for record in (staff.organisation, *staff.members.values()):
            record.refresh_from_db()


def submit(parties):
    about = {"title": NAME, "description": WORDS, "parent_methodology": NAME}
    work = steps.Steps.create(*parties, state="Goa", yearly_tonnes=900, **about)
    site, old, new = (f"{NAME} {part}" for part in ("site", "old", "new"))
    losses = projects.PUBLISHED_LOSSES | {"tdl_source": NAME}
    work.add("site", site, captive_renewable="no", scenario="A", idle_plant="no", **losses)
    work.add("source", old, site, role="baseline", basis="metered")
    work.add("source", new, site, role="project")
    work.register()
    period = work.open(date(2025, 4, 1), date(2025, 4, 1))
    work.add_meter(old, f"{NAME} 1")
    work.add_meter(new, f"{NAME} 2")
    cited = work.cite(paper(f"{NAME}\r\nX-Hostile: 1.pdf", "Tariff order"))
    tdl = AnswerInput("4", note=WORDS, attach=(cited,))
    work.answer(period, site, period_scenario="A", tdl=tdl, tdl_year=2024)
    work.type_monthly(period, old, "300")
    work.type_monthly(period, new, "200")
    work.add_bill(new, period.start, period.end, number=NAME, cited=cited, **{"import": "200"})
    work.answer(period, "", grid_data=projects.CEA_YEAR)
    texts = written(period, DraftPeriod(period).snapshot)
    writing.write_narrative(
        work.preparer, period.id, dict.fromkeys(texts, WORDS), seen=narrative.token(texts)
    )
    work.submit(period)
    return work, period


def verify_and_issue(work, period):
    lead, registrar = work.acva["lead_verifier"], work.registry["admin"]
    work.start_review(period)
    working_file.write_plan(lead, period.id, seen=fingerprint(""), plan=WORDS)
    working_file.save_entry(lead, period.id, "risks", dict.fromkeys(steps.RISK, WORDS) | {"level": "Low"})
    notes.add_note(lead, period.id, text=WORDS)
    finding = work.raise_finding(period, "CL", NAME, WORDS, "Grid losses (TDL)")
    work.move(lead, period, "return", WORDS)
    work.reply(finding, WORDS, ContentFile(WORDS.encode(), f"{NAME}.html"))
    work.submit(period)
    work.assess(period, finding, "closed", WORDS)
    work.judge(period, "Grid losses (TDL)", "approved", WORDS)
    work.approve_rest(period)
    work.sign(work.prepare_report(period))
    work.accept(period)
    for overlap in Overlap.objects.all():
        clear_overlap(registrar, overlap.id, seen=overlap.facts, reason=WORDS)
    work.issue(period)
    change_settings(registrar, seen=1, reason=WORDS, site_visit_years=9)
    work.work()


def holds_as_text(name, content):
    """Whether the hostile name is in this file. It fails if it is there as anything but text."""
    if name.endswith(".csv"):
        cells = [cell for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) for cell in row]
        assert not [cell for cell in cells if cell.startswith("=")], name
        return any(NAME in cell for cell in cells)
    if name.endswith(".xlsx"):
        cells = [c for sheet in openpyxl.load_workbook(io.BytesIO(content)) for row in sheet for c in row]
        hostile = [cell for cell in cells if TAG in str(cell.value)]
        assert all(cell.data_type == "s" and not cell.hyperlink for cell in hostile), name
        return bool(hostile)
    if name.endswith(".zip"):
        archive = zipfile.ZipFile(io.BytesIO(content))
        assert all(part.isprintable() and ".." not in part.split("/") for part in archive.namelist())
        return any([holds_as_text(part, archive.read(part)) for part in archive.namelist()])  # noqa: C419
    if name.endswith(".pdf"):
        text = "".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(content))
        words = "".join(text.split())
        assert words.count("Bcc:") <= words.count("<imgsrc=x>"), name
        return "<imgsrc=x>" in words
    return False


def test_hostile_text_stays_text(tenants, parties, mailbox, monkeypatch):
    monkeypatch.setattr(steps, "CONCLUSION", WORDS)
    monkeypatch.setattr(steps, "PROCEDURES", dict.fromkeys(steps.PROCEDURES, WORDS))
    rename_everyone(tenants)
    submit(parties)
    verify_and_issue(*submit(parties))

    found_in = set()
    members = (parties[0]["admin"], parties[1]["lead_verifier"], parties[2]["admin"])
    for browser in (*map(client_of, members), Client()):
        for url, response in crawl(browser):
            assert response.status_code == 200, url
            header, content = Message(), body_of(response)
            header["Content-Disposition"] = response.get("Content-Disposition", "inline")
            if name := header.get_filename():
                assert name.isprintable() and not {"/", "\\"} & set(name), url
                if holds_as_text(name, content):
                    found_in.add(name.rpartition(".")[2])
            if "html" in response["Content-Type"] or "svg" in response["Content-Type"]:
                assert TAG.encode() not in content, url
                if b"&lt;x-hostile&gt;{{7*7}}{0}%s" in content:
                    found_in.add("html")
    assert found_in == {"html", "csv", "xlsx", "pdf", "zip"}

    assert any(TAG in message["Subject"] for message in mailbox.messages)
    for message in mailbox.messages:
        assert message.get_content_type() == "text/plain" and "Bcc" not in message
        assert len(message["To"].addresses) == 1
