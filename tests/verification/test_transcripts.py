"""The verifier sees what Satyapan read in a document, what the entity changed, and where each figure is."""

from django.urls import reverse

from monitoring.metering import bills, readings
from monitoring.records.discarding import discard_document
from satyapan.demo import projects
from satyapan.demo.papers import paper
from tests.monitoring.papers.made_up import Table, bill, photo
from tests.pages import client_of, text_of
from tests.verification.test_invoices import MONTHS, entries, states, under_review
from verification.invoices import ticks

DECOY = "Schedule Q entry: 2,00,000"


def test_a_change_shows_whether_it_was_made_in_the_table_or_afterwards(pumps):
    period = projects.pumps_period(pumps)
    table = Table(pumps, period, "New motors")
    table.drop(bill(4, imported=200_000), bill(5, DECOY, imported=218_000), bill(6, DECOY, imported=230_000))
    assert table.send(table.point(1, "import", "200,000")).status_code == 302
    june = table.item.readings.filter(series="invoice").last()
    lowered = vars(bills.as_bill([june])) | {"mwh": {"import": 200}, "page": None}
    ids, seen = (pumps.project.id, table.item.id), readings.revision(table.item)
    bills.save_bill(pumps.preparer, *ids, bills.Bill(**lowered), seen=seen, replacing=june.id)
    pumps.submit(period)

    assert states(period) == [("505", "changed"), ("506", "changed"), ("504", "found")]
    verifier = client_of(pumps.acva["verifier"])
    assert "Import was changed from 230,000 kWh" in text_of(
        verifier.get(reverse("invoices", args=[period.id]))
    )
    may, june, april = (
        verifier.get(reverse("invoice", args=[period.id, entry.invoice["id"]])) for entry in entries(period)
    )
    assert "Satyapan read 218,000 kWh . The entity pointed at another figure" in text_of(may)
    assert "Satyapan read 230,000 kWh" in text_of(june) and "pointed" not in text_of(june)
    assert "Import 200,000 kWh As Satyapan read it" in text_of(april)
    assert "changed from 218,000 kWh, which" in ticks.first_words(entries(period)[0])["description"]
    place = entries(period)[2].place
    viewer = reverse("evidence-view", args=[entries(period)[2].invoice["document"]["id"]])
    assert 0.1 < place["left"] < place["right"] < 0.5 and 0.2 < place["top"] < place["bottom"] < 0.3
    assert b'class="mark"' in verifier.get(viewer, {"mark": "0.1,0.2,0.3,0.4"}).content
    assert b'class="mark"' not in verifier.get(viewer, {"mark": '0,0,1,1"><script>'}).content


def test_no_way_of_entering_a_bill_hides_what_was_read_in_it(pumps):
    period = projects.pumps_period(pumps)
    table = Table(pumps, period, "New motors")
    april, may, june = (bill(month, DECOY, imported=230_000) for month in (4, 5, 6))
    # April teaches the decoy's label, and June is then filled in from it.
    table.drop(april).send(table.point(0, "import", "200,000"))
    assert table.drop(june).shown[0][3] == "200,000"
    table.send()
    # May is removed and discarded, and then typed from another upload of the same file.
    dropped = table.drop(may).papers[0]
    table.send(remove=dropped.id.hex)
    discard_document(pumps.preparer, pumps.project.id, dropped.document_id)
    may.seek(0)
    pumps.add_bill("New motors", *MONTHS[1], number="EB-202505", cited=pumps.cite(may), **{"import": "200"})
    pumps.submit(period)
    changed = [
        [(each["proposed"], each["is_pointed"]) for each in entry.changed] for entry in entries(period)
    ]
    assert changed == [[("230000", True)], [("230000", False)], [("230000", True)]]


def test_a_second_bill_on_one_page_is_not_held_against_the_first(pumps):
    period = projects.pumps_period(pumps)
    table = Table(pumps, period, "New motors").drop(bill(4, imported=200_000))
    cited = str(table.papers[0].document_id), 1
    table.send()
    pumps.add_bill("New motors", *MONTHS[1], number="EB-202505", cited=cited, **{"import": "200"})
    pumps.submit(period)
    assert [(len(entry.transcript), entry.changed) for entry in entries(period)] == [(4, []), (0, [])]


def test_the_search_reads_photos(pumps):
    right, wrong = (photo(bill(4, imported=kwh)) for kwh in (200_000, 230_000))
    period = under_review(pumps, ("200", right), ("200", wrong), ("200", None))
    assert states(period) == [("D-5", "not_found"), ("D-6", "bare"), ("D-4", "found")]


def test_a_certificates_changed_error_shows_beside_its_parameters(pumps):
    period = projects.pumps_period(pumps)
    meter = pumps.project.items.get(kind="meter", parent__name="New motors").name
    lines = ("Certificate No: CC-77", "Date of calibration: 12/05/2025", f"Meter serial No: {meter}")
    lines += ("Accuracy class: 0.2S", "Maximum error: -0.61 %")
    table = Table(pumps, period, meter).drop(paper("test.pdf", "Fictional Meter Testing Laboratory", *lines))
    assert table.send({(0, "error"): "-0.11", (0, "serial"): meter}).status_code == 302
    pumps.submit(period)
    page = reverse("parameter", args=[period.id, f"plan.{pumps.item_id('CC-77')}.error"])
    assert "Changed Satyapan read −0.61 %" in text_of(client_of(pumps.acva["verifier"]).get(page))
    listed = text_of(client_of(pumps.acva["verifier"]).get(reverse("parameters", args=[period.id])))
    assert listed.count("Changed from what Satyapan read in the certificate") == 1
