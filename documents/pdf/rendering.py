"""HTML to an archival PDF with its attachments and empty signature fields."""

from collections.abc import Sequence
from contextlib import nullcontext
from io import BytesIO
from typing import Any

import weasyprint
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import SigFieldSpec, append_signature_field
from weasyprint.urls import URLFetcher

from documents.errors import RenderingError
from documents.pdf.embedded import Attachment
from documents.pdf.fields import SIGNING_ORDER, TITLES

POINTS_PER_PIXEL = 72 / 96
# In points, about 50 by 15 mm: less than this cannot show a signature legibly.
SMALLEST_FIELD = (140, 42)


class _DataOnlyFetcher(URLFetcher):  # type: ignore[misc]
    """Remembers what it refused, because WeasyPrint would only log that and leave a hole in the page."""

    def __init__(self) -> None:
        super().__init__(allowed_protocols={"data"})
        self.refused: list[str] = []

    def fetch(self, url: str, headers: Any = None) -> Any:
        try:
            return super().fetch(url, headers)
        except (ValueError, OSError):
            self.refused.append(url)
            raise


def render_document(html: str, attachments: Sequence[Attachment] = ()) -> bytes:
    """A PDF/A-3b with no signature fields."""
    return _render(html, attachments)[1]


def render_report(html: str, attachments: Sequence[Attachment]) -> bytes:
    """A PDF/A-3b with a signature field over each element whose id is `signature-<field>`."""
    document, pdf = _render(html, attachments)
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    for name in SIGNING_ORDER:
        append_signature_field(writer, _field_over(document, name))
    output = BytesIO()
    writer.write(output)  # type: ignore[no-untyped-call]
    return output.getvalue()


def _render(html: str, attachments: Sequence[Attachment]) -> tuple[weasyprint.Document, bytes]:
    if len({attachment.name for attachment in attachments}) < len(attachments):
        raise RenderingError("Two attachments have the same name.")
    fetcher = _DataOnlyFetcher()
    # With no base at all, a relative address would be dropped before it reached the fetcher.
    document = weasyprint.HTML(string=html, base_url="about:blank", url_fetcher=fetcher).render()
    # A PDF's name tree must be sorted, and WeasyPrint keeps the order it is given.
    in_order = sorted(attachments, key=lambda attachment: attachment.name)
    pdf = document.write_pdf(pdf_variant="pdf/a-3b", attachments=[_embeddable(each) for each in in_order])
    if fetcher.refused:
        raise RenderingError(f"A report can load only well-formed data: URLs, not {fetcher.refused[0]:.100}")
    return document, pdf


def _embeddable(attachment: Attachment) -> weasyprint.Attachment:
    content = BytesIO(attachment.content)
    embeddable = weasyprint.Attachment(
        file_obj=content, name=attachment.name, description=attachment.description, relationship="Data"
    )
    # WeasyPrint takes no media type, and its guess for a workbook depends on the operating system.
    embeddable.source = nullcontext((content, None, None, attachment.media_type))
    return embeddable


def _field_over(document: weasyprint.Document, name: str) -> SigFieldSpec:
    anchor = f"signature-{name}"
    places = [(number, page) for number, page in enumerate(document.pages) if anchor in page.anchors]
    if len(places) != 1:
        raise RenderingError(f'The report needs an element with id="{anchor}", whole on one page.')
    number, page = places[0]
    left, top, right, bottom = page.anchors[anchor]
    # CSS measures down from the top of the page, and PDF up from the bottom.
    box = [edge * POINTS_PER_PIXEL for edge in (left, page.height - bottom, right, page.height - top)]
    if box[2] - box[0] < SMALLEST_FIELD[0] or box[3] - box[1] < SMALLEST_FIELD[1]:
        raise RenderingError(f'The element with id="{anchor}" is too small. Make it about 80 by 24 mm.')
    return SigFieldSpec(
        name,
        on_page=number,
        box=(round(box[0]), round(box[1]), round(box[2]), round(box[3])),
        readable_field_name=f"Signature of the {TITLES[name]}",
    )
