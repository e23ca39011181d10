"""What a stranger can learn, and what they cannot."""

from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.test import Client
from django.urls import reverse

from evidence.store import read_blob
from registry import serials
from registry.public import report_check
from satyapan.demo import projects
from satyapan.demo.papers import paper
from tests.documents import full_reports, reports
from tests.pages import text_of
from tests.registry.credited import accepted, correct, withdraw_report

VALID, RECOMPUTES, STANDS = "The signatures are valid", "The figures recompute", "This report still stands"


def dropped(content):
    return text_of(Client().post(reverse("public-check"), {"pdf": ContentFile(content, "report.pdf")}))


def answers(page):
    return [answer for answer in (VALID, RECOMPUTES, STANDS) if answer in page]


@pytest.mark.long
def test_the_three_answers_are_told_apart(pumps, plain_reports):
    period = accepted(pumps)
    first = period.reports.get()
    pdf, link = read_blob(first.pdf), reverse("report-check", args=[first.token])
    assert answers(dropped(pdf)) == answers(text_of(Client().get(link))) == [VALID, RECOMPUTES, STANDS]

    for forged in (pdf + b"\n% appended", pdf[: len(pdf) // 2], reports.signed()):
        page = dropped(forged)
        assert answers(page) == [] and "not a report on record here" in page

    withdraw_report(pumps, period)
    assert answers(dropped(pdf)) == [VALID, RECOMPUTES]
    correct(pumps, period, "210")
    assert f"superseded by {period.reports.get(status='signed').reference}" in text_of(Client().get(link))


def test_a_forgery_leads_to_the_genuine_report_only_for_those_who_may_see_it(pumps, tenants, plain_reports):
    report = accepted(pumps).reports.get()
    forged = paper("forged.pdf", f"Verification report {report.reference}").read()
    readers = (pumps.registry["admin"], tenants["solar"]["admin"])
    unknown = report_check.ReportCheckResult(None, None)
    assert [report_check.claimed_original(reader, forged, unknown) for reader in readers] == [report, None]
    assert report.reference not in dropped(forged)


def test_what_is_not_a_report_is_refused_in_words(db, monkeypatch):
    assert "This file is not a PDF" in dropped(b"Date,kWh")
    monkeypatch.setattr(report_check, "LARGEST_REPORT", 1 << 20)
    assert "over 1 MB" in dropped(b"%PDF-" + bytes(1 << 20))


def test_the_register_shows_registered_projects_and_nothing_confidential(pumps, parties, plain_reports):
    pumps.issue(accepted(pumps, new="201.123"))
    later = projects.pumps_period(pumps, date(2025, 5, 1), date(2025, 5, 31))
    pumps.submit(later)
    pumps.start_review(later)
    pumps.raise_finding(later, "CAR", "A private doubt", "Explain.")
    projects.pumps(*parties, "Only sent").send_for_registration()
    projects.pumps(*parties, "Only drafted")
    urls = [reverse("public-project", args=[1]), reverse("public-serial") + "?serial=P1-V2025-1"]
    urls += [
        reverse(f"public-{n}") + query for n in ("projects", "issuances") for query in ("", "?format=csv")
    ]
    for url in urls:
        page = text_of(Client().get(url))
        assert pumps.project.title in page, url
        for secret in ("Only sent", "Only drafted", "private doubt", "201.123", "DH-NEW", "May 2025", "@"):
            assert secret not in page, url
    assert Client().get(reverse("public-project", args=[2])).status_code == 404


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        (" p1-v2025-7 ", (1, 2025, 7, 7)),
        ("P00012–V2026–0000003 to 0000009", (12, 2026, 3, 9)),
        ("P00012-V2026-0000003-0000009", (12, 2026, 3, 9)),
        ("P00012-V2026-9 to 3", None),
        ("P00012-V2026-0", None),
        ("12", None),
    ],
)
def test_a_serial_is_read_as_people_type_it(typed, read):
    assert serials.parse(typed) == (read and serials.Serials(*read))


@pytest.mark.parametrize(
    ("case", "words"),
    [
        ("meter-found-fast", "gives 2,107 credits. That is 77 fewer than the report certifies."),
        ("bm-refuse-water-as-steam", "refuses its inputs, and so gives no credits."),
    ],
)
def test_an_earlier_engines_report_is_genuine_and_todays_result_is_given(db, monkeypatch, case, words):
    monkeypatch.setattr(report_check, "trust_pem", lambda: reports.trust().decode())
    page = dropped(full_reports.signed_with(*full_reports.by_an_earlier_engine(case)))
    assert VALID in page and "Engine 1.2.0 calculated this report" in page and words in page
