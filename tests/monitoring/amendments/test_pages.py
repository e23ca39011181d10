"""Making, reading and assessing an amendment, on pages and through the API."""

import csv
import html
import re
from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from audit.models import Entry
from evidence.models import Evidence
from monitoring.models import Amendment
from projects import engagements
from registry.public import cad_trust
from satyapan.demo.papers import paper
from tests.api.programs import Program, item_page
from tests.monitoring.amendments import plants
from tests.monitoring.amendments.plants import APRIL
from tests.pages import client_of, send, text_of
from verification.reports.html import report_html

BILL = {
    "series": "invoice",
    "number": "1042",
    "first_day": "2025-04-01",
    "last_day": "2025-04-30",
    "unit": "MWh",
}


def bill_page(steps):
    may = steps.open(*plants.days_of(5))
    return reverse("bill-add", args=[may.id, "2025-26", steps.item_id("A")])


def send_again(client, url, page, **typed):
    """With the hidden fields and ticked boxes of the page that came back."""
    kept, fields = {}, r'<input type="(?:hidden|checkbox(?=[^>]*checked))" name="([\w-]+)" value="([^"]*)"'
    for name, value in re.findall(fields, page.content.decode()):
        kept.setdefault(name, []).append(html.unescape(value))
    return client.post(url, kept | typed)


def test_the_page_first_says_which_periods_it_touches_and_asks_why(park, april):
    client, url = client_of(park.preparer), bill_page(park)
    asked = send(client, url, **BILL, export="3000")
    for words in (
        "touches period 1",
        "lowers the credits of period 1 from 4,200 to 2,100",
        "Why are you making",
    ):
        assert words in text_of(asked)
    assert not park.item("A").readings.filter(series="invoice").exists() and not Amendment.objects.exists()
    assert send_again(client, url, asked, **BILL, export="3000", why=" ").status_code == 200

    other = send_again(client, url, asked, **BILL, export="300", why="It came late.")
    assert "from 4,200 to 210" in text_of(other) and "It came late." in text_of(other)
    assert send_again(client, url, other, **BILL, export="300", why="It came <b>late</b>.").status_code == 302
    amendment = Amendment.objects.get()
    assert (amendment.reason, amendment.made_by) == ("It came <b>late</b>.", park.preparer)
    assert b"<b>late" not in client.get(amendment.get_absolute_url()).content
    assert Entry.objects.filter(text__contains="amendment.recorded").filter(text__contains="1042").exists()


def test_a_harmless_change_to_submitted_days_is_asked_about_and_the_next_bill_is_not(park, april):
    client, url = client_of(park.preparer), bill_page(park)
    assert "The result of period 1 still holds" in text_of(send(client, url, **BILL, export="6000"))
    next_bill = BILL | {"first_day": "2025-04-16", "last_day": "2025-05-15"}
    assert send(client, url, **next_bill, export="6000").status_code == 302


def test_a_certificates_file_is_still_attached_after_the_page_has_asked_why(late, late_april):
    client = client_of(late.preparer)
    url = reverse("plan-add", args=[late.project.id, late.item_id("M-A"), "calibration"])
    typed = {
        "name": "C-7",
        "date": "01/03/2025",
        "serial": "M-A",
        "class": "0.2",
        "error": "0.1",
        "laboratory": "L",
    }
    file = SimpleUploadedFile("c-7.pdf", paper("c-7.pdf", "Certificate").read())
    asked = send(client, url, **typed, date__calibration=file)
    assert "touches period 1" in text_of(asked) and "Attach c-7.pdf" in text_of(asked)
    assert send_again(client, url, asked, **typed, why="We found it.").status_code == 302
    document = Evidence.objects.get(name="c-7.pdf")
    assert list(Amendment.objects.get().impacts.get().evidence.all()) == [document]
    assert client_of(late.acva["verifier"]).get(reverse("evidence", args=[document.id])).status_code == 200


def test_the_next_periods_certificate_stays_the_entitys_own(park, april):
    park.add_certificate("M-A", date(2025, 12, 1), "0.1")
    document = park.project.documents.latest("created_at")
    for member in (park.acva["lead_verifier"], park.registry["admin"]):
        client = client_of(member)
        assert client.get(reverse("evidence", args=[document.id])).status_code == 404
        for route in ("project", "project-activity"):
            assert "mendment" not in text_of(client.get(reverse(route, args=[park.project.id])))


def test_the_lead_finds_it_on_the_home_page_and_assesses_it(park, april):
    park.add_bill("A", *APRIL, number="1042", export="5990")
    lead, registrar = client_of(park.acva["lead_verifier"]), client_of(park.registry["admin"])
    url = Amendment.objects.get().get_absolute_url()
    assert url in lead.get("/").content.decode()
    assert "issue the credits" not in text_of(registrar.get("/")).lower()
    assert "to assess an amendment" in text_of(registrar.get(april.get_absolute_url()))
    assert "Issuance is held back" in text_of(
        client_of(park.preparer).get(reverse("period-credits", args=[april.id]))
    )
    assert "Export: 5,990,000 kWh" in text_of(lead.get(url))
    send(lead, url, reason="The invoice leaves out a day.")
    assert "The invoice leaves out a day." in text_of(registrar.get(url))
    assert "issue the credits" in text_of(registrar.get("/")).lower()


def test_it_waits_for_the_registry_once_the_agency_has_left_which_can_still_withdraw(park, april):
    engagements.end_engagement(park.entity["admin"], park.project.id, reason="Done.")
    park.add_bill("A", *APRIL, export="3000")
    url = Amendment.objects.get().get_absolute_url()
    assert url in client_of(park.registry["admin"]).get("/").content.decode()
    former = client_of(park.acva["lead_verifier"])
    assert "from 4,200 to 2,100" in (shown := text_of(former.get(april.get_absolute_url())))
    assert "Withdraw the report" in shown and "Record that" not in text_of(former.get(url))
    park.move(park.registry["admin"], april, "set-aside", "Nobody answers.")
    assert former.get(url).status_code == 404


def test_every_page_and_export_gives_one_figure_for_credits_in_question(park, april):
    park.issue(april), park.issue(plants.accepted(park, 5)), park.issue(plants.accepted(park, 6))
    park.add_bill("A", *plants.days_of(5), export="3000")
    stranger, registrar, credits = Client(), park.registry["admin"], 2 * 4200

    def rows(route):
        return list(
            csv.DictReader(
                stranger.get(reverse(route), {"format": "csv"}).content.decode("utf-8-sig").splitlines()
            )
        )

    def api(route, **query):
        return stranger.get(f"/api/v1/public/{route}", query).json()

    units = [unit["fields"] for unit in cad_trust.export(registrar).records["unit"]]
    stretches = api("serials/", serial="P00001-V2025-1 to 99999")["stretches"]
    assert {
        int(rows("public-projects")[0]["In question"]),
        sum(int(row["Issued"]) for row in rows("public-issuances") if row["In question"] == "Yes"),
        api("projects/1/")["credits_in_question"],
        sum(each["issued"] for each in api("issuances/")["results"] if each["is_in_question"]),
        sum(each["credits"] for each in stretches if each["status"] == "in_question"),
        sum(unit["unitCount"] for unit in units if "In question" in unit["unitStatusReason"]),
    } == {credits}
    assert "8,400 are in question" in text_of(client_of(registrar).get(reverse("vintage", args=["2025-26"])))
    public = text_of(stranger.get(reverse("public-project", args=[1])))
    assert "In question 8,400" in public and "Invoice" not in public
    assert not api(f"check/{april.reports.get().token}/")["is_in_question"]


def test_a_program_may_give_its_reason_and_the_lead_assesses_through_the_api(park, april):
    entity, lead = Program(park.preparer), Program(park.acva["lead_verifier"])
    route = item_page(park, april, "A") + "bills/"
    [bill] = entity.post(route, **BILL, export="3000", seen=entity.seen(route))["results"]
    entity.delete(f"{route}{bill['id']}/", seen=entity.seen(route), amendment_reason="दूसरे संयंत्र का बिल")
    added, removed = lead.listed("amendments/", period=april.id)
    assert (added["state"], added["reason"], added["periods"][0]["judgement"]["credits"]) == (
        "holds",
        "",
        2100,
    )
    assert (removed["state"], removed["reason"], removed["changes"][0]["after"]) == (
        "harmless",
        "दूसरे संयंत्र का बिल",
        None,
    )
    one = f"amendments/{added['id']}/"
    assert lead.post(f"{one}assess/", seen=lead.seen(one), reason="Not this plant's.")["state"] == "assessed"
    assert plants.issued_or_none(park, april) == 4200


def test_the_report_prints_each_amendment_with_its_assessment(park):
    park.start_review(april := plants.submitted(park))
    park.add_bill("A", *APRIL, number="1042", export="5990")
    send(
        client_of(park.acva["lead_verifier"]),
        Amendment.objects.get().get_absolute_url(),
        reason="Immaterial.",
    )
    park.approve_rest(april)
    printed = report_html(park.prepare_report(april))
    assert "Invoice 1042" in printed and "from 4,200 to 4,193" in printed and "stand: Immaterial." in printed
