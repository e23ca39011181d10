"""HTML to an archival PDF with its attachments and empty signature fields."""

from collections.abc import Sequence
from dataclasses import dataclass
from io import BytesIO
from typing import Any

import weasyprint
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign.fields import SigFieldSpec, append_signature_field
from weasyprint.urls import URLFetcher

from documents.errors import RenderingError
from documents.fields import SIGNING_ORDER, TITLES

POINTS_PER_PIXEL = 72 / 96
# In points, about 50 by 15 mm: less than this cannot show a signature legibly.
SMALLEST_FIELD = (140, 42)


@dataclass(frozen=True)
class Attachment:
    name: str
    content: bytes
    description: str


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


def render_report(html: str, attachments: Sequence[Attachment]) -> bytes:
    """A PDF/A-3b with a signature field over each element whose id is `signature-<field>`."""
    fetcher = _DataOnlyFetcher()
    # With no base at all, a relative address would be dropped before it reached the fetcher.
    document = weasyprint.HTML(string=html, base_url="about:blank", url_fetcher=fetcher).render()
    fields = [_field_over(document, name) for name in SIGNING_ORDER]
    pdf = document.write_pdf(pdf_variant="pdf/a-3b", attachments=_embeddable(attachments))
    if fetcher.refused:
        raise RenderingError(f"A report can load only well-formed data: URLs, not {fetcher.refused[0]:.100}")
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    for field in fields:
        append_signature_field(writer, field)
    output = BytesIO()
    writer.write(output)  # type: ignore[no-untyped-call]
    return output.getvalue()


def _embeddable(attachments: Sequence[Attachment]) -> list[weasyprint.Attachment]:
    if len({attachment.name for attachment in attachments}) < len(attachments):
        raise RenderingError("Two attachments have the same name.")
    return [
        weasyprint.Attachment(
            file_obj=BytesIO(attachment.content),
            name=attachment.name,
            description=attachment.description,
            relationship="Data",
        )
        # A PDF's name tree must be sorted, and WeasyPrint keeps the order it is given.
        for attachment in sorted(attachments, key=lambda attachment: attachment.name)
    ]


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
