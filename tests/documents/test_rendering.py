from io import BytesIO

import pytest
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.fields import enumerate_sig_fields

from documents.errors import RenderingError
from documents.pdf.embedded import MEDIA_TYPES, Attachment, embedded_files
from documents.pdf.rendering import render_document, render_report
from tests.documents.reports import ATTACHMENTS, HTML, signed, unsigned

POINTS_PER_MM = 72 / 25.4


def test_empty_fields_lie_over_their_elements():
    reader = PdfFileReader(BytesIO(unsigned()))
    fields = {
        name: field.get_object() for name, _, field in enumerate_sig_fields(reader, filled_status=False)
    }
    for name, left in (("TechnicalReviewer", 20), ("LeadVerifier", 110)):
        in_mm = [float(edge) / POINTS_PER_MM for edge in fields[name]["/Rect"]]
        assert in_mm == pytest.approx([left, 297 - 74, left + 80, 297 - 50], abs=0.2)
        assert fields[name].raw_get("/P").reference == reader.find_page_for_modification(1)[0].reference


def test_the_signed_report_is_declared_archival_and_carries_its_files():
    reader = PdfFileReader(BytesIO(signed()))
    metadata = reader.root["/Metadata"].data
    assert b'pdfaid:part="3"' in metadata
    assert b'pdfaid:conformance="B"' in metadata
    assert embedded_files(reader) == {each.name: each.content for each in ATTACHMENTS}


def test_data_urls_load():
    image = "<img src=\"data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/>\">"
    assert render_report(HTML + image, []).startswith(b"%PDF-")


@pytest.mark.parametrize(
    "markup",
    [
        '<img src="{url}">',
        '<img src="logo.svg">',
        '<link rel="stylesheet" href="{url}">',
        '<link rel="attachment" href="{url}">',
        '<p style="background: url({url})">Text</p>',
        '<svg width="9" height="9"><image href="{url}" width="9" height="9"/></svg>',
    ],
)
def test_nothing_else_is_fetched(markup, tmp_path):
    logo = tmp_path / "logo.svg"
    logo.write_text('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')
    with pytest.raises(RenderingError, match=r"data: URLs"):
        render_report(HTML + markup.format(url=logo.as_uri()), [])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("signature-LeadVerifier", "other", "signature-LeadVerifier"),
        ("height: 24mm", "height: 2mm", "too small"),
    ],
)
def test_a_signature_needs_its_place(old, new, words):
    with pytest.raises(RenderingError, match=words):
        render_report(HTML.replace(old, new), [])


def test_attachments_need_different_names():
    with pytest.raises(RenderingError, match="same name"):
        render_report(HTML, ATTACHMENTS * 2)


def test_a_document_has_bookmarks_and_typed_attachments_but_no_fields():
    files = [
        Attachment("audit.xlsx", b"PK", "The workbook"),
        Attachment("results.json", b"{}", "The results"),
    ]
    root = PdfFileReader(BytesIO(render_document("<h1>Monitoring report</h1>", files))).root
    assert "/AcroForm" not in root
    assert b'pdfaid:part="3"' in root["/Metadata"].data
    assert root["/Outlines"]["/First"]["/Title"] == "Monitoring report"
    types = [
        each.get_object()["/EF"]["/F"]["/Subtype"]
        for each in list(root["/Names"]["/EmbeddedFiles"]["/Names"])[1::2]
    ]
    assert types == [f"/{MEDIA_TYPES['.xlsx']}", "/application/json"]


def test_signing_keeps_the_bookmarks():
    assert PdfFileReader(BytesIO(signed())).root["/Outlines"]["/First"]["/Title"] == "3,852 credits"
