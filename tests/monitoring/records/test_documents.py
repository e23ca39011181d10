"""Uploading several documents, attaching one to many parameters, and looking at them."""

from io import BytesIO

import pypdfium2
import pytest
from django.core.files.base import ContentFile
from django.urls import reverse
from PIL import Image

from monitoring.records import citations
from monitoring.workflow.tasklist import DraftPeriod
from satyapan.demo import projects
from satyapan.demo.papers import paper
from tests.pages import client_of, send, text_of


@pytest.fixture
def client(pumps):
    return client_of(pumps.preparer)


def pages(*sizes):
    pdf, content = pypdfium2.PdfDocument.new(), BytesIO()
    for size in sizes:
        pdf.new_page(*size)
    pdf.save(content)
    return ContentFile(content.getvalue(), "long.pdf")


def test_several_documents_land_together_or_not_at_all(pumps, client):
    page, before = reverse("documents", args=[pumps.project.id]), pumps.project.documents.count()
    refused = client.post(
        page, {"kind": "other", "documents": [paper("a.pdf", "A"), ContentFile(b"", "b.pdf")]}
    )
    assert "empty" in text_of(refused) and pumps.project.documents.count() == before
    client.post(page, {"kind": "other", "documents": [paper("a.pdf", "A"), paper("b.pdf", "B")]})
    assert text_of(client.get(page)).count("Nothing yet") == 2


def test_one_document_supports_many_parameters_each_at_its_page(pumps, client):
    period, (document, _) = projects.pumps_period(pumps), pumps.cite(paper("order.pdf", "Tariff order"))
    keys = {
        citable.question.field: citable.key
        for citable in citations.citable_parameters(pumps.project)
        if citable.heading == "Dye house"
    }
    page = reverse("document", args=[pumps.project.id, document])

    def cited():
        rows = [row for row in DraftPeriod(period).snapshot["parameters"] if row["heading"] == "Dye house"]
        return {row["field"]: (row["value"], row["evidence"][0]["page"]) for row in rows if row["evidence"]}

    stale = client.get(page).context["form"].initial
    send(client, page, **{keys["tdl"]: "on", f"{keys['tdl']}-page": "12", keys["scenario"]: "on"})
    assert cited() == {"tdl": ("4", 12), "scenario": ("A", None)}
    assert "changed after you opened" in text_of(client.post(page, stale))
    send(client, page, **{f"{keys['tdl']}-page": "12", f"{keys['tdl_year']}-page": "2"})
    assert cited() == {"tdl_year": ("2024", 2)}


def test_a_pdf_is_shown_at_the_cited_page(pumps, client):
    document, _ = pumps.cite(pages((100, 100), (100, 50)))
    view = reverse("evidence-view", args=[document])
    assert "Page 2 of 2" in text_of(client.get(view, {"page": 2}))
    assert "There is no page 9" in text_of(client.get(view, {"page": 9}))
    picture = client.get(reverse("evidence-picture", args=[document, 2]))
    assert Image.open(BytesIO(picture.content)).size == (1200, 600)


@pytest.mark.parametrize(
    ("content", "shown"),
    [
        (b"%PDF-1.7 cut short", "cannot be shown here"),
        (b"Tank;Dip\nA;<b>12</b>\n", "2 A <b>12</b>"),
        (b"\x00\x01\x02\x03" * 50, "Download it to read it"),
    ],
)
def test_a_sheet_shows_its_cells_as_text_and_the_rest_say_why_not(pumps, client, content, shown):
    document, _ = pumps.cite(ContentFile(content, "file.pdf"))
    assert shown in text_of(client.get(reverse("evidence-view", args=[document]), {"page": "x"}))


@pytest.mark.parametrize("markup", [b"<html><script>alert(1)</script>", b'<svg onload="alert(1)"/>'])
def test_html_and_svg_never_run_in_our_origin_whatever_their_name(pumps, client, markup):
    document, _ = pumps.cite(ContentFile(markup, "photo.png"))
    response = client.get(reverse("evidence", args=[document]), {"inline": ""})
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"].startswith("attachment")
    assert response["Content-Security-Policy"].startswith("sandbox")
    assert b"alert(1)<" not in client.get(reverse("evidence-view", args=[document])).content
    assert client.get(reverse("evidence-picture", args=[document, 1])).status_code == 404
