"""Finding the wrong invoice: one that disagrees with its own document, or with the meter."""

from datetime import date

import pytest
from django.core.files.base import ContentFile
from django.urls import reverse

from audit.models import Entry
from common.errors import Refused
from satyapan.demo import projects
from satyapan.demo.papers import paper
from snapshots.words import invoice_name
from tests.pages import client_of, send, text_of
from tests.replay import replayed
from verification.invoices import ticks
from verification.invoices.matching import seek
from verification.invoices.search import own_text
from verification.invoices.status import InvoiceReview
from verification.reports.html import report_html
from verification.review.draft_findings import drafts_of

MONTHS = [(date(2025, month, 1), date(2025, month, last)) for month, last in ((4, 30), (5, 31), (6, 30))]


def typed(value, unit="kWh"):
    return [{"code": "export", "value": value, "unit": unit, "key": ""}]


@pytest.mark.parametrize(
    "text", ["1234567", "Units 1,234,567.00", "12,34,567 kWh", "1,234.567 MWh", "1.234567 MU", "kWh:1234567."]
)
def test_a_figure_is_found_however_it_is_written(text):
    assert seek(typed("1234567"), f"Invoice 88\n{text}") == [{"is_found": True, "line": text}]


@pytest.mark.parametrize(
    "text", ["12,345,670", "11234567", "1234567.5", "No. A-1234567", "1234567/25", "1,243,567"]
)
def test_a_figure_is_not_found_inside_another(text):
    assert not seek(typed("1234567"), f"Rs 999\n{text}")[0]["is_found"]


def test_the_likeliest_figure_is_offered_in_its_place_and_a_remote_one_is_not():
    bill = "Due 12/05/2025\nRs 48,90,000\nExport 1,243,567\nImport 6,359"
    assert seek(typed("1234567"), bill) == [{"is_found": False, "line": "Export 1,243,567"}]
    assert seek(typed("1234567"), "Rs 900") == [{"is_found": False, "line": ""}]


def test_a_scan_with_a_stamp_is_left_to_the_eye_and_nil_need_not_be_printed():
    assert seek(typed("1234567"), "Scanned 2025-05-02, page 1 of 2") is None
    assert seek(typed("0"), "Import 6,359")[0]["is_found"]


def test_in_a_bundle_an_invoice_is_sought_on_its_own_pages():
    assert [own_text(page, list("abcd"), {1, 3}) for page in (1, 3, 9, None)] == [
        "a\nb",
        "c\nd",
        "",
        "a\nb\nc\nd",
    ]


def bill(steps, days, mwh, file):
    cited = steps.cite(file) if file else (None, None)
    steps.add_bill("New motors", *days, number=f"D-{days[0].month}", cited=cited, **{"import": mwh})


def printed(kwh):
    return paper("bill.pdf", "Bill", f"Units: {kwh}")


def under_review(steps, *bills):
    period = projects.pumps_period(steps)
    for days, (mwh, file) in zip(MONTHS, bills, strict=True):
        bill(steps, days, mwh, file)
    steps.submit(period)
    steps.start_review(period)
    return period


@replayed
def billed(pumps):
    """The meter read 200 MWh in each month."""
    return under_review(
        pumps, ("200", printed("2,00,000")), ("218", printed("2,18,000")), ("200", printed("2,30,000"))
    )


def entries(period):
    return InvoiceReview(period.latest_submission).entries


def states(period):
    return [(invoice_name(entry.invoice)[-3:], entry.state) for entry in entries(period)]


def warning(member):
    return client_of(member).get("/").context["waiting"][0].warning


def test_both_kinds_come_first_and_only_the_agency_is_told(pumps, billed):
    assert states(billed) == [("D-6", "not_found"), ("D-5", "differs"), ("D-4", "found")]
    assert warning(pumps.acva["verifier"]) == "2 invoices to look into"
    desk = reverse("parameters", args=[billed.id])
    readers = (pumps.acva["verifier"], pumps.preparer, pumps.registry["admin"])
    assert ["to look into" in text_of(client_of(reader).get(desk)) for reader in readers] == [
        True,
        False,
        False,
    ]
    rows = client_of(pumps.acva["verifier"]).get(desk).content.decode().split("<tr>")
    left_out = [row for row in rows if 'type="checkbox"' in row and "data-untouched" not in row]
    assert ["Project consumption" in row for row in left_out] == [True]


def test_one_bill_uploaded_for_two_months_is_suspect(pumps):
    period = under_review(pumps, *[("200", printed(kwh)) for kwh in ("2,00,000", "200000", "2,00,000")])
    assert states(period) == [("D-6", "repeated"), ("D-4", "found"), ("D-5", "found")]
    assert warning(pumps.acva["verifier"]) == "1 invoice to look into"
    assert "the same as that of Invoice D-4" in ticks.first_words(entries(period)[0])["description"]


def test_what_has_no_text_is_never_called_found(pumps):
    damaged, photo = ContentFile(b"%PDF-1.7 200000", "a.pdf"), ContentFile(b"\xff\xd8\xff200000", "b.jpg")
    period = under_review(pumps, ("200", damaged), ("200", photo), ("200", None))
    assert states(period) == [("D-4", "unread"), ("D-5", "unread"), ("D-6", "bare")]
    first, second, bare = (reverse("invoice", args=[period.id, e.invoice["id"]]) for e in entries(period))
    client = client_of(pumps.acva["verifier"])
    assert send(client, first).url == second
    assert send(client, second).url == reverse("invoices", args=[period.id])
    assert "Say which document you saw" in text_of(send(client, bare))


def test_a_suspect_is_passed_only_with_a_reason_which_also_dismisses_its_draft(pumps, billed):
    verifier = pumps.acva["verifier"]
    for entry in entries(billed)[:2]:
        with pytest.raises(Refused, match="Say "):
            ticks.confirm(verifier, billed.id, entry.invoice["id"])
        ticks.confirm(verifier, billed.id, entry.invoice["id"], remark="It includes arrears.")
    assert (warning(verifier), [state for _, state in states(billed)]) == (
        "",
        ["found", "checked", "checked"],
    )
    [draft] = [d for d in drafts_of(billed.latest_submission) if d.check["code"] == "bill_differs"]
    assert draft.disposal.reason == "It includes arrears."


def test_a_remark_stays_out_of_the_log_which_the_entity_can_download(pumps, billed):
    invoice = entries(billed)[2].invoice["id"]
    ticks.confirm(pumps.acva["verifier"], billed.id, invoice, remark="Ring the supplier.")
    logged = str(list(Entry.objects.values()))
    assert invoice in logged and "Ring the supplier" not in logged


def test_a_finding_needs_no_typing_and_follows_its_invoice_through_the_correction(pumps, billed):
    client, wrong = client_of(pumps.acva["verifier"]), entries(billed)[0]
    url = reverse("finding-new", args=[billed.id], query={"invoice": wrong.invoice["id"]})
    client.post(url, client.get(url).context["form"].initial)
    finding = pumps.project.findings.get()
    assert "entered as 200,000 kWh. The document reads “Units: 2,30,000”" in finding.description
    assert (str(finding), finding.where) == ("CAR-1", "Dye house › New motors: Project consumption")
    assert warning(pumps.acva["verifier"]) == "1 invoice to look into"
    pumps.move(pumps.acva["verifier"], billed, "return", "See the finding.")
    pumps.item("New motors").readings.filter(series="invoice", first_day=MONTHS[2][0]).update(mwh="230")
    pumps.submit(billed)
    assert "As last submitted: Import 230,000 kWh" in text_of(client.get(finding.get_absolute_url()))
    assert states(billed) == [("D-6", "differs"), ("D-5", "differs"), ("D-4", "found")]


def test_the_report_says_how_the_invoices_were_checked(pumps, billed):
    pumps.approve_rest(billed)
    html = report_html(pumps.send_for_technical_review(billed), is_draft=True)
    assert "Of 3 invoices, Satyapan found the figures of 2 in" in html
    assert "Neither found nor compared: Invoice D-6." in html
    assert "<th>Sector</th><td>02: Industries</td>" in html


def test_a_fuel_invoice_is_sought_in_its_own_units(factory):
    factory.submit(period := projects.factory_period(factory))
    [first, *_] = found = entries(period)
    assert [entry.state for entry in found] == ["found"] * 3
    assert [line.sought["line"] for line in first.lines] == ["Delivered: 230 t", "GCV: 52.8 GJ/t"]
